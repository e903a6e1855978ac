// What the writer has entered in a panel and not yet sent. It outlasts hiding the view, and outranks the agent's data.
import type { ToView } from '../../src/views/agent-messages';
import { fieldsIn, fits } from '../../src/panels/fields';
import type { FieldValue, Panel } from '../../src/panels/panel';
import type { Link } from '../agents/link';

type Entries = Record<string, FieldValue>;

/** The names under which a panel's entries, and the host's reply to its last press, are kept. */
export function namesOf(session: string, panel: string): { entries: string; reply: string } {
  const key = JSON.stringify([session, panel]);
  return { entries: `entries/${key}`, reply: `reply/${key}` };
}

function read(kept: string | undefined): Entries {
  return JSON.parse(kept ?? '{}') as Entries;
}

export function enter(link: Link, name: string, slot: string, value: FieldValue): void {
  link.choose(name, JSON.stringify({ ...read(link.choice(name)), [slot]: value }));
}

/** Those for which the panel still has a field. */
export function entriesFor({ root }: Panel, kept: string | undefined): Entries {
  const fields = fieldsIn(root);
  const isWanted = ([slot, value]: [string, FieldValue]) =>
    fields.some((field) => field.slot === slot && fits(field, value));
  return Object.fromEntries(Object.entries(read(kept)).filter(isWanted));
}

/** Sent entries are now the panel's own data. Anything typed since the press stays. */
export function settlePress(
  link: Link,
  { session, panel, sent, problem }: Extract<ToView<never>, { type: 'pressed' }>,
): void {
  const names = namesOf(session, panel);
  const left = Object.entries(read(link.choice(names.entries))).filter(
    ([slot, value]) => JSON.stringify(value) !== JSON.stringify(sent[slot]),
  );
  link.choose(names.entries, left.length > 0 ? JSON.stringify(Object.fromEntries(left)) : undefined);
  link.choose(names.reply, problem ?? '');
}
