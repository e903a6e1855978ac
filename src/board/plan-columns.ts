import { LoreloomError } from '../errors';
import { insertBlocks } from '../markdown/blocks';
import { lineEnd, textOf } from '../markdown/lines';
import { noteAt, notesOf } from '../markdown/private-notes';
import type { Splice } from '../markdown/splices';
import { quoted } from '../markdown/wording';
import type { Stage } from './board';
import { after, keepsCards, unsound, type BoardPlan } from './plan-cards';
import type { PlacedBoard, PlacedColumn } from './read-board';
import { STAGE_NOTE } from './stages';

const USUAL_COLUMNS = ['To Do', 'In Progress', 'Review', 'Done'];

export function planStart(board: PlacedBoard): BoardPlan {
  const reason = 'Started the task board';
  if (board.columns.length > 0) return { splices: [], board, sources: board.cards, reason };
  const title = board.index.text.trim() === '' ? '# Tasks\n\n' : '';
  return withColumns(board, title + USUAL_COLUMNS.map((name) => `## ${name}`).join('\n\n'), 4, reason);
}

export function planColumn(board: PlacedBoard, given: string): BoardPlan {
  const title = given.replace(/\s+/g, ' ').trim();
  if (board.columns.some((column) => column.title.toLowerCase() === title.toLowerCase()))
    throw new LoreloomError('invalid', `There is a column ${quoted(title)} already. Choose another name.`);
  const depth = board.columns.reduce((most, { heading }) => Math.max(most, heading?.heading.depth ?? 0), 0);
  return withColumns(board, `${'#'.repeat(depth || 2)} ${title}`, 1, `Added the column ${quoted(title)}`);
}

function withColumns(board: PlacedBoard, markdown: string, count: number, reason: string): BoardPlan {
  const splices = [atEnd(board, markdown)];
  const changed = after(board, splices);
  if (changed.columns.length !== board.columns.length + count || !keepsCards(changed, board.cards))
    throw unsound(markdown.replaceAll('#', ''));
  return { splices, board: changed, sources: board.cards, reason };
}

/** After the last column's own text, and so before an archive or a closing note such as Obsidian's settings. */
function atEnd({ index, columns }: PlacedBoard, markdown: string): Splice {
  const { text } = index;
  const column = columns.at(-1);
  const block = (column?.blocks ?? index.blocks).findLast(({ from }) => !noteAt(index, from));
  if (!block) return insertBlocks(index, 0, markdown);
  const card = column?.cards.at(-1);
  const end = card && card.from >= block.from - card.indent.length ? card.to : block.to;
  const note = notesOf(index).find(({ from, to }) => from < end && end < to);
  const at = lineEnd(text, note?.to ?? end);
  return {
    from: at,
    to: at,
    insert: `\n\n${markdown}${/^\n[^\n]/.test(text.slice(at, at + 2)) ? '\n' : ''}`,
  };
}

export function planStage(board: PlacedBoard, column: PlacedColumn, stage: Stage | 'none'): BoardPlan {
  const { heading, title } = column;
  if (!heading) throw new LoreloomError('invalid', 'These cards have no heading. Put one above them first.');
  const reason = `Changed what ${quoted(title)} is for`;
  const plan = (splices: Splice[]) => ({
    splices,
    board: after(board, splices),
    sources: board.cards,
    reason,
  });
  const fits = ({ board: { columns } }: BoardPlan) =>
    columns.length === board.columns.length &&
    (columns[board.columns.indexOf(column)]?.stage ?? 'none') === stage;
  if ((column.stage ?? 'none') === stage) return plan([]);

  const { text } = board.index;
  const line = textOf(text, { from: heading.from, to: lineEnd(text, heading.from) });
  const noted = STAGE_NOTE.exec(line);
  const from = heading.from + (noted?.index ?? line.replace(/(?:[ \t]#+)?[ \t]*$/, '').length);
  const place = { from, to: from + (noted?.[0].length ?? 0) };
  const sound = ['', ` <!-- ${stage} -->`]
    .map((insert) => plan([{ ...place, insert }]))
    .find((each) => fits(each) && keepsCards(each.board, board.cards));
  if (!sound) throw unsound(title);
  return sound;
}
