// A paragraph as sentences whose shape a pattern can match: "Elena’s eyes shone." is "@ 's eyes shone . ".
import { textOf } from '../../../markdown/lines';
import type { Range } from '../../../markdown/splices';
import { isEnglishWord, isRareEnglish } from '../../archivist/words/dictionary';
import { ENGLISH } from '../../archivist/words/english';
import type { Title } from '../../archivist/words/language';
import { collapseSpaces } from '../../names';

/** A name in a paragraph. */
export interface Naming extends Range {
  /** Its entry's position, if it is one person's and no other's. */
  person?: number;
  isThing: boolean;
}

export interface Word extends Range {
  /** In lower case. A character of the lore is `@`, any other person's name `#`, and a place or thing `%`. */
  shape: string;
  person?: number;
  /** The words of a name that no entry has. */
  stranger?: string;
  /** The title before a name. */
  title?: Title;
}

/** A sentence, or the part of one that lies wholly inside or outside quotation marks. */
export interface Sentence extends Range {
  words: Word[];
  /** Each word's shape, with a space after it. */
  shape: string;
  /** It is said or thought by someone, who may be wrong or speak of the past. */
  isSpoken: boolean;
}

const TOKEN =
  /(?<=[\p{L}\p{M}\p{N}][*_\]]{0,3})['’]s(?!\p{L})|[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:(?:-|['’](?![sS](?!\p{L})))[\p{L}\p{N}][\p{L}\p{M}\p{N}]*)*|--+|\.\.\.|[^\s*_~\\[\]\uFFFC]/gu;
