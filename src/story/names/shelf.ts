import { join } from 'node:path';
import { realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import type { SourceFile } from '../../lore/entry';
import { Page } from '../../lore/naming/page';
import type { Shelf } from '../../lore/naming/plan-rename';
import type { StoryParts } from '../command-table';
import { governsAgents, otherFilesOf, roleOf } from '../layout';
import { snapshot } from '../sources';
import { isVault, readVault } from '../vault';

export const isResearch = (file: string): boolean => /^research\//i.test(file);

function doubtOf(file: string): string | undefined {
  if (isResearch(file)) return 'is in your research';
  return governsAgents(file) ? 'is in the instructions for an agent' : undefined;
}

/** The Markdown files that are neither manuscript nor lore. A vault keeps its daily notes where it likes. */
export function filesBeside(root: string): string[] {
  const vault = isVault(root) ? readVault(root, true) : undefined;
  const loose = vault?.notes.filter((file) => !roleOf(root, file) && !vault.isExcluded(file)) ?? [];
  return [...new Set([...otherFilesOf(root), ...loose])];
}

/** The book and the files beside it. `unread` says why any of those could not be opened. */
export async function shelfOf({ books, documents }: StoryParts): Promise<Shelf & { unread: string[] }> {
  const others: SourceFile[] = [];
  const unread: string[] = [];
  for (const file of filesBeside(documents.root)) {
    try {
      others.push(snapshot(await documents.open(file)));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      unread.push(`${file} was not searched. ${error.message}`);
    }
  }
  const book = await books.read();
  // A file that is linked under a second name is still one file.
  const seen = new Set<string>();
  const pages = [...book.manuscript, ...book.lore, ...others].flatMap((source) => {
    const path = realPathOf(join(documents.root, source.file));
    return seen.has(path) ? [] : (seen.add(path), new Page(source));
  });
  return { book, pages, doubtOf, unread };
}
