// Which files are sources, and how one is brought in.
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, renameSync, statSync, type Dirent } from 'node:fs';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { diskError, isMissing } from '../../documents/disk-error';
import { nameWithin, namesIn, pickName, realPathOf, spellingOnDisk } from '../../documents/paths';
import { LoreloomError, messageOf } from '../../errors';
import { checkSourceSize, isDocument } from '../../knowledge/sources/extract';
import { governsAgents, isExcluded, isHidden, roleOf } from '../layout';
import type { Source } from './api';
import { dailyFolder } from './daily-note';

export interface SourceFile extends Pick<Source, 'file' | 'kind'> {
  /** Why it may not or cannot be opened. */
  refusal?: string;
}

export const researchFolder = (root: string): string => spellingOnDisk(root, 'research');

/** A link could otherwise bring in a private file, or a later chapter under another name. */
function checkTarget(root: string, file: string): string {
  const real = realPathOf(join(root, file));
  const target = nameWithin(root, real);
  if (target === file) return real;
  const mayHoldSources = target && !isHidden(target) && !governsAgents(`${target}/`) && !roleOf(root, target);
  if (mayHoldSources) return real;
  const where = target === undefined ? 'something outside the story folder' : 'another part of the story';
  throw new LoreloomError(
    'forbidden',
    `${file} is a link to ${where}, so it is not read. Put a copy in its place.`,
  );
}

function* filesUnder(
  root: string,
  { file, kind }: SourceFile,
  visited: Set<string>,
  entry?: Dirent,
): Generator<SourceFile> {
  if (isExcluded(root, file)) return;
  try {
    if (entry?.isFile()) {
      if (isDocument(file)) yield { file, kind };
      return;
    }
    const real = checkTarget(root, file);
    const stats = statSync(real, { throwIfNoEntry: false });
    if (stats?.isFile() && isDocument(file)) yield { file, kind };
    if (!stats?.isDirectory() || visited.has(real)) return;
    visited.add(real);
    for (const child of readdirSync(real, { withFileTypes: true })) {
      // Word's lock files, and the folder that a browser saves beside a page.
      if (/^(?:\.|~\$)/.test(child.name) || isPageFolder(real, child.name)) continue;
      if (roleOf(root, `${nameWithin(root, real) ?? file}/${child.name}`)) continue;
      yield* filesUnder(root, { file: `${file}/${child.name}`, kind }, visited, child);
    }
  } catch (error) {
    yield { file, kind, refusal: messageOf(diskError('read', file, error)) };
  }
}

function isPageFolder(parent: string, name: string): boolean {
  return (
    name.endsWith('_files') &&
    ['html', 'htm'].some((end) => existsSync(join(parent, `${name.slice(0, -6)}.${end}`)))
  );
}

export function sourceFolders(root: string): SourceFile[] {
  const notes = new Set([spellingOnDisk(root, 'notes'), dailyFolder(root)]);
  return [
    { file: researchFolder(root), kind: 'research' },
    ...[...notes].map((file) => ({ file, kind: 'note' as const })),
  ];
}

export function sourceFiles(root: string): SourceFile[] {
  const visited = new Set<string>();
  return sourceFolders(root).flatMap((folder) => [...filesUnder(root, folder, visited)]);
}

/** The bytes of a file that the writer chose, anywhere on the disk. */
export async function readChosen(path: string): Promise<Buffer> {
  const name = basename(path);
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) {
      throw new LoreloomError(
        'invalid',
        `${name} is a folder. Choose the files in it, or copy it into research/.`,
      );
    }
    if (!stats.isFile()) throw new LoreloomError('invalid', `${name} is not an ordinary file.`);
    checkSourceSize(name, stats.size);
    return await readFile(path);
  } catch (error) {
    throw isMissing(error)
      ? new LoreloomError('not_found', `There is no file ${path}.`)
      : diskError('read', name, error);
  }
}

/** A name that a `[[link]]` can hold, and that every system allows. */
function stemFor(path: string): string {
  const stem = basename(path, extname(path))
    .normalize('NFC')
    .replace(/[[\]#^|\\:*?"<>%\p{Cc}\s]+/gu, ' ')
    .replace(/^[\s.~$]+|[\s.]+$/g, '');
  return stem === '' || /^(?:con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `Source ${stem}`.trim() : stem;
}

/** Saves the bytes in `research/` under the name of `path`, with a number if that is taken. Gives the file's name. */
export async function copyIntoResearch(
  root: string,
  path: string,
  bytes: Buffer,
  known: ReadonlyMap<string, unknown>,
): Promise<string> {
  const research = researchFolder(root);
  const folder = checkTarget(root, research);
  const temporary = join(folder, `.loreloom-${randomBytes(6).toString('hex')}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(temporary, bytes, { flag: 'wx', flush: true });
    const taken = namesIn(folder);
    for (let copy = 1; ; copy++) {
      const name = `${stemFor(path)}${copy > 1 ? ` ${copy}` : ''}${extname(path)}`;
      if (pickName(taken, name) !== undefined || known.has(`${research}/${name}`)) continue;
      renameSync(temporary, join(folder, name));
      return `${research}/${name}`;
    }
  } catch (error) {
    throw diskError('save', `${research}/${basename(path)}`, error);
  } finally {
    if (existsSync(temporary)) await rm(temporary);
  }
}
