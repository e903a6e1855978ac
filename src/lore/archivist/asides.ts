import type { Token } from './tokens';
import { GOODS, IRREGULAR_PAST, WORKS } from './words/english-stock';
import type { Language } from './words/language';

/** A use of a name for something other than its bearer, in English. */
export type Aside =
  /** One of a kind: "a fat Shetland". */
  | 'specimen'
  /** A make or sort: "her Panama hat". */
  | 'label'
  /** With an epithet, as the famous are brought in: "the immortal Ovid". */
  | 'epithet'
  /** The title of a work, or a word quoted as a word. */
  | 'cited'
  /** A word of a sentence in another language. */
  | 'foreign';

const INDEFINITE = /^(?:an?|any|every|another|such)$/;
const DETERMINER = /^(?:an?|the|this|these|those|his|her|its|my|our|their|your|some|any|no|every)$/;
const POSSESSIVE = /^(?:his|her|its|my|our|their|your|thy)$/;
const DEGREE =
  /^(?:very|quite|rather|almost|purely|truly|distinctly|thoroughly|essentially|positively|decidedly|somewhat)$/;
/** Nouns that end a phrase just before a subject: "For a moment Anna stood". */
const OCCASION =
  /^(?:moment|minute|instant|second|hour|time|while|morning|afternoon|evening|week|month|year|summer|autumn|spring|meantime|occasion|thing|reason|fact|rule|whole|contrary|case|distance|dark|darkness|silence|pause|letter|news)$/;
const FAMILIAR = /^(?:the|old|young|little|poor|dear)$/;
const NAMES = /^(?:named|called|certain|christened|dubbed|known|nicknamed|styled|spelled|spelt|name)$/;
const OBJECT = /^(?:an?|the|his|her|its|my|our|their|your|him|them|me|us|it|that|up|down|out|back)$/;
const ADVERB =
  /^(?:alone|aside|away|back|first|forth|forward|home|last|later|long|next|often|quite|rather|right|seldom|together|twice|well|enough|ahead|early|late|today|ago|used|need|ought|shall|may|will|less|least|afterwards?)$|(?:ly|ing|ed)$/;
const READS =
  /^(?:read|reads|reading|sang|sing|sings|singing|quote[ds]?|quoting|recit\w+|humm\w+|entitled|titled)$/;
