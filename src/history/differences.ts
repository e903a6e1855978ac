import { diffText } from '../markdown/diff';
import { lineEnd, lineStart } from '../markdown/lines';
import { growth } from '../markdown/splices';
import type { Difference } from './version';

export function differencesOf(before: string, after: string): Difference[] {
  // Each stretch of changed lines, and how far the second text has shifted at its two ends.
  const stretches: { from: number; to: number; shiftBefore: number; shiftAfter: number }[] = [];
  let shift = 0;
  for (const splice of diffText(before, after)) {
    const [from, to] = [lineStart(before, splice.from), lineEnd(before, splice.to)];
    const last = stretches.at(-1);
    const shiftAfter = shift + growth(splice);
    if (last && from <= last.to) Object.assign(last, { to, shiftAfter });
    else stretches.push({ from, to, shiftBefore: shift, shiftAfter });
    shift = shiftAfter;
  }
  let [line, counted] = [1, 0];
  return stretches.map(({ from, to, shiftBefore, shiftAfter }) => {
    line += after.slice(counted, from + shiftBefore).split('\n').length - 1;
    counted = from + shiftBefore;
    return { line, before: before.slice(from, to), after: after.slice(counted, to + shiftAfter) };
  });
}
