// Words in the writer's lore and plans that tie what stands around them to a chapter.
import type { Book } from '../../lore/book';
import { referenceKey } from '../../lore/chapter-reference';
import { linksInText } from '../../lore/links';
import { fileStem, nameKey } from '../../lore/names';
import { findPassages } from '../../markdown/find';
import type { Range } from '../../markdown/splices';

/** A stretch of text that belongs to the chapter at `position`, and so is unknown before it. */
export interface Dated extends Range {
  position: number;
}

const NUMBER_WORD =
  '(?:twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|(?:thir|four|fif|six|seven|eigh|nine)teen|eleven|twelve|one|two|three|four|five|six|seven|eight|nine|ten)';
const NUMBER = String.raw`(?:\d+|(?=[ivxlc])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})(?<=[ivxlc])|${NUMBER_WORD}(?:[- ]${NUMBER_WORD})?)(?![\p{L}\p{N}])`;
export const PART = String.raw`(?:book|part|volume|act|livre|partie|tome|buch|teil)\s+${NUMBER}`;
const CHAPTER_WORD = String.raw`(?:chapters?|chapitre|kapitel|cap[ií]tulo|capitolo|глав[аеы]|chap|chs?)(?!\p{L})\.?`;
const CHAPTERS = new RegExp(
  String.raw`(?<![\p{L}\p{N}])(?:(?<part>${PART}),?\s+)?${CHAPTER_WORD}\s*(?<first>${NUMBER})(?:(?:[-–]|\s+to\s+)(?<last>${NUMBER}))?|第(?<han>[\d零〇一二三四五六七八九十百]{1,8})[回章話话]`,
  'giu',
);
const SINCE = /\(from:((?:[^()]|\([^()]*\))*)\)/gi;
const MARKDOWN_LINK = /\[[^[\]\n]{0,300}\]\(<?([^()<>#\n]{1,300}\.md)(?:#([^()<>\n]{0,300}))?>?\)/gi;
/** Bare, a title is a phrase like any other. */
const TITLED =
  /(?<![\p{L}\p{N}])(?:in|after|by|during|from|until|chapter)\s+(?:(?:the\s+)?(epilogue)\b|[“"‘*_]+([^“”"*_\n]{2,80})[”"’*_])|《([^《》\n]{1,40})》/giu;
const IN_QUOTES = /“([^“”]{20,600})”|(?<![\p{L}\p{N}])"(?=\S)([^"\n]{20,600})"|「([^「」]{8,300})」/gu;
/** Fewer letters than this may stand in any chapter by chance. */
const SHORTEST_QUOTATION = 8;

/**
 * As `Book.positionOf`, but any number has a place: one that the draft skips lies just before the next that it has,
 * and those still to be written follow the last chapter in their order.
 */
export function positionOf(book: Book, reference: string): number {
  const position = book.positionOf(reference);
  const number = Number(referenceKey(reference) || NaN);
  if (position < Infinity || Number.isNaN(number)) return position;
  const numbers = book.chapters.map(({ label }) => Number.parseInt(referenceKey(label)));
  const next = numbers.findIndex((each) => each > number);
  if (next >= 0) return next - 0.5;
  const last = numbers.findLast((each) => !Number.isNaN(each)) ?? numbers.length;
  return numbers.length - 1 + Math.max(1, number - last);
}

/** Each "Chapter 9" or "ch. 3–5" in a text, dated by its last chapter. `first` is the position of its first. */
export function chaptersNamedIn(book: Book, text: string): (Dated & { first: number })[] {
  return [...text.matchAll(CHAPTERS)].map(({ 0: whole, index, groups = {} }) => {
    const { part, han = '', first = han, last = first } = groups;
    const place = (number: string): number => {
      const inPart = part === undefined ? Infinity : book.positionOf(`${part} ${number}`);
      const hasParts = part !== undefined && book.chapters.some(({ label }) => label.includes(', '));
      return inPart < Infinity || hasParts ? inPart : positionOf(book, number);
    };
    return { from: index, to: index + whole.length, position: place(last), first: place(first) };
  });
}

const paths = new WeakMap<Book, [string, string][]>();
const pathKey = (path: string): string => `/${nameKey(path.replace(/^(?:\.*\/)+|\.md$/gi, ''))}`;

/** The chapter that a link to a file of the manuscript, or to a heading in one, leads to. */
function chapterLinked(book: Book, target: string, heading: string | undefined): number | undefined {
  if (book.entriesNamed(target).length > 0) return undefined;
  if (!paths.has(book))
    paths.set(
      book,
      book.manuscript.map(({ file }) => [pathKey(file), file]),
    );
  const wanted = pathKey(target);
  const [, linked] = paths.get(book)?.find(([path]) => path.endsWith(wanted)) ?? [];
  if (linked === undefined) return undefined;
  const own = book.chapters.filter(({ file }) => file === linked);
  const key = referenceKey(heading ?? '');
  const headed = own.find(({ label, title }) => [label, title].some((name) => referenceKey(name) === key));
  return (headed ?? own[0])?.position;
}

const unescaped = (address: string): string => new URLSearchParams(`a=${address}`).get('a') ?? address;

/** Each link to a chapter in a text, and each title of one that is marked as a title. */
function chaptersCitedIn(book: Book, text: string): Dated[] {
  const cited = [
    ...linksInText(text).map(({ from, to, target, heading }) => ({
      from,
      to,
      position: chapterLinked(book, target, heading),
    })),
    ...[...text.matchAll(MARKDOWN_LINK)].map(({ 0: whole, 1: target = '', 2: heading, index }) => ({
      from: index,
      to: index + whole.length,
      position: chapterLinked(book, unescaped(target), heading && unescaped(heading)),
    })),
    ...[...text.matchAll(TITLED)].map(({ 0: whole, 1: last, 2: marked, 3: han = '', index }) => {
      const title = last ?? marked ?? han;
      const isTitle = /\D/.test(referenceKey(title)) && book.entriesNamed(title).length === 0;
      return {
        from: index,
        to: index + whole.length,
        position: isTitle ? book.positionOf(title) : undefined,
      };
    }),
  ];
  return cited.flatMap(({ from, to, position = Infinity }) =>
    position < Infinity ? { from, to, position } : [],
  );
}

/** The chapter that a note is about, by a name such as "Chapter 9 ideas" or a folder called "Chapter 9". */
export function chapterOfFile(book: Book, file: string): number | undefined {
  const names = [fileStem(file), ...file.split('/').slice(0, -1).reverse()];
  return names.flatMap((name) => chaptersNamedIn(book, name.replace(/_|(?<=\p{L})-|-(?=\p{L})/gu, ' ')))[0]
    ?.position;
}

/** Each `(from: …)` in a text, and each chapter that it names or links to outside one. */
export function datesIn(book: Book, text: string): Dated[] {
  const stated = [...text.matchAll(SINCE)].map(({ 0: whole, 1: reference = '', index }) => {
    const position = positionOf(book, reference);
    const inside = (): number =>
      chaptersNamedIn(book, reference)[0]?.first ?? chaptersCitedIn(book, reference)[0]?.position ?? Infinity;
    return { from: index, to: index + whole.length, position: position < Infinity ? position : inside() };
  });
  const named = [...chaptersNamedIn(book, text), ...chaptersCitedIn(book, text)].filter(
    ({ from }) => !stated.some((date) => date.from < from && from < date.to),
  );
  return [...stated, ...named];
}

/** The first chapter that holds a quotation's words. The chapter that it cites is tried before the whole book. */
export function chapterQuoted(book: Book, quotation: string, cited?: number): number | undefined {
  const [words = ''] = quotation
    .split(/…|\.{3}|\[[^\]]*\]/)
    .map((part) => part.replace(/^[\s"“”'‘’*_]+|[\s"“”'‘’*_.,;:!?]+$/g, ''))
    .sort((a, b) => b.length - a.length);
  if (words.length < SHORTEST_QUOTATION) return undefined;
  const chapter = cited === undefined ? undefined : book.chapters[cited];
  const text = chapter && book.source(chapter.file)?.index.text;
  if (text !== undefined && findPassages(text, words, chapter).length > 0) return cited;
  for (const { file, index } of book.manuscript) {
    const [found] = findPassages(index.text, words);
    if (found) return book.chapterAt(file, found.from)?.position;
  }
  return undefined;
}

/** The words in quotation marks that are taken from the draft. */
export function quotesIn(book: Book, text: string, skipped: readonly Range[]): Dated[] {
  return [...text.matchAll(IN_QUOTES)].flatMap(({ 0: whole, index }) => {
    if (skipped.some(({ from, to }) => from <= index && index < to)) return [];
    const position = chapterQuoted(book, whole.slice(1, -1));
    return position === undefined ? [] : { from: index + 1, to: index + whole.length - 1, position };
  });
}
