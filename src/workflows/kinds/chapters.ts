import { LoreloomError } from '../../errors';
import { bookmarkFor } from '../../knowledge/context/bookmark';
import type { Book, BookChapter } from '../../lore/book';
import { listed, quoted } from '../../markdown/wording';
import type { Chapter } from '../engine/records';

/** Those that hold prose. */
export function writtenChapters(book: Book): BookChapter[] {
  return book.chapters.filter(({ passages }) => passages.length > 0);
}

/** The chapter that words such as "Chapter 9", "9" or its title name. */
export function chapterNamed(book: Book, words: string): BookChapter {
  const chapter = book.chapters.find(({ label }) => label === words) ?? book.chapters[book.positionOf(words)];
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
