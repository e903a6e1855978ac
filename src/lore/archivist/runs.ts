import type { Token } from './tokens';
import { CIVIC } from './words/english-stock';
import type { Language } from './words/language';

export const NUMERAL = /^(?=..)X{0,3}(?:IX|IV|V?I{0,3})$/;
const REGNAL =
  /^(?:First|Second|Third|Fourth|Fifth|Sixth|Seventh|Eighth|Ninth|Tenth|Eleventh|Twelfth|\p{L}+teenth|Great|Elder|Younger)$/u;
const ADDRESS = /^(?:street|avenue|lane|square|county)$/;
const NATURAL_FEATURE = /^(?:river|mountains|islands|ocean)$/;
const CONJUNCTION = /^(?:but|that|when|while|though|because|if)$/;
const PARTNERS = /^(?:Co|Company|Sons?|Brothers|Bros)$/;
/** After one of these, "I" is not the subject of a clause. */
const AFTER_NUMERAL = /^(?:of|to|in|at|on|by|for|with|from|is|has|who|whose)$/;
const ORDINAL = /^\d+(?:st|nd|rd|th|d)$/;
const NUMBERED_WAY = /^(?:Street|Avenue)$/;
/** With a capital or without, these only tell of the name after "of". */
const RELATION =
  /^(?:vicinity|neighbou?rhood|environs|inhabitants?|natives?|care|author|history|life|death|name|memory|description|account|coast)$/;
const MAX_WORDS = 8;

