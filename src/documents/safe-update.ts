import { basename, dirname, join, resolve } from 'node:path';
import type { Root } from 'mdast';
import { inFile, LoreloomError } from '../errors';
import { toLf } from '../markdown/line-ends';
import { updateMarkdown } from '../markdown/update-markdown';
import { readDiskCopy } from './disk-copy';
import { withMutexes, withProcessLock } from './file-locks';
import { realPathOf } from './paths';
import { StagedWrite } from './staged-write';

const ATTEMPTS = 5;

/**
 * `updateMarkdown` on a file, locked and atomic. If a program that takes no lock saves the file meanwhile,
 * `mutate` runs again on the new text.
 */
export async function safeUpdateMarkdown(path: string, mutate: (tree: Root) => void): Promise<void> {
  const target = realPathOf(resolve(path));
  const lockPath = join(dirname(target), `.${basename(target)}.lock`);
  const read = async () => {
    const copy = await readDiskCopy(target, path);
    if (!copy.exists) throw new LoreloomError('not_found', `There is no file ${path}.`);
    return copy;
  };

  const attempt = async (): Promise<boolean> => {
    const before = await read();
    const raw = inFile(path, () => updateMarkdown(before.raw, mutate));
    if (raw === before.raw) return true;
    const staged = await StagedWrite.prepare(target, path, before, { raw, text: toLf(raw) });
    try {
      if (!staged.isCurrent) return false;
      staged.publish();
    } finally {
      staged.discard();
    }
    await staged.syncFolder();
    return true;
  };

  await withMutexes([target], async () => {
    await read();
    await withProcessLock(lockPath, path, async () => {
      for (let tries = 0; tries < ATTEMPTS; tries++) if (await attempt()) return;
      throw new LoreloomError('stale', `Another program keeps changing ${path}, so it was left alone.`);
    });
  });
}
