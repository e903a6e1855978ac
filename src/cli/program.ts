import { join } from 'node:path';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { LoreloomError, messageOf } from '../errors';
import { copySample, createStory } from '../story/new-story';
import { positive, storyCommand } from './arguments';
import { readEdits } from './edits-file';
import { addBoard } from './board-commands';
import { addContext } from './context-commands';
import { addContinuity } from './continuity-commands';
import { addDoctor } from './doctor-command';
import { addEntry } from './entry-commands';
import { addExchange } from './exchange-commands';
import { addGraph } from './graph-commands';
import { addKnowledge } from './knowledge-commands';
import { addMcp } from './mcp-command';
import { addNames } from './name-commands';
import { Output } from './output';
import { renderLore } from './render';
import { addRun } from './run-command';
import { addHistory } from './history-commands';
import { addAuthorship } from './authorship-commands';
import { addSchedules } from './schedule-commands';
import { addServe } from './serve-command';
import { addSync } from './sync-command';
import { addWorkflow } from './workflow-command';
import { colors, count, inertLine } from './terminal';

const COMMANDS = [
  addInit,
  addScan,
  addVerdicts,
  addEdit,
  addLore,
  addEntry,
  addNames,
  addGraph,
  addContinuity,
  addContext,
  addKnowledge,
  addExchange,
  addHistory,
  addAuthorship,
  addBoard,
  addServe,
  addSync,
  addMcp,
  addDoctor,
  addRun,
  addWorkflow,
  addSchedules,
];

/** Runs one command line and returns its exit status: 0, 1 for a failure, 2 for wrong usage. */
export async function runProgram(args: string[]): Promise<number> {
  const output = new Output(args.includes('--json'));
  const program = new Command('loreloom')
    .description('Keep the story bible of a Markdown novel, and review suggested edits.')
    .version(version)
    .option('--json', 'print one JSON value')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "loreloom --help" for the commands.')
    .exitOverride();
  for (const add of COMMANDS) add(program, output);

  try {
    await program.parseAsync(args, { from: 'user' });
    return output.status;
  } catch (error) {
    if (!(error instanceof CommanderError)) {
      output.failure(error instanceof LoreloomError ? error.code : 'unavailable', messageOf(error));
      return 1;
    }
    if (error.exitCode === 0) return 0;
    const message =
      error.code === 'commander.help' ? 'Name a command.' : error.message.replace(/^error: /, '');
    if (output.json) output.failure('invalid', message);
    return 2;
  }
}

function addInit(program: Command, output: Output): void {
  storyCommand(program, 'init', 'start a story; existing files are never replaced')
    .option('--sample', 'copy the sample story')
    .action((dir: string, { sample }: { sample?: boolean }) => {
      const created = sample ? copySample(dir, join(__dirname, '..', 'media', 'sample')) : createStory(dir);
      output.result({ created }, () =>
        inertLine(
          created.length > 0 ? `Created ${created.join(' and ')} in ${dir}.` : `${dir} is already a story.`,
        ),
      );
    });
}

function addScan(program: Command, output: Output): void {
  storyCommand(program, 'scan', 'have the Archivist read the manuscript and suggest lore')
    .option('--min-mentions <n>', 'suggest every name mentioned at least this often', positive)
    .action(async (dir: string, { minMentions }: { minMentions?: number }) => {
      const { suggestions, withheld } = await output.withStory(dir, 'Reading the manuscript', (story) =>
        story.call('scan', { minMentions }),
      );
      const minor = `\n${count(withheld, 'minor name')} left out; --min-mentions 1 suggests them all.`;
      output.suggestions(suggestions, withheld > 0 ? colors.dim(minor) : '');
    });

  storyCommand(program, 'suggestions', 'show the open suggestions').action(async (dir: string) => {
    const { suggestions } = await output.withStory(dir, 'Opening the story', (story) =>
      story.call('suggestions'),
    );
    output.suggestions(suggestions);
  });
}

function addVerdicts(program: Command, output: Output): void {
  const verdictCommand = (name: string, description: string) =>
    storyCommand(program, name, description)
      .argument('[ids...]', 'the suggestions')
      .option('--all', 'every open suggestion')
      .option('--hunk <n>', 'only this change of a single suggestion', positive);
  const selection = (ids: string[], command: Command) => {
    const { all = false, hunk } = command.opts<{ all?: boolean; hunk?: number }>();
    if (all === ids.length > 0) command.error('error: give either the ids of suggestions or --all');
    if (hunk !== undefined && ids.length !== 1) command.error('error: --hunk goes with a single id');
    return all ? { all } : { ids, hunk };
  };
  const what = (ids: string[], hunk?: number) => (hunk ? `change ${hunk}` : count(ids.length, 'suggestion'));

  verdictCommand('accept', 'apply suggestions').action(
    async (dir: string, ids: string[], _, command: Command) => {
      const chosen = selection(ids, command);
      const result = await output.withStory(dir, 'Accepting', (story) => story.call('accept', chosen));
      const left =
        result.skipped.length > 0 ? ` Left ${count(result.skipped.length, 'stale one')} open.` : '';
      output.result(result, () => `Accepted ${what(result.accepted, chosen.hunk)}.${left}`);
    },
  );

  verdictCommand('reject', 'turn suggestions down for good')
    .option('--why <reason>', 'tell the agent why')
    .action(async (dir: string, ids: string[], { why }: { why?: string }, command: Command) => {
      const chosen = selection(ids, command);
      const result = await output.withStory(dir, 'Rejecting', (story) =>
        story.call('reject', { ...chosen, why }),
      );
      output.result(result, () => `Rejected ${what(result.rejected, chosen.hunk)}.`);
    });
}

function addEdit(program: Command, output: Output): void {
  storyCommand(program, 'edit', 'apply a list of edits at once, whole or not at all')
    .requiredOption('--edits <file>', 'a JSON list of edits; - reads standard input')
    .option('--suggest <reason>', 'open them as a suggestion instead')
    .action(async (dir: string, options: { edits: string; suggest?: string }) => {
      const edits = await readEdits(options.edits);
      const { suggest: reason } = options;
      if (reason === undefined) {
        const result = await output.withStory(dir, 'Editing', (story) => story.call('edit', { edits }));
        const where = result.files.length > 0 ? ` to ${result.files.join(', ')}` : '';
        output.result(result, () => inertLine(`Applied ${count(edits.length, 'edit')}${where}.`));
        return;
      }
      const { suggestions } = await output.withStory(dir, 'Suggesting', (story) =>
        story.call('propose', { edits, reason, author: 'Command line' }),
      );
      const nothingNew = '\nThese edits change nothing, are already suggested, or were rejected before.';
      output.suggestions(suggestions, suggestions.length === 0 ? nothingNew : '');
    });
}

function addLore(program: Command, output: Output): void {
  storyCommand(program, 'lore', 'list the entries of the story bible').action(async (dir: string) => {
    const result = await output.withStory(dir, 'Counting mentions', (story) => story.call('lore'));
    output.result(result, () => renderLore(result.entries));
  });
}
