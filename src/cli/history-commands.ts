import type { Command } from 'commander';
import type { Difference, Version } from '../history/version';
import { diffParts } from '../review/diff-parts';
import type { Story } from '../story/api';
import { positive, storyCommand } from './arguments';
import type { Output } from './output';
import { renderPart } from './render';
import { colors, count, inertLine } from './terminal';

/** How many versions a person is shown unless they ask for more. */
const PAGE = 40;

/** How much unchanged text is shown on each side of a change. */
const CONTEXT = 60;

export function addHistory(program: Command, output: Output): void {
  addLooking(program, output);
  addChanging(program, output);
}

function addLooking(program: Command, output: Output): void {
  storyCommand(program, 'history', 'list the versions of the story’s files, newest first')
    .option('--file <file>', 'only this file, which may have been deleted')
    .option('--limit <n>', `at most this many; ${PAGE} unless --json is given`, positive)
    .action(async (dir: string, options: { file?: string; limit?: number }) => {
      const { file, limit = output.json ? undefined : PAGE } = options;
      const result = await output.withStory(dir, 'Reading the history', (story) =>
        story.call('history', { file, limit }),
      );
      output.result(result, () =>
        [
          ...(result.versions.length > 0
            ? result.versions.map(renderVersion)
            : ['There are no versions yet.']),
          ...(result.more ? [colors.dim('There are older versions; a greater --limit shows them.')] : []),
          ...result.problems.map((problem) => colors.yellow(inertLine(problem))),
        ].join('\n'),
      );
    });

  storyCommand(program, 'diff', 'show what a version changed, or compare two')
    .argument('<version>', 'its number in the history')
    .argument('[other]', 'another version, or "now"')
    .action(async (dir: string, version: string, to: string | undefined) => {
      const result = await output.withStory(dir, 'Comparing', (story) => story.call('diff', { version, to }));
      const passages = result.differences.map((difference) => renderDifference(result.file, difference));
      output.result(result, () => passages.join('\n\n') || 'The two texts are the same.');
    });

  storyCommand(program, 'checkpoint', 'name the story as it is now; without a name, list the checkpoints')
    .argument('[name]', 'such as "First draft"')
    .option('--file <file>', 'only this file')
    .option('--at <version>', 'only this version')
    .action(
      async (
        dir: string,
        name: string | undefined,
        { file, at }: { file?: string; at?: string },
        command: Command,
      ) => {
        if (name === undefined) {
          if ((file ?? at) !== undefined) command.error('error: --file and --at go with a name');
          const result = await output.withStory(dir, undefined, (story) => story.call('checkpoints'));
          const lines = result.checkpoints.map(
            ({ name, time, versions }) =>
              `${when(time)}  ${inertLine(name)}  ${colors.dim(count(versions.length, 'file'))}`,
          );
          return output.result(result, () => lines.join('\n') || 'There are no checkpoints yet.');
        }
        if (file !== undefined && at !== undefined) command.error('error: give --file or --at, not both');
        const result = await output.withStory(dir, 'Reading the story', (story) =>
          story.call('checkpoint', { name, file, version: at }),
        );
        output.result(result, () =>
          inertLine(`Named “${result.name}”, which covers ${count(result.versions.length, 'file')}.`),
        );
      },
    );
}

function addChanging(program: Command, output: Output): void {
  /** Like `history`, these print every version as JSON, and `added` tells which are new. */
  const changing = <Result extends { versions: Version[] }>(
    dir: string,
    activity: string,
    work: (story: Story) => Promise<Result>,
  ) =>
    output.withStory(dir, activity, async (story) => {
      const result = await work(story);
      const { versions } = output.json ? await story.call('history') : result;
      return { ...result, versions, added: result.versions.map(({ id }) => id) };
    });

  storyCommand(program, 'rollback', 'give a file an earlier text again, as a new version')
    .argument('<version>', 'its number in the history, or the name of a checkpoint')
    .action(async (dir: string, version: string) => {
      const result = await changing(dir, 'Rolling back', (story) => story.call('rollback', { version }));
      const undo =
        result.undo === undefined ? [] : [inertLine(`To undo this, roll back to “${result.undo}”.`)];
      output.result(
        result,
        () =>
          [...result.versions.map(renderVersion), ...undo].join('\n') || 'That is the present text already.',
      );
    });

  storyCommand(program, 'revert', 'take back one edit or an agent’s run, and keep what was written since')
    .argument('[version]', 'its number in the history')
    .option('--run <id>', 'every edit of this run, in all its files')
    .option('--partly', 'leave the passages that later writing touched, and revert the rest')
    .action(
      async (
        dir: string,
        version: string | undefined,
        options: { run?: string; partly?: boolean },
        command: Command,
      ) => {
        if ((version === undefined) === (options.run === undefined))
          command.error('error: give either a version or --run');
        const result = await changing(dir, 'Reverting', (story) =>
          story.call('revert', { version, ...options }),
        );
        const kept = result.kept.map(({ file, line, text }) => inertLine(`Kept ${file}:${line}  ${text}`));
        output.result(
          result,
          () =>
            [...result.versions.map(renderVersion), ...kept].join('\n') ||
            'That has been taken back already.',
        );
      },
    );
}

function when(time: number): string {
  // Swedish dates are written in the international order.
  return new Date(time).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

function renderVersion({ id, time, file, author, summary, reason, run, checkpoints }: Version): string {
  return [
    colors.bold(inertLine(id).padStart(5)),
    colors.dim(when(time)),
    inertLine(file),
    inertLine(`${author}: ${reason} (${summary})`),
    ...(run === undefined ? [] : [colors.dim(inertLine(`run ${run}`))]),
    ...checkpoints.map((name) => colors.yellow(inertLine(`[${name}]`))),
  ].join('  ');
}

function renderDifference(file: string, { line, before, after }: Difference): string {
  const parts = diffParts(before, after).map((part, at, all) => {
    if (part.kind !== 'same' || part.text.length <= 3 * CONTEXT) return part;
    const head = at > 0 ? part.text.slice(0, CONTEXT).replace(/\S+$/, '') : '';
    const tail = at < all.length - 1 ? part.text.slice(-CONTEXT).replace(/^\S+/, '') : '';
    return { ...part, text: `${head}…${tail}` };
  });
  const words = parts.filter(({ text }) => text !== '').map(renderPart);
  return `${colors.bold(inertLine(`${file}:${line}`))}\n${words.join('').trim()}`;
}
