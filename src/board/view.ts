import type { Board, CardWork } from './board';
import { isTicked } from './items';
import type { PlacedBoard } from './read-board';

/** `work` is by card id. */
export function viewOf(board: PlacedBoard, work: Map<string, CardWork>): Pick<Board, 'title' | 'columns'> {
  const lineAt = lineCounter(board.index.text);
  const columns = board.columns.map(({ id, title, stage, heading, cards }) => ({
    id,
    title,
    stage,
    line: heading && lineAt(heading.from),
    cards: cards.map((card) => ({
      id: card.id,
      ...card.face,
      wording: card.wording,
      done: card.box === undefined ? stage === 'done' : isTicked(card.box),
      line: lineAt(card.from),
      group: card.group,
      work: work.get(card.id),
    })),
  }));
  return { title: board.title, columns };
}

/** Ask it for offsets in rising order. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let end = text.indexOf('\n');
  return (offset) => {
    for (; end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
    return line;
  };
}
