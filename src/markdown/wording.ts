import { lineNumber } from './lines';
import type { Range } from './splices';

const MOST_LISTED = 12;

/** A passage in quotation marks, on one line and short enough for a message. */
export function quoted(passage: string): string {
  const line = passage.slice(0, 400).replace(/\s+/g, ' ').trim();
  return `“${line.length > 60 ? `${line.slice(0, 59).toWellFormed()}…` : line}”`;
}

/** "a, b and c", or the first few and how many more. */
export function listed<T>(items: readonly T[], name: (item: T) => string): string {
  const names = items.slice(0, MOST_LISTED).map(name);
  const last = items.length > MOST_LISTED ? `${items.length - MOST_LISTED} more` : (names.pop() ?? '');
  return names.length > 0 ? `${names.join(', ')} and ${last}` : last;
}

/** "line 3" or "lines 3 and 7". */
export function onLines(text: string, places: readonly Range[]): string {
  const lines = new Set(places.slice(0, MOST_LISTED).map(({ from }) => lineNumber(text, from)));
  const more = places.length > MOST_LISTED ? ', among others' : '';
  return `${lines.size === 1 ? 'line' : 'lines'} ${listed([...lines], String)}${more}`;
}
