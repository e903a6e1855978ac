// The capitalised words of a draft, and what stands around each.
import { ENGLISH } from '../../archivist/words/english';
import { wordSet } from '../../names';
import { onceEach, type Paragraph } from '../reading/paragraphs';
import { isOrdinary } from '../reading/sentences';

interface Capitalised {
  word: string;
  from: number;
  to: number;
  /** It would have a capital even if it were no name. */
  opens: boolean;
}

export type Use = Capitalised & { paragraph: Paragraph };

const CAPITALISED =
  /(?<![\p{L}\p{M}\p{N}]|\p{L}['’])\p{Lu}\p{M}*\p{Ll}[\p{L}\p{M}]+(?![\p{L}\p{M}\p{N}]|['’]t\b)/gu;
const MID_SENTENCE = /(?:[\p{L}\p{M},;]|\b(?:Mrs?|Ms|Dr|St)\.)[\s*_[]+$/u;
const FOREIGN = wordSet(
  'de la le les des du et au aux est une avec dans der und das ist nicht el los las il della',
);

export const isTitle = (word: string): boolean => ENGLISH.titles.has(word.toLowerCase());

export const capitalisedIn = onceEach(({ text }): Capitalised[] =>
  [...text.matchAll(CAPITALISED)]
    .filter(([word]) => !ENGLISH.stopWords.has(word.toLowerCase()))
    .map(({ 0: word, index: from }) => ({
      word: word.normalize('NFC'),
      from,
      to: from + word.length,
      opens: !MID_SENTENCE.test(text.slice(Math.max(0, from - 8), from)),
    })),
);

export function around({ paragraph, from, to }: Use, reach = 30): [lead: string, trail: string] {
  const { text } = paragraph.reading;
  return [text.slice(Math.max(0, from - reach), from), text.slice(to, to + reach)];
}

/** The capitalised words straight before and after a use, titles and dates aside. */
export function neighboursOf({ paragraph, from, to }: Use): Capitalised[] {
  const { reading } = paragraph;
  const isSpace = (at: number) => /\s/.test(reading.text.charAt(at));
  return capitalisedIn(reading)
    .filter((each) => (each.to === from - 1 && isSpace(each.to)) || (each.from === to + 1 && isSpace(to)))
    .filter(({ word }) => !isTitle(word) && !ENGLISH.conventional.has(word.toLowerCase()));
}

/** The title before a use, or "the" for any article. */
export function handleOf(use: Use): string | undefined {
  const word = /(\p{L}+)\.?\s$/u.exec(around(use)[0])?.[1] ?? '';
  if (/^(?:the|an?)$/i.test(word)) return 'the';
  return /^\p{Lu}/u.test(word) && (isTitle(word) || word === 'St') ? word : undefined;
}

/** In a French phrase "Moscou" is spelt as it should be, and a letter in old or wild spelling has no rules. */
export function isAmidStrangeWords(use: Use): boolean {
  const words = around(use, 200).flatMap((text) => text.match(/(?<=\s)\p{Ll}{4,}(?=[\s,.])/gu) ?? []);
  if (words.filter((word) => !isOrdinary(word)).length >= Math.max(4, words.length / 5)) return true;
  const [lead, trail] = around(use);
  const phrase = lead.replace(/.*[.!?"“”]/s, '') + use.word + trail.replace(/[.!?"“”].*/s, '');
  const foreign = (phrase.match(/(?<=\P{L})\p{L}+(?=\P{L})/gu) ?? []).filter((word) => FOREIGN.has(word));
  // One "de" before a capital may belong to a name.
  return foreign.length > (/\bde \p{Lu}/u.test(phrase) ? 1 : 0);
}
