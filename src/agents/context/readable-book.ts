import { LoreloomError } from '../../errors';
import { entriesIn } from '../../lore/lore-files';
import { Book } from '../../lore/book';
import type { SourceFile } from '../../lore/entry';
import { readSheets } from '../../lore/read-sheets';
import type { StoryAccess, StoryFile } from '../story-access';

/** Undefined if a file of the writer's is at fault. Reading that file says what is wrong with it. */
export async function unlessBroken<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}

/** The book that those files make which can be read, so that one broken file does not stop every agent. */
export async function readableBook(
  story: Pick<StoryAccess, 'files' | 'read' | 'readOptional'>,
): Promise<Book> {
  const files = story.files();
  const readAll = async (wanted: StoryFile['role']): Promise<SourceFile[]> => {
    const own = files.filter(({ role }) => role === wanted);
    const sources = await Promise.all(own.map(({ file }) => unlessBroken(story.read(file))));
    return sources.filter((source) => source !== undefined);
  };
  const soundSheets = async () => {
    const source = await story.readOptional('CHARACTERS.json');
    if (source) readSheets({ file: source.file, text: source.index.text });
    return source;
  };
  const [manuscript, lore, sheets] = [
    await readAll('manuscript'),
    await readAll('lore'),
    await unlessBroken(soundSheets()),
  ];
  if (sheets) lore.push(sheets);
  return new Book({ manuscript, lore, entries: entriesIn(lore) });
}
