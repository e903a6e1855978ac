// What a writer can do to a workflow. A change names steps by path, so it still means the same after other edits.
import type { TemplateVariables } from './references';
import type { StepKind } from './steps';

export type Position = [x: number, y: number];

/** `to` comes after `from`. */
export interface Link {
  from: string;
  to: string;
}

export interface Changes {
  /** `key` leads into the step's objects. It is refused unless the value is still `was`. No `value` removes it. */
  set: { at: string; key: string[]; was?: unknown; value?: unknown };
  /** Merged with whatever else has changed the text. An empty text removes the key, unless it `isNeeded`. */
  type: { at: string; key: string[]; was: string; text: string; isNeeded?: boolean };
  /** An id that was made from the title follows it. */
  retitle: { at: string; was: string; title: string; templates: TemplateVariables };
  rename: { at: string; id: string; templates: TemplateVariables };
  renameKey: { at: string; key: 'fields' | 'values'; from: string; to: string };
  /** It comes `after` that step, in the list and, where steps are connected, by a connection. */
  add: { inside: string; kind: StepKind; agent?: string; after?: string; position?: Position };
  duplicate: { steps: string[] };
  remove: { steps: string[] };
  connect: Link;
  disconnect: Link;
  move: { to: [path: string, position: Position][] };
  reorder: { at: string; by: -1 | 1 };
  /** Leaves every step's place to the automatic layout. */
  tidy: { inside: string };
}

export type Change<Op extends keyof Changes = keyof Changes> = { [O in Op]: { op: O } & Changes[O] }[Op];

/** What the page should do once a change is made. */
export interface Outcome {
  select?: string[];
  note?: string;
}
