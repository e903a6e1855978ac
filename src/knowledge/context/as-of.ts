// The story bible as it stood at a chapter.
import type { Book } from '../../lore/book';
import { mergedInto } from '../../lore/changes/signpost';
import type { Entry, SourceFile } from '../../lore/entry';
import { entryLinkedBy } from '../../lore/graph/relations';
import { linksInText } from '../../lore/links';
import { MentionMatcher } from '../../lore/mentions';
import { fileStem } from '../../lore/names';
import { blankOut } from '../../lore/prose';
import { quotationsIn } from '../../lore/quotations';
import { textOf } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import { arrivalsIn, type Arrival } from './arrivals';
import { copiedIn } from './copied';
import {
  chapterOfFile,
  chapterQuoted,
  chaptersNamedIn,
  datesIn,
  positionOf,
  quotesIn,
  type Dated,
} from './dates';
import { isSheets } from '../../lore/lore-files';
import { planOf } from './plan';
import { markdownStatements, sheetStatements } from './statements';

interface Timeline {
  arrivals: Map<Entry, Arrival>;
  /** By lore file. They may overlap. */
  statements: Map<string, Dated[]>;
  /** The entries that each entry links to, and from which chapter on. */
  links: Map<Entry, { target: Entry; position: number }[]>;
}

const timelines = new WeakMap<Book, Timeline>();

const publicText = ({ index }: SourceFile): string => blankOut(index.text, notesOf(index), ' ');

/** A quotation belongs to the chapter that it cites or the one that holds its words, whichever is later. */
function datedQuotations(book: Book, { index }: SourceFile): (Range & { position?: number })[] {
  return quotationsIn(index, { from: 0, to: index.text.length }).map(({ from, to, quote, citation }) => {
    const named = citation === undefined ? Infinity : positionOf(book, citation);
    const cited = named < Infinity ? named : chaptersNamedIn(book, citation ?? '')[0]?.position;
    const found = chapterQuoted(book, quote, cited);
    const positions = [cited ?? [], found ?? []].flat();
    return { from, to, position: positions.length > 0 ? Math.max(...positions) : undefined };
  });
}

