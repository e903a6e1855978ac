import { randomBytes } from 'node:crypto';
import { lstatSync, renameSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { diskError, isMissing } from '../../documents/disk-error';
import { checkWritable } from '../../documents/staged-write';
import { LoreloomError } from '../../errors';

export const ALREADY_EXISTS = 'already exists, and was left as it is. Choose another name.';

export function checkFree(path: string, overwrite: boolean): void {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if (!stats.isFile())
    throw new LoreloomError('invalid', `${path} is a folder or a device. Give the name of a file.`);
  if (!overwrite) {
    throw new LoreloomError('forbidden', `${path} ${ALREADY_EXISTS}`);
  }
  checkWritable(path, path);
}

/** The file appears whole or not at all. */
export async function saveFile(path: string, content: Buffer | string, overwrite: boolean): Promise<void> {
  const temporary = join(dirname(path), `.loreloom-${randomBytes(6).toString('hex')}.tmp`);
  try {
    await writeFile(temporary, content, { flag: 'wx', flush: true });
    checkFree(path, overwrite);
    renameSync(temporary, path);
  } catch (error) {
    if (isMissing(error)) {
      throw new LoreloomError(
        'not_found',
        `There is no folder ${dirname(path)}. Create it, or choose another.`,
      );
    }
    await rm(temporary, { force: true });
    throw diskError('save', path, error);
  }
}
