import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { diskError } from '../../documents/disk-error';
import { namesIn, realPathOf } from '../../documents/paths';
import { prepareStoreFolder } from '../../documents/store-folder';
import { LoreloomError } from '../../errors';
import { isHidden, isStory, JOINING } from '../layout';
import { isVault } from '../vault';

/**
 * Lets an empty or missing folder open as a story, so that it can join one. Any other folder that is no story is
 * refused, because joining would send its files to the co-writers.
 */
export function prepareToJoin(dir: string): void {
  const root = realPathOf(resolve(dir));
  if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
    throw new LoreloomError('invalid', `${dir} is a file. Name a folder for the story.`);
  }
  if (isStory(root) || isVault(root)) return;
  if (namesIn(root).some((name) => !isHidden(name) && !/^(?:desktop\.ini|thumbs\.db)$/i.test(name))) {
    throw new LoreloomError(
      'invalid',
      `${dir} holds files but is not a story. Join from an empty folder, or from your own copy of the story.`,
    );
  }
  try {
    mkdirSync(root, { recursive: true });
    writeFileSync(join(prepareStoreFolder(root), JOINING), '');
  } catch (error) {
    throw error instanceof LoreloomError ? error : diskError('save', dir, error);
  }
}
