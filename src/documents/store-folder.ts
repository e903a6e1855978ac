import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LoreloomError, systemCode } from '../errors';
import { diskError } from './disk-error';
import { isLink, namesIn } from './paths';

export const STORE_FOLDER = '.loreloom';

const UNSAVED_COPIES_KEPT = 5;

/** Creates the story's private folder if need be, and returns its path. */
export function prepareStoreFolder(root: string): string {
  const folder = join(root, STORE_FOLDER);
  // A story may come from a stranger, and a link here would aim Loreloom's own writes elsewhere.
  if (isLink(folder) || namesIn(folder).some((name) => isLink(join(folder, name)))) {
    throw new LoreloomError(
      'forbidden',
      `${STORE_FOLDER} is or holds a link. Remove the link and try again.`,
    );
  }
  try {
    makeFolder(folder);
    // A kill or a full disk can leave it empty.
    const ignore = join(folder, '.gitignore');
    if (!statSync(ignore, { throwIfNoEntry: false })?.size) writeFileSync(ignore, '*\n');
  } catch (error) {
    throw diskError('save', STORE_FOLDER, error);
  }
  return folder;
}

/** With `recursive`, Node reports a read-only disk as a missing file. */
function makeFolder(folder: string): void {
  try {
    mkdirSync(folder);
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
  }
}

/** Keeps text that never reached `file` because the editor closed first. Returns the copy's path. */
export function keepUnsavedCopy(storeFolder: string, file: string, text: string): string {
  const folder = join(storeFolder, 'unsaved');
  const suffix = ` ${file.replaceAll('/', ' - ')}`;
  const time = new Date().toISOString().replaceAll(':', '-');
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, time + suffix), text, { flag: 'wx', flush: true });
    const copies = namesIn(folder).filter((name) => name.slice(time.length) === suffix);
    for (const old of copies.slice(0, -UNSAVED_COPIES_KEPT)) rmSync(join(folder, old));
    return join(folder, time + suffix);
  } catch (error) {
    throw diskError('save', `a copy of the unsaved text of ${file}`, error);
  }
}
