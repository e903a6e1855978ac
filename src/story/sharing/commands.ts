import { z } from 'zod';
import { nothing, prose, type Table } from '../command-table';
import type { SharingCommands } from './api';

const offset = z.int().nonnegative();
const pem = z.string().optional();

export const SHARING_COMMANDS: Table<SharingCommands> = {
  join: {
    input: z.strictObject({
      url: z.string(),
      token: z.string().min(1),
      name: prose.optional(),
      tls: z.strictObject({ ca: pem, cert: pem, key: pem }).optional(),
    }),
    run: ({ sharing, runner }, input) => sharing.join(input, runner),
  },
  leave: { input: nothing, run: ({ sharing }) => sharing.leave() },
  sharing: { input: nothing, run: ({ sharing }) => sharing.status() },
  sync: {
    input: z.strictObject({ seconds: z.number().positive().max(3600).optional() }),
    run: ({ sharing }, { seconds = 30 }) => sharing.sync(seconds),
  },
  compareShared: {
    input: z.strictObject({ id: z.string() }),
    run: ({ sharing }, { id }) => sharing.compare(id),
  },
  decideShared: {
    input: z.strictObject({ id: z.string(), use: z.enum(['mine', 'theirs']) }),
    run: ({ sharing }, { id, use }) => sharing.decide(id, use),
  },
  select: {
    input: z.strictObject({
      file: z.string().optional(),
      selections: z.array(z.strictObject({ anchor: offset, head: offset })).optional(),
    }),
    run({ sharing }, where) {
      sharing.select(where);
      return {};
    },
  },
  presence: { input: nothing, run: ({ sharing }) => ({ peers: sharing.everyone() }) },
};
