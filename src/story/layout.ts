// Which file of a story folder plays which part. Names match in any letter case.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { nameWithin, namesIn, pickName, realPathOf } from '../documents/paths';

export const DRAFT = 'DRAFT.md';
export const BIBLE = 'LORE.md';
const SHEETS = 'CHARACTERS.json';

const natural = new Intl.Collator('en', { numeric: true });

export interface Layout {
  manuscript: string[];
  /** Named even when it does not exist yet. */
  bible: string;
  notes: string[];
  sheets: string | undefined;
}

export function layoutOf(root: string): Layout {
  const names = namesIn(root);
  return {
    manuscript: manuscriptOf(root),
    bible: pickName(names, BIBLE) ?? BIBLE,
    notes: markdownUnder(root, pickName(names, 'lore')),
    sheets: pickName(names, SHEETS),
  };
}

export function manuscriptOf(root: string): string[] {
  const names = namesIn(root);
  const draft = pickName(names, DRAFT);
  return [...(draft ? [draft] : []), ...markdownUnder(root, pickName(names, 'chapters'))];
}

export function isStory(root: string): boolean {
  return manuscriptOf(root).length > 0;
}

export function roleOf(_root: string, file: string): 'manuscript' | 'lore' | undefined {
  if (isHidden(file)) return undefined;
  if (/^(?:draft|chapters\/.+)\.(?:md|markdown)$/i.test(file)) return 'manuscript';
  return /^(?:(?:lore|lore\/.+)\.(?:md|markdown)|characters\.json)$/i.test(file) ? 'lore' : undefined;
}

/** Whether a change to this file or folder by another program is worth an event. */
export function isWatched(_root: string, name: string): boolean {
  return !isHidden(name) && (!name.includes('/') || /^(?:chapters|lore|agents|notes|research)\//i.test(name));
}

export function governsAgents(file: string): boolean {
  return /^(?:(?:agents|prompts|skills|workflows)\/|(?:tools\.json|config\.md)$)/i.test(file);
}

/** The Markdown files beside the manuscript and the lore: those at the top, and in the folders that a story knows. */
export function otherFilesOf(root: string): string[] {
  const names = namesIn(root);
  const folders = ['agents', 'prompts', 'skills', 'notes', 'research'];
  return [
    ...names.filter(
      (name) => isMarkdown(name) && !isHidden(name) && !roleOf(root, name) && !isFolder(join(root, name)),
    ),
    ...folders.flatMap((folder) => markdownUnder(root, pickName(names, folder))),
  ];
}

export function isMarkdown(file: string): boolean {
  return /\.(?:md|markdown)$/i.test(file);
}

export function isHidden(file: string): boolean {
  return file.split('/').some((part) => part.startsWith('.'));
}

/** A linked folder outside the story is listed itself, unread, so that whoever opens it is told why not. */
function markdownUnder(root: string, folder: string | undefined, visited = new Set<string>()): string[] {
  if (folder === undefined || !isFolder(join(root, folder))) return [];
  const real = realPathOf(join(root, folder));
  if (nameWithin(root, real) === undefined) return [folder];
  if (visited.has(real) || real === root) return [];
  visited.add(real);
  const stem = (name: string) => name.replace(/\.(?:md|markdown)$/i, '');
  return namesIn(real)
    .filter((name) => !isHidden(name) && !name.startsWith('~$'))
    .sort((a, b) => natural.compare(stem(a), stem(b)))
    .map((name) => `${folder}/${name}`)
    .flatMap((file) =>
      isMarkdown(file) && !isFolder(join(root, file)) ? [file] : markdownUnder(root, file, visited),
    );
}

function isFolder(path: string): boolean {
  return statSync(realPathOf(path), { throwIfNoEntry: false })?.isDirectory() ?? false;
}
