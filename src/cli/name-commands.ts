import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { LoreloomError } from '../errors';
import type { RenamePlace } from '../lore/naming/api';
import { usualChoice, withTied } from '../lore/naming/choice';
import type { RenamePreview } from '../story/names/api';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { colors, count, inertLine } from './terminal';

interface Options {
  dryRun?: boolean;
  yes?: boolean;
  keep?: string[];
  also?: string[];
}

export function addNames(program: Command, output: Output): void {
  const collect = (value: string, earlier: string[] = []) => [...earlier, value];
  storyCommand(program, 'rename', 'rename an entry in the manuscript, the lore and the notes')
    .argument('<old>', 'the entry’s name, or one of its aliases')
    .argument('<new>', 'the new name')
    .option('--dry-run', 'show the places and change nothing')
    .option('--yes', 'rename without asking')
    .option('--keep <place>', 'leave out FILE:LINE:COLUMN, or every use of one name', collect)
    .option('--also <place>', 'take in a doubtful place, or every use of one name', collect)
    .action((dir: string, name: string, to: string, options: Options) =>
      rename(output, dir, { name, to }, options),
    );

  storyCommand(program, 'undo-rename', 'take back the latest rename').action(async (dir: string) => {
    const result = await output.withStory(dir, 'Taking the rename back', (story) => story.call('undoRename'));
    const kept = result.kept > 0 ? ` Left ${count(result.kept, 'place')} that had changed since.` : '';
    output.result(result, () =>
      inertLine(`${result.to} is ${result.from} again in ${count(result.restored, 'place')}.${kept}`),
    );
  });
}

async function rename(
  output: Output,
  dir: string,
  names: { name: string; to: string },
  options: Options,
): Promise<void> {
  // The story is not held while the writer reads.
  const plan = await output.withStory(dir, 'Finding the name', (story) => story.call('previewRename', names));
  const places = choose(plan, options).map(({ id }) => id);
  const shown = () => render(plan, new Set(places));
  if (options.dryRun) {
    output.result({ ...plan, chosen: places }, () => `${shown()}\n\nNothing was changed.`);
    return;
  }
  if (!output.json) process.stdout.write(`${shown()}\n\n`);
  if (!options.yes && !(await confirmed(output, places.length))) {
    output.status = 1;
    output.result({}, () => 'Nothing was changed.');
    return;
  }
  const result = await output.withStory(dir, 'Renaming', (story) =>
    story.call('rename', { ...names, preview: plan.preview, places }),
  );
  output.result(
    result,
    () =>
      `Renamed ${count(result.changed, 'place')} in ${count(result.files.length, 'file')}. "loreloom undo-rename" takes it back.`,
  );
}

async function confirmed(output: Output, places: number): Promise<boolean> {
  if (output.json || !process.stdin.isTTY) {
    throw new LoreloomError(
      'invalid',
      'Nothing was renamed. Look at the places with --dry-run, then add --yes to rename them.',
    );
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answer = await Promise.race([closed, terminal.question(`Rename ${count(places, 'place')}? [y/N] `)]);
  terminal.close();
  return /^y(?:es)?$/i.test(answer.trim());
}

function choose({ forms, places }: RenamePreview, { keep = [], also = [] }: Options): RenamePlace[] {
  const meant = (given: string): RenamePlace[] => {
    const found = places.filter(({ id, form }) => id === given || forms[form]?.from === given);
    if (found.length > 0) return found;
    throw new LoreloomError('not_found', `The rename has no place or name "${given}". --dry-run lists them.`);
  };
  const ids = new Set([...usualChoice(places), ...also.flatMap(meant)].map(({ id }) => id));
  const kept = keep.flatMap(meant);
  for (const { id } of kept) ids.delete(id);
  const chosen = withTied(places, ids);
  const tied = kept.find((place) => chosen.includes(place));
  if (!tied) return chosen;
  const why = tied.follows === undefined ? 'it names the entry or links to it' : `it quotes ${tied.follows}`;
  throw new LoreloomError('invalid', `${tied.id} cannot be kept by itself, because ${why}.`);
}

function render({ forms, places, warnings }: RenamePreview, chosen: ReadonlySet<string>): string {
  const line = (place: RenamePlace): string => {
    const [text, fresh] = [place.text, place.with].map((words) =>
      inertLine(words.replace(/\n[ \t>]*/g, ' ')),
    );
    const change = chosen.has(place.id) ? `[${colors.red(text)} → ${colors.green(fresh)}]` : `[${text}]`;
    const why = chosen.has(place.id)
      ? ''
      : colors.yellow(inertLine(`  (kept${place.doubt ? `: ${place.doubt}` : ''})`));
    return `  ${colors.dim(inertLine(place.id))}  ${inertLine(place.lead)}${change}${inertLine(place.trail)}${why}`;
  };
  const groups = forms.flatMap(({ from, to }, form) => {
    const own = places.filter((place) => place.form === form);
    const taken = own.filter(({ id }) => chosen.has(id)).length;
    if (own.length === 0) return [];
    return [
      `${colors.bold(inertLine(`${from} → ${to}`))}, ${taken} of ${count(own.length, 'place')}`,
      ...own.map(line),
    ].join('\n');
  });
  return [...groups, ...warnings.map((warning) => colors.yellow(inertLine(warning)))].join('\n\n');
}
