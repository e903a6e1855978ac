// Finishes what a killed owner had begun. It runs before any document is loaded.
import { existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../errors';
import { spliceKeepingLineEnds, toLf } from '../markdown/line-ends';
import { fingerprintOf, readDiskCopy } from './disk-copy';
import { DocumentLog } from './document-log';
import { INTENT, MOVING, owedSchema, type Owed } from './intent';
import { namesIn, realPathOf } from './paths';
import { isRunning } from './processes';
import { textOf } from './shared-text';
import { STAGED_NAME, StagedWrite } from './staged-write';
import type { Store } from './store';

export interface RecoveryHost {
  root: string;
  store: Store;
  /** Throws for a file that may not be written. A store may come from a stranger. */
  checkAccess(file: string): void;
  notify(notice: string): void;
}

export async function recover(host: RecoveryHost): Promise<void> {
  const { store } = host;
  for (const to of store.keysAfter(MOVING)) {
    const from = String(store.read(MOVING + to));
    await attempt(host, to, () => moveBack(host, from, to));
    store.writeWithNext(MOVING + to, undefined);
  }
  for (const id of store.keysAfter(INTENT)) {
    const owed = z.array(owedSchema).safeParse(store.read(INTENT + id)).data ?? [];
    for (const each of owed) await attempt(host, each.file, () => rollForward(host, each));
    store.writeWithNext(INTENT + id, undefined);
  }
  store.flush();
  if (store.wasAbandoned) removeStaged(host.root);
}

async function attempt(host: RecoveryHost, file: string, work: () => void | Promise<void>): Promise<void> {
  try {
    host.checkAccess(file);
    await work();
  } catch (error) {
    if (host.store.damage) throw error;
    host.notify(
      `Loreloom was stopped in the middle of an edit, and could not finish it in ${file}. ${messageOf(error)}`,
    );
  }
}

function moveBack(host: RecoveryHost, from: string, to: string): void {
  host.checkAccess(from);
  const [source, target] = [join(host.root, to), join(host.root, from)];
  // By exact name, since a rename may change only the case of a letter.
  const isThere = (path: string) => namesIn(dirname(path)).includes(basename(path));
  if (isThere(source) && !isThere(target)) renameSync(source, target);
}

async function rollForward(host: RecoveryHost, { file, base, splices, staged }: Owed): Promise<void> {
  const path = join(host.root, file);
  const leftover =
    staged !== undefined && STAGED_NAME.test(staged) && join(dirname(realPathOf(path)), staged);
  if (staged !== undefined && !(leftover && existsSync(leftover))) return;

  const copy = await readDiskCopy(path, file);
  const isUntouched = fingerprintOf(copy) === base;
  const raw = isUntouched ? spliceKeepingLineEnds(copy.raw, splices) : undefined;
  const write =
    raw === undefined ? undefined : await StagedWrite.prepare(path, file, copy, { raw, text: toLf(raw) });
  try {
    if (write?.isCurrent) {
      write.publish();
      await write.syncFolder();
    } else if (copy.text !== textOf(new DocumentLog(host.store, file).doc).toJSON()) {
      host.notify(
        `Loreloom was stopped in the middle of an edit. ${file} has been changed since, so it was left as it is and ` +
          'may lack that edit. Its timeline shows the edit.',
      );
    }
  } finally {
    write?.discard();
  }
  if (leftover) rmSync(leftover, { force: true });
}

/** Removes the versions that dead processes staged and never published. */
function removeStaged(folder: string): void {
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const { name } = entry;
      const writer = STAGED_NAME.exec(name)?.[1];
      if (writer !== undefined && !isRunning(Number(writer))) rmSync(join(folder, name));
      else if (entry.isDirectory() && !name.startsWith('.') && name !== 'node_modules')
        removeStaged(join(folder, name));
    }
  } catch {
    // They do no harm, so a folder that cannot be read or tidied is no reason to refuse the story.
  }
}
