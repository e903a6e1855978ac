import { lastStartingBy, type Range } from '../markdown/splices';
import { mergedInto } from './changes/signpost';
import { countedStarts } from './chapter-order';
import { keysOfChapter, referenceKey } from './chapter-reference';
import { divisionsOf } from './chapters';
import type { Entry, Place, SourceFile } from './entry';
import { MentionMemory } from './mention-memory';
import type { Mention, MentionMatcher } from './mentions';
import { fileStem, nameKey } from './names';
import type { Passage } from './prose';

/** A chapter from its heading to the next, sub-headings included. A preface counts, and so does one not yet written. */
export interface BookChapter extends Place {
  /** Its place in `Book.chapters`. A greater one is later in the story. */
  position: number;
  /** Short enough for a citation. */
  label: string;
  title: string;
  passages: Passage[];
}

/** A chapter's text between thematic breaks or sub-headings. */
export interface Scene extends Place {
  chapter: number;
}

export interface BookParts {
  manuscript: readonly SourceFile[];
  /** LORE.md, the notes and CHARACTERS.json. */
  lore: readonly SourceFile[];
  entries: readonly Entry[];
}

/** The manuscript and the story bible at one moment. It never changes, and works each answer out on first use. */
export class Book implements BookParts {
  readonly manuscript: readonly SourceFile[];
  readonly lore: readonly SourceFile[];
  readonly entries: readonly Entry[];
  private readonly worked: {
    chapters?: BookChapter[];
    scenes?: Scene[];
    mentions?: Map<string, Mention[]>;
    matcher?: MentionMatcher;
    files?: Map<string, SourceFile>;
    byName?: Map<string, Entry[]>;
    merged?: Map<string, string>;
    byFile?: Map<string, BookChapter[]>;
    byReference?: Map<string, number>;
  } = {};

  constructor(
    parts: BookParts,
    private readonly memory = new MentionMemory(),
  ) {
    ({ manuscript: this.manuscript, lore: this.lore, entries: this.entries } = parts);
  }

  isOf(sources: readonly SourceFile[]): boolean {
    const own = [...this.manuscript, ...this.lore];
    return (
      own.length === sources.length &&
      own.every(({ file, index }, at) => file === sources[at]?.file && index === sources[at].index)
    );
  }

  source(file: string): SourceFile | undefined {
    this.worked.files ??= new Map([...this.manuscript, ...this.lore].map((each) => [each.file, each]));
    return this.worked.files.get(file);
  }

  /** They cover the manuscript without a gap. */
  get chapters(): readonly BookChapter[] {
    return (this.worked.chapters ??= chaptersIn(this.manuscript));
  }

  get scenes(): readonly Scene[] {
    return (this.worked.scenes ??= this.chapters.flatMap((chapter) =>
      scenesIn(chapter, this.source(chapter.file)),
    ));
  }

  /** Undefined for a file that is not part of the manuscript. */
  chapterAt(file: string, offset: number): BookChapter | undefined {
    this.worked.byFile ??= grouped(this.chapters.map((chapter) => [chapter.file, chapter]));
    const chapters = this.worked.byFile.get(file) ?? [];
    return chapters[Math.max(0, lastStartingBy(chapters, offset))];
  }

  /** The position of the chapter that words such as "Chapter 9" name. One that the draft lacks is taken to lie ahead. */
  positionOf(reference: string): number {
    this.worked.byReference ??= referencesTo(this);
    return this.worked.byReference.get(referenceKey(reference)) ?? Infinity;
  }

  /** A mention's `entries` are positions in `entries`. */
  get matcher(): MentionMatcher {
    return (this.worked.matcher ??= this.memory.matcherFor(this.entries));
  }

  /** The mentions that start in a manuscript file, or in a range of it, in order. */
  mentionsIn(file: string, range?: Range): readonly Mention[] {
    this.worked.mentions ??= this.memory.find(this.entries, this.manuscript);
    const all = this.worked.mentions.get(file) ?? [];
    return range
      ? all.slice(lastStartingBy(all, range.from - 1) + 1, lastStartingBy(all, range.to - 1) + 1)
      : all;
  }

