// What an agent is told of the card that it was handed, and the one tool that it gets for it.
import boardText from '../../media/prompts/board.md';
import { templatesIn } from '../agents/context/template';
import type { Direction } from '../agents/direction';
import { answer } from '../agents/tools/tool';
import { LoreloomError } from '../errors';
import { quoted } from '../markdown/wording';
import type { Stage } from './board';
import type { PlacedCard, PlacedColumn } from './read-board';

export const boardPrompt = templatesIn(boardText);

const PURPOSES: Record<Stage, string> = { doing: 'in progress', review: 'for review', done: 'done' };

export function requestFor({ visible, indent, marker, space, box }: PlacedCard): string {
  const opening = (indent + marker + space).length + (box === undefined ? 0 : 3);
  return boardPrompt('request', { card: visible.slice(opening).trim() });
}

export function cardDirection(columns: PlacedColumn[], move: (column: string) => Promise<void>): Direction {
  const names = columns.map(({ id }) => id);
  const described = columns.map(({ id, stage }) => quoted(id) + (stage ? ` (${PURPOSES[stage]})` : ''));
  const spec = {
    name: 'move_card',
    description: boardPrompt('tool'),
    schema: { type: 'object', properties: { column: { type: 'string', enum: names } }, required: ['column'] },
  };
  const run = async (input: Record<string, unknown>) => {
    const wanted = typeof input.column === 'string' ? input.column.trim().toLowerCase() : undefined;
    const column =
      names.find((name) => name === input.column) ?? names.find((name) => name.toLowerCase() === wanted);
    if (column === undefined)
      throw new LoreloomError('not_found', `"column" must be one of ${JSON.stringify(names)}.`);
    await move(column);
    return answer(boardPrompt('moved', { column }));
  };
  return {
    brief: () => boardPrompt('brief', { columns: described.join(', ') }),
    tools: () => (names.length > 1 ? [{ spec, run }] : []),
  };
}
