import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { LoreloomError, messageOf } from '../errors';
import type { Filter, Metadata, SearchField, SearchHit } from '../knowledge/search-api';
import { typed } from '../knowledge/search/metadata';
import type { Suggestion } from '../review/suggestion';
import type { Story } from '../story/api';
import type { Source, SourceMode } from '../story/knowledge/api';
import { positive, storyCommand } from './arguments';
import { brief, type Output } from './output';
import { colors, count, inertLine } from './terminal';

export function addKnowledge(program: Command, output: Output): void {
  addSearch(program, output);
  addSources(program, output);
}

interface SearchOptions {
  filter?: string;
  limit?: number;
  asOf?: string;
  words?: boolean;
  fields?: boolean;
}

function addSearch(program: Command, output: Output): void {
  storyCommand(program, 'search', 'search the draft, the lore, the notes and the research')
    .argument('[query...]', 'the words to look for; a phrase goes in double quotation marks')
    .option(
      '--filter <json>',
      'keep to passages that pass, such as {"field":"kind","op":"eq","value":"lore"}',
    )
    .option('--limit <n>', 'show at most this many passages (default: 10)', positive)
    .option('--as-of <chapter>', 'leave out what the story tells after this chapter')
    .option('--words', 'search by words alone, even if an embedding model is chosen')
    .option('--fields', 'list the fields that a filter can test, and their values')
    .action(async (dir: string, words: string[], options: SearchOptions, command: Command) => {
      if (options.fields) {
        const result = await output.withStory(dir, 'Reading', (story) => story.call('searchFields'));
        return output.result(result, () => result.fields.map(renderField).join('\n'));
      }
      if (words.length === 0 && options.filter === undefined) command.error('error: Say what to search for.');
      const { limit, asOf } = options;
      const input = {
        query: words.join(' '),
        filter: filterIn(options.filter),
        limit,
        asOf,
        byMeaning: !options.words,
      };
      const result = await output.withStory(dir, 'Searching', (story) => story.call('search', input));
      const found = result.hits.length > 0 ? result.hits.map(renderHit) : ['Nothing matches.'];
      const notice = result.notice === undefined ? [] : [colors.yellow(inertLine(result.notice))];
      output.result(result, () => [...found, ...notice].join('\n\n'));
    });
}

/** The story checks its shape. */
function filterIn(json: string | undefined): Filter | undefined {
  try {
    return json === undefined ? undefined : (JSON.parse(json) as Filter);
  } catch (cause) {
    const example = `'{"field": "kind", "op": "eq", "value": "lore"}'`;
    throw new LoreloomError(
      'invalid',
      `The filter is not JSON (${messageOf(cause)}). Write it as ${example}.`,
      { cause },
    );
  }
}

function renderHit({ file, title, page, match }: SearchHit): string {
  const place = match.line !== undefined ? `:${match.line}` : page !== undefined ? `, page ${page}` : '';
  return `${colors.bold(inertLine(title))}  ${colors.dim(inertLine(file + place))}\n  ${inertLine(match.text)}`;
}

function renderField({ name, values, count: all, range }: SearchField): string {
  const more = all > values.length ? ` and ${all - values.length} more` : '';
  return `${colors.bold(inertLine(name))}: ${inertLine(range && all > 2 ? range.join(' to ') : values.join(', ') + more)}`;
}

interface SourcesOptions {
  set?: Metadata;
  encoding?: string;
  appendOnly?: boolean;
  sync?: boolean;
}

const ACTIONS = ['list', 'add', 'remove', 'reload'] as const;

function addSources(program: Command, output: Output): void {
  const command = storyCommand(
    program,
    'sources',
    'list, add, remove or reload the notes and research that are searched',
  );
  command
    .addArgument(command.createArgument('[action]').choices(ACTIONS).default('list'))
    .argument('[files...]')
    .option('--set <field=value>', 'with add: something to filter by; repeat it for more', withField)
    .option('--encoding <name>', 'with add: the encoding of a text file that is read wrongly')
    .addOption(
      new Option('--append-only', 'with reload: from now on, keep research as it was first read').conflicts(
        'sync',
      ),
    )
    .option('--sync', 'with reload: from now on, follow changed and deleted files')
    .action(
      async (dir: string, action: (typeof ACTIONS)[number], files: string[], options: SourcesOptions) => {
        const misuse = misuseOf(action, files, options);
        if (misuse !== undefined) command.error(`error: ${misuse}`);
        const run = { list, add, remove, reload }[action];
        const { result, lines, failed } = await output.withStory(dir, 'Reading', (story) =>
          run(story, files, options),
        );
        if (failed) output.status = 1;
        output.result(result, () => lines.join('\n'));
      },
    );
}

