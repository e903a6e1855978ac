import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { diskError, isMissing } from '../../documents/disk-error';
import { LoreloomError } from '../../errors';
import type { SourceFile } from '../../lore/entry';
import type { World } from '../../lore/graph/build';
import { FileFinder } from '../../lore/graph/note-links';
import type { Prospects } from '../../lore/graph/suggested';
import { MentionMemory } from '../../lore/mention-memory';
import type { Books } from '../books';
import type { StoryParts } from '../command-table';
import { inNaturalOrder } from '../file-names';
import { dailyFolder } from '../knowledge/daily-note';
import { isHidden, isMarkdown, layoutOf } from '../layout';
import { snapshot } from '../sources';
import { isVault } from '../vault';

/** Where note-taking programs keep what notes link to. */
const ATTACHMENTS = ['attachments', 'assets'];

const memories = new WeakMap<Books, MentionMemory>();

function liesIn(file: string, folders: readonly string[]): boolean {
  return folders.some((folder) => file.toLowerCase().startsWith(`${folder.toLowerCase()}/`));
}

/** The files at the top and in the wanted folders. Links are not followed, so nothing outside the story is listed. */
function filesIn(
  root: string,
  folder: string,
  isWanted: (folder: string) => boolean,
  problems: string[],
): string[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => !isHidden(name) && name !== 'node_modules')
      .sort((a, b) => inNaturalOrder(a.name, b.name))
      .flatMap((item) => {
        const name = posix.join(folder, item.name);
        if (item.isDirectory()) return isWanted(name) ? filesIn(root, name, isWanted, problems) : [];
        return item.isFile() ? name : [];
      });
  } catch (error) {
    if (!isMissing(error)) problems.push(diskError('read', folder, error).message);
    return [];
  }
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
  const noteFolders = ['notes', 'research', dailyFolder(root)];
  const isWanted = isVault(root)
    ? () => true
    : (folder: string) => liesIn(`${folder}/`, [...noteFolders, ...ATTACHMENTS]);
  const found = filesIn(root, '', isWanted, problems);
  const book = await books.read();
  const isNote = (file: string) => liesIn(file, noteFolders) && isMarkdown(file) && !book.source(file);
  const suggestions = (await review.list()).filter(
    ({ state, file }) =>
      state === 'pending' && (isNote(file) || book.lore.some((each) => each.file === file)),
  );
  // A suggestion may be for a note that does not exist yet.
  const files = [...new Set([...found, ...suggestions.map(({ file }) => file).filter(isNote)])];
  const notes: SourceFile[] = [];
  for (const file of files.filter(isNote)) {
    try {
      notes.push(snapshot(await documents.open(file)));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      problems.push(error.message);
    }
  }

  const memory = memories.get(books) ?? new MentionMemory();
  memories.set(books, memory);
  return {
    world: { book, notes, files: new FileFinder(files) },
    prospects: { suggestions, bible: layoutOf(root).bible, memory },
    files,
    problems,
  };
}
