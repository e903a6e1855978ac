export interface CheckupItem {
  name: string;
  /** A `note` is something left unset or switched off, which may be as the writer wants it. */
  status: 'ok' | 'note' | 'problem';
  detail: string;
}

export interface Checkup {
  /** No item is a problem. */
  ok: boolean;
  sections: { title: string; items: CheckupItem[] }[];
}

export interface DoctorCommands {
  /** Lists what is registered and checks it. It calls no model, and shows no key or password. */
  doctor: { input: Record<string, never>; result: Checkup };
}
