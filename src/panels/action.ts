// From the writer's press to the `userAction` that the agent gets. The page is trusted for nothing but the entries.
import { runInNewContext } from 'node:vm';
import { LoreloomError } from '../errors';
import { withoutNotes } from '../markdown/private-notes';
import { quoted } from '../markdown/wording';
import { setValue, valueAt, type Data } from './data-model';
import { fieldsIn, fits } from './fields';
import type { Button, Layout } from './layout';
import { refuse } from './limits';
import type { Field, FieldValue, Press, UserAction } from './panel';
import { entryOf } from './readable';
import type { Surface } from './surface';

const PATTERNS_MS = 500;

export interface Answer {
  userAction: UserAction;
  /** The press as the writer sees it in the conversation. */
  shown: string;
  /** The entries that went with it, as they were typed, by slot. */
  sent: Record<string, FieldValue>;
}

function carries({ context }: Button, { slot }: Field, { paths }: Layout): boolean {
  const own = paths.get(slot);
  return own !== undefined && context.some(({ path }) => path?.every((step, n) => step === own[n]));
}

/** The fields whose entries no button would send. */
export function strandedFields(layout: Layout): Field[] {
  const buttons = [...layout.buttons.values()];
  return fieldsIn(layout.root).filter((field) => !buttons.some((button) => carries(button, field, layout)));
}

/** A copy of the data with the entries in it. */
export function withEntries(data: Data, { paths }: Layout, entries: Answer['sent']): Data {
  const copy = structuredClone(data);
  for (const [slot, value] of Object.entries(entries)) setValue(copy, paths.get(slot) ?? [], value);
  return copy;
}

export function answerTo(surface: Surface, layout: Layout, { button: key, values = {} }: Press): Answer {
  const button = layout.buttons.get(key);
  if (!button) throw new LoreloomError('not_found', `The panel has no button ${quoted(key)}.`);
  const all = fieldsIn(layout.root);
  for (const [slot, value] of Object.entries(values)) {
    const own = all.filter((field) => field.slot === slot);
    if (!own[0]) refuse(`The panel has no field ${quoted(slot)}.`);
    if (!own.some((field) => fits(field, value))) refuse(`“${own[0].label}” cannot hold what was entered.`);
  }
  const fields = all.filter((field) => carries(button, field, layout));
  const sent = Object.fromEntries(
    fields.map(({ slot }) => [slot, values[slot] ?? layout.values[slot] ?? '']),
  );
  checkPatterns(fields, sent);

  const data = withEntries(surface.data, layout, sent);
  const context = button.context.map(
    ({ key, path, literal }) => [key, path ? withoutPrivate(valueAt(data, path) ?? null) : literal] as const,
  );
  const userAction = {
    name: button.name,
    surfaceId: surface.id,
    sourceComponentId: button.id,
    timestamp: new Date().toISOString(),
    context: Object.fromEntries(context),
  };
  const entries = fields.map((field) => [field.label, entryOf(field, sent[field.slot])]);
  const lines = entries.filter(([, entry]) => entry !== '').map((pair) => pair.join(': '));
  return { userAction, shown: [button.part.title, ...lines].join('\n').toWellFormed(), sent };
}

/** Each string by itself, so that a note left open in one field hides nothing of the next. */
function withoutPrivate(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (_, each: unknown) =>
    typeof each === 'string' ? withoutNotes(each) : each,
  );
}

/** The runner takes private notes out of whatever the writer says, so their marks are written as escapes. */
export function asMessage(userAction: UserAction): string {
  return JSON.stringify({ userAction })
    .replace(/%(?=%)/g, '\\u0025')
    .replace(/<(?=!--)/g, '\\u003c');
}

/** A pattern is a model's, and may take years. One that runs out of time is passed over. */
function checkPatterns(fields: Field[], sent: Answer['sent']): void {
  const checks = fields.flatMap((field) =>
    field.kind === 'text' && field.pattern !== undefined
      ? { label: field.label, pattern: field.pattern, text: withoutNotes(String(sent[field.slot])).trim() }
      : [],
  );
  if (checks.length === 0) return;
  let failed: (typeof checks)[number] | undefined;
  try {
    const search = 'checks.find(({ pattern, text }) => !new RegExp(pattern).test(text))';
    failed = runInNewContext(search, { checks }, { timeout: PATTERNS_MS }) as typeof failed;
  } catch (error) {
    // Errors from the other context are not instances of this one's classes.
    const { code, name } = error as { code?: string; name?: string };
    if (code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT' && name !== 'SyntaxError') throw error;
  }
  if (failed)
    refuse(`“${failed.label}” is not in the form that the agent asked for. Change it, or answer in words.`);
}
