/** A half-open stretch of text, in UTF-16 units. */
export interface Range {
  from: number;
  to: number;
}

/** Replaces a range. A list of splices is sorted, never overlaps, and is in the coordinates of the old text. */
export interface Splice extends Range {
  insert: string;
}

export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = '';
  let kept = 0;
  for (const { from, to, insert } of splices) {
    if (from < kept || to < from || to > text.length) {
      throw new RangeError(`Splice ${from}-${to} is out of order or outside a text of ${text.length} units.`);
    }
    result += text.slice(kept, from) + insert;
    kept = to;
  }
  return result + text.slice(kept);
}

/** How much longer a splice makes the text. */
export function growth({ from, to, insert }: Splice): number {
  return insert.length - (to - from);
}

export function shiftSplices(splices: readonly Splice[], by: number): Splice[] {
  return splices.map(({ from, to, insert }) => ({ from: from + by, to: to + by, insert }));
}

/** Adds a splice to the end of a list, joining it to one it touches and dropping it if it does nothing. */
export function pushSplice(splices: Splice[], { from, to, insert }: Splice): void {
  if (from === to && insert === '') return;
  const last = splices.at(-1);
  if (last?.to === from) splices[splices.length - 1] = { from: last.from, to, insert: last.insert + insert };
  else splices.push({ from, to, insert });
}

/** One list with the effect of both. `second` is in the coordinates of the result of `first`. */
export function composeSplices(first: readonly Splice[], second: readonly Splice[]): Splice[] {
  const composed: Splice[] = [];
  let next = 0;
  let old = 0;
  let middle = 0;
  let inserted = '';

  /** Walks the result of `first` up to `end`, keeping or dropping what it passes. */
  const advance = (end: number, keep: boolean): void => {
    while (middle < end) {
      const splice = first[next];
      if (inserted !== '') {
        const part = inserted.slice(0, end - middle);
        if (keep) pushSplice(composed, { from: old, to: old, insert: part });
        inserted = inserted.slice(part.length);
        middle += part.length;
      } else if (splice && splice.from <= old) {
        pushSplice(composed, { from: old, to: splice.to, insert: '' });
        ({ to: old, insert: inserted } = splice);
        next++;
      } else {
        const length = Math.min(end - middle, (splice?.from ?? Infinity) - old);
        if (!keep) pushSplice(composed, { from: old, to: old + length, insert: '' });
        old += length;
        middle += length;
      }
    }
  };

  for (const { from, to, insert } of second) {
    advance(from, true);
    advance(to, false);
    pushSplice(composed, { from: old, to: old, insert });
  }
  advance(Infinity, true);
  return composed;
}

/** The splices that undo `splices`, in the coordinates of their result. */
export function invertSplices(text: string, splices: readonly Splice[]): Splice[] {
  let shift = 0;
  return splices.map((splice) => {
    const from = splice.from + shift;
    shift += growth(splice);
    return { from, to: from + splice.insert.length, insert: text.slice(splice.from, splice.to) };
  });
}

/**
 * Where an offset lands. At an insertion, or strictly inside a replaced range, `side` picks the left or right
 * of the new text. An offset at the edge of a replaced range stays at that edge.
 */
export function mapOffset(offset: number, splices: readonly Splice[], side: 'left' | 'right'): number {
  let shift = 0;
  for (const splice of splices) {
    const { from, to, insert } = splice;
    if (offset < from || (offset === from && (side === 'left' || from < to))) break;
    if (offset < to) return from + shift + (side === 'left' ? 0 : insert.length);
    shift += growth(splice);
  }
  return offset + shift;
}

/** The position of the last of the sorted ranges that starts at or before `offset`, or -1. */
export function lastStartingBy(ranges: readonly Range[], offset: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ranges[middle]?.from ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
