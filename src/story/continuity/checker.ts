import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Mutex } from 'async-mutex';
import type { Documents } from '../../documents/documents';
import { LoreloomError, systemCode } from '../../errors';
import { pace } from '../../lore/pace';
import type { Book } from '../../lore/book';
import { findSlips } from '../../lore/continuity/find-slips';
import { Reader } from '../../lore/continuity/reading/paragraphs';
import type { Slip } from '../../lore/continuity/slip';
import type { SourceFile } from '../../lore/entry';
import type { StoryParts } from '../command-table';
import { governsAgents, isHidden, otherFilesOf } from '../layout';
import { snapshot } from '../sources';

/** The slips, and the texts in which they were found. */
export interface Checked {
  slips: Slip[];
  book: Book;
  sources: ReadonlyMap<string, SourceFile>;
}

/** The names that a link may lead to. A linked folder is listed, and not entered. */
function filesUnder(root: string, folder = ''): string[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => !isHidden(name) && name !== 'node_modules')
      .flatMap((each) =>
        each.isDirectory() ? filesUnder(root, `${folder}${each.name}/`) : folder + each.name,
      );
  } catch (error) {
    if (['ENOENT', 'EACCES', 'EPERM'].includes(systemCode(error) ?? '')) return [];
    throw error;
  }
}

/** A note that cannot be read has no links to check, and must not keep the book from being checked. */
async function notesOf(documents: Documents, files: readonly string[]): Promise<SourceFile[]> {
  const notes: SourceFile[] = [];
  for (const file of files) {
    try {
      notes.push(snapshot(await documents.open(file)));
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
    }
  }
  return notes;
}

/** Checks one story, one request at a time, and remembers what it read. */
class Checker {
  private readonly reader = new Reader();
  private readonly mutex = new Mutex();
  private latest: (Checked & { names: string }) | undefined;

  check({ books, documents }: StoryParts): Promise<Checked> {
    return this.mutex.runExclusive(async () => {
      const others = otherFilesOf(documents.root);
      const notes = await notesOf(
        documents,
        others.filter((file) => !governsAgents(file) && !/^research\//i.test(file)),
      );
      const book = await books.read();
      const read = [...book.manuscript, ...book.lore, ...notes];
      const files = [
        ...new Set([
          ...filesUnder(documents.root),
          ...read.filter(({ index }) => index.text !== '').map(({ file }) => file),
        ]),
      ];
      const names = files.join('\n');
      const { latest } = this;
      if (
        latest?.book === book &&
        latest.names === names &&
        notes.every(({ file, index }) => latest.sources.get(file)?.index === index)
      )
        return latest;
      const slips = await pace(findSlips(book, { notes, files }, this.reader));
      return (this.latest = {
        slips,
        book,
        names,
        sources: new Map(read.map((source) => [source.file, source])),
      });
    });
  }
}

const checkers = new WeakMap<Documents, Checker>();

export function checkStory(parts: StoryParts): Promise<Checked> {
  const checker = checkers.get(parts.documents) ?? new Checker();
  checkers.set(parts.documents, checker);
  return checker.check(parts);
}
