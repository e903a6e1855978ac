import { lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { LoreloomError } from '../errors';
import { diskError, isMissing } from './disk-error';

/** Follows every link, even to a file that does not exist yet. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (!isMissing(error) || dirname(path) === path) throw diskError('read', basename(path), error);
  }
  const folder = realPathOf(dirname(path));
  const last = join(folder, basename(path));
  return isLink(last) ? realPathOf(resolve(folder, readlinkSync(last))) : last;
}

export function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch (error) {
    if (isMissing(error)) return false;
    throw diskError('read', basename(path), error);
  }
}

/** `path` as a story names it, with forward slashes, or undefined when it lies outside `root`. */
export function nameWithin(root: string, path: string): string | undefined {
  const parts = relative(root, path).split(sep);
  return parts[0] === '..' || isAbsolute(parts.join(sep)) ? undefined : parts.join('/');
}

/** The name as the disk spells it. Letter case and the composition of accents do not matter. */
export function spellingOnDisk(root: string, file: string): string {
  const name = file.includes('\0') ? undefined : nameWithin(root, resolve(root, file.replaceAll('\\', '/')));
  if (!name) throw new LoreloomError('forbidden', `${file} is not a file inside the story folder.`);

  const spelled: string[] = [];
  for (const part of name.split('/')) {
    spelled.push(pickName(namesIn(join(root, ...spelled)), part) ?? part);
  }
  return spelled.join('/');
}

export function pickName(names: string[], wanted: string): string | undefined {
  const fold = (name: string) => name.normalize('NFC').toLowerCase();
  return names.includes(wanted) ? wanted : names.find((name) => fold(name) === fold(wanted));
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    if (isMissing(error)) return [];
    throw diskError('read', folder, error);
  }
}
