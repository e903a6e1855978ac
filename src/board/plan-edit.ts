import { LoreloomError } from '../errors';
import { listed, quoted } from '../markdown/wording';
import type { BoardEdit } from './board';
import { planAdd, planMove, planRemove, planReword, planTick, type BoardPlan } from './plan-cards';
import { planColumn, planStage, planStart } from './plan-columns';
import type { PlacedBoard, PlacedCard, PlacedColumn } from './read-board';

/** The edit may have been asked for on an older board. It finds the same cards, or is refused as `stale`. */
export function planEdit(board: PlacedBoard, edit: BoardEdit): BoardPlan {
  switch (edit.action) {
    case 'start':
      return planStart(board);
    case 'move':
      return planMove(board, findCard(board, edit.card), ...findPlace(board, edit));
    case 'add': {
      const [column, before] = findPlace(board, edit);
      return planAdd(board, column, edit.text, before);
    }
    case 'reword':
      return planReword(board, findCard(board, edit.card), edit.text);
    case 'tick':
      return planTick(board, findCard(board, edit.card), edit.done);
    case 'remove':
      return planRemove(board, findCard(board, edit.card));
    case 'addColumn':
      return planColumn(board, edit.title);
    case 'setStage':
      return planStage(board, findColumn(board, edit.column), edit.stage);
  }
}

export function findCard({ cards }: PlacedBoard, id: string): PlacedCard {
  const card = cards.find((each) => each.id === id);
  if (card) return card;
  throw new LoreloomError(
    'stale',
    'That card has changed or gone since the board was shown, so nothing was done. Look again and retry.',
  );
}

export function findColumn({ columns }: PlacedBoard, id: string): PlacedColumn {
  const column = columns.find((each) => each.id === id);
  if (column) return column;
  const others =
    columns.length > 0 ? `Choose from ${listed(columns, (each) => quoted(each.id))}.` : 'Add it first.';
  throw new LoreloomError('stale', `The board has no column ${quoted(id)} now. ${others}`);
}

function findPlace(
  board: PlacedBoard,
  place: { column: string; before?: string },
): [PlacedColumn, PlacedCard | undefined] {
  const column = findColumn(board, place.column);
  const before = place.before === undefined ? undefined : findCard(board, place.before);
  if (!before || before.column === column) return [column, before];
  throw new LoreloomError(
    'stale',
    `${quoted(before.face.text)} is no longer in ${column.title}, so nothing was done. Look again and retry.`,
  );
}