function withField(pair: string, fields: Metadata = {}): Metadata {
  const [, name, value] = /^([^=]+)=([^]+)$/.exec(pair) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write it as FIELD=VALUE, such as era=1850.');
  const earlier = Object.hasOwn(fields, name) ? fields[name] : undefined;
  return { ...fields, [name]: earlier === undefined ? typed(value) : [earlier, typed(value)].flat() };
}

function misuseOf(
  action: string,
  files: string[],
  { set, encoding, appendOnly, sync }: SourcesOptions,
): string | undefined {
  if (action !== 'add' && (set ?? encoding) !== undefined) return '--set and --encoding go with add.';
  if (action !== 'reload' && (appendOnly ?? sync)) return '--append-only and --sync go with reload.';
  if (action === 'list' && files.length > 0) return 'list takes no files.';
  return (action === 'add' || action === 'remove') && files.length === 0
    ? `Name a file to ${action}.`
    : undefined;
}

interface Outcome {
  result: object;
  lines: string[];
  failed?: boolean;
}

const STATES: Record<Source['state'], string> = {
  indexed: '',
  unreadable: 'cannot be read',
  removed: 'removed from search',
  changed: 'changed since it was read',
  missing: 'gone from the folder',
};

function renderSource({ file, state, passages, notice }: Source): string {
  const facts = [passages > 0 || state === 'indexed' ? count(passages, 'passage') : '', STATES[state]].filter(
    Boolean,
  );
  const warning = notice === undefined ? '' : `\n  ${colors.yellow(inertLine(notice))}`;
  return `${inertLine(file)}  ${colors.dim(facts.join(', '))}${warning}`;
}

function renderSources(sources: Source[], mode: SourceMode): string[] {
  const lines =
    sources.length > 0 ? sources.map(renderSource) : ['No sources yet. Put files in research/ or notes/.'];
  return mode === 'append'
    ? [...lines, 'Append-only: research stays as it was read until you reload it by name.']
    : lines;
}

const renderProposal = ({ id, file, reason }: Suggestion) =>
  inertLine(`Suggestion ${id} for ${file}: ${reason}`);

async function list(story: Story): Promise<Outcome> {
  const result = await story.call('sources');
  return { result, lines: renderSources(result.sources, result.mode) };
}

/** One file's failure stops no other. With several, the first failure is `error` and all of them are `failed`. */
async function each<T>(files: string[], work: (file: string) => Promise<T>) {
  const [done, errors]: [T[], LoreloomError[]] = [[], []];
  for (const file of files) {
    try {
      done.push(await work(file));
    } catch (error) {
      if (!(error instanceof LoreloomError) || files.length === 1) throw error;
      errors.push(error);
    }
  }
  const failed = errors.map(({ code, message }) => ({ code, message }));
  const complaints = failed.map(({ message }) => `${colors.red('Error:')} ${inertLine(message)}`);
  return { done, complaints, failures: failed.length > 0 ? { error: failed[0], failed } : undefined };
}

async function add(
  story: Story,
  files: string[],
  { set: metadata, encoding }: SourcesOptions,
): Promise<Outcome> {
  const { done, complaints, failures } = await each(files, (file) =>
    story.call('addSource', { path: existsSync(file) ? resolve(file) : file, metadata, encoding }),
  );
  const sources = done.map(({ source }) => source);
  const suggestions = done.flatMap((added) => added.suggestions);
  return {
    result: { sources, suggestions: suggestions.map(brief), ...failures },
    lines: [
      ...sources.map((source) => `Added ${renderSource(source)}`),
      ...suggestions.map(renderProposal),
      ...complaints,
    ],
    failed: failures !== undefined,
  };
}

async function remove(story: Story, files: string[]): Promise<Outcome> {
  const { done, complaints, failures } = await each(files, (file) => story.call('removeSource', { file }));
  const removed = done.map(({ file }) => file);
  return {
    result: { removed, ...failures },
    lines: [
      ...removed.map((file) => inertLine(`${file} is no longer searched. No file was deleted.`)),
      ...complaints,
    ],
    failed: failures !== undefined,
  };
}

async function reload(story: Story, files: string[], { appendOnly, sync }: SourcesOptions): Promise<Outcome> {
  const mode = appendOnly ? 'append' : sync ? 'sync' : undefined;
  const result = await story.call('reloadSources', { files: files.length > 0 ? files : undefined, mode });
  return {
    result: { ...result, suggestions: result.suggestions.map(brief) },
    lines: [
      ...renderSources(result.sources, result.mode),
      `Read ${count(result.read.length, 'file')} and dropped ${result.dropped.length}.`,
      ...result.suggestions.map(renderProposal),
    ],
  };
}
