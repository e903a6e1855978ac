import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { filterSchema } from '../../knowledge/search/filter';
import type { Book } from '../../lore/book';
import { nothing, prose, type Table } from '../command-table';
import type { KnowledgeCommands } from './api';
import { todaysNote } from './daily-note';

const name = z.string().min(1).max(1000);
const scalar = z.union([prose.max(300), z.number(), z.boolean()]);

function positionOf(book: Book, reference: string): number {
  const position = book.positionOf(reference);
  if (position < Infinity) return position;
  const example = book.chapters.at(-1)?.label;
  const advice =
    example === undefined ? '' : ` Name one as its heading does, such as ${JSON.stringify(example)}.`;
  throw new LoreloomError('not_found', `The draft has no chapter ${JSON.stringify(reference)}.${advice}`);
}

export const KNOWLEDGE_COMMANDS: Table<KnowledgeCommands> = {
  search: {
    input: z.strictObject({
      query: z.string().max(10_000),
      filter: filterSchema.optional(),
      limit: z.int().min(1).max(1000).optional(),
      asOf: name.optional(),
      byMeaning: z.boolean().optional(),
    }),
    async run({ knowledge, books, host }, { asOf, ...request }) {
      const chapter = asOf === undefined ? undefined : positionOf(await books.read(), asOf);
      return knowledge.searchAsWriter({ ...request, chapter }, host);
    },
  },
  searchFields: { input: nothing, run: async ({ knowledge }) => ({ fields: await knowledge.fields() }) },
  sources: { input: nothing, run: ({ knowledge }) => knowledge.listSources() },
  addSource: {
    input: z.strictObject({
      path: name,
      metadata: z
        .record(prose.trim().min(1).max(100), z.union([scalar, z.array(scalar).max(100)]))
        .optional(),
      encoding: name.optional(),
    }),
    run: ({ knowledge, host }, input) => knowledge.addSource(input, host),
  },
  removeSource: {
    input: z.strictObject({ file: name }),
    run: async ({ knowledge }, { file }) => ({ file: await knowledge.removeSource(file) }),
  },
  reloadSources: {
    input: z.strictObject({ files: z.array(name).optional(), mode: z.enum(['sync', 'append']).optional() }),
    run: ({ knowledge, host }, input) => knowledge.reloadSources(input, host),
  },
  todaysNote: { input: nothing, run: ({ documents }) => ({ file: todaysNote(documents.root) }) },
};