  /** The entry of that name, else those whose note's file has it, else all with that alias, else a merged note's heir. */
  entriesNamed(name: string): readonly Entry[] {
    this.worked.byName ??= new Map([
      ...grouped(
        this.entries.flatMap((entry) =>
          [...new Set(entry.aliases.map(nameKey))].map((key) => [key, entry] as const),
        ),
      ),
      ...grouped(this.entries.flatMap((entry) => noteNamesOf(entry).map((key) => [key, entry] as const))),
      ...grouped(this.entries.map((entry) => [nameKey(entry.name), entry])),
    ]);
    const { byName } = this.worked;
    this.worked.merged ??= new Map(
      this.lore.flatMap(({ file, index }) => {
        const into = mergedInto(index);
        return into === undefined ? [] : [[nameKey(fileStem(file)), nameKey(into)] as const];
      }),
    );
    return byName.get(nameKey(name)) ?? byName.get(this.worked.merged.get(nameKey(name)) ?? '') ?? [];
  }
}

function noteNamesOf({ places }: Entry): string[] {
  return places.flatMap(({ file }) =>
    /^(?:lore\.\w+|characters\.json)$/i.test(file) ? [] : nameKey(fileStem(file)),
  );
}

function grouped<T>(pairs: readonly (readonly [string, T])[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const [key, value] of pairs) {
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}

function chaptersIn(manuscript: readonly SourceFile[]): BookChapter[] {
  const lengths = new Map(manuscript.map(({ file, index }) => [file, index.text.length]));
  const divisions = divisionsOf(manuscript);
  const chapters: BookChapter[] = [];
  let start = 0;
  divisions.forEach(({ file, label = fileStem(file), title = label, passages, leadsIn }, at) => {
    const next = divisions[at + 1];
    const isLast = next?.file !== file;
    const to = isLast ? (lengths.get(file) ?? 0) : next.from;
    // The title of the book or of a part, with no prose of its own, goes with the chapter that follows it.
    if (passages.length === 0 && leadsIn && !isLast) return;
    const last = chapters.at(-1);
    if (last?.file === file && last.label === label && last.title === title) {
      last.to = to;
      last.passages = last.passages.concat(passages);
    } else chapters.push({ position: chapters.length, file, label, title, from: start, to, passages });
    start = isLast ? 0 : to;
  });
  return chapters;
}

function scenesIn(
  { file, from, to, position, passages }: BookChapter,
  source: SourceFile | undefined,
): Scene[] {
  const blocks = source?.index.blocks ?? [];
  const first = passages[0]?.from ?? to;
  const breaks = blocks
    .slice(lastStartingBy(blocks, first) + 1, lastStartingBy(blocks, to - 1) + 1)
    .filter(({ type }) => type === 'thematicBreak' || type === 'heading');
  const starts = [from, ...breaks.map((block) => block.from)];
  return starts.map((start, at) => ({ file, from: start, to: starts[at + 1] ?? to, chapter: position }));
}

function referencesTo(book: Book): Map<string, number> {
  const keys = book.chapters.map(keysOfChapter);
  const positions = new Map<string, number>();
  keys[0]?.forEach((_, rank) => {
    keys.forEach((own, position) => {
      const key = own[rank];
      if (key && !positions.has(key)) positions.set(key, position);
    });
  });
  // Where no heading is numbered, "Chapter 3" is the third.
  if (![...positions.keys()].some((key) => /(?:^| )\d+$/.test(key))) {
    countedStarts(book.manuscript).forEach(({ file, from }, at) =>
      positions.set(String(at + 1), book.chapterAt(file, from)?.position ?? at),
    );
  }
  for (const { file, position } of book.manuscript.length > 1 ? book.chapters : []) {
    const key = referenceKey(fileStem(file));
    if (key !== '' && !positions.has(key)) positions.set(key, position);
  }
  return positions;
}
