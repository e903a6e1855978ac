// From the `userAction` of an A2UI client to the press that it stands for. As with Loreloom's own page, only the
// entries are believed: the agent gets a context that the story has resolved itself.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { LoreloomError } from '../errors';
import { quoted } from '../markdown/wording';
import { valueAt, type Data } from './data-model';
import { fieldsIn } from './fields';
import type { Button, Layout } from './layout';
import { refuse } from './limits';
import type { ActionPress, FieldValue, Press } from './panel';

export const userActionSchema = z.object({
  name: z.string(),
  surfaceId: z.string(),
  sourceComponentId: z.string(),
  context: z.record(z.string(), z.unknown()).optional(),
});

export function pressOf(data: Data, layout: Layout, { session, userAction }: ActionPress): Press {
  const { surfaceId, sourceComponentId: source, name, context = {} } = userAction;
  const named = [...layout.buttons].filter(([, button]) => button.name === name);
  const keyed = named.filter(([key, button]) => key === source && button.id !== source);
  const twins = keyed.length > 0 ? keyed : named.filter(([, button]) => button.id === source);
  if (twins.length === 0)
    throw new LoreloomError(
      'not_found',
      `The panel has no button ${quoted(source)} that sends ${quoted(name)}.`,
    );
  // The buttons that a template makes share an id, and differ in what they send.
  const sendsIt = (button: Button) =>
    button.context.every(
      ({ key, path, literal }) =>
        entriesUnder(path, layout).length > 0 ||
        isDeepStrictEqual(valueAt(context, [key]) ?? null, (path ? valueAt(data, path) : literal) ?? null),
    );
  const [found, other] = twins.length === 1 ? twins : twins.filter(([, button]) => sendsIt(button));
  if (!found || (other && !isDeepStrictEqual(found[1].context, other[1].context))) {
    const keys = twins.slice(0, 3).map(([key]) => quoted(key));
    refuse(`The panel has several buttons ${quoted(source)}. Name one as ${keys.join(' or ')}.`);
  }
  const entries = found[1].context.flatMap(({ key, path }) =>
    entriesUnder(path, layout).flatMap(({ slot, rest }) => {
      const value = valueAt(context, [key, ...rest]) ?? undefined;
      return value === undefined ? [] : [[slot, value as FieldValue] as const];
    }),
  );
  return { session, panel: surfaceId, button: found[0], values: Object.fromEntries(entries) };
}

/** The fields whose values lie at or below a path, each with the rest of its own path. */
function entriesUnder(
  path: string[] | undefined,
  { root, paths }: Layout,
): { slot: string; rest: string[] }[] {
  return fieldsIn(root).flatMap(({ slot }) => {
    const own = paths.get(slot);
    return own && path?.every((step, n) => step === own[n]) ? { slot, rest: own.slice(path.length) } : [];
  });
}