const CONSUMES = /^(?:drank|drinks?|drinking|ate|eats?|eating|smoked|smoking|sipped|sipping|wore|wearing)$/;
const MEASURE = /^(?:bottles?|glass(?:es)?|cups?|pints?|casks?|flasks?|slices?|game)$/;
const CLOSING_MARK = /(?:\s(?:\p{Lu}\p{L}*|and|of|the|in)){0,6}[,.]? ?[_*"”’']/uy;
const TONGUE =
  /(?:^(?:spoken|written|translated|fluent|word) (?:in|into)| (?:speak|speaks|speaking|fluent))$/;
const EXTRACT =
  /^(?:cop(?:y|ies)|volumes?|editions?|pages?|chapters?|issues?|author|performance|overture|chorus|aria|verses?|columns?)$/;

const isVerb = (word: string, language: Language): boolean =>
  IRREGULAR_PAST.has(word) || language.speechVerbs.has(word) || language.personVerbs.has(word);

/** The word that opens the noun phrase around token `first`, past as many as three adjectives. */
function phraseOpener(tokens: readonly Token[], first: number, language: Language): string {
  for (let at = first - 1; at >= first - 4 && tokens[at + 1]?.gap === ' '; at--) {
    const token = tokens[at];
    if (!token || token.ending) break;
    const { lower } = token;
    if (/^(?:of|in|with)$/.test(lower) && at < first - 1) return lower;
    if (DETERMINER.test(lower) || INDEFINITE.test(lower)) return lower;
    const isNoun = language.nouns.has(lower) || OCCASION.test(lower) || /[^su]s$|ing$/.test(lower);
    if (token.shape !== 'lower' || isNoun || NAMES.test(lower) || isVerb(lower, language)) break;
    if (language.stopWords.has(lower) && lower !== 'very') break;
  }
  return '';
}

/** The noun that the name ending at token `last` stands before. */
function nounAfter(tokens: readonly Token[], last: number, language: Language): string | undefined {
  const next = tokens[last + 1];
  if (next?.gap !== ' ' || next.shape !== 'lower' || tokens[last]?.ending) return undefined;
  const word = next.lower;
  if (language.stopWords.has(word) || isVerb(word, language) || ADVERB.test(word) || /n't$|^\d/.test(word))
    return undefined;
  const then = tokens[last + 2];
  return then?.gap === ' ' && OBJECT.test(then.lower) && word.endsWith('s') ? undefined : word;
}

/** Whether the name is in a short span of italics, or has quotation marks to itself in mid-sentence. */
function isSetOff(text: string, from: number, to: number): boolean {
  CLOSING_MARK.lastIndex = to;
  if (!CLOSING_MARK.test(text)) return false;
  const before = text.slice(Math.max(0, from - 40), from);
  const after = text.slice(to, to + 40);
  const italic = /(?:^|[^_*\p{L}])([_*])(?: ?(?:\p{Lu}\S*|and|of|the|in|de|la)(?= ))* ?$/u.exec(before)?.[1];
  if (italic)
    return /^(?:\s(?:\p{Lu}\p{L}*|and|of|the|in))*[,.]? ?([_*])(?![_*])/u.exec(after)?.[1] === italic;
  return /\p{Ll},? ["“‘'] ?(?:The )?$/u.test(before) && /^[,.]? ?["”’'](?!\p{L})/u.test(after);
}

function isCited(
  text: string,
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): boolean {
  const definite = tokens[first - 1]?.lower === 'the';
  const start = definite ? first - 1 : first;
  const near = tokens[start - 1]?.lower ?? '';
  const far = tokens[start - 2]?.lower ?? '';
  if (NAMES.test(near) || language.nouns.has(near)) return false;
  if (/^(?:of|from)$/.test(near) && EXTRACT.test(far)) return true;
  // "read Anna a story"
  const isListener = tokens[last + 1]?.gap === ' ' && DETERMINER.test(tokens[last + 1]?.lower ?? '');
  if (READS.test(near) && !isListener && !tokens[last]?.ending && !tokens[first]?.opens) return true;
  if (WORKS.has(tokens[last]?.lower ?? '') && (definite || last > first || tokens[first - 1]?.ending))
    return true;
  // "Ovid's Fasti"
  const owner = tokens[first - 1];
  const isOwned = owner?.ending === 'possessive' && owner.shape === 'capital' && tokens[first]?.gap === ' ';
  const isPerson = language.titles.has(tokens[first]?.lower ?? '') || language.stopWords.has(near);
  if (isOwned && !isPerson && !language.nouns.has(tokens[last]?.lower ?? '')) return true;
  // A ship's name is in italics too, and has an article.
  const mayBeShip = definite && !WORKS.has(tokens[first]?.lower ?? '');
  if (mayBeShip || !isSetOff(text, tokens[first]?.from ?? 0, tokens[last]?.to ?? 0)) return false;
  return !tokens.slice(Math.max(0, start - 4), start).some(({ lower }) => NAMES.test(lower));
}

/** A word in lower case that is no English one, nor made like one. */
function isStrange(token: Token | undefined, language: Language): boolean {
  if (token?.shape !== 'lower' || language.isWord?.(token.lower) || isVerb(token.lower, language))
    return false;
  const isKnown = (word: string): boolean =>
    /['\d]/.test(word) ||
    language.stopWords.has(word) ||
    language.isWord?.(word) === true ||
    language.isRareWord?.(word) === true;
  return !token.lower.split('-').every(isKnown) && !/.{4}(?:ed|ing|ly|eth|.s)$/.test(token.lower);
}

function isForeign(
  text: string,
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): boolean {
  const follows =
    tokens[last + 1]?.gap === ' ' && !tokens[last]?.ending && isStrange(tokens[last + 1], language);
  if (tokens[first]?.opens) return follows;
  const from = tokens[first]?.from ?? 0;
  if (follows && /[_*] ?$/.test(text.slice(Math.max(0, from - 2), from))) return true;
  const precedes = tokens[first]?.gap === ' ' && isStrange(tokens[first - 1], language);
  if (precedes) return follows || isStrange(tokens[first - 2], language);
  return follows && isStrange(tokens[last + 2], language);
}

/** How the name from token `first` to token `last` is used, if not for whoever or whatever bears it. */
export function asideAround(
  text: string,
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): Aside | undefined {
  if (isCited(text, tokens, first, last, language)) return 'cited';
  if (isForeign(text, tokens, first, last, language)) return 'foreign';
  const near = tokens[first - 1];
  const far = tokens[first - 2];
  if (tokens[first]?.gap === ' ' && near && !tokens[last]?.ending) {
    if (CONSUMES.test(near.lower) || (near.lower === 'of' && MEASURE.test(far?.lower ?? '')))
      return 'specimen';
    if (TONGUE.test(`${far?.lower ?? ''} ${near.lower}`)) return 'specimen';
    if (DEGREE.test(near.lower) && /(?:an|ic|ish|esque)$/.test(tokens[last]?.lower ?? '')) return 'specimen';
    // An oath: "By Thunder!"
    if (near.word === 'By' && /["“‘']/.test(near.gap) && /^[,!]/.test(tokens[last + 1]?.gap ?? '!'))
      return 'cited';
  }
  const noun = nounAfter(tokens, last, language);
  if (noun !== undefined && GOODS.has(noun)) return 'label';
  const opener = phraseOpener(tokens, first, language);
  if (opener === '') return undefined;
  if (noun !== undefined) {
    // "the Ymbrel marshes" and "an Ymbrel tailor" tell of a place.
    const singular = noun.replace(/ies$/, 'y').replace(/men$/, 'man').replace(/s$/, '');
    const type =
      language.nouns.get(noun) ?? language.nouns.get(singular) ?? language.nouns.get(noun.slice(0, -1));
    return type === 'place' || type === 'character' || type === 'faction' ? undefined : 'label';
  }
  const next = tokens[last + 1];
  const isSubject =
    next?.gap === ' ' && (isVerb(next.lower, language) || /^(?:had|would|could)$|ed$/.test(next.lower));
  const adjective = tokens[first - 1]?.lower ?? '';
  // In "a song Anna knew" the word before the name is no adjective.
  if (isSubject && adjective !== opener) return undefined;
  if (INDEFINITE.test(opener)) return 'specimen';
  // "their Protectress"
  if (POSSESSIVE.test(adjective) && first === last && language.isRareWord?.(tokens[first]?.lower ?? ''))
    return 'epithet';
  return opener === 'the' && !FAMILIAR.test(adjective) ? 'epithet' : undefined;
}