/** A callout, such as `> [!quote]`, belongs to the chapter that holds its words. */
function datedCallouts(book: Book, { index }: SourceFile, text: string): Dated[] {
  return index.blocks.flatMap(({ type, from, to }) => {
    const [, body] = (type === 'blockquote' && /^\s*>\s*\[!.*\n([^]+)/.exec(text.slice(from, to))) || [];
    const words = body?.replace(/^[ \t]*>/gm, '').replace(/\s[—–]\s?[^—–]{1,120}$/, '');
    const position = words === undefined ? undefined : chapterQuoted(book, words.replace(/\s+/g, ' '));
    return position === undefined ? [] : { from, to, position };
  });
}

/** A note is about one chapter if its name or its `chapter` property says so. An outline plans them in turn. */
function datedAsAWhole(book: Book, source: SourceFile, text: string): Dated[] {
  const [first] = source.index.blocks;
  const [, property] = (first?.type === 'yaml' && /^chapter:[ \t]*(\S.*)/im.exec(textOf(text, first))) || [];
  const stated = property === undefined ? Infinity : positionOf(book, property);
  const position = stated < Infinity ? stated : chapterOfFile(book, source.file);
  if (position !== undefined) return [{ from: 0, to: text.length, position }];
  return /\boutline\b/i.test(fileStem(source.file)) ? planOf(book, source).parts : [];
}

/** What any file of the writer's says of a particular chapter. `more` are dates that only the caller knows. */
export function datedStatements(book: Book, source: SourceFile, more: readonly Dated[] = []): Dated[] {
  const text = publicText(source);
  const dates = [...datesIn(book, text), ...more];
  if (isSheets(source.file)) return sheetStatements(text, [...dates, ...quotesIn(book, text, [])]);
  const quotations = datedQuotations(book, source);
  return [
    ...quotations.flatMap(({ from, to, position }) => (position === undefined ? [] : { from, to, position })),
    ...datedCallouts(book, source, text),
    ...copiedIn(book, source.index, text),
    ...datedAsAWhole(book, source, text),
    ...markdownStatements(source.index, text, [...dates, ...quotesIn(book, text, quotations)]),
  ];
}

/** Where an entry uses an alias that comes later than the entry does, since that tells who someone turns out to be. */
function laterAliases({ position = 0, aliases }: Arrival, text: string, place: Range): Dated[] {
  const later = [...aliases].filter(([, first]) => first > position);
  if (later.length === 0) return [];
  const matcher = new MentionMatcher(later.map(([name]) => ({ name, aliases: [] })));
  const body = text.startsWith('#', place.from) ? text.indexOf('\n', place.from) : place.from;
  return matcher
    .inText(text.slice(body, place.to), body)
    .map(({ from, to, entries: [at = 0] }) => ({ from, to, position: later[at]?.[1] ?? 0 }));
}

function timelineOf(book: Book): Timeline {
  const known = timelines.get(book);
  if (known) return known;
  const arrivals = arrivalsIn(book);
  const texts = new Map(book.lore.map((source) => [source.file, publicText(source)]));
  const dates = new Map(book.lore.map(({ file }) => [file, new Array<Dated>()]));
  const written: { entry: Entry; target: Entry; file: string; from: number }[] = [];
  for (const [entry, arrival] of arrivals) {
    for (const place of entry.places) {
      const text = texts.get(place.file) ?? '';
      dates.get(place.file)?.push(...laterAliases(arrival, text, place));
      for (const link of linksInText(textOf(text, place), place.from)) {
        const { from, to } = link;
        const target = entryLinkedBy(book, link);
        if (!target || target === entry) continue;
        const { isStated, position = 0 } = arrivals.get(target) ?? {};
        if (isStated && position > 0) dates.get(place.file)?.push({ from, to, position });
        else written.push({ entry, target, file: place.file, from });
      }
    }
  }
  const statements = new Map(
    book.lore.map((source) => [source.file, datedStatements(book, source, dates.get(source.file))]),
  );
  const links: Timeline['links'] = new Map();
  for (const { entry, target, file, from } of written) {
    const around = (statements.get(file) ?? []).filter((each) => each.from <= from && from < each.to);
    const position = Math.max(0, ...around.map((each) => each.position));
    links.set(entry, [...(links.get(entry) ?? []), { target, position }]);
  }
  const timeline = { arrivals, statements, links };
  timelines.set(book, timeline);
  return timeline;
}

/**
 * The entries that come into the story after a chapter. One that the draft never names is the writer's background,
 * and is known. So is one that an entry already in the story links to, unless the lore says when it first appears.
 */
export function entriesAfter(book: Book, chapter: number): Entry[] {
  const { arrivals, links } = timelineOf(book);
  const linked = new Set(
    [...links].flatMap(([entry, targets]) =>
      (arrivals.get(entry)?.position ?? Infinity) <= chapter
        ? targets.flatMap(({ target, position }) => (position <= chapter ? target : []))
        : [],
    ),
  );
  return book.entries.filter((entry) => (arrivals.get(entry)?.position ?? 0) > chapter && !linked.has(entry));
}

/** In order, with those that overlap or touch joined. */
export function joined(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = result.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else if (from < to) result.push({ from, to });
  }
  return result;
}

/**
 * For each lore file, what someone writing at the chapter with that position must not see: in order, never
 * overlapping, in offsets of the real text. A note that is hidden from end to end must not be named either.
 * The writer may call up `named` entries before their time; what is dated in them stays hidden.
 */
export function hiddenAsOf(book: Book, chapter: number, named: readonly Entry[] = []): Map<string, Range[]> {
  const hidden = new Map<string, Range[]>();
  for (const [file, statements] of timelineOf(book).statements) {
    hidden.set(
      file,
      statements.filter(({ position }) => position > chapter),
    );
  }
  // The note left by a merge says only that two names are one person, which may be the very secret.
  for (const { file, index } of book.lore) {
    if (mergedInto(index) !== undefined) hidden.get(file)?.push({ from: 0, to: index.text.length });
  }
  for (const entry of entriesAfter(book, chapter)) {
    if (!named.includes(entry)) for (const place of entry.places) hidden.get(place.file)?.push(place);
  }
  return new Map([...hidden].map(([file, ranges]) => [file, joined(ranges)]));
}
