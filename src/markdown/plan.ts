import { diffEachWord } from './diff';
import { textOf } from './lines';
import { shiftSplices, type Range, type Splice } from './splices';

/** What one edit does, and the passages it relies on, in the coordinates of the text it was planned on. */
export interface Plan {
  splices: Splice[];
  targets: Range[];
}

/** The word-level splices that make a range read `fresh`. */
export function rewrite(text: string, range: Range, fresh: string): Splice[] {
  return shiftSplices(diffEachWord(textOf(text, range), fresh), range.from);
}

export function onOneLine(text: string): string {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
    .join(' ');
}
