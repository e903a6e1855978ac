import { z } from 'zod';
import { LoreloomError } from '../../errors';
import { nothing, prose, type Table } from '../command-table';
import type { SharingCommands, SharingStatus } from './api';

const offset = z.int().nonnegative();
const pem = z.string().optional();
const alone = (): SharingStatus => ({ state: 'alone', files: 0, unsent: [], peers: [], waiting: [] });
const notJoined = (): never => {
  throw new LoreloomError('unavailable', 'This story is not connected to co-writers.');
};

export const SHARING_COMMANDS: Table<SharingCommands> = {
  join: {
    input: z.strictObject({
      url: z.string(),
      token: z.string().min(1),
      name: prose.optional(),
      tls: z.strictObject({ ca: pem, cert: pem, key: pem }).optional(),
    }),
    run: notJoined,
  },
  leave: { input: nothing, run: alone },
  sharing: { input: nothing, run: alone },
  sync: { input: z.strictObject({ seconds: z.number().positive().max(3600).optional() }), run: notJoined },
  compareShared: { input: z.strictObject({ id: z.string() }), run: notJoined },
  decideShared: {
    input: z.strictObject({ id: z.string(), use: z.enum(['mine', 'theirs']) }),
    run: notJoined,
  },
  select: {
    input: z.strictObject({
      file: z.string().optional(),
      selections: z.array(z.strictObject({ anchor: offset, head: offset })).optional(),
    }),
    run: () => ({}),
  },
  presence: { input: nothing, run: () => ({ peers: [] }) },
};