function isNamePart(token: Token | undefined, language: Language): boolean {
  if (!token || token.shape === 'lower' || language.stopWords.has(token.lower)) return false;
  // "Don't", "I-I" and "Well-well" are not names; "Jean-Luc" and "Ka'el" may be.
  if (!/['-]/.test(token.lower)) return true;
  const [head = '', tail] = token.lower.split('-');
  return (
    !/n't$|^[a-z]'[a-z]{0,2}$|'(?:lt|rt|st|dst|er|em|you|ye)$/.test(token.lower) &&
    !language.stopWords.has(head) &&
    !tail?.startsWith(head)
  );
}

/** A stop word with a capital that nothing explains, as in "Lin So". The census keeps it if it recurs. */
function isOddCapital(token: Token | undefined, language: Language): boolean {
  if (token?.shape !== 'capital' || token.opens || token.word.length < 2) return false;
  return language.id === 'en' && language.stopWords.has(token.lower) && !language.markers.has(token.lower);
}

function startsRun(tokens: readonly Token[], at: number, language: Language): boolean {
  if (tokens[at]?.lower === 'chief' && tokens[at - 1]?.lower === 'in') return false;
  if (NUMERAL.test(tokens[at]?.word ?? '')) return false;
  if (isNamePart(tokens[at], language)) return true;
  return (
    isOddCapital(tokens[at], language) && follows(tokens, at + 1) && isNamePart(tokens[at + 1], language)
  );
}

const follows = (tokens: readonly Token[], at: number): boolean =>
  tokens[at]?.gap === ' ' && !tokens[at - 1]?.ending;

/** Whether more of a name comes after token `at`. */
const leadsOn = (tokens: readonly Token[], at: number, language: Language): boolean =>
  follows(tokens, at + 1) &&
  (isNamePart(tokens[at + 1], language) ||
    (tokens[at + 1]?.lower === 'of' && isNamePart(tokens[at + 2], language)));

/** Whether the run so far can take "of X": "Sea of Glass" can, and "Anna of Cleves" is two names. */
function takesLink(tokens: readonly Token[], first: number, last: number, language: Language): boolean {
  const head = tokens[last];
  if (!head || (head.opens && first === last && !language.titles.has(head.lower))) return false;
  if (RELATION.test(head.lower)) return false;
  if (language.nouns.has(head.lower) || language.titles.has(head.lower)) return true;
  const definite = language.definite.has(tokens[first - 1]?.lower ?? '');
  return definite && language.isWord?.(head.lower) === true && !language.conventional.has(head.lower);
}

/** In "At Ymbrel Anna waited", the verb would have no subject if the two words were one name. */
function isFrontedPlace(tokens: readonly Token[], at: number, language: Language): boolean {
  const before = tokens[at - 1];
  const place = tokens[at];
  const person = tokens[at + 1];
  const verb = tokens[at + 2];
  if (!before || !/^(?:in|at|from|near)$/.test(before.lower) || !place || !person || verb?.gap !== ' ')
    return false;
  if (!before.opens && !CONJUNCTION.test(tokens[at - 2]?.lower ?? '')) return false;
  if (
    language.isWord?.(place.lower) !== false ||
    place.lower.length < 4 ||
    person.ending ||
    language.nouns.has(person.lower)
  )
    return false;
  return (
    !/^(?:came|went|lived)$/.test(verb.lower) &&
    (language.personVerbs.has(verb.lower) || /^had$|ed$/.test(verb.lower))
  );
}

/** "the Thieves' Guild" */
function isPluralOwner(token: Token, next: Token, language: Language): boolean {
  if (!token.lower.endsWith('s') || next.shape !== 'capital' || !/^ ?['’] $/.test(next.gap)) return false;
  return CIVIC.has(next.lower) || (language.nouns.get(next.lower) ?? 'character') !== 'character';
}

/** Whether token `at` is the numeral of "King Orm I" or "served Orm I in the war". */
function isFirstOfName(tokens: readonly Token[], at: number): boolean {
  const name = tokens[at - 1];
  const numeral = tokens[at];
  const next = tokens[at + 1];
  if (numeral?.word !== 'I' || name?.opens || numeral.ending === 'contraction') return false;
  return !next || /^[.;]/.test(next.gap) || (next.gap === ' ' && AFTER_NUMERAL.test(next.lower));
}

/** The last token of "Orm and Co.", "Orm the Second", "Tanner street" or "the Vashti mountains". */
function englishEnding(
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): number | undefined {
  const token = tokens[last];
  const next = tokens[last + 1];
  const second = tokens[last + 2];
  if (token?.shape !== 'capital') return undefined;
  if (isFirstOfName(tokens, last + 1)) return last + 1;
  if (next?.shape !== 'lower') return undefined;
  if (ORDINAL.test(next.lower))
    return second?.gap === ' ' && NUMBERED_WAY.test(second.word) ? last + 2 : undefined;
  if (next.lower === 'and') return second?.gap === ' ' && PARTNERS.test(second.word) ? last + 2 : undefined;
  if (next.lower === 'the')
    return second?.gap === ' ' && REGNAL.test(second.word) && !language.conventional.has(token.lower)
      ? last + 2
      : undefined;
  const pattern = tokens[first - 1]?.lower === 'the' ? NATURAL_FEATURE : ADDRESS;
  const isPlain = token.opens || language.conventional.has(token.lower) || tokens[first - 1]?.lower === 'a';
  return pattern.test(next.lower) && !isPlain ? last + 1 : undefined;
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
  if (!token || !next || last - first >= MAX_WORDS) return undefined;
  if (next.gap !== ' ') return isPluralOwner(token, next, language) ? last + 1 : undefined;
  if (token.ending) {
    // "Widow's Peak" is one name, and "Anna's Uncle Tom" is two.
    const type = next.shape === 'capital' && token.ending === 'possessive' && language.nouns.get(next.lower);
    const isPerson = last > first && language.titles.has(tokens[first]?.lower ?? '');
    return type && type !== 'character' && !isPerson ? last + 1 : undefined;
  }
  if (last > first && language.stopWords.has(token.lower)) return undefined;
  if (isOddCapital(next, language)) return last === first && token.shape === 'capital' ? last + 1 : undefined;
  if (isNamePart(next, language)) {
    // A line in capitals ends where the small letters start.
    if (last > first && token.shape === 'shouted' && next.shape === 'capital' && !NUMERAL.test(token.word))
      return undefined;
    if (last === first && isFrontedPlace(tokens, first, language)) return undefined;
    // "told Anna Mr. Grey had left" holds two names.
    const title = language.titles.get(next.lower);
    const startsAnother =
      title?.use === 'surname'
        ? next.word.length > 1
        : title !== undefined &&
          language.isWord?.(token.lower) === false &&
          !language.conventional.has(token.lower) &&
          token.lower.length > 3 &&
          leadsOn(tokens, last + 1, language);
    return startsAnother && !language.titles.has(token.lower) ? undefined : last + 1;
  }
  if (language.id === 'en') {
    const end = englishEnding(tokens, first, last, language);
    if (end !== undefined) return end;
  }
  const linked = language.links.has(next.lower) && takesLink(tokens, first, last, language);
  if (!linked && !language.particles.has(next.lower)) return undefined;
  const second = tokens[last + 2]?.lower ?? '';
  const at = language.definite.has(second) || language.particles.has(second) ? last + 3 : last + 2;
  return follows(tokens, last + 2) && follows(tokens, at) && isNamePart(tokens[at], language)
    ? at
    : undefined;
}

/** The first token of an English name whose first capital is at `at`: "de Orm" and "57th Street" start earlier. */
export function startOfName(tokens: readonly Token[], at: number, language: Language): number {
  const before = tokens[at - 2];
  const lead = tokens[at - 1];
  const token = tokens[at];
  if (language.id !== 'en' || lead?.shape !== 'lower' || token?.gap !== ' ') return at;
  if (NUMBERED_WAY.test(token.word) && ORDINAL.test(lead.lower)) return at - 1;
  if (!/^(?:de|du|von)$/.test(lead.lower) || before?.shape !== 'lower' || language.isWord?.(token.lower))
    return at;
  if (before.lower === 'the') return at;
  return language.stopWords.has(before.lower) || language.speechVerbs.has(before.lower) ? at - 1 : at;
}

/** The last token of the run of capitalised words that starts at `first`, if one does. */
export function runFrom(tokens: readonly Token[], first: number, language: Language): number | undefined {
  if (!startsRun(tokens, first, language)) return undefined;
  let last = first;
  for (
    let next: number | undefined = first;
    next !== undefined;
    next = continuation(tokens, first, last, language)
  )
    last = next;
  return last;
}
