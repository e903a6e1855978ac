// All that is kept from an agent in each file, by its horizon and by its filter.
import type { Book } from '../../lore/book';
import type { Entry, SourceFile } from '../../lore/entry';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import type { Filter } from '../search-api';
import { draftExcerpts, loreExcerpts } from '../search/book-excerpts';
import { testOf } from '../search/filter';
import { datedStatements, entriesAfter, hiddenAsOf, joined } from './as-of';
import { bookWith } from './bookmark';
import { chapterOfFile } from './dates';
import { isNote } from '../../lore/lore-files';
import { isOutline, planOf } from './plan';

export interface Bounds {
  /** The position of the last chapter that may be known. */
  horizon?: number;
  /** The same for the outline, which may be a chapter further on. */
  planned?: number;
  /** Words of the writer's. An entry that they name is known before its first appearance. */
  asked: string;
  filter?: Filter;
  /** Whether each note and research file passes the filter. */
  admitted: ReadonlyMap<string, boolean>;
  /** A chapter that the agent is to work on, whatever the filter says. */
  handed?: number;
}

/** These say how to work, and are no part of the knowledge base. */
const isGuidance = (file: string): boolean => /^(?:(?:agents|prompts|skills)\/|config\.md$)/i.test(file);
const isStanding = (file: string): boolean => /^(?:memory|themes)\.md$/i.test(file);
/** The chapters that research speaks of are other books'. */
const isResearch = (file: string): boolean => /^research\//i.test(file);

export class Withholding {
  /** The positions of the chapters that the filter bars. */
  readonly barredChapters: ReadonlySet<number>;
  readonly laterEntries: readonly Entry[];
  private readonly laterLore: ReadonlyMap<string, Range[]>;
  /** What the filter bars in each lore file of which it lets anything through. */
  private readonly barredLore: ReadonlyMap<string, Range[]> | undefined;

  constructor(
    readonly book: Book,
    readonly bounds: Bounds,
  ) {
    const { horizon, filter } = bounds;
    const named = horizon === undefined ? [] : this.namedByWriter();
    this.laterLore = horizon === undefined ? new Map() : hiddenAsOf(book, horizon, named);
    this.laterEntries =
      horizon === undefined ? [] : entriesAfter(book, horizon).filter((entry) => !named.includes(entry));
    this.barredChapters = filter ? this.chaptersFailing(filter) : new Set();
    this.barredLore = filter && this.loreFailing(filter);
  }

  knows(position: number): boolean {
    return position <= (this.bounds.horizon ?? Infinity) && !this.barredChapters.has(position);
  }

  /** What the horizon alone keeps back of a file that is not the manuscript. */
  later(source: SourceFile): Range[] {
    const { horizon, planned = horizon } = this.bounds;
    const { file } = source;
    if (horizon === undefined || planned === undefined || isGuidance(file) || isResearch(file)) return [];
    if (this.book.source(file)) return this.laterLore.get(file) ?? [];
    if (!isOutline(file)) {
      return joined(datedStatements(this.book, source).filter(({ position }) => position > horizon));
    }
    const { parts, asides } = planOf(this.book, source);
    return joined([...parts, ...asides].filter(({ position }) => position > planned));
  }

  /** Whether nothing of a file may be known, not even its name. */
  hides(file: string): boolean {
    const source = this.book.source(file);
    if (!source) return this.bars(file) || this.isOfLaterChapter(file);
    if (this.book.manuscript.includes(source)) {
      return !this.book.chapters.some((chapter) => chapter.file === file && this.knows(chapter.position));
    }
    const [first] = isNote(file) ? this.rangesIn(source) : [];
    return first?.from === 0 && first.to === source.index.text.length;
  }

  /** In order and apart, each with any private note that it reaches into. */
  rangesIn(source: SourceFile): Range[] {
    const book = bookWith(this.book, source);
    if (book !== this.book) return new Withholding(book, this.bounds).rangesIn(source);
    const ranges = joined(this.uncutRangesIn(source));
    const reached = notesOf(source.index).filter((note) =>
      ranges.some(({ from, to }) => from < note.to && note.from < to),
    );
    return joined([...ranges, ...reached]);
  }

  private uncutRangesIn(source: SourceFile): Range[] {
    const { book } = this;
    const { file } = source;
    const whole = { from: 0, to: source.index.text.length };
    if (book.manuscript.some((each) => each.file === file)) {
      return book.chapters.filter((chapter) => chapter.file === file && !this.knows(chapter.position));
    }
    if (!book.source(file)) return this.bars(file) ? [whole] : this.later(source);
    return [...this.later(source), ...(this.barredLore ? (this.barredLore.get(file) ?? [whole]) : [])];
  }

  private isOfLaterChapter(file: string): boolean {
    const { horizon } = this.bounds;
    if (horizon === undefined || isGuidance(file) || isResearch(file)) return false;
    return (chapterOfFile(this.book, file) ?? 0) > horizon;
  }

  private bars(file: string): boolean {
    const { filter, admitted } = this.bounds;
    if (!filter || isGuidance(file) || isStanding(file)) return false;
    const kind = isResearch(file) ? 'research' : 'note';
    return !(admitted.get(file) ?? testOf(filter)({ kind, file, format: 'markdown' }));
  }

  private namedByWriter(): Entry[] {
    const { book } = this;
    return book.matcher
      .inText(this.bounds.asked)
      .flatMap(({ entries }) => entries.flatMap((at) => book.entries[at] ?? []));
  }

  private chaptersFailing(filter: Filter): Set<number> {
    const passes = testOf(filter);
    const barred = new Set(this.book.chapters.map(({ position }) => position));
    for (const { origin } of draftExcerpts(this.book, this.book.manuscript)) {
      if (origin.chapter !== undefined && passes(origin.metadata)) barred.delete(origin.chapter);
    }
    if (this.bounds.handed !== undefined) barred.delete(this.bounds.handed);
    return barred;
  }

  /** Metadata is read from what the horizon leaves, so that a filter cannot probe the rest. */
  private loreFailing(filter: Filter): Map<string, Range[]> {
    const { book } = this;
    const passes = testOf(filter);
    const barred = new Map(book.lore.map(({ file }) => [file, new Array<Range>()]));
    const open = new Set<string>();
    for (const { origin, from, to } of loreExcerpts(book, book.lore, this.laterLore)) {
      const { file, heading, metadata } = origin;
      const places = book.entriesNamed(heading).flatMap((entry) => entry.places);
      if (passes(metadata)) open.add(file);
      else
        barred
          .get(file)
          ?.push({ from, to }, ...places.filter((at) => at.file === file && at.from < to && from < at.to));
    }
    return new Map([...barred].filter(([file]) => open.has(file)));
  }
}
