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

/**
 * The text from which an unsaved buffer was typed: the nearest of `live` and the `earlier` ones. A buffer that only
 * lacks words is its own base, for an editor's backup lags behind, and co-writers' words are not removed on a guess.
 */
export function likeliestBase(buffer: string, live: string, earlier: string[]): string {
  const bases = [live, ...earlier].map((text) => ({ text, splices: diffText(text, buffer) }));
  if (bases[0]?.splices.every(({ insert }) => insert === '')) return buffer;
  const distance = ({ splices }: (typeof bases)[number]) =>
    splices.reduce((sum, { from, to, insert }) => sum + to - from + insert.length, 0);
  return bases.reduce((best, base) => (distance(base) < distance(best) ? base : best)).text;
}
