import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { differencesOf } from '../../history/differences';
import { nothing, prose, type Table } from '../command-table';
import type { HistoryCommands } from './api';
import type { History } from './history';
import { revert } from './revert';
import { rollBack } from './rollback';

const version = z.string().min(1).max(300);

export const HISTORY_COMMANDS: Table<HistoryCommands> = {
  history: {
    input: z.strictObject({
      file: z.string().optional(),
      run: z.string().optional(),
      deleted: z.boolean().optional(),
      before: z
        .string()
        .regex(/^\d{1,15}$/, 'must be the id of a version')
        .optional(),
      limit: z.int().positive().optional(),
    }),
    async run({ history }, { run, deleted, limit = Number.MAX_SAFE_INTEGER - 1, ...input }) {
      const file = input.file === undefined ? undefined : history.fileCalled(input.file);
      const before = input.before === undefined ? undefined : Number(input.before);
      const problems = await history.catchUp(file === undefined ? history.files() : [file]);
      const rows = history.versions.find({ file, run, before, isDeleted: deleted, limit: limit + 1 });
      if (file !== undefined && problems[0] && rows.length === 0) throw problems[0];
      return {
        versions: rows.slice(0, limit).map(history.describe),
        more: rows.length > limit,
        problems: problems.map(({ message }) => message),
      };
    },
  },
  readVersion: {
    input: z.strictObject({ version, before: z.boolean().optional() }),
    run({ history, documents }, input) {
      documents.persist();
      const row = history.row(input.version);
      return {
        version: history.describe(row),
        text: input.before ? history.textBefore(row) : history.textOf(row),
      };
    },
  },
  diff: {
    input: z.strictObject({ version, to: version.optional() }),
    async run({ history, documents }, { version, to }) {
      if (to === 'now') await history.currentRows([version]);
      documents.persist();
      const row = history.row(version);
      const { file, about } = row;
      const text = history.textOf(row);
      if (to === undefined) {
        return {
          file,
          differences: differencesOf(history.textBefore(row), about.event === 'deleted' ? '' : text),
        };
      }
      const other = to === 'now' ? (await documents.open(file)).text : history.textOf(history.row(to));
      return { file, differences: differencesOf(text, other) };
    },
  },
  checkpoint: {
    input: z.strictObject({
      name: prose
        .trim()
        .min(1)
        .max(200)
        .regex(/^\P{Cc}*$/u, 'must be one line'),
      file: z.string().optional(),
      version: version.optional(),
    }),
    run: ({ history }, input) => nameCheckpoint(history, input),
  },
  checkpoints: { input: nothing, run: ({ history }) => ({ checkpoints: history.checkpoints.all() }) },
  rollback: {
    input: z.strictObject({ version }),
    run: ({ history }, input) => rollBack(history, input.version),
  },
  revert: {
    input: z.strictObject({
      version: version.optional(),
      run: z.string().optional(),
      partly: z.boolean().optional(),
    }),
    run: ({ history }, input) => revert(history, input),
  },
};

async function nameCheckpoint(
  history: History,
  { name, file, version }: HistoryCommands['checkpoint']['input'],
) {
  if (file !== undefined && version !== undefined) {
    throw new LoreloomError('invalid', 'Give "file" or "version", or neither for the whole story.');
  }
  history.checkpoints.checkFree(name);
  const files = file === undefined ? history.files() : [history.fileCalled(file)];
  const [problem] = await history.catchUp(version === undefined ? files : []);
  if (problem) throw problem;
  if (version !== undefined) return history.name(name, [history.row(version)]);
  // Typing may have come while the files were being read.
  history.parts.documents.persist();
  const rows = files
    .flatMap((each) => history.versions.latest(each) ?? [])
    .filter(({ about }) => about.event !== 'deleted');
  if (rows.length > 0) return history.name(name, rows);
  throw new LoreloomError(
    'not_found',
    `${file ?? 'The story'} has no text to keep yet. Write something first.`,
  );
}
