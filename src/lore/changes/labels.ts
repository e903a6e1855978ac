import { isAliasKey, sortPairs, splitAliases } from '../description';
import type { EntryType } from '../entry';
import { collapseSpaces } from '../names';
import { wordsOf } from './belongings';
import type { Statement } from './statement';

/** What a merge does with one field of the entry that goes. */
export interface Fate {
  /** The key that it will have. One that disagrees with the kept entry gets its own entry's name added. */
  label: string;
  /** `later` is a dated value, which follows the kept entry's in the same field. */
  is: 'new' | 'same' | 'later' | 'conflict';
}

export const isSameValue = (a: string, b: string): boolean =>
  collapseSpaces(a).toLowerCase() === collapseSpaces(b).toLowerCase();

const tagOf = (name: string): string =>
  collapseSpaces(name.replace(/[^\p{L}\p{M}\p{N} '’.-]/gu, ' '))
    .slice(0, 30)
    .trim()
    .toWellFormed();

/** A key without the name that a merge of the entry `name` added to it. */
export function withoutName(key: string, name: string): string {
  const tag = ` (${tagOf(name)})`;
  return key.endsWith(tag) ? key.slice(0, -tag.length) : key;
}

/** "Lizzy (to her father)" says more than the alias does. */
function hasRemarks({ value, items }: Statement): boolean {
  const names = wordsOf((items ?? splitAliases(value)).join(' '));
  return names.length > 0 && wordsOf(value).some((word) => !names.includes(word));
}

/** `name` is the entry's that goes, and `type` the entry's that stays. */
export function fatesOf(
  kept: readonly Statement[],
  moving: readonly Statement[],
  name: string,
  type: EntryType,
): Map<Statement, Fate> {
  const values = new Map<string, string>();
  const remember = (key: string, value: string) =>
    values.get(key.toLowerCase()) || values.set(key.toLowerCase(), value);
  for (const { key, value } of kept) remember(key, value);

  const fateOf = (statement: Statement): Fate => {
    const { key, value } = statement;
    const known = values.get(key.toLowerCase());
    const sorted = sortPairs([[key, value]]);
    if (sorted.type === type && sorted.fields.length === 0) return { label: key, is: 'same' };
    if (isAliasKey(key)) {
      if (!hasRemarks(statement)) return { label: key, is: 'same' };
    } else if (known === undefined || (known === '' && value !== '')) return { label: key, is: 'new' };
    else if (value === '' || isSameValue(known, value)) return { label: key, is: 'same' };
    else if (/^[^;]*\(from:/i.test(value) && !/\(from:/i.test(known)) return { label: key, is: 'later' };
    for (let count = 1; ; count++) {
      const label = `${key} (${tagOf(name)}${count > 1 ? ` ${count}` : ''})`;
      const taken = values.get(label.toLowerCase());
      if (taken === undefined) return { label, is: isAliasKey(key) ? 'new' : 'conflict' };
      if (isSameValue(taken, value)) return { label, is: 'same' };
    }
  };
  return new Map(
    moving.map((statement) => {
      const fate = fateOf(statement);
      remember(fate.label, statement.value);
      return [statement, fate];
    }),
  );
}
