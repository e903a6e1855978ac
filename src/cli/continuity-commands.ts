import type { Command } from 'commander';
import type { Finding } from '../story/continuity/api';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { colors, count, inertLine } from './terminal';

export function addContinuity(program: Command, output: Output): void {
  storyCommand(program, 'check', 'look for continuity slips in the manuscript and the lore')
    .option('--strict', 'exit with status 1 if there are any')
    .action(async (dir: string, { strict }: { strict?: boolean }) => {
      const { findings, intended } = await output.withStory(dir, 'Checking continuity', (story) =>
        story.call('check'),
      );
      output.result({ findings }, () => render(findings, intended.length));
      if (strict && findings.length > 0) output.status = 1;
    });
}

function render(findings: readonly Finding[], intended: number): string {
  const lines = findings.map(
    ({ file, line, kind, message }) =>
      `${colors.bold(inertLine(`${file}:${line}`))}  ${inertLine(message)} ${colors.dim(`[${kind}]`)}`,
  );
  const total =
    findings.length === 0
      ? 'No continuity problems found.'
      : `\n${count(findings.length, 'continuity problem')}.`;
  return [...lines, total + (intended > 0 ? ` ${intended} marked as intended.` : '')].join('\n');
}
