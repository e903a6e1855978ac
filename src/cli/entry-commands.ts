import { Option, type Command } from 'commander';
import { ENTRY_TYPES, type EntryType } from '../lore/entry';
import type { ChangedLines, EntryChange } from '../story/entry/api';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { colors, inert, inertLine } from './terminal';

interface Flags {
  dryRun?: boolean;
  undo?: boolean;
}

export function addEntry(program: Command, output: Output): void {
  const changeCommand = (name: string, description: string) =>
    storyCommand(program, name, description)
      .option('--dry-run', 'show what would change, and change nothing')
      .addOption(new Option('--undo', 'take back the latest merge or split').conflicts('dryRun'));

  changeCommand('merge', 'make one lore entry of two')
    .argument('[keep]', 'the entry that stays')
    .argument('[merge]', 'the entry that becomes part of it')
    .action(
      async (
        dir: string,
        keep: string | undefined,
        merge: string | undefined,
        flags: Flags,
        command: Command,
      ) => {
        if (flags.undo && keep === undefined) return undo(output, dir);
        if (flags.undo || keep === undefined || merge === undefined)
          command.error('error: give either the entry to keep and the entry to merge into it, or --undo');
        const input = { keep, merge, preview: flags.dryRun };
        const change = await output.withStory(dir, 'Merging', (story) => story.call('mergeEntries', input));
        output.result(change, () => render(change, 'merge', flags));
      },
    );

  changeCommand('split', 'make some aliases of a lore entry a new entry')
    .argument('[entry]', 'the entry to split')
    .argument('[aliases...]', 'the aliases that leave it; the first names the new entry')
    .addOption(new Option('--type <type>', "the new entry's type, if not the old one's").choices(ENTRY_TYPES))
    .option('--field <key>', 'a field that goes with them; may be repeated', (key, keys?: string[]) => [
      ...(keys ?? []),
      key,
    ])
    .action(async (dir: string, name: string | undefined, aliases: string[], _, command: Command) => {
      const {
        type,
        field: fields,
        ...flags
      } = command.opts<Flags & { type?: EntryType; field?: string[] }>();
      if (flags.undo && name === undefined) return undo(output, dir);
      if (flags.undo || name === undefined || aliases.length === 0)
        command.error('error: give either the entry and the aliases that leave it, or --undo');
      const input = { name, aliases, type, fields, preview: flags.dryRun };
      const change = await output.withStory(dir, 'Splitting', (story) => story.call('splitEntry', input));
      output.result(change, () => render(change, 'split', flags));
    });
}

async function undo(output: Output, dir: string): Promise<void> {
  const result = await output.withStory(dir, 'Taking it back', (story) => story.call('undoEntryChange'));
  output.result(result, () => inertLine(`Took back “${result.undone}”.`));
}

function render({ label, effects, diff }: EntryChange, command: string, { dryRun }: Flags): string {
  return [
    colors.bold(inertLine(label)),
    ...effects.map((effect) => `  ${inertLine(effect)}`),
    '',
    ...diff.flatMap(renderLines),
    '',
    dryRun
      ? 'Nothing was changed. Leave out --dry-run to go ahead.'
      : `Done. "${command} --undo" takes it back.`,
  ].join('\n');
}

function renderLines({ file, line, lines }: ChangedLines): string[] {
  const paint = { same: colors.dim, added: colors.green, removed: colors.red };
  const sign = { same: ' ', added: '+', removed: '-' };
  return [
    colors.cyan(`${inertLine(file)}:${line}`),
    ...lines.map(({ kind, text }) => paint[kind](`${sign[kind]} ${inert(text)}`.trimEnd())),
  ];
}
