import { capitalise } from '../names';
import { cuesAround, type Cue } from './cues';
import type { Work } from './pace';
import { isAbbreviation, type Token } from './tokens';
import { traitsAround, type Trait } from './traits';
import type { Language } from './words/language';

/** A run of capitalised words that may be a name. Whether it is one depends on the whole book. */
export interface Sighting {
  /** Its words with single spaces, shouting undone. */
  text: string;
  /** Which passage of the stretch, and where in it. */
  passage: number;
  from: number;
  to: number;
  /** Its first word opens a sentence, and so would have a capital anyway. */
  opens: boolean;
  shouted: boolean;
  /** The passage stops at its last letter, so the writer may be in the middle of typing it. */
  unfinished: boolean;
  cues: Cue[];
  traits?: Trait[];
}

const NUMERAL = /^(?=..)X{0,3}(?:IX|IV|V?I{0,3})$/;
const MAX_WORDS = 8;

function isNamePart(token: Token | undefined, language: Language): boolean {
  if (!token || token.shape === 'lower' || language.stopWords.has(token.lower)) return false;
  // "Don't", "I-I" and "Well-well" are not names; "Jean-Luc" and "Ka'el" may be.
  if (!/['-]/.test(token.lower)) return true;
  const [head = '', tail] = token.lower.split('-');
  return (
    !/n't$|^[a-z]'[a-z]{0,2}$/.test(token.lower) && !language.stopWords.has(head) && !tail?.startsWith(head)
  );
}

/** A stop word with a capital that nothing explains, as in "Lin So". The census keeps it if it recurs. */
function isOddCapital(token: Token | undefined, language: Language): boolean {
  if (token?.shape !== 'capital' || token.opens || token.word.length < 2) return false;
  return language.id === 'en' && language.stopWords.has(token.lower) && !language.markers.has(token.lower);
}

function startsRun(tokens: readonly Token[], at: number, language: Language): boolean {
  if (isNamePart(tokens[at], language)) return true;
  return (
    isOddCapital(tokens[at], language) && follows(tokens, at + 1) && isNamePart(tokens[at + 1], language)
  );
}

const follows = (tokens: readonly Token[], at: number): boolean =>
  tokens[at]?.gap === ' ' && !tokens[at - 1]?.ending;

/** Whether the run so far can take "of X": "Sea of Glass" can, and "Anna of Cleves" is two names. */
function takesLink(tokens: readonly Token[], first: number, last: number, language: Language): boolean {
  const head = tokens[last];
  if (!head || (head.opens && first === last && !language.titles.has(head.lower))) return false;
  if (language.nouns.has(head.lower) || language.titles.has(head.lower)) return true;
  const definite = language.definite.has(tokens[first - 1]?.lower ?? '');
  return definite && language.isWord?.(head.lower) === true && !language.conventional.has(head.lower);
}

/** The next token of the run that ends at `last`, past any particle or link. */
function continuation(
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): number | undefined {
  const token = tokens[last];
  const next = tokens[last + 1];
  if (!token || next?.gap !== ' ' || last - first >= MAX_WORDS) return undefined;
  if (token.ending) {
    // "Widow's Peak" is one name, and "Anna's Uncle Tom" is two.
    const type = next.shape === 'capital' && token.ending === 'possessive' && language.nouns.get(next.lower);
    const isPerson = last > first && language.titles.has(tokens[first]?.lower ?? '');
    return type && type !== 'character' && !isPerson ? last + 1 : undefined;
  }
  if (last > first && language.stopWords.has(token.lower)) return undefined;
  if (isOddCapital(next, language)) return last === first && token.shape === 'capital' ? last + 1 : undefined;
  if (isNamePart(next, language)) {
    // "told Anna Mr. Grey had left" holds two names.
    const startsAnother = language.titles.get(next.lower)?.use === 'surname' && next.word.length > 1;
    return startsAnother && !language.titles.has(token.lower) ? undefined : last + 1;
  }
  const linked = language.links.has(next.lower) && takesLink(tokens, first, last, language);
  if (!linked && !language.particles.has(next.lower)) return undefined;
  const second = tokens[last + 2]?.lower ?? '';
  const at = language.definite.has(second) || language.particles.has(second) ? last + 3 : last + 2;
  return follows(tokens, last + 2) && follows(tokens, at) && isNamePart(tokens[at], language)
    ? at
    : undefined;
}

function spell(token: Token, text: string, isLast: boolean): string {
  const calm = token.shape === 'shouted' && !NUMERAL.test(token.word) ? capitalise(token.lower) : token.word;
  if (isLast) return calm;
  if (token.ending) return `${calm}'s `;
  if (calm.endsWith("'")) return calm;
  return text[token.to] === '.' && isAbbreviation(token.word) ? `${calm}. ` : `${calm} `;
}

export function* sightingsIn(
  text: string,
  tokens: readonly Token[],
  passage: number,
  language: Language,
): Work<Sighting[]> {
  const sightings: Sighting[] = [];
  for (let first = 0; first < tokens.length; first++) {
    const start = tokens[first];
    if (!start || start.shape === 'lower' || !startsRun(tokens, first, language)) continue;
    let last = first;
    for (
      let next: number | undefined = first;
      next !== undefined;
      next = continuation(tokens, first, last, language)
    )
      last = next;
    const run = tokens.slice(first, last + 1);
    const to = tokens[last]?.to ?? start.to;
    const cues = cuesAround(tokens, first, last, language);
    // French writes "le capitaine X", where English would capitalise the title.
    const before = tokens[first - 1];
    const title = language.id === 'fr' && start.gap === ' ' && language.titles.get(before?.lower ?? '');
    if (title) cues.push('is-character', ...(title.gender ? [title.gender] : []));
    sightings.push({
      text: run.map((token, i) => spell(token, text, i === run.length - 1)).join(''),
      passage,
      from: start.from,
      to,
      opens: start.opens,
      shouted: run.some(({ shape, word }) => shape === 'shouted' && !NUMERAL.test(word)),
      unfinished: text.length - to < 3 && text.slice(to).trim() === '',
      cues,
      traits: language.id === 'en' ? traitsAround(text, tokens, first, last) : undefined,
    });
    first = last;
    if (sightings.length % 512 === 0) yield;
  }
  return sightings;
}
