import { LoreloomError } from '../../errors';
import { bookmarkFor } from '../../knowledge/context/bookmark';
import type { Book, BookChapter } from '../../lore/book';
import { listed, quoted } from '../../markdown/wording';
import type { Chapter } from '../engine/records';

/** Chapters that share a label, as those headed by their narrator do, become "Mara", "Mara (2)" and so on. */
function namedApart({ chapters }: Book): BookChapter[] {
  const counts = new Map<string, number>();
  return chapters.map((chapter) => {
    const count = (counts.get(chapter.label) ?? 0) + 1;
    counts.set(chapter.label, count);
    return count === 1 ? chapter : { ...chapter, label: `${chapter.label} (${count})` };
  });
}

/** Those that hold prose, each with a label of its own. */
export function writtenChapters(book: Book): BookChapter[] {
  return namedApart(book).filter(({ passages }) => passages.length > 0);
}

/** The chapter that words such as "Chapter 9", "9" or its title name. */
export function chapterNamed(book: Book, words: string): BookChapter {
  const chapters = namedApart(book);
  const chapter = chapters.find(({ label }) => label === words) ?? chapters[book.positionOf(words)];
  if (chapter) return chapter;
  const written = writtenChapters(book);
  throw new LoreloomError(
    'not_found',
    `The manuscript has no chapter ${quoted(words)}. ` +
      (written.length > 0 ? `It has ${listed(written, ({ label }) => label)}.` : 'It is still empty.'),
  );
}

/** The chapter in a form that can be found again after the writer has typed. */
export function marked(book: Book, { label, position }: BookChapter): Chapter | undefined {
  const mark = bookmarkFor(book, position);
  return mark && { label, mark };
}
