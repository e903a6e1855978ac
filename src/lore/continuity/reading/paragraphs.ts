import { lastStartingBy, type Range } from '../../../markdown/splices';
import type { Work } from '../../pace';
import { ENGLISH } from '../../archivist/words/english';
import type { Book, BookChapter, Scene } from '../../book';
import type { Entry, Place } from '../../entry';
import { MentionMatcher } from '../../mentions';
import { passagesOf, QUOTE_MARK, type Passage } from '../../prose';
import { sentencesOf, type Naming, type Sentence } from './sentences';

/** What a paragraph's words say, wherever it stands. It lasts until they or the lore's names change. */
export class Reading {
  private parsed: Sentence[] | undefined;

  constructor(
    readonly text: string,
    readonly namings: readonly Naming[],
  ) {}

  get sentences(): readonly Sentence[] {
    return (this.parsed ??= sentencesOf(this.text, this.namings));
  }
}

export interface Paragraph {
  reading: Reading;
  from: number;
  /** Its place among all the book's paragraphs. */
  order: number;
  chapter: BookChapter;
  scene: Scene;
  /** The one before it in the same scene. */
  previous: Paragraph | undefined;
}

export function placeIn({ chapter, from }: Paragraph, range: Range): Place {
  return { file: chapter.file, from: from + range.from, to: from + range.to };
}

/** `work`, done once for each paragraph's words. */
export function onceEach<T>(work: (reading: Reading) => T): (reading: Reading) => T {
  const results = new WeakMap<Reading, T>();
  return (reading) => {
    if (!results.has(reading)) results.set(reading, work(reading));
    return results.get(reading) as T;
  };
}

/** An entry with no type may well be a person. */
export const mayBePerson = ({ type }: Entry): boolean => type === 'character' || type === 'other';

/** "Elena" stands for "Elena Voss" without being listed, if no other entry has that word. */
function withGivenNames(entries: readonly Entry[]) {
  const uses = new Map<string, number>();
  for (const { name, aliases } of entries) {
    for (const word of new Set([name, ...aliases].join(' ').split(' ')))
      uses.set(word, (uses.get(word) ?? 0) + 1);
  }
  return entries.map((entry) => {
    const given = /^(\p{Lu}\p{Ll}{2,}) \p{Lu}/u.exec(entry.name)?.[1] ?? '';
    const lower = given.toLowerCase();
    const isOwn =
      mayBePerson(entry) &&
      uses.get(given) === 1 &&
      !ENGLISH.titles.has(lower) &&
      !ENGLISH.isEveryday?.(lower);
    return { name: entry.name, aliases: isOwn ? [...entry.aliases, given] : entry.aliases };
  });
}

/** Some writers leave no blank line between paragraphs, which makes one Markdown paragraph of a chapter. */
function asWritten(passage: Passage): Passage[] {
  const { text } = passage;
  if (text.length < 600 || !text.includes('\n') || text.startsWith(QUOTE_MARK)) return [passage];
  const lines = [...text.matchAll(/.+/g)].map(({ 0: line, index }) => ({
    text: line,
    from: passage.from + index,
  }));
  const whole = lines.filter((line) => /[.!?…:—]["”’'*_]*\s*$/.test(line.text));
  return whole.length >= 0.9 * lines.length && lines.some((line) => line.text.length > 120)
    ? lines
    : [passage];
}

/** Reads a manuscript again after an edit, going only through the paragraphs that are new. */
export class Reader {
  private names: string | undefined;
  private matcher = new MentionMatcher([]);
  private known = new Map<string, Reading>();

  *paragraphsOf(book: Book): Work<Paragraph[]> {
    const names = JSON.stringify(
      book.entries.map((entry) => [entry.name, entry.aliases, mayBePerson(entry)]),
    );
    if (names !== this.names) {
      this.names = names;
      this.matcher = new MentionMatcher(withGivenNames(book.entries));
      this.known = new Map();
    }
    // The book works each of these out in one go, so each gets a turn of its own.
    for (const { index } of book.manuscript) yield void passagesOf(index);
    const { chapters } = book;
    yield;
    const scenes = chapters.map((): Scene[] => []);
    for (const scene of book.scenes) scenes[scene.chapter]?.push(scene);
    const known = new Map<string, Reading>();
    const paragraphs: Paragraph[] = [];
    for (const chapter of chapters) {
      const own = scenes[chapter.position] ?? [];
      for (const { text, from } of chapter.passages.flatMap(asWritten)) {
        const scene = own[lastStartingBy(own, from)];
        if (!scene) continue;
        const reading = this.known.get(text) ?? this.read(text, book);
        known.set(reading.text, reading);
        const last = paragraphs.at(-1);
        const previous = last?.scene === scene ? last : undefined;
        paragraphs.push({ reading, from, order: paragraphs.length, chapter, scene, previous });
        yield;
      }
    }
    this.known = known;
    return paragraphs;
  }

  read(text: string, { entries }: Book): Reading {
    // A slice would keep the whole of an old manuscript in memory.
    const own = structuredClone(text);
    const namings = this.matcher.inText(own).map(({ from, to, entries: named }): Naming => {
      const people = named.filter((position) => entries[position] && mayBePerson(entries[position]));
      return { from, to, isThing: people.length === 0, person: people.length === 1 ? people[0] : undefined };
    });
    return new Reading(own, namings);
  }
}
