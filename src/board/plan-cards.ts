// Edits of cards, as splices. Each result is read again, and refused unless all else reads as it did.
import { LoreloomError } from '../errors';
import { diffText } from '../markdown/diff';
import { toLf } from '../markdown/line-ends';
import { textOf } from '../markdown/lines';
import { notesOf } from '../markdown/private-notes';
import { applySplices, composeSplices, shiftSplices, type Splice } from '../markdown/splices';
import { quoted } from '../markdown/wording';
import { hangOf, leadAmong, newCard, tickSplices, withLead } from './card-text';
import { readBoard, type PlacedBoard, type PlacedCard, type PlacedColumn } from './read-board';
import { putIn, slotAt, takeOut } from './spacing';

export interface BoardPlan {
  splices: Splice[];
  /** The board after them. */
  board: PlacedBoard;
  /** For each of its cards, the one that it was. A new card was none. */
  sources: (PlacedCard | undefined)[];
  /** For the timeline. */
  reason: string;
}

export function after({ index }: PlacedBoard, splices: Splice[]): PlacedBoard {
  return readBoard(index.apply(splices));
}

export function planMove(
  board: PlacedBoard,
  card: PlacedCard,
  column: PlacedColumn,
  before?: PlacedCard,
): BoardPlan {
  const reason = `Moved ${quoted(card.face.text)} ${column === card.column ? 'within' : 'to'} ${column.title}`;
  const isThere = before === card || (before ? before.previous : column.cards.at(-1)) === card;
  if (isThere) return { splices: [], board, sources: board.cards, reason };

  const others = column.cards.filter((each) => each !== card);
  const position = before ? others.indexOf(before) : others.length;
  const sources = board.columns.flatMap((each) =>
    each === column ? others.toSpliced(position, 0, card) : each.cards.filter((other) => other !== card),
  );
  const isDone = column.stage === 'done';
  const ticks = card.box !== undefined && isDone !== (card.column.stage === 'done');
  const source = applySplices(card.source, ticks ? tickSplices(card, isDone) : []);

  return firstSound(card.face.text, (isRoomy) => {
    const out = takeOut(board, card, isRoomy);
    const without = after(board, [out]);
    const target = without.columns.at(
      board.columns.indexOf(column) - (isLater(column, card) ? lost(board, without) : 0),
    );
    if (!target || !keepsOthers(board, without, board.cards.toSpliced(board.cards.indexOf(card), 1)))
      return undefined;
    const slot = slotAt(without, target, position);
    const lines = withLead(card, source, leadAmong(card, slot.above, slot.below));
    const into = putIn(without, slot, lines, { habits: board, isRoomy });
    const plan = { splices: composeSplices([out], [into]), board: after(without, [into]), sources, reason };
    const moved = plan.board.cards[sources.indexOf(card)];
    const isWhole =
      moved?.source === lines && moved.shape === card.shape && moved.column.title === column.title;
    return isWhole && keepsOthers(board, plan.board, sources, card) && notesIn(plan.board) === notesIn(board)
      ? plan
      : undefined;
  });
}

const isLater = (column: PlacedColumn, card: PlacedCard): boolean => (column.heading?.from ?? 0) > card.from;

/** A column with no heading of its own goes with its last card. */
const lost = (board: PlacedBoard, without: PlacedBoard): number =>
  board.columns.length - without.columns.length;

export function planAdd(
  board: PlacedBoard,
  column: PlacedColumn,
  text: string,
  before?: PlacedCard,
): BoardPlan {
  const position = before ? column.cards.indexOf(before) : column.cards.length;
  const sources = board.columns.flatMap((each): BoardPlan['sources'] =>
    each === column
      ? [...each.cards.slice(0, position), undefined, ...each.cards.slice(position)]
      : each.cards,
  );
  const slot = slotAt(board, column, position);
  const model = slot.above ?? slot.below ?? board.cards[0];
  const box = model && model.box === undefined ? undefined : column.stage === 'done' ? 'x' : ' ';
  const own = model && /^\D/.test(model.marker) ? { ...model, indent: '' } : undefined;
  const words = tidied(text).replace(/^(?:[-+*] +)?\[ \] +(?=\S)/, '');
  const lines = newCard(leadAmong(own, slot.above, slot.below), box, words);
  return firstSound(words, (isRoomy) => {
    const splices = [putIn(board, slot, lines, { habits: board, isRoomy })];
    const changed = after(board, splices);
    const added = changed.cards[sources.indexOf(undefined)];
    if (added?.source !== lines || !keepsOthers(board, changed, sources)) return undefined;
    return {
      splices,
      board: changed,
      sources,
      reason: `Added ${quoted(added.face.text)} to ${column.title}`,
    };
  });
}

