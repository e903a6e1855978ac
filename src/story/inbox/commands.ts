import { z } from 'zod';
import { prose, type Table } from '../command-table';
import { addNote } from './add-note';
import type { InboxCommands } from './api';
import { recallLore } from './recall';
import { keepWithNext, pruneReceipts, receiptOf, receiptSchema } from './receipts';

export const LONGEST_MESSAGE = 100_000;

const key = z.string().min(1).max(1000);

export const INBOX_COMMANDS: Table<InboxCommands> = {
  addNote: {
    input: z.strictObject({
      text: prose.max(LONGEST_MESSAGE),
      files: receiptSchema.shape.files.optional(),
      source: z
        .string()
        .regex(/^[\p{L}\p{N}][\p{L}\p{N} -]{0,59}$/u, 'must be a few plain words')
        .optional(),
      time: z.int().min(0).max(8e15).optional(),
      key: key.optional(),
    }),
    run: addNote,
  },
  recallLore: {
    input: z.strictObject({ question: prose.max(LONGEST_MESSAGE) }),
    run: async ({ agents }, { question }) => ({ entries: await recallLore(agents.story, question) }),
  },
  receipt: {
    input: z.strictObject({ key, keep: receiptSchema.optional() }),
    run({ store }, input) {
      if (input.keep) {
        keepWithNext(store, input.key, input.keep);
        store.flush();
        pruneReceipts(store);
      }
      return { receipt: receiptOf(store, input.key) };
    },
  },
};
