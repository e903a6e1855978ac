// A place in the manuscript that can be found again after the writer has typed, renamed chapters or restarted.
import { Book, type BookChapter } from '../../lore/book';
import type { Place, SourceFile } from '../../lore/entry';
import { entriesIn } from '../../lore/lore-files';

const LEAD = 80;
const SHORTEST_LEAD = 20;

/** Plain JSON. */
export interface Bookmark extends Place {
  /** The text that ends at `to`. */
  lead: string;
  /** Its chapter's title, start and position, and how many chapters there were. */
  title: string;
  start: number;
  position: number;
  chapters: number;
  /** For a chapter that is still to be written, how far after this one it lies. */
  ahead?: number;
}

export interface Found {
  chapter: BookChapter;
  place: Place;
  /** The chapter's, or that of the one still to be written. */
  position: number;
}

/** The book with another version of one of its files. */
export function bookWith(book: Book, source: SourceFile): Book {
  const own = book.source(source.file);
  if (!own || own.index === source.index) return book;
  const replaced = (files: readonly SourceFile[]) => files.map((each) => (each === own ? source : each));
  if (book.manuscript.includes(own)) {
    return new Book({ manuscript: replaced(book.manuscript), lore: book.lore, entries: book.entries });
  }
  const lore = replaced(book.lore);
  return new Book({ manuscript: book.manuscript, lore, entries: entriesIn(lore) });
}

/** A selection belongs to the chapter of its last character. */
const chapterOf = (book: Book, { file, from, to }: Place) => book.chapterAt(file, from < to ? to - 1 : to);

/** Undefined outside the manuscript. */
export function bookmarkAt(book: Book, place: Place): Bookmark | undefined {
  const text = book.source(place.file)?.index.text ?? '';
  const [from, to] = [Math.min(place.from, text.length), Math.min(place.to, text.length)];
  const chapter = chapterOf(book, { file: place.file, from, to });
  if (!chapter) return undefined;
  const { file, title, from: start, position } = chapter;
  const lead = text.slice(Math.max(0, to - LEAD), to).replace(/^[\udc00-\udfff]/, '');
  return { file, from, to, lead, title, start, position, chapters: book.chapters.length };
}

/** At the end of the chapter with that position, or of the last one before it. */
export function bookmarkFor(book: Book, position: number): Bookmark | undefined {
  const chapter = book.chapters.findLast((each) => each.position <= position) ?? book.chapters[0];
  if (!chapter) return undefined;
  const end = Math.max(chapter.from, chapter.to - 1);
  const mark = bookmarkAt(book, { file: chapter.file, from: end, to: end });
  return mark && { ...mark, ahead: position - chapter.position };
}

function byWords(book: Book, { file, from, to, lead }: Bookmark): Place | undefined {
  const text = book.source(file)?.index.text;
  if (text === undefined) return undefined;
  if (to <= text.length && text.endsWith(lead, to)) return { file, from, to };
  const at = lead.trim().length < SHORTEST_LEAD ? -1 : text.indexOf(lead);
  if (at < 0 || text.includes(lead, at + 1)) return undefined;
  const end = at + lead.length;
  return { file, from: Math.max(0, end - (to - from)), to: end };
}

/** By its words, else by its chapter's title, else by counting, as if any chapter removed since had come before it. */
export function findBookmark(book: Book, mark: Bookmark): Found | undefined {
  const { chapters } = book;
  const distance = ({ position }: BookChapter) => Math.abs(position - mark.position);
  const worded = byWords(book, mark);
  const chapter =
    (worded && chapterOf(book, worded)) ??
    chapters.filter(({ title }) => title === mark.title).sort((a, b) => distance(a) - distance(b))[0] ??
    chapters[Math.max(0, mark.position - Math.max(0, mark.chapters - chapters.length))];
  if (!chapter) return undefined;
  const near = Math.min(chapter.to, chapter.from + mark.to - mark.start);
  const place = worded ?? { file: chapter.file, from: near, to: near };
  return { chapter, place, position: chapter.position + (mark.ahead ?? 0) };
}
