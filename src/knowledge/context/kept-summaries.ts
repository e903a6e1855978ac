// The summaries that a model wrote, kept by the hash of the words that it was given.
import { z } from 'zod';
import type { Store } from '../../documents/store';
import type { Book, BookChapter } from '../../lore/book';
import { HIDDEN } from '../../lore/prose';
import { textOf } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import { fingerprint } from '../../review/fingerprint';
import { sentencesOf } from './extract';

const PREFIX = 'chapter-summary/';
/** The share of sentences that a chapter must have in common with the one that was summarised. */
const SAME_ENOUGH = 0.8;
const MARK_LENGTH = 6;

const recordSchema = z.object({ text: z.string(), sentences: z.string(), notes: z.string() });

interface Kept {
  text: string;
  sentences: Set<string>;
  /** The hash of the chapter's private notes. */
  notes: string;
}

/** A chapter's words, with no private note. */
export function proseOf({ passages }: BookChapter): string {
  return passages
    .map(({ text }) => text.replaceAll(HIDDEN, '').trim())
    .filter(Boolean)
    .join('\n\n');
}

const marksOf = (chapter: BookChapter | undefined): Set<string> =>
  new Set(
    sentencesOf(chapter?.passages ?? []).map((sentence) => fingerprint(sentence).slice(0, MARK_LENGTH)),
  );

function notesHash(book: Book, { file, from, to }: BookChapter): string {
  const index = book.source(file)?.index;
  const notes = index ? notesOf(index).filter((note) => note.from < to && note.to > from) : [];
  return fingerprint(notes.map((note) => textOf(index?.text ?? '', note)).join());
}

export class KeptSummaries {
  private records: Map<string, Kept> | undefined;

  constructor(private readonly store: Store) {}

  /** Undefined if there is none, or the chapter has changed much since. */
  of(book: Book, chapter: BookChapter): string | undefined {
    const key = this.keyOf(book, chapter);
    return key === undefined ? undefined : this.all.get(key)?.text;
  }

  keep(book: Book, chapter: BookChapter, text: string): void {
    const kept = { text, sentences: marksOf(chapter), notes: notesHash(book, chapter) };
    const key = fingerprint(proseOf(chapter));
    this.store.write(PREFIX + key, { ...kept, sentences: [...kept.sentences].join('') });
    this.all.set(key, kept);
  }

  /** Removes those that fit no chapter of the book. */
  prune(book: Book): void {
    const used = new Set(book.chapters.map((chapter) => this.keyOf(book, chapter)));
    for (const key of [...this.all.keys()].filter((each) => !used.has(each))) {
      this.store.write(PREFIX + key, undefined);
      this.all.delete(key);
    }
  }

  private get all(): Map<string, Kept> {
    return (this.records ??= new Map(
      this.store.keysAfter(PREFIX).flatMap((key): [string, Kept][] => {
        const { data } = recordSchema.safeParse(this.store.read(PREFIX + key));
        const marks = data?.sentences.match(new RegExp(`.{${MARK_LENGTH}}`, 'g'));
        return data ? [[key, { ...data, sentences: new Set(marks) }]] : [];
      }),
    ));
  }

  private keyOf(book: Book, chapter: BookChapter): string | undefined {
    if (this.all.size === 0) return undefined;
    const exact = fingerprint(proseOf(chapter));
    if (this.all.has(exact)) return exact;
    const marks = marksOf(chapter);
    const stillFits = ({ sentences, notes }: Kept): boolean => {
      const sizes = [sentences.size, marks.size];
      if (Math.min(...sizes) < SAME_ENOUGH * Math.max(...sizes)) return false;
      const lost = [...sentences].filter((mark) => !marks.has(mark));
      if (sentences.size - lost.length < SAME_ENOUGH * Math.max(...sizes)) return false;
      if (lost.length === 0) return true;
      // What it tells of may have been made private, or moved on to the next chapter.
      const next = marksOf(book.chapters[chapter.position + 1]);
      return notes === notesHash(book, chapter) && !lost.some((mark) => next.has(mark));
    };
    return [...this.all].find(([, kept]) => stillFits(kept))?.[0];
  }
}
