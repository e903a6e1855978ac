// Which messages have been dealt with, so that one which is delivered again is not acted on again.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Store } from '../../documents/store';
import type { Receipt } from './api';

const PREFIX = 'inbox/';
const KEPT = 5000;
/** Pruning reads every receipt, so it waits until there are this many too many. */
const SLACK = 250;

export const receiptSchema = z.object({
  file: z.string().max(1000).optional(),
  run: z.string().max(100).optional(),
  files: z.array(z.string().max(1000)).max(100),
});
const dated = z.object({ time: z.number() }).catch({ time: 0 });

const recordOf = (key: string) => PREFIX + createHash('sha256').update(key).digest('base64url');

export function receiptOf(store: Store, key: string): Receipt | undefined {
  return receiptSchema.safeParse(store.read(recordOf(key))).data;
}

/** It is stored with the store's next transaction, and so can share one with the change that it stands for. */
export function keepWithNext(store: Store, key: string, receipt: Receipt): void {
  store.writeWithNext(recordOf(key), { ...receipt, time: Date.now() });
}

export function forgetReceipt(store: Store, key: string): void {
  store.writeWithNext(recordOf(key), undefined);
}

export function pruneReceipts(store: Store): void {
  const records = store.keysAfter(PREFIX).map((hash) => PREFIX + hash);
  if (records.length <= KEPT + SLACK) return;
  const oldest = records
    .map((record) => ({ record, ...dated.parse(store.read(record)) }))
    .sort((a, b) => a.time - b.time)
    .slice(0, -KEPT);
  store.transaction(() => oldest.forEach(({ record }) => store.write(record, undefined)));
}
