// What the writer has marked as intended. A mark holds no position, so it outlasts edits elsewhere.
import type { Store } from '../../documents/store';
import type { Slip } from '../../lore/continuity/slip';
import { fingerprint } from '../../review/fingerprint';
import type { Intended } from './api';

const PREFIX = 'intended/';

export interface Mark extends Intended {
  subject: string;
  /** If set, the mark covers one of the slips with its subject: the one whose setting is most like this. */
  setting?: Slip['setting'];
}

const subjectOf = (kind: string, subject: string): string => fingerprint(`${kind} ${subject}`);

/** The mark for one slip, or for its wider subject. */
export function markFor(slip: Slip, wider?: Slip['wider']): Mark {
  const { kind, says, place } = slip;
  const subject = subjectOf(kind, (wider ?? slip).subject);
  const setting = wider
    ? undefined
    : slip.setting && { ...slip.setting, paragraph: fingerprint(slip.setting.paragraph) };
  const message = wider ? `Throughout ${wider.where}: ${says}` : says;
  return {
    id: fingerprint(JSON.stringify([subject, setting])),
    kind,
    message,
    file: place.file,
    subject,
    setting,
  };
}

export function marksIn(store: Store): Mark[] {
  return store.keysAfter(PREFIX).map((id) => store.read(PREFIX + id) as Mark);
}

export function remember(store: Store, mark: Mark): void {
  store.write(PREFIX + mark.id, mark);
}

export function forget(store: Store, ids: readonly string[]): void {
  store.transaction(() => ids.forEach((id) => store.write(PREFIX + id, undefined)));
}

export function withoutIntended(slips: readonly Slip[], marks: readonly Mark[]): Slip[] {
  const whole = new Set(marks.flatMap(({ subject, setting }) => (setting ? [] : subject)));
  let open = slips
    .map((slip) => ({ slip, own: markFor(slip) }))
    .filter(
      ({ slip, own }) =>
        !whole.has(own.subject) && !(slip.wider && whole.has(subjectOf(slip.kind, slip.wider.subject))),
    );
  // Marks that fit exactly take their slips first, so that a looser one cannot.
  const exact = new Set(open.map(({ own }) => own.id));
  const marked = new Set(marks.map(({ id }) => id));
  open = open.filter(({ own }) => !marked.has(own.id));
  for (const { id, subject, setting } of marks) {
    if (!setting || exact.has(id)) continue;
    const twins = open.filter(({ own }) => own.subject === subject);
    const covered =
      twins.find(({ own }) => own.setting?.paragraph === setting.paragraph) ??
      twins.find(({ own }) => own.setting?.chapter === setting.chapter) ??
      (twins.length === 1 ? twins[0] : undefined);
    open = open.filter((each) => each !== covered);
  }
  return open.map(({ slip }) => slip);
}
