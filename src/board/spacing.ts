// Where a card's lines leave and enter the text, and the blank lines that go with them.
import { lineEnd, lineStart, textOf } from '../markdown/lines';
import { noteAt } from '../markdown/private-notes';
import type { Splice } from '../markdown/splices';
import type { PlacedBoard, PlacedCard, PlacedColumn } from './read-board';
import { marksDone } from './stages';

/** `isRoomy` leaves a blank line wherever the lines that meet could be read as one. */
export function takeOut({ index: { text } }: PlacedBoard, card: PlacedCard, isRoomy: boolean): Splice {
  const above = text.slice(0, card.from).trimEnd().length;
  const below = text.length - text.slice(card.to).trimStart().length;
  const start = above === 0 ? 0 : lineEnd(text, above);
  const end = below === text.length ? below : lineStart(text, below);
  if (isRoomy) return { from: card.from, to: card.to, insert: '' };
  const hasNext = card.column.cards.some(({ from }) => from === end && from > card.from);
  // The wider gap is the one that sets the list apart from what is around it.
  const keepsUpperGap =
    above === 0 || (card.previous?.to !== start && (hasNext || (below < text.length && end === card.to + 1)));
  return keepsUpperGap ? { from: card.from, to: end, insert: '' } : { from: start, to: card.to, insert: '' };
}

export interface Slot {
  column: PlacedColumn;
  /** The cards of the list that it joins. */
  above: PlacedCard | undefined;
  below: PlacedCard | undefined;
}

export function slotAt({ index }: PlacedBoard, column: PlacedColumn, position: number): Slot {
  const [above, below] = [column.cards[position - 1], column.cards[position]];
  const isApart = below && gapAbove(index.text, below) === undefined;
  return { column, above: isApart ? undefined : above, below };
}

/** `habits` is the board whose spacing is followed where the column shows none. */
export function putIn(
  board: PlacedBoard,
  { column, above, below }: Slot,
  lines: string,
  { habits, isRoomy }: { habits: PlacedBoard; isRoomy: boolean },
): Splice {
  const { text } = board.index;
  const gap = usualGap(text, column.cards) ?? usualGap(habits.index.text, habits.cards) ?? '\n';
  const [at, insert] = below
    ? [below.from, `${isRoomy ? '\n' : ''}${lines}${gap}`]
    : above
      ? [above.to, gap + lines]
      : firstIn(board, column, lines, habits, isRoomy);
  return { from: at, to: at, insert: isRoomy && !below ? `${insert}\n` : insert };
}

/** After whatever introduces the column, and before any rule, inner heading or note. */
function firstIn(
  { index }: PlacedBoard,
  { blocks }: PlacedColumn,
  lines: string,
  habits: PlacedBoard,
  isRoomy: boolean,
): [number, string] {
  const { text } = index;
  const stop = blocks.findIndex(
    ({ type, to }, at) => at > 0 && (/^(?:heading|thematicBreak|list)$/.test(type) || noteAt(index, to)),
  );
  const last = blocks.at(stop < 0 ? -1 : stop - 1);
  const isClose = last?.heading ? hugsHeadings(habits) : last && marksDone(textOf(text, last));
  return [lineEnd(text, last?.to ?? text.length), `${isClose && !isRoomy ? '\n' : '\n\n'}${lines}`];
}

function hugsHeadings({ columns }: PlacedBoard): boolean {
  const filled = columns.filter(({ heading, cards }) => heading && cards.length > 0);
  return filled.length > 0 && filled.every(({ heading, cards }) => heading?.to === (cards[0]?.from ?? 0) - 1);
}

function gapAbove(text: string, { previous, from }: PlacedCard): string | undefined {
  const gap = previous && text.slice(previous.to, from);
  return gap?.trim() === '' ? gap : undefined;
}

/** A list is loose if most of its cards stand apart. */
function usualGap(text: string, cards: PlacedCard[]): string | undefined {
  const gaps = cards.flatMap((card) => gapAbove(text, card) ?? []);
  if (gaps.length === 0) return undefined;
  return gaps.filter((gap) => gap !== '\n').length * 2 > gaps.length ? '\n\n' : '\n';
}