const ITALICS = /(?<![*_\p{L}])([*_])(?=[^\s*_])[^*_]{16,}\1(?![*_\p{L}])/gu;
const STOP = /^[.!?…]$/;
const SHORT_TITLE = /^(?:mrs?|ms|dr|st|prof|capt|col|lt|sgt|rev|mme|mlle|[b-hj-z])$/;
const isName = ({ shape }: Word) => shape === '@' || shape === '#';
export const isOrdinary = (word: string): boolean =>
  word.split(/[-'’]/).every((part) => part.length < 3 || isEnglishWord(part) || isRareEnglish(part));

function shapeOf(token: string): string {
  if (/^(?:--+|[–—])$/.test(token)) return '—';
  if (/^[@#%]$/.test(token)) return '/';
  return token === '...' ? '…' : token.toLowerCase().replace(/[’‘]/g, "'");
}

function wordsOf(text: string, namings: readonly Naming[]): Word[] {
  const words: Word[] = [];
  let next = 0;
  for (const { 0: token, index: from } of text.matchAll(TOKEN)) {
    const to = from + token.length;
    const last = words.at(-1);
    if (last && from < last.to) continue;
    while ((namings[next]?.from ?? Infinity) < from) next++;
    const naming = namings[next];
    if (naming?.from === from && naming.to >= to) {
      const shape = naming.isThing ? '%' : naming.person === undefined ? '#' : '@';
      words.push({ from, to: naming.to, shape, person: naming.person });
    } else if (token === '.' && last && SHORT_TITLE.test(last.shape)) last.to = to;
    else if (/^['’]$/.test(token) && last?.to === from && isOwner(last, text))
      words.push({ from, to, shape: "'s" });
    else words.push({ from, to, shape: shapeOf(token) });
  }
  return words;
}

/** "Marcus’ eyes" and "the twins’ hair". */
function isOwner({ to }: Word, text: string): boolean {
  return /^[sxz].\s\p{Ll}/u.test(text.slice(to - 1, to + 3));
}

/** Joins titles and runs of capitalised words into one name. "Elena Marsh" is not the lore's Elena. */
function joinNames(words: readonly Word[], text: string): Word[] {
  const joined: Word[] = [];
  for (const word of words) {
    const last = joined.at(-1);
    const isCapital = /^\p{Lu}\p{M}*\p{Ll}/u.test(text.slice(word.from, word.from + 3));
    const opens = !last || /^[.!?…:—(]$/.test(last.shape);
    const isCommon =
      ENGLISH.stopWords.has(word.shape) ||
      ENGLISH.conventional.has(word.shape) ||
      ENGLISH.titles.has(word.shape);
    const isStranger =
      isCapital && /^\p{L}/u.test(word.shape) && !isCommon && !(opens && isOrdinary(word.shape));
    const own = isStranger ? { ...word, shape: '#', stranger: '' } : word;
    const title = last && /\p{Lu}/u.test(text.charAt(last.from)) ? ENGLISH.titles.get(last.shape) : undefined;
    if (!last || !isName(own) || !(title ?? isName(last))) joined.push(own);
    else if (title) joined[joined.length - 1] = { ...own, from: last.from, title };
    else if (last.shape === '@' && own.shape === '@' && last.person !== own.person) joined.push(own);
    else if (last.shape === '@' && own.shape === '@') last.to = own.to;
    else
      joined[joined.length - 1] = {
        from: last.from,
        to: own.to,
        shape: '#',
        title: last.title,
        stranger: '',
      };
  }
  return joined.map((word) =>
    word.stranger === undefined
      ? word
      : { ...word, stranger: collapseSpaces(textOf(text, word)).normalize('NFC') },
  );
}

/** Follows quotation marks through a paragraph. Only the outermost pair counts. */
class Speech {
  private closer: RegExp | undefined;

  constructor(private readonly text: string) {}

  get isOpen(): boolean {
    return this.closer !== undefined;
  }

  /** Whether the word opens or closes a speech. */
  turnsAt({ from, to, shape }: Word): boolean {
    if (!/^["“”'«»]$/.test(shape)) return false;
    const [mark, before, after] = [this.text.charAt(from), this.text.charAt(from - 1), this.text.slice(to)];
    if (this.closer) {
      const isElision = shape === "'" && (/^\p{L}/u.test(after) || this.text.slice(from - 2, from) === 'in');
      if (!this.closer.test(mark) || isElision) return false;
      this.closer = undefined;
    } else if (/["“]/.test(mark)) this.closer = /["”]/;
    else if (mark === '«') this.closer = /»/;
    else if (/['‘]/.test(mark) && !/[\p{L}\p{N}]/u.test(before) && !/^(?:t(?:is|was)|em|til)\b/i.test(after))
      this.closer = /['’]/;
    else return false;
    return true;
  }
}

export function sentencesOf(text: string, namings: readonly Naming[]): Sentence[] {
  const sentences: Sentence[] = [];
  const speech = new Speech(text);
  const thoughts = [...text.matchAll(ITALICS)].map(
    ({ 0: span, index }) => [index, index + span.length] as const,
  );
  const opensWithDash = /^[—–]/.test(text);
  let pending: Word[] = [];
  let isSpoken = false;
  const finish = () => {
    const words = joinNames(pending, text);
    const [first, last] = [words[0], words.at(-1)];
    if (first && last)
      sentences.push({ from: first.from, to: last.to, words, shape: shapeOfAll(words), isSpoken });
    pending = [];
  };
  for (const word of wordsOf(text, namings)) {
    if (speech.turnsAt(word)) {
      finish();
      continue;
    }
    const spoken =
      speech.isOpen || opensWithDash || thoughts.some(([from, to]) => from < word.from && word.from < to);
    const startsAnew =
      STOP.test(pending.at(-1)?.shape ?? '') && /[\p{Lu}\p{N}]/u.test(text.charAt(word.from));
    if (startsAnew || spoken !== isSpoken) finish();
    isSpoken = spoken;
    pending.push(word);
  }
  finish();
  return sentences;
}

export function shapeOfAll(words: readonly Word[]): string {
  return words.map(({ shape }) => `${shape} `).join('');
}

export const wordCount = (shape: string): number => shape.split(' ').length - 1;

/** Part of a pattern: any one of the words, which are separated by white space. `_` joins those of a phrase. */
export function anyOf(words: string): string {
  return `(?:${words.trim().split(/\s+/).join('|').replaceAll('_', ' ')})`;
}

/** Matches a shape that holds one of the words. */
export function holding(words: string): RegExp {
  return new RegExp(`(?<![^ ])${anyOf(words)} `);
}
