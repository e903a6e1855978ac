import { existsSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import type { ContextSettings, Line } from '../agents/run';
import type { AssembledContext, ContextItem } from '../knowledge/context/api';
import type { Filter } from '../knowledge/search-api';
import { filterSchema } from '../knowledge/search/filter';
import { positive, storyCommand } from './arguments';
import type { Output } from './output';
import { colors, count, inert, inertLine } from './terminal';

export interface ContextOptions {
  at?: Line;
  horizon?: string;
  filter?: Filter;
  budget?: number;
}

function fileAndLine(value: string): Line {
  const [, file, line] = /^(.+?):([1-9]\d{0,8})(?::\d+)?$/.exec(value) ?? [];
  if (file === undefined) throw new InvalidArgumentError('Write a file and a line, such as DRAFT.md:120.');
  return { file, line: Number(line) };
}

/** A shell completes a path from the working folder, where the story takes one from its own. */
function placeIn(dir: string, at: Line): Line {
  const inStory = relative(dir, at.file);
  const isOwn = !isAbsolute(at.file) && existsSync(resolve(dir, at.file));
  const isOutside = inStory.split(sep)[0] === '..' || isAbsolute(inStory);
  return isOwn || isOutside ? at : { ...at, file: inStory.replaceAll(sep, '/') };
}

function filterIn(value: string): Filter {
  let json: unknown = value;
  try {
    json = JSON.parse(value);
  } catch {
    // The schema's message says what a filter looks like.
  }
  const { data, error } = filterSchema.safeParse(json);
  if (error) throw new InvalidArgumentError(`${error.issues[0]?.message ?? 'It is not a filter'}.`);
  return data;
}

/** The options that `context` and `run` share. */
export function withContextOptions(command: Command): Command {
  return command
    .option('--at <file:line>', 'put the cursor at the end of this line', fileAndLine)
    .option(
      '--horizon <chapter>',
      'the last chapter that the agent may know: cursor, none, or one such as "Chapter 9"',
    )
    .option('--filter <json>', 'use only the sources that pass this filter', filterIn)
    .option('--budget <tokens>', 'tell the agent at most this much of the story', positive)
    .hook('preAction', (own) => {
      const { at } = own.opts<ContextOptions>();
      if (at) own.setOptionValue('at', placeIn(own.args[0] ?? '.', at));
    });
}

export function settingsOf({ horizon, filter, budget }: ContextOptions): ContextSettings {
  return { horizon, filter, contextBudget: budget };
}

function render({ text, included, dropped, tokens, budget }: AssembledContext): string {
  const row = ({ kind, name, why }: ContextItem) =>
    `  ${kind.padEnd(8)} ${inertLine(name)}  ${colors.dim(inertLine(why))}`;
  return [
    inert(text),
    '',
    colors.bold(`Included: about ${count(tokens, 'token')} of ${budget.toLocaleString('en')}`),
    ...included.map(row),
    ...(dropped.length > 0 ? ['', colors.bold('Dropped'), ...dropped.map(row)] : []),
  ].join('\n');
}

export function addContext(program: Command, output: Output): void {
  withContextOptions(storyCommand(program, 'context', 'show what an agent would be told of the story'))
    .option('--agent <name>', 'whose settings to use, if not the cowriter’s')
    .option('--prompt <text>', 'a request, whose names and words also choose what is told')
    .action(async (dir: string, options: ContextOptions & { agent?: string; prompt?: string }) => {
      const { at, agent, prompt } = options;
      const result = await output.withStory(dir, 'Reading the story', (story) =>
        story.call('context', { at, agent, prompt, ...settingsOf(options) }),
      );
      output.result(result, () => render(result));
    });

  storyCommand(program, 'summarise', 'have a model summarise the chapters that have no summary')
    .option('--model <provider:name>', 'the model, if not LORELOOM_MODEL')
    .option('--limit <n>', 'stop after this many chapters', positive)
    .action(async (dir: string, options: { model?: string; limit?: number }) => {
      const result = await output.withStory(dir, 'Summarising', (story) =>
        story.call('summariseChapters', options),
      );
      const { written, remaining, usage } = result;
      output.result(result, () =>
        written.length === 0
          ? 'No chapter needs a summary.'
          : `Summarised ${count(written.length, 'chapter')} with ${count(usage.inputTokens + usage.outputTokens, 'token')}.${remaining > 0 ? ` ${remaining} to go.` : ''}`,
      );
    });
}