export function planRemove(board: PlacedBoard, card: PlacedCard): BoardPlan {
  const sources = board.cards.filter((each) => each !== card);
  return firstSound(card.face.text, (isRoomy) => {
    const splices = [takeOut(board, card, isRoomy)];
    const plan = {
      splices,
      board: after(board, splices),
      sources,
      reason: `Removed ${quoted(card.face.text)}`,
    };
    return keepsOthers(board, plan.board, sources) ? plan : undefined;
  });
}

export function planReword(board: PlacedBoard, card: PlacedCard, text: string): BoardPlan {
  const old = textOf(board.index.text, card.words);
  const hang = /\n[ \t]*/.exec(old)?.[0] ?? `\n${' '.repeat(hangOf(card))}`;
  const space = old === '' && /\S/.test(board.index.text.charAt(card.words.from - 1)) ? ' ' : '';
  const words = tidied(text) === card.wording ? old : space + tidied(text).replaceAll('\n', hang);
  const splices = shiftSplices(diffText(old, words), card.words.from);
  return inPlace(board, card, splices, `Reworded ${quoted(card.face.text)}`);
}

export function planTick(board: PlacedBoard, card: PlacedCard, done: boolean): BoardPlan {
  const splices = shiftSplices(tickSplices(card, done), card.from);
  return inPlace(board, card, splices, `${done ? 'Ticked' : 'Unticked'} ${quoted(card.face.text)}`);
}

function inPlace(board: PlacedBoard, card: PlacedCard, splices: Splice[], reason: string): BoardPlan {
  const plan = { splices, board: after(board, splices), sources: board.cards, reason };
  if (!keepsOthers(board, plan.board, board.cards, card)) throw unsound(card.face.text);
  return plan;
}

/** A blank line would end the card's first paragraph. */
function tidied(text: string): string {
  return toLf(text)
    .trim()
    .replace(/\n\s*\n/g, '\n');
}

function firstSound(words: string, attempt: (isRoomy: boolean) => BoardPlan | undefined): BoardPlan {
  const plan = attempt(false) ?? attempt(true);
  if (!plan) throw unsound(words);
  return plan;
}

export function unsound(words: string): LoreloomError {
  return new LoreloomError(
    'breaks_structure',
    `That change to ${quoted(words)} would alter how the text around it is read, so it was not made. ` +
      'Close any private note or code fence that is left open, or make the change in the file.',
  );
}

/** Whether the cards are the `sources`, each as it was apart from `own`, among the same other blocks. */
function keepsOthers(
  before: PlacedBoard,
  now: PlacedBoard,
  sources: BoardPlan['sources'],
  own?: PlacedCard,
): boolean {
  return surroundings(before) === surroundings(now) && keepsCards(now, sources, own);
}

export function keepsCards(now: PlacedBoard, sources: BoardPlan['sources'], own?: PlacedCard): boolean {
  return (
    now.cards.length === sources.length &&
    now.cards.every((card, at) => {
      const was = sources[at];
      if (!was || was === own) return true;
      return (
        card.source === was.source && card.visible === was.visible && card.column.title === was.column.title
      );
    })
  );
}

/** The blocks that are neither lists nor private. */
function surroundings({ index }: PlacedBoard): string {
  const notes = notesOf(index);
  return index.blocks
    .filter(({ type, from }) => type !== 'list' && !notes.some((note) => note.from <= from && from < note.to))
    .map((block) => `${block.type} ${textOf(index.text, block).trim()}`)
    .join('\0');
}

function notesIn({ index }: PlacedBoard): string {
  return notesOf(index)
    .map((note) => textOf(index.text, note).replace(/\s+/g, ''))
    .sort()
    .join('\0');
}
