// Which chapter each part of OUTLINE.md plans.
import type { Book } from '../../lore/book';
import { referenceKey } from '../../lore/chapter-reference';
import type { SourceFile } from '../../lore/entry';
import { blankOut } from '../../lore/prose';
import { lineEnd, lineOpening } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import { sectionsOf, type Section } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import { chaptersNamedIn, datesIn, PART, positionOf, type Dated } from './dates';
import { markdownStatements } from './statements';

export interface PlanPart extends Dated {
  /** It names its chapter. Otherwise it heads several, or only follows one. */
  isOwn: boolean;
}

export interface Plan {
  /** In order and apart. What lies outside them is about the whole book. */
  parts: PlanPart[];
  /** Remarks in one chapter's plan on another. */
  asides: Dated[];
}

type Start = Omit<PlanPart, 'to'> & { section?: Section };

const PART_TITLE = new RegExp(`^${PART}`, 'iu');
const BARE_NUMBER = /^(\d{1,3})(?:$|[.:)](?!\d)|\s[-–—|])/;
const LEAD_END = /[:：|]|\s[-–—]\s|—|\*\*|$/;

export const isOutline = (file: string): boolean => /^outline\.(?:md|markdown)$/i.test(file);

/** The chapter that a heading, item or row opens with, by its number or its title. */
function chapterLeading(book: Book, line: string, part: string | undefined): number | undefined {
  const words = line.replace(/^(?:[\s#*_|]|\[[ xX]\]|\[)+/, '').trim();
  const number = BARE_NUMBER.exec(words)?.[1];
  const reference = number === undefined ? words : `Chapter ${number}`;
  if (chaptersNamedIn(book, reference)[0]?.from === 0) {
    return chaptersNamedIn(book, part === undefined ? reference : `${part}, ${reference}`)[0]?.first;
  }
  const titles = [words, words.slice(0, words.search(LEAD_END))];
  return titles.map((title) => book.positionOf(title)).find((position) => position < Infinity);
}

/** Where the draft has a part of the same name, such as "Book Two". */
function partNamed(book: Book, title: string): number | undefined {
  const keyOf = (words: string): string => referenceKey(PART_TITLE.exec(words)?.[0] ?? '');
  const key = keyOf(title);
  if (key === '') return undefined;
  return book.manuscript.flatMap(({ file, index }) => {
    const heading = sectionsOf(index).find((section) => keyOf(section.title) === key);
    return (heading && book.chapterAt(file, heading.from)?.position) ?? [];
  })[0];
}

function namedStarts(book: Book, { index }: SourceFile, text: string): Start[] {
  const sections = new Map(sectionsOf(index).map((section) => [section.from, section]));
  const starts: Start[] = [];
  let part: string | undefined;
  for (const block of index.blocks) {
    if (block.from < (starts.at(-1)?.section?.to ?? 0) || block.type === 'yaml') continue;
    const section = sections.get(block.from);
    // The outline's title may be the book's, and that of its first chapter too.
    if (section && section.to === index.blocks.at(-1)?.to && section === sectionsOf(index)[0]) {
      if (chaptersNamedIn(book, section.title).length === 0 && book.positionOf(section.title) === 0) continue;
    }
    part = PART_TITLE.exec(section?.title ?? '')?.[0] ?? part;
    for (let from = block.from; from < block.to; from = lineEnd(text, from) + 1) {
      const line = text.slice(from + lineOpening(text, from).length, lineEnd(text, from));
      const position = chapterLeading(book, line.slice(0, 200), part);
      if (position !== undefined) starts.push({ from, position, isOwn: true, section });
      if (section) break;
    }
  }
  return starts;
}

/** In an outline that names no chapter, a numbered list with an item for each chapter of the draft is the chapters. */
function numberedStarts(book: Book, text: string): Start[] {
  const items = [...text.matchAll(/^(\d{1,3})[.)] /gm)];
  if (items.length < Math.max(2, book.chapters.length - 1)) return [];
  return items.map(({ index }, at) => ({
    from: index,
    position: positionOf(book, String(at + 1)),
    isOwn: true,
  }));
}

/** An outline runs in story order, so a heading that names no chapter comes after those above it. */
function otherStarts(book: Book, sections: readonly Section[], named: readonly Start[]) {
  const starts: Start[] = [];
  for (const { from, to, title } of sections) {
    const above = named.findLast((start) => start.from <= from);
    const inside = named.filter((start) => start.from > from && start.from < to);
    if (from < (above?.section?.to ?? 0) || (inside.length > 0 && inside.length === named.length)) continue;
    const before = Math.max(above?.position ?? -1, starts.at(-1)?.position ?? -1);
    const next = before < book.chapters.length - 1 ? Math.floor(before) + 0.5 : before + 1;
    const position = inside[0]?.position ?? partNamed(book, title) ?? (before < 0 ? undefined : next);
    if (position !== undefined) starts.push({ from, position, isOwn: false });
  }
  return starts;
}

const plans = new WeakMap<Book, { index: SourceFile['index']; plan: Plan }>();

export function planOf(book: Book, source: SourceFile): Plan {
  const { index } = source;
  const known = plans.get(book);
  if (known?.index === index) return known.plan;
  const text = blankOut(index.text, notesOf(index), ' ');
  const [titled, numbered] = [namedStarts(book, source, text), numberedStarts(book, text)];
  const isList = titled.every(({ from }) => numbered.some((item) => item.from === from));
  const named = isList && titled.length < numbered.length ? numbered : titled;
  const starts = [...named, ...otherStarts(book, sectionsOf(index), named)].sort((a, b) => a.from - b.from);
  const parts = starts.map(({ from, position, isOwn }, at) => ({
    from,
    to: starts[at + 1]?.from ?? text.length,
    position,
    isOwn,
  }));
  const leads = ({ from }: Range): boolean =>
    named.some((start) => start.from <= from && /^[\W\d_x]*$/i.test(text.slice(start.from, from)));
  const remarks = datesIn(book, text).filter((date) => !leads(date));
  const plan = { parts, asides: markdownStatements(index, text, remarks) };
  plans.set(book, { index, plan });
  return plan;
}
