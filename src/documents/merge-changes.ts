import { diffText } from '../markdown/diff';
import { applySplices, mapOffset } from '../markdown/splices';

/** `other` with what changed between `base` and `changed`. Nothing that `changed` added is dropped or doubled. */
export function mergeChanges(base: string, changed: string, other: string): string {
  if (other === base) return changed;
  const theirs = diffText(base, other);
  const made = new Set(theirs.map((splice) => JSON.stringify([splice.from, splice.to, splice.insert])));
  let floor = 0;
  const moved = diffText(base, changed)
    .filter(({ from, to, insert }) => !made.has(JSON.stringify([from, to, insert])))
    .flatMap(({ from, to, insert }) => {
      // Words that `other` put inside a removed stretch were never seen by whoever removed it.
      const cuts = theirs.filter((splice) => splice.to > from && splice.from < to);
      const starts = [from, ...cuts.map((cut) => Math.min(to, cut.to))];
      const ends = [...cuts.map((cut) => Math.max(from, cut.from)), to];
      return starts.map((start, piece) => {
        const at = Math.max(floor, mapOffset(start, theirs, 'right'));
        floor = Math.max(at, mapOffset(ends[piece] ?? to, theirs, 'left'));
        return { from: at, to: floor, insert: piece === 0 ? insert : '' };
      });
    });
  return applySplices(other, moved);
}
