// A chapter told in its own sentences, for when no model and no outline has told it better.
import type { Book } from '../../lore/book';
import type { Place } from '../../lore/entry';
import { collapseSpaces } from '../../lore/names';
import { HIDDEN, type Passage } from '../../lore/prose';
import { fingerprint } from '../../review/fingerprint';

const SENTENCE_END =
  /(?<=(?<!\b(?:\p{Lu}|Mrs?|Ms|Dr|St|Mme|Mlle))[.!?…]["”’»)*_]{0,3})\s+(?=[^\p{Ll}\s])|(?<=[。！？][”」』]?)(?![”」』])/u;
const WORD = /[\p{sc=Han}\p{sc=Katakana}]{2}|(?:(?![\p{sc=Han}\p{sc=Katakana}\p{sc=Hiragana}])\p{L}){6,}/gu;
const SPEECH = /["“”«»「」]|^[‘'—–-]/;
/** A long chapter is sampled. */
const MOST_PASSAGES = 300;
const MOST_SENTENCES = 6;
const MOST_KEPT = 1000;

export function sentencesOf(passages: readonly Passage[]): string[] {
  return passages
    .flatMap(({ text }) => collapseSpaces(text.replaceAll(HIDDEN, '')).split(SENTENCE_END))
    .filter((sentence) => /\p{L}/u.test(sentence));
}

/** The names most used in these places, as they are first spelt there. */
export function namesIn(book: Book, places: readonly Place[], most: number): string[] {
  const uses = new Map<number, { name: string; count: number }>();
  for (const place of places) {
    const text = book.source(place.file)?.index.text ?? '';
    for (const { from, to, entries } of book.mentionsIn(place.file, place)) {
      const use = uses.get(entries[0] ?? -1) ?? { name: collapseSpaces(text.slice(from, to)), count: 0 };
      uses.set(entries[0] ?? -1, use);
      use.count++;
    }
  }
  return [...uses.values()]
    .sort((a, b) => b.count - a.count)
    .slice(0, most)
    .map(({ name }) => name);
}

/** A sentence, and its place among those of its chapter. */
interface Sentence {
  text: string;
  at: number;
}

/** By the hash of the words and names. Every request asks again for chapters that have not changed. */
const extracts = new Map<string, Sentence[]>();

/** The most telling sentences, the best first. */
export function extractOf(passages: readonly Passage[], names: readonly string[]): readonly Sentence[] {
  const key = fingerprint([...names, ...passages.map(({ text }) => text)].join('\n'));
  const extract = extracts.get(key) ?? bestSentences(passages, names);
  if (extracts.size >= MOST_KEPT) extracts.clear();
  extracts.set(key, extract);
  return extract;
}

function bestSentences(passages: readonly Passage[], names: readonly string[]): Sentence[] {
  const step = Math.ceil(passages.length / MOST_PASSAGES);
  const sentences = sentencesOf(passages.filter((_, at) => at % step === 0));
  const words = sentences.map((sentence) => new Set(sentence.toLowerCase().match(WORD)));
  const counts = new Map<string, number>();
  for (const word of words.flatMap((own) => [...own])) counts.set(word, (counts.get(word) ?? 0) + 1);

  const worthOf = (text: string, at: number): number => {
    const own = [...(words[at] ?? [])];
    const topical =
      own.reduce((sum, word) => sum + Math.log(counts.get(word) ?? 1), 0) / Math.sqrt(own.length + 4);
    const named = Math.min(2, names.filter((name) => text.includes(name)).length);
    const framing = Number(at === 0 || at === sentences.length - 1) / 2;
    return (
      (1 + topical + 1.5 * named + framing) * (SPEECH.test(text) ? 0.4 : 1) * (text.length > 260 ? 0.4 : 1)
    );
  };
  return sentences
    .map((text, at) => ({ text, at, worth: worthOf(text, at) }))
    .sort((a, b) => b.worth - a.worth)
    .slice(0, MOST_SENTENCES);
}
