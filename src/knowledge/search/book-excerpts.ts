import type { Book, BookChapter } from '../../lore/book';
import { keysOfChapter } from '../../lore/chapter-reference';
import type { Entry, SourceFile } from '../../lore/entry';
import { fileStem } from '../../lore/names';
import { frontMatterEnd } from '../../markdown/parse';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import { excerptsOf, mask, type Excerpt } from './excerpt';
import { inlineTagsOf, statedIn, tagsOf } from './metadata';

/**
 * What the writer calls each chapter: the number in its heading, which a prologue or interlude shares with the chapter
 * before it. Where the numbers start again or are missing, chapters are counted from 1.
 */
function chapterNumbers({ chapters }: Book): number[] {
  const stated = chapters.map((chapter) => keysOfChapter(chapter).find((key) => /^\d+$/.test(key)));
  const numbers = stated.flatMap((key) => (key === undefined ? [] : Number(key)));
  const rises = numbers.every((number, at) => number > (numbers[at - 1] ?? -1));
  if (!rises || numbers.length * 2 < chapters.length) return chapters.map(({ position }) => position + 1);
  let last = 0;
  return stated.map((key) => (last = key === undefined ? last : Number(key)));
}

export function* draftExcerpts(book: Book, files: readonly SourceFile[]): Generator<Excerpt> {
  const numbers = chapterNumbers(book);
  const chapters = new Map(files.map(({ file }) => [file, new Array<BookChapter>()]));
  for (const chapter of book.chapters) chapters.get(chapter.file)?.push(chapter);
  for (const { file, index } of files) {
    const masked = mask(index.text, notesOf(index));
    const stated = statedIn(masked);
    const start = frontMatterEnd(masked) ?? 0;
    for (const { label: title, position, from, to } of chapters.get(file) ?? []) {
      const own = { kind: 'draft', file, title } as const;
      const metadata = { ...stated, ...own, format: 'markdown', chapter: numbers[position] ?? 0 };
      const origin = { ...own, metadata, heading: '', masked, hasLines: true, chapter: position };
      yield* excerptsOf(origin, { from: Math.max(from, start), to });
    }
  }
}

type Stretch = Range & { entry?: Entry };

/** The whole of a file, each part with the innermost entry that it describes. */
function stretchesOf(places: Stretch[], length: number): Stretch[] {
  const stretches: Stretch[] = [];
  const open: Stretch[] = [{ from: 0, to: Infinity }];
  let at = 0;
  const reach = (end: number) => {
    for (let top = open.at(-1); top && at < end; top = open.at(-1)) {
      if (top.to > at) stretches.push({ entry: top.entry, from: at, to: (at = Math.min(top.to, end)) });
      else open.pop();
    }
  };
  for (const place of places.sort((a, b) => a.from - b.from || b.to - a.to)) {
    reach(place.from);
    open.push(place);
  }
  reach(length);
  return stretches;
}

/** Some programs save the marks of a private note as escapes, such as `\u003c!--`. The whole string is then left out. */
function stringsWithEscapedMarks(json: string): Range[] {
  return [...json.matchAll(/"(?:[^"\\\n]|\\.)*"/g)]
    .filter(([string]) => /\\u00(?:25|3c|21|2d)/i.test(string))
    .map(({ 0: string, index }) => ({ from: index + 1, to: index + string.length - 1 }));
}

export function* loreExcerpts(
  book: Book,
  files: readonly SourceFile[],
  hidden?: ReadonlyMap<string, readonly Range[]>,
): Generator<Excerpt> {
  const places = new Map(files.map(({ file }) => [file, new Array<Stretch>()]));
  for (const entry of book.entries) {
    for (const { file, from, to } of entry.places) places.get(file)?.push({ from, to, entry });
  }
  for (const { file, index } of files) {
    const format = /\.json$/i.test(file) ? 'json' : 'markdown';
    const escaped = format === 'json' ? stringsWithEscapedMarks(index.text) : [];
    const masked = mask(index.text, [...notesOf(index), ...escaped, ...(hidden?.get(file) ?? [])]);
    const stated = statedIn(masked);
    for (const { entry, from, to } of stretchesOf(places.get(file) ?? [], masked.length)) {
      const text = masked.slice(from, to);
      // A group's heading says nothing of its own.
      if (!entry && !/^[ \t]*[^#\s]/m.test(text)) continue;
      const own = { kind: 'lore', file, title: entry?.name ?? fileStem(file) } as const;
      const tags = tagsOf(stated.tags, inlineTagsOf(text));
      const metadata = { ...stated, ...tags, ...own, format, ...(entry && { type: entry.type }) };
      yield* excerptsOf(
        { ...own, metadata, heading: entry?.name ?? '', masked, hasLines: true },
        { from, to },
      );
    }
  }
}
