// Characters by their Yjs ids, which are the same for every peer and never change.
import type * as Y from 'yjs';
import { z } from 'zod';
import { lastStartingBy, type Range } from '../markdown/splices';

/** Characters with consecutive ids. They need not be next to each other in the text any more. */
export type IdSpan = [client: number, clock: number, length: number];

export const idSpanSchema = z.tuple([z.int().nonnegative(), z.int().nonnegative(), z.int().nonnegative()]);

export function spanOf({ id, length }: Y.Item): IdSpan {
  return [id.client, id.clock, length];
}

/** Characters that stand together in the text. */
export interface PlacedSpan extends Range {
  span: IdSpan;
}

/** The whole text in order. `isThere` picks another moment than now, such as the start of a transaction. */
export function spansOfText(text: Y.Text, isThere = (item: Y.Item) => !item.deleted): PlacedSpan[] {
  const placed: PlacedSpan[] = [];
  let at = 0;
  for (let item = text._start; item; item = item.right) {
    if (item.countable && isThere(item))
      placed.push({ from: at, to: (at += item.length), span: spanOf(item) });
  }
  return placed;
}

/** The ids of the characters in a range of the text that `placed` describes. */
export function spansIn(placed: readonly PlacedSpan[], range: Range): IdSpan[] {
  const spans: IdSpan[] = [];
  for (let next = Math.max(0, lastStartingBy(placed, range.from)); ; next++) {
    const each = placed[next];
    if (!each || each.from >= range.to) return spans;
    const [from, to] = [Math.max(each.from, range.from), Math.min(each.to, range.to)];
    if (to > from) spans.push([each.span[0], each.span[1] + from - each.from, to - from]);
  }
}

/** Where those of the span's characters stand that are still in the text. */
export function rangesOf(placed: readonly PlacedSpan[], [client, clock, length]: IdSpan): Range[] {
  const ranges: Range[] = [];
  for (const { from, span } of placed) {
    if (span[0] !== client) continue;
    const [start, end] = [Math.max(clock, span[1]), Math.min(clock + length, span[1] + span[2])];
    if (end > start) pushRange(ranges, { from: from + start - span[1], to: from + end - span[1] });
  }
  return ranges;
}

/** Adds to the end of a list, joining a range to one that it touches. */
export function pushRange(ranges: Range[], { from, to }: Range): void {
  const last = ranges.at(-1);
  if (last && from <= last.to) last.to = Math.max(last.to, to);
  else ranges.push({ from, to });
}

/** A value for some characters, by id. A later `set` covers an earlier one. */
export class SpanMap<Value> {
  private readonly byClient = new Map<number, (Range & { value: Value })[]>();

  set([client, from, length]: IdSpan, value: Value): void {
    if (length <= 0) return;
    const to = from + length;
    const ranges = this.byClient.get(client) ?? [];
    this.byClient.set(client, ranges);
    let start = lastStartingBy(ranges, from);
    if ((ranges[start]?.to ?? 0) <= from) start++;
    const covered = ranges.slice(start, lastStartingBy(ranges, to - 1) + 1);
    const [first, last] = [covered[0], covered.at(-1)];
    ranges.splice(
      start,
      covered.length,
      ...(first && first.from < from ? [{ ...first, to: from }] : []),
      { from, to, value },
      ...(last && last.to > to ? [{ ...last, from: to }] : []),
    );
  }

  /** The span cut into stretches of one value each, in order. */
  get([client, from, length]: IdSpan): { length: number; value?: Value }[] {
    const ranges = this.byClient.get(client) ?? [];
    const end = from + length;
    const parts: { length: number; value?: Value }[] = [];
    let at = from;
    for (let next = Math.max(0, lastStartingBy(ranges, from)); at < end; next++) {
      const range = ranges[next];
      const start = Math.min(range?.from ?? end, end);
      if (start > at) parts.push({ length: start - at });
      at = Math.max(at, start);
      const to = Math.min(range?.to ?? end, end);
      if (range && to > at) parts.push({ length: to - at, value: range.value });
      at = Math.max(at, to);
    }
    return parts;
  }
}
