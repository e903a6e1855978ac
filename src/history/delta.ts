// What a version changed, in a form that can be joined, reordered and taken back without the text at hand.
import { diffText } from '../markdown/diff';
import { composeSplices, growth, type Splice } from '../markdown/splices';

/** `marks` has one character for each unit of `removed`, which tells who had written it. */
export interface DeltaPart extends Splice {
  removed: string;
  marks: string;
}

export type Delta = readonly DeltaPart[];

/** Puts old words back. Here `marks` goes with `insert`. */
export interface Restoration extends Splice {
  marks: string;
}

/** What takes the delta back, in the coordinates of its result. */
export function undoOf(delta: Delta): Restoration[] {
  let shift = 0;
  return delta.map((part) => {
    const from = part.from + shift;
    shift += growth(part);
    return { from, to: from + part.insert.length, insert: part.removed, marks: part.marks };
  });
}

/** Composing looks only at lengths, so the text and its marks come out cut alike. */
export function composeRestorations(
  first: readonly Restoration[],
  second: readonly Restoration[],
): Restoration[] {
  const asMarks = (list: readonly Restoration[]) =>
    list.map(({ from, to, marks }) => ({ from, to, insert: marks }));
  const marks = composeSplices(asMarks(first), asMarks(second));
  return composeSplices(first, second).map((splice, at) => ({ ...splice, marks: marks[at]?.insert ?? '' }));
}

/** Forwards and backwards, there is one splice for each gap between the characters that are kept. */
export function composeDeltas(first: Delta, second: Delta): Delta {
  const undo = composeRestorations(undoOf(second), undoOf(first));
  return composeSplices(first, second).map((splice, at) => ({
    ...splice,
    removed: undo[at]?.insert ?? '',
    marks: undo[at]?.marks ?? '',
  }));
}

/** By halves, so that a thousand deltas cost ten passes and not a thousand. */
export function composeAll(deltas: readonly Delta[]): Delta {
  if (deltas.length < 2) return deltas[0] ?? [];
  const half = deltas.length >> 1;
  return composeDeltas(composeAll(deltas.slice(0, half)), composeAll(deltas.slice(half)));
}

/** The same two changes, with `second` made first. Undefined if it reaches inside what `first` did. */
export function swapped(first: Delta, second: Delta): [Delta, Delta] | undefined {
  const [sooner, later]: [DeltaPart[], DeltaPart[]] = [[], []];
  let [firstGrowth, secondGrowth, next] = [0, 0, 0];
  for (const part of second) {
    for (let old = first[next]; old; old = first[++next]) {
      const from = old.from + firstGrowth;
      if (part.to <= from) break;
      if (part.from < from + old.insert.length) return undefined;
      later.push(shifted(old, secondGrowth));
      firstGrowth += growth(old);
    }
    sooner.push(shifted(part, -firstGrowth));
    secondGrowth += growth(part);
  }
  return [sooner, [...later, ...first.slice(next).map((old) => shifted(old, secondGrowth))]];
}

export function shifted<Part extends Splice>(part: Part, by: number): Part {
  return { ...part, from: part.from + by, to: part.to + by };
}

/** The same change to `text`, without the words that it would take out and put back. */
export function narrowed(text: string, restorations: readonly Restoration[]): Restoration[] {
  return restorations.flatMap(({ from, to, insert, marks }) => {
    let shift = 0;
    return diffText(text.slice(from, to), insert).map((splice) => {
      const start = splice.from + shift;
      shift += growth(splice);
      return shifted({ ...splice, marks: marks.slice(start, start + splice.insert.length) }, from);
    });
  });
}
