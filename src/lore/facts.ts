import { collapseSpaces } from './names';

/** One value of a field, with the chapter from which it holds if the writer named one. */
export interface DatedValue {
  value: string;
  since?: string;
}

const SINCE = /\(from:((?:[^()]|\([^()]*\))*)\)/gi;

/** "alive; dead (from: Chapter 9)" gives both values. A date reaches back to the semicolon or the date before it. */
export function datedValues(field: string): DatedValue[] {
  const values: DatedValue[] = [];
  const add = (text: string, since?: string) => {
    const value = collapseSpaces(text).replace(/^[;,；，.]\s*/, '');
    if (value !== '') values.push(since === undefined ? { value } : { value, since: since.trim() });
  };
  let at = 0;
  for (const match of field.matchAll(SINCE)) {
    const before = field.slice(at, match.index);
    const cut = Math.max(0, before.lastIndexOf(';'), before.lastIndexOf('；'));
    add(before.slice(0, cut));
    add(before.slice(cut), match[1]);
    at = match.index + match[0].length;
  }
  add(field.slice(at));
  return values;
}
