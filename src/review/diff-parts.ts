import { diffWords } from '../markdown/diff';
import type { DiffPart } from './suggestion';

/** Runs of same, removed and added words in turn. A run may be empty. */
export function diffParts(before: string, after: string): DiffPart[] {
  const parts: DiffPart[] = [];
  let at = 0;
  for (const { from, to, insert } of diffWords(before, after)) {
    parts.push(
      { kind: 'same', text: before.slice(at, from) },
      { kind: 'removed', text: before.slice(from, to) },
      { kind: 'added', text: insert },
    );
    at = to;
  }
  parts.push({ kind: 'same', text: before.slice(at) });
  return parts;
}
