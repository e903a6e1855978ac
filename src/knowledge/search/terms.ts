// How text becomes the terms that are indexed and looked for.
import { wordSet } from '../../lore/names';

/** Scripts that put no space between words. Korean has spaces, but joins particles to its nouns. */
const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ー';
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
const WRAP = new RegExp(`(?<=[${UNSPACED}])\\n(?=[${UNSPACED}])`, 'gu');
const RUN = new RegExp(`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');

/** Accents, Hebrew and Arabic vowel points, and characters that take no room. */
const IGNORED = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u064b-\u0652]|[\u00ad\u0640\u2060\ufeff]|[\u200b-\u200f]/g;
const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** No word is longer. What is, such as a picture pasted as text, is left out. */
const LONGEST_WORD = 64;

const SMALL_WORDS = wordSet(
  'a about an and are as at be but by d did do does for from had has have he her him his how i in is it its ll me ' +
    'my of on or re s she so t that the their them they this to ve was we were what when where which who why with you',
);

export const isSmallWord = (term: string): boolean => SMALL_WORDS.has(term);

/** The form in which text is compared: no letter case, accents or width. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(IGNORED, '')
    .replace(/[ßæœøłđıς]/g, (letter) => LETTERS[letter] ?? letter)
    .normalize('NFC');
}

function runsOf(text: string): string[] {
  return fold(text).replace(WRAP, '').match(RUN) ?? [];
}

function pairsOf(run: string): string[] {
  const characters = Array.from(run);
  return characters.slice(1).map((character, at) => `${characters[at] ?? ''}${character}`);
}

/** Words; and in a script without spaces, each character and each pair of neighbours. */
export function termsOf(text: string): string[] {
  const terms: string[] = [];
  for (const run of runsOf(text)) {
    if (IS_UNSPACED.test(run)) terms.push(...Array.from(run), ...pairsOf(run));
    else if (run.length <= LONGEST_WORD) terms.push(run);
  }
  return terms;
}

function soughtIn(text: string): string[] {
  return runsOf(text).flatMap((run) =>
    IS_UNSPACED.test(run) && Array.from(run).length > 1 ? pairsOf(run) : run,
  );
}

/** A text holds a phrase when its wording includes the phrase's. */
export function wordingOf(text: string): string {
  const words = runsOf(text).flatMap((run) => (IS_UNSPACED.test(run) ? Array.from(run) : run));
  return ` ${words.join(' ')} `;
}

export interface Query {
  /** A passage needs any one of these, or of `forms`. */
  terms: string[];
  /** Other English forms of the words outside quotation marks. */
  forms: string[];
  /** A passage needs all of these. */
  phrases: { wording: string; terms: string[] }[];
  /** The last word, if the writer may not have finished typing it. */
  unfinished: string | undefined;
}

const QUOTED = /["“„«「]([^"“”„«»「」]*)["“”»」]/g;

export function parseQuery(text: string): Query {
  const phrases = [...text.matchAll(QUOTED)]
    .map(([, phrase = '']) => ({ wording: wordingOf(phrase), terms: soughtIn(phrase) }))
    .filter(({ terms }) => terms.length > 0);
  const loose = soughtIn(text.replace(QUOTED, ' '));
  const telling = loose.filter((term) => !SMALL_WORDS.has(term));
  const words = telling.length > 0 || phrases.length > 0 ? telling : loose;
  const terms = new Set([...words, ...phrases.flatMap((phrase) => phrase.terms)]);
  const last = /[\p{L}\p{M}]$/u.test(text) ? loose.at(-1) : undefined;
  return {
    terms: [...terms],
    forms: [...new Set(words.flatMap(formsOf))].filter((form) => !terms.has(form) && !SMALL_WORDS.has(form)),
    phrases,
    unfinished: last !== undefined && last.length > 1 && terms.has(last) ? last : undefined,
  };
}

/** Guesses freely, since a form that is no word matches nothing. */
function formsOf(word: string): string[] {
  if (!/^[a-z]{3,}$/.test(word)) return [];
  const bare = word.replace(/(?<=[a-z]{3})(?:ed|ing)$/, '');
  const stems =
    bare === word
      ? [
          word,
          word.replace(/(?<=[a-z]{2}[^s])s$/, ''),
          word.replace(/(?<=[sxzh])es$/, ''),
          word.replace(/ies$/, 'y'),
        ]
      : [bare, `${bare}e`, bare.replace(/(.)\1$/, '$1'), bare.replace(/i$/, 'y')];
  return [...new Set(stems)].flatMap((stem) => {
    const root =
      /[^aeiou][aeiou][^aeiouwxy]$/.test(stem) && stem.length < 5
        ? stem + stem.slice(-1)
        : stem.replace(/e$/, '');
    const plural = /[sxzh]$/.test(stem) ? `${stem}es` : `${stem}s`;
    const ofY = /[^aeiou]y$/.test(stem) ? [`${stem.slice(0, -1)}ies`, `${stem.slice(0, -1)}ied`] : [];
    return [stem, plural, `${stem}s`, `${root}ed`, `${root}ing`, ...ofY];
  });
}
