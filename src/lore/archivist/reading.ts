import type { Chapter } from '../chapters';
import type { Passage } from '../prose';
import type { Work } from '../pace';
import { sightingsIn, startsDivision, type Sighting } from './sightings';
import { tokensOf } from './tokens';
import type { Language } from './words/language';

/** What some passages hold, whatever the rest of the book says. */
export interface Reading {
  words: number;
  /** How often each word is written in lower case. */
  lower: Map<string, { count: number }>;
  sightings: Sighting[];
}

/** A few pages of one chapter: the unit that is read again after a change. */
export interface Stretch extends Chapter {
  reading: Reading;
}

const STRETCH_LENGTH = 16_000;

function split(passages: readonly Passage[]): Passage[][] {
  const stretches: Passage[][] = [];
  let length = Infinity;
  for (const passage of passages) {
    if (length >= STRETCH_LENGTH) {
      stretches.push([]);
      length = 0;
    }
    stretches.at(-1)?.push(passage);
    length += passage.text.length;
  }
  return stretches;
}

function* read(passages: readonly Passage[], language: Language): Work<Reading> {
  const reading: Reading = { words: 0, lower: new Map(), sightings: [] };
  let isUnderLabel = false;
  for (const [position, { text }] of passages.entries()) {
    const tokens = yield* tokensOf(text, language);
    for (const { shape, lower } of tokens) {
      if (shape === 'lower') {
        const seen = reading.lower.get(lower);
        if (seen) seen.count++;
        else reading.lower.set(lower, { count: 1 });
      }
      if (++reading.words % 8192 === 0) yield;
    }
    for (const sighting of yield* sightingsIn(text, tokens, position, language, isUnderLabel))
      reading.sightings.push(sighting);
    isUnderLabel = tokens.length === 2 && startsDivision(tokens);
  }
  return reading;
}

/** Reads the book a stretch at a time, and remembers the stretches of the last whole reading. */
export class Reader {
  private readings = new Map<string, Reading>();

  *read(
    chapters: readonly Chapter[],
    language: Language,
    onProgress: (fraction: number) => void,
  ): Work<Stretch[]> {
    const pending = chapters.flatMap((chapter) =>
      split(chapter.passages).map((passages) => ({ ...chapter, passages })),
    );
    const current = new Map<string, Reading>();
    const stretches: Stretch[] = [];
    for (const stretch of pending) {
      const key = [language.id, ...stretch.passages.map(({ text }) => text)].join('\0');
      const reading = this.readings.get(key) ?? (yield* read(stretch.passages, language));
      // Kept at once, so that a survey which is cancelled leaves less for the next.
      this.readings.set(key, reading);
      current.set(key, reading);
      stretches.push({ ...stretch, reading });
      onProgress(stretches.length / pending.length);
      yield;
    }
    this.readings = current;
    return stretches;
  }
}
