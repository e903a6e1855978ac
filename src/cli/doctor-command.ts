import type { Command } from 'commander';
import { environmentHost } from '../agents/environment';
import { checkup, problem } from '../story/doctor/check';
import { SETTINGS_CHECK } from '../story/doctor/settings-check';
import { renderCheckup } from '../story/doctor/wording';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { inert } from './terminal';

export function addDoctor(program: Command, output: Output): void {
  storyCommand(program, 'doctor', 'list what is set up, and check it').action(async (dir: string) => {
    const result = await output
      .withStory(dir, 'Checking', (story) => story.call('doctor'))
      .catch((error: unknown) => {
        // The settings can be checked without a story.
        const story = { title: 'Story', run: () => [problem(dir, error)] };
        return checkup([story, SETTINGS_CHECK], { host: environmentHost(process.env) });
      });
    if (!result.ok) output.status = 1;
    output.result(result, () => inert(renderCheckup(result)));
  });
}
