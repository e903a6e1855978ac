import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { readImport } from '../../exchange/read-import';
import { nothing, prose, type Table } from '../command-table';
import type { ExchangeCommands } from './api';
import { exportStory, liveManuscript } from './export';
import { addLorebook, addManuscript } from './import';

const path = z
  .string()
  .refine((given) => isAbsolute(given) && !given.includes('\0'), 'must be an absolute path');

export const EXCHANGE_COMMANDS: Table<ExchangeCommands> = {
  import: {
    input: z.strictObject({ path, only: z.enum(['manuscript', 'lorebook']).optional() }),
    async run(parts, input) {
      const read = await readImport(input.path, input.only);
      return read.format === 'docx'
        ? addManuscript(parts, input.path, read)
        : addLorebook(parts, input.path, read);
    },
  },
  export: {
    input: z.strictObject({
      format: z.enum(['docx', 'epub', 'sillytavern']),
      path,
      title: prose.optional(),
      author: prose.optional(),
      overwrite: z.boolean().optional(),
    }),
    run: exportStory,
  },
  titlePage: {
    input: nothing,
    async run(parts) {
      const { title, author } = (await liveManuscript(parts)).manuscript;
      return { ...(title !== undefined && { title }), ...(author !== undefined && { author }) };
    },
  },
};
