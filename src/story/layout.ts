// Which file of a story folder plays which part. Names match in any letter case.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { nameWithin, namesIn, pickName, realPathOf } from '../documents/paths';
import { STORE_FILE } from '../documents/storage/database';
import { STORE_FOLDER } from '../documents/store-folder';
import { LoreloomError } from '../errors';
import { inNaturalOrder, isHidden, isMarkdown } from './file-names';
import { isVault, readVault, type Vault } from './vault';

export { isHidden, isMarkdown };

export const DRAFT = 'DRAFT.md';
export const BIBLE = 'LORE.md';
export const TASKS = 'TASKS.md';
const SHEETS = 'CHARACTERS.json';

/** In the store's folder, it marks a story whose manuscript may still be on its way from co-writers. */
export const JOINING = 'joining';

const HAS_OWN_PART = /^(?:(?:notes|research)\/|(?:outline|themes|memory|tasks)\.md$)/i;

export interface Layout {
  manuscript: string[];
  /** Named even when it does not exist yet. */
  bible: string;
  notes: string[];
  sheets: string | undefined;
}

/** Each folder's vault as last read, or undefined if it is none. `roleOf` is asked too often to read the disk. */
const vaults = new Map<string, Vault | undefined>();

function freshVault(root: string, draft = draftOf(root)): Vault | undefined {
  vaults.set(root, isVault(root) ? readVault(root, draft.length > 0) : undefined);
  return vaults.get(root);
}

const vaultAt = (root: string): Vault | undefined => (vaults.has(root) ? vaults.get(root) : freshVault(root));

function draftOf(root: string): string[] {
  const names = namesIn(root);
  const draft = pickName(names, DRAFT);
  return [...(draft ? [draft] : []), ...markdownUnder(root, pickName(names, 'chapters'))];
}

export function layoutOf(root: string): Layout {
  const names = namesIn(root);
  const manuscript = manuscriptOf(root);
  const vault = vaultAt(root);
  if (vault?.problem !== undefined) throw new LoreloomError('not_found', vault.problem);
  const bible = pickName(names, BIBLE) ?? BIBLE;
  return {
    manuscript,
    bible,
    notes: vault
      ? vault.notes.filter((file) => file !== bible && roleOf(root, file) === 'lore')
      : markdownUnder(root, pickName(names, 'lore')),
    sheets: pickName(names, SHEETS),
  };
}

export function manuscriptOf(root: string): string[] {
  const draft = draftOf(root);
  return [...new Set([...draft, ...(freshVault(root, draft)?.manuscript ?? [])])];
}

/** A vault with no manuscript becomes a story once it has been opened as one. */
export function isStory(root: string): boolean {
  return manuscriptOf(root).length > 0 || existsSync(join(root, STORE_FOLDER, isVault(root) ? '' : JOINING));
}

/** A story whose manuscript has been deleted still opens, since its timeline can bring that back. */
export function isOrWasStory(root: string): boolean {
  return isStory(root) || existsSync(join(root, STORE_FOLDER, STORE_FILE));
}

export function roleOf(root: string, file: string): 'manuscript' | 'lore' | undefined {
  if (isHidden(file)) return undefined;
  if (/^(?:draft|chapters\/.+)\.(?:md|markdown)$/i.test(file)) return 'manuscript';
  if (/^(?:lore\.(?:md|markdown)|characters\.json)$/i.test(file)) return 'lore';
  if (!isMarkdown(file) || governsAgents(file)) return undefined;
  const vault = vaultAt(root);
  if (!vault) return /^lore\//i.test(file) ? 'lore' : undefined;
  if (vault.isManuscript(file)) return 'manuscript';
  return HAS_OWN_PART.test(file) || vault.isLeftOut(file) ? undefined : 'lore';
}

/** Whether the writer has told Obsidian to ignore the file. */
export function isExcluded(root: string, file: string): boolean {
  return vaultAt(root)?.isExcluded(file) ?? false;
}

/** Whether a change to this file or folder by another program is worth an event. */
export function isWatched(root: string, name: string): boolean {
  if (isHidden(name) || name.split('/').includes('node_modules')) return false;
  // Markdown in any folder is shared with co-writers, but other folders' pictures and the like are of no interest.
  const isKnownPlace = /^(?:[^/]+$|(?:chapters|lore|agents|prompts|skills|workflows|notes|research)\/)/i.test(
    name,
  );
  return (
    isKnownPlace || isMarkdown(name) || !/\.[a-z][a-z\d]{1,4}$/i.test(name) || vaultAt(root) !== undefined
  );
}

export function isTasks(file: string): boolean {
  return file.toLowerCase() === TASKS.toLowerCase();
}

export function governsAgents(file: string): boolean {
  return /^(?:(?:agents|prompts|skills|workflows)\/|(?:tools\.json|config\.md)$)/i.test(file);
}

/** The Markdown files beside the manuscript and the lore: those at the top, and in the folders that a story knows. */
export function otherFilesOf(root: string): string[] {
  const names = namesIn(root);
  const folders = ['agents', 'prompts', 'skills', 'notes', 'research'];
  const vault = vaultAt(root);
  return [
    ...names.filter(
      (name) => isMarkdown(name) && !isHidden(name) && !roleOf(root, name) && !isFolder(join(root, name)),
    ),
    ...folders.flatMap((folder) => markdownUnder(root, pickName(names, folder))),
  ].filter((file) => !vault?.isManuscript(file) && !vault?.isExcluded(file));
}

/** Every Markdown file that the story knows. */
export function markdownFilesOf(root: string): string[] {
  const { manuscript, bible, notes } = layoutOf(root);
  const all = [...manuscript, bible, ...notes, ...otherFilesOf(root)];
  return [...new Set(all)].filter((file) => isMarkdown(file) && existsSync(join(root, file)));
}

/** A linked folder outside the story is listed itself, unread, so that whoever opens it is told why not. */
function markdownUnder(root: string, folder: string | undefined, visited = new Set<string>()): string[] {
  if (folder === undefined || !isFolder(join(root, folder))) return [];
  const real = realPathOf(join(root, folder));
  if (nameWithin(root, real) === undefined) return [folder];
  if (visited.has(real) || real === root) return [];
  visited.add(real);
  return namesIn(real)
    .filter((name) => !isHidden(name) && !name.startsWith('~$'))
    .sort(inNaturalOrder)
    .map((name) => `${folder}/${name}`)
    .flatMap((file) =>
      isMarkdown(file) && !isFolder(join(root, file)) ? [file] : markdownUnder(root, file, visited),
    );
}

function isFolder(path: string): boolean {
  return statSync(realPathOf(path), { throwIfNoEntry: false })?.isDirectory() ?? false;
}
