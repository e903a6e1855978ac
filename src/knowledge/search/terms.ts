// How text becomes the terms that are indexed and looked for.
import { wordSet } from '../../lore/names';

/** Scripts that put no space between words. Korean has spaces, but joins particles to its nouns. */
const UNSPACED =
  '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}ー';
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
const WRAP = new RegExp(`(?<=[${UNSPACED}])\\n(?=[${UNSPACED}])`, 'gu');
const RUN = new RegExp(`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}])+`, 'gu');

/** As in light-house, un*believ*able, Kal'dor, 1,000 and U.S.A. Not as in "we'll", which is no well. */
const INNER_MARK =
  /[-‐*](?<=[\p{L}\p{N}].)\*{0,2}(?=\p{L})|['’](?<=\p{L}.)(?!(?:[stdm]|ll|re|ve)(?!\p{L}))(?=\p{L})|,(?<=\d.)(?=\d{3}(?!\d))|\.(?<=(?<!\p{L})\p{L}.)(?=\p{L}(?!\p{L}))/gu;
/** Folding takes this character out, so it is free to stand for an inner mark. */
const JOINT = '\u2060';
const JOINED_RUN = new RegExp(`(?:(?![${UNSPACED}])[\\p{L}\\p{N}\\p{M}${JOINT}])+`, 'gu');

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

function runsOf(folded: string): string[] {
  return folded.replace(WRAP, '').match(RUN) ?? [];
}

function pairsOf(run: string): string[] {
  const characters = Array.from(run);
  return characters.slice(1).map((character, at) => `${characters[at] ?? ''}${character}`);
}

/** Each word that has marks inside it, without them. */
function joinedIn(folded: string): string[] {
  const joined = folded.replace(INNER_MARK, JOINT);
  if (!joined.includes(JOINT)) return [];
  return (joined.match(JOINED_RUN) ?? [])
    .filter((word) => word.includes(JOINT))
    .map((word) => word.replaceAll(JOINT, ''))
    .filter((word) => word.length <= LONGEST_WORD);
}

/** Words, whole and in parts; and in a script without spaces, each character and each pair of neighbours. */
export function termsOf(text: string): string[] {
  const folded = fold(text);
  const terms = joinedIn(folded);
  for (const run of runsOf(folded)) {
    if (IS_UNSPACED.test(run)) terms.push(...Array.from(run), ...pairsOf(run));
    else if (run.length <= LONGEST_WORD) terms.push(run);
  }
  return terms;
}

function soughtIn(text: string): string[] {
  return runsOf(fold(text)).flatMap((run) =>
    IS_UNSPACED.test(run) && Array.from(run).length > 1 ? pairsOf(run) : run,
  );
}

/** A text holds a phrase when its wording includes the phrase's. */
export function wordingOf(text: string): string {
  const words = runsOf(fold(text)).flatMap((run) => (IS_UNSPACED.test(run) ? Array.from(run) : run));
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
  const joined = joinedIn(fold(text.replace(QUOTED, ' ')));
  const forms = new Set([...joined, ...[...words, ...joined].flatMap(formsOf)]);
  const last = /[\p{L}\p{M}]$/u.test(text) ? loose.at(-1) : undefined;
  return {
    terms: [...terms],
    forms: [...forms].filter((form) => !terms.has(form) && !SMALL_WORDS.has(form)),
    phrases,
    unfinished: last !== undefined && last.length > 1 && terms.has(last) ? last : undefined,
  };
}

/** Forms that change the word itself, each way. */
const CHANGES: [RegExp, string][] = [
  [/(?<=kni|wi|^li)fe$|(?<=l|ar|ea|oa|thie|hoo)f$/, 'ves'],
  [/(?<=kni|wi|^li)ves$/, 'fe'],
  [/(?<=l|ar|ea|oa|thie|hoo)ves$/, 'f'],
  [/(?<=^.)ie$/, 'ying'],
  [/(?<=^.)ying$/, 'ie'],
  [/man$/, 'men'],
  [/men$/, 'man'],
  [/child$/, 'children'],
  [/children$/, 'child'],
  [/^(f|t|g)oo(t|th|se)$/, '$1ee$2'],
  [/^(f|t|g)ee(t|th|se)$/, '$1oo$2'],
];

/** Guesses freely, since a form that is no word matches nothing. */
function formsOf(word: string): string[] {
  if (!/^[a-z]{3,}$/.test(word)) return [];
  const bare = word.replace(/(?<=[a-z]{3})(?:ed|ing)$/, '');
  const stems =
    bare === word
      ? [
          word,
          word.replace(/(?<=[a-z]{2}[^s])s$/, ''),
          word.replace(/(?<=[sxzho])es$/, ''),
          word.replace(/ies$/, 'y'),
        ]
      : [bare, `${bare}e`, bare.replace(/(.)\1$/, '$1'), bare.replace(/i$/, 'y')];
  return [...new Set(stems)].flatMap((stem) => {
    // One syllable always doubles its last letter (hopped), and more may or may not (admitted, opened).
    const doubled = /(?:[^aeiou]|qu)[aeiou][^aeiouwxy]$/.test(stem) ? [stem + stem.slice(-1)] : [];
    const isShort = doubled.length > 0 && /^[^aeiou]*[aeiou].$/.test(stem);
    const roots = isShort ? doubled : [...doubled, stem.replace(/(?<!e)e$/, ''), stem.replace(/e$/, '')];
    const plural = /[sxzho]$/.test(stem) ? `${stem}es` : `${stem}s`;
    const ofY = /[^aeiou]y$/.test(stem) ? [`${stem.slice(0, -1)}ies`, `${stem.slice(0, -1)}ied`] : [];
    const changed = CHANGES.map(([ending, other]) => stem.replace(ending, other));
    return [
      stem,
      plural,
      `${stem}s`,
      ...roots.flatMap((root) => [`${root}ed`, `${root}ing`]),
      ...ofY,
      ...changed,
    ];
  });
}
