import { nameKey } from '../names';

// These strings are stored with the writer's decisions, so changing their shape brings rejected proposals back.

const NAME = 'name:';

export const keyOfName = (name: string): string => NAME + nameKey(name);

export const keyOfFact = (entry: string, field: string, value: string): string =>
  `fact:${nameKey(entry)}|${field.toLowerCase()}|${nameKey(value)}`;

export const keyOfAlias = (entry: string, alias: string): string =>
  `alias:${nameKey(entry)}|${nameKey(alias)}`;

/** The name keys, as `nameKey` gives them, among proposal keys. */
export function namesAmong(keys: ReadonlySet<string>): Set<string> {
  return new Set([...keys].filter((key) => key.startsWith(NAME)).map((key) => key.slice(NAME.length)));
}
