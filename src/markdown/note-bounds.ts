// Keeps an edit from moving text into or out of a private note.
import { LoreloomError } from '../errors';
import { blockAt, type BlockIndex } from './block-index';
import { lineEnd, lineNumber, lineStart, textOf } from './lines';
import { noteAt, notesOf, privateRanges } from './private-notes';
import { invertSplices, mapOffset, type Range, type Splice } from './splices';

/**
 * Where blocks meant to follow the one that ends at `at` can go and be seen: past any note that runs on from it.
 * Throws `breaks_structure` if that note never closes.
 */
export function pastNotes(index: BlockIndex, at: number): number {
  const { text } = index;
  let end = at;
  for (let note; (note = noteAt(index, Math.min(lineEnd(text, end), text.length - 1)));) {
    if (note.to === text.length && neverCloses(text, note)) {
      throw new LoreloomError(
        'breaks_structure',
        `The private note on line ${lineNumber(text, note.from)} never closes, and would swallow the new text. Close it.`,
      );
    }
    if (note.to <= end) break;
    end = blockAt(index, note.to)?.to ?? note.to;
  }
  return end;
}

function neverCloses(text: string, note: Range): boolean {
  const probe = `${text.slice(lineStart(text, note.from))}\n\n.`;
  return privateRanges(probe).at(-1)?.to === probe.length;
}

/**
 * Throws `breaks_structure` if `splices` hide or reveal any text but their own and that of `rewritten`, which is in
 * the coordinates of `index`.
 */
export function checkNoteBounds(
  index: BlockIndex,
  changed: BlockIndex,
  splices: readonly Splice[],
  rewritten: readonly Range[],
): void {
  const edges = [
    ...notesOf(index).flatMap(({ from, to }) => [
      mapOffset(from, splices, 'right'),
      mapOffset(to, splices, 'left'),
    ]),
    ...notesOf(changed).flatMap(({ from, to }) => [from, to]),
  ].sort((a, b) => a - b);
  if (edges.length === 0) return;
  const undo = invertSplices(index.text, splices);
  const own = [
    ...undo,
    ...rewritten.map(({ from, to }) => ({
      from: mapOffset(from, splices, 'left'),
      to: mapOffset(to, splices, 'right'),
    })),
  ].sort((a, b) => a.from - b.from);

  // Each pair of edges encloses text that is private in only one of the two versions.
  for (let pair = 0; pair < edges.length; pair += 2) {
    const [from = 0, to = 0] = [edges[pair], edges[pair + 1]];
    const at = from < to ? firstTextOutside(changed.text, { from, to }, own) : undefined;
    if (at === undefined) continue;
    const line = lineNumber(index.text, mapOffset(at, undo, 'right'));
    const effect = noteAt(changed, at)
      ? `make the text on line ${line} part of a private note`
      : `expose the private note on line ${line}`;
    throw new LoreloomError(
      'breaks_structure',
      `This edit would ${effect}. Add or remove the opening and closing marks of a note together.`,
    );
  }
}

function firstTextOutside(text: string, range: Range, excepted: readonly Range[]): number | undefined {
  let { from } = range;
  for (const next of [...excepted, { from: range.to, to: range.to }]) {
    const found = textOf(text, { from, to: Math.min(next.from, range.to) }).search(/\S/);
    if (found >= 0) return from + found;
    from = Math.max(from, next.to);
  }
  return undefined;
}
