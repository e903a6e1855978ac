import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { renderReport } from '../story/authorship/wording';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { inert } from './terminal';

export function addAuthorship(program: Command, output: Output): void {
  storyCommand(program, 'authorship', 'report the human, AI and unknown share of each chapter').action(
    async (dir: string) => {
      const report = await output.withStory(dir, 'Counting words', (story) => story.call('authorship'));
      output.result(report, () => inert(renderReport(report, basename(resolve(dir)), new Date())));
    },
  );
}
