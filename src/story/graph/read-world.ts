import { statSync } from 'node:fs';
import { join } from 'node:path';
import { namesIn, nameWithin, realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import type { SourceFile } from '../../lore/entry';
import type { World } from '../../lore/graph/build';
import { FileFinder } from '../../lore/graph/note-links';
import type { Prospects } from '../../lore/graph/suggested';
import { MentionMemory } from '../../lore/mention-memory';
import type { Books } from '../books';
import type { StoryParts } from '../command-table';
import { isHidden, isMarkdown, layoutOf } from '../layout';
import { snapshot } from '../sources';

/** Folders that hold notes, and those where note-taking programs keep what notes link to. */
const LINKABLE_FOLDER = /^(?:notes|research|attachments|assets)$/i;

const memories = new WeakMap<Books, MentionMemory>();

export const isNoteFile = (file: string): boolean => /^(?:notes|research)\//i.test(file) && !isHidden(file);

/** What `work` gives, or nothing if a file stands in its way, which `problems` then tells. */
async function unlessUnreadable<T>(problems: string[], work: () => Promise<T[]>): Promise<T[]> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    problems.push(error.message);
    return [];
  }
}

/** The files at or under a name, less those that are hidden or lie outside the story. */
function filesAt(root: string, name: string, problems: string[], visited: Set<string>): Promise<string[]> {
  return unlessUnreadable(problems, async () => {
    const real = realPathOf(join(root, name));
    const target = nameWithin(root, real);
    if (!target || isHidden(name) || isHidden(target)) return [];
    const stats = statSync(real, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) return stats?.isFile() ? [name] : [];
    if (visited.has(real) || !LINKABLE_FOLDER.test(name.split('/')[0] ?? '')) return [];
    visited.add(real);
    const inner = namesIn(real).map((each) => filesAt(root, `${name}/${each}`, problems, visited));
    return (await Promise.all(inner)).flat();
  });
}

export async function readWorld({ documents, books, review }: StoryParts): Promise<{
  world: World;
  prospects: Prospects;
  /** Every file that a link may lead to. */
  files: string[];
  problems: string[];
}> {
  const { root } = documents;
  const problems: string[] = [];
  const visited = new Set<string>();
  const found = await Promise.all(namesIn(root).map((name) => filesAt(root, name, problems, visited)));
  const book = await books.read();
  const isNote = (file: string) => isNoteFile(file) && isMarkdown(file) && !book.source(file);
  const suggestions = (await review.list()).filter(
    ({ state, file }) =>
      state === 'pending' && (isNote(file) || book.lore.some((each) => each.file === file)),
  );
  // A suggestion may be for a note that does not exist yet.
  const files = [...new Set([...found.flat(), ...suggestions.map(({ file }) => file).filter(isNote)])];
  const notes: SourceFile[] = [];
  for (const file of files.filter(isNote))
    notes.push(...(await unlessUnreadable(problems, async () => [snapshot(await documents.open(file))])));

  const memory = memories.get(books) ?? new MentionMemory();
  memories.set(books, memory);
  return {
    world: { book, notes, files: new FileFinder(files) },
    prospects: { suggestions, bible: layoutOf(root).bible, memory },
    files,
    problems,
  };
}
