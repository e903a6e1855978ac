import type { Command } from 'commander';
import type { Board, Card } from '../board/board';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { colors, inertLine } from './terminal';

export function addBoard(program: Command, output: Output): void {
  storyCommand(program, 'tasks', 'list the cards of TASKS.md by column').action(async (dir: string) => {
    const board = await output.withStory(dir, undefined, (story) => story.call('board'));
    output.result(board, () => renderBoard(board));
  });
}

function renderBoard({ file, exists, columns }: Board): string {
  if (columns.length === 0) {
    const state = exists ? `${file} has no tasks yet.` : `This story has no ${file} yet.`;
    return `${state} In that file, a heading is a column and a list item is a card.`;
  }
  return columns
    .map(({ title, cards }) =>
      [`${colors.bold(inertLine(title))} (${cards.length})`, ...cards.flatMap(renderCard)].join('\n'),
    )
    .join('\n\n');
}

function renderCard({ text, done, subTasks, work }: Card): string[] {
  const box = (isDone?: boolean) => (isDone === undefined ? '-' : isDone ? '[x]' : '[ ]');
  const agent = work ? colors.dim(`  ${inertLine(work.agent)}: ${work.status}`) : '';
  return [
    `  ${box(done)} ${inertLine(text)}${agent}`,
    ...subTasks.map((each) => `      ${'  '.repeat(each.depth)}${box(each.done)} ${inertLine(each.text)}`),
  ];
}
