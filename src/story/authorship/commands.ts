import { z } from 'zod';
import { markdownFile } from '../access';
import { nothing, prose, type Table } from '../command-table';
import type { AuthorshipCommands } from './api';

const offset = z.int().nonnegative().optional();

export const AUTHORSHIP_COMMANDS: Table<AuthorshipCommands> = {
  authorship: { input: nothing, run: ({ authorship }) => authorship.report() },
  whoWrote: {
    input: z.strictObject({ file: z.string(), from: offset, to: offset }),
    async run({ documents, authorship }, { file, from = 0, to }) {
      const document = await documents.open(markdownFile(documents.root, file));
      const { length } = document.text;
      return { length, stretches: authorship.stretchesIn(document, { from, to: to ?? length }) };
    },
  },
  writer: {
    input: z.strictObject({ name: prose.optional() }),
    run({ review: { person } }, { name }) {
      if (name !== undefined) person.setting = name;
      return { name: person.name };
    },
  },
};
