import { basename, extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { realPathOf } from '../documents/paths';
import { LoreloomError } from '../errors';
import type { ExportFormat } from '../story/exchange/api';
import { startStoryFrom } from '../story/exchange/import';
import { ALREADY_EXISTS } from '../story/exchange/save-file';
import { reportExport, reportImport, type Report } from '../story/exchange/wording';
import { isStory } from '../story/layout';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { inertLine } from './terminal';

const FORMAT_OF_ENDING = new Map<string, ExportFormat>([
  ['.docx', 'docx'],
  ['.epub', 'epub'],
  ['.json', 'sillytavern'],
]);

interface ExportOptions {
  out?: string;
  format?: ExportFormat;
  title?: string;
  author?: string;
  overwrite?: boolean;
}

const render = ({ headline, details }: Report): string =>
  [inertLine(headline), ...details.map((line) => `- ${inertLine(line)}`)].join('\n');

export function addExchange(program: Command, output: Output): void {
  storyCommand(
    program,
    'import',
    'add a Word manuscript, a lorebook or a character card; nothing is replaced',
  )
    .argument('<file>', 'DOCX, SillyTavern or NovelAI lorebook, or character card (JSON or PNG)')
    .action(async (dir: string, file: string) => {
      const path = resolve(file);
      const started = isStory(realPathOf(resolve(dir))) ? undefined : await startStoryFrom(dir, path);
      const result =
        started ?? (await output.withStory(dir, 'Importing', (story) => story.call('import', { path })));
      output.result(result, () => render(reportImport(result, basename(path))));
    });

  storyCommand(program, 'export', 'write the manuscript or the lore to a file, without private notes')
    .argument('[file]', 'the file to write: .docx, .epub, or .json for a lorebook')
    .option('--out <file>', 'the same')
    .addOption(
      new Option('--format <format>', 'by default, what the file’s ending says').choices([
        ...FORMAT_OF_ENDING.values(),
      ]),
    )
    .option('--title <title>', 'in place of the manuscript’s own')
    .option('--author <name>', 'in place of the one in the front matter')
    .option('--overwrite', 'replace the file if it exists')
    .addOption(new Option('--force').hideHelp().implies({ overwrite: true }))
    .action(async (dir: string, file: string | undefined, given: ExportOptions, command: Command) => {
      const { title, author, overwrite } = given;
      const out = given.out ?? file;
      if (out === undefined || (file ?? out) !== out)
        return command.error(
          'error: name one file to write, such as --out book.docx, book.epub or lore.json',
        );
      const implied = FORMAT_OF_ENDING.get(extname(out).toLowerCase());
      const format =
        given.format ??
        implied ??
        command.error('error: give --format, or end --out in .docx, .epub or .json');
      if (implied && implied !== format)
        command.error(`error: --format ${format} does not go with a ${extname(out)} file`);
      const path = resolve(out);
      const result = await output
        .withStory(dir, 'Exporting', (story) =>
          story.call('export', { title, author, overwrite, format, path }),
        )
        .catch((error: unknown) => {
          const isTaken = error instanceof LoreloomError && error.message.includes(ALREADY_EXISTS);
          throw isTaken
            ? new LoreloomError(error.code, `${error.message} To replace it, add --overwrite.`)
            : error;
        });
      output.result(result, () => render(reportExport(result, out)));
    });
}
