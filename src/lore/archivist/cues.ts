import type { EntryType } from '../entry';
import type { Token } from './tokens';
import type { Gender, Language } from './words/language';

/** What the words around one use of a name say about it. */
export type Cue =
  | 'speaks'
  | 'acts'
  | 'addressed'
  | 'owns'
  /** It stands before a verb, as any noun may. */
  | 'subject'
  /** It stands before a noun, as an adjective does. */
  | 'modifier'
  | 'located'
  | 'definite'
  | 'indefinite'
  /** Both `definite` and `modifier`. */
  | 'lends-article'
  /** A noun beside it says what it is: "the city of X", "X, a plain of glass". */
  | `is-${EntryType}`
  | Gender;

const AUXILIARY =
  /^(?:was|is|had|has|would|will|could|did|does|must|might|should|never|lay|stood|rose|fell|and)$/;
const ATTENTION =
  /^(?:look|glanc|star[ei]|smil|laugh|gaz|nodd|grinn|wink|point|shout|frown|glar|angr|believ|trust|interest|confide|love|faith|arm)/;
const NAMING = /^(?:named|called|nommée?|appelée?)$/;
const OF = /^(?:of|de|d')$/;
const PLACE_OF =
  /^(?:city|town|village|land|kingdom|realm|island|isle|county|province|state|parish|port|planet|valley|streets|walls|gates|outskirts|north|south|east|west|coast|shores?|banks|borders?|ville|royaume|village|cité|île|province|rives?|rues)$/;

/** The words beside a name, as far as the first punctuation. */
function wordsBefore(tokens: readonly Token[], at: number, count: number): string[] {
  const words: string[] = [];
  for (let i = at; words.length < count && tokens[i]?.gap === ' ' && i > 0; i--)
    words.push(tokens[i - 1]?.lower ?? '');
  return words;
}

/** The type of the noun phrase that starts at `at`, from its last word: "a wide plain (of glass)". */
function phraseType(tokens: readonly Token[], at: number, language: Language): EntryType | undefined {
  const opener = tokens[at]?.lower ?? '';
  if (!/^(?:an?|the|his|her|my|their|our|une?|le|la)$/.test(opener)) return undefined;
  let type: EntryType | undefined;
  for (let i = at + 1; i <= at + 4; i++) {
    const token = tokens[i];
    if (token?.gap !== ' ' || language.stopWords.has(token.lower)) return type;
    if (token.shape !== 'lower' || token.ending) return undefined;
    // "In X, the king slept" has a verb where an apposition would end.
    if (type && !language.nouns.has(token.lower)) return undefined;
    type = token.lower === 'one' ? undefined : language.nouns.get(token.lower);
  }
  return undefined;
}

function cuesBefore(tokens: readonly Token[], first: number, language: Language, owns: boolean): Cue[] {
  const cues: Cue[] = [];
  let words = wordsBefore(tokens, first, 4);
  const definite = language.definite.has(words[0] ?? '');
  if (definite) {
    cues.push('definite');
    words = words.slice(1);
  } else if (language.indefinite.has(words[0] ?? '')) cues.push('indefinite');
  const [near = '', far = '', farther = ''] = words;
  if (owns) return cues;
  if (language.speechVerbs.has(near) && near !== 'thought' && !language.pronouns.has(far))
    cues.push('speaks');
  else if (language.beforePerson.has(near)) cues.push('acts');
  else if (language.beforePlace.has(near))
    cues.push(ATTENTION.test(far) || ATTENTION.test(farther) ? 'acts' : 'located');
  else if (language.directions.has(near) && language.motionVerbs.has(far)) cues.push('located');
  else if (language.directions.has(near) && language.speechVerbs.has(far)) cues.push('acts');
  if (OF.test(near) && PLACE_OF.test(far)) cues.push('is-place');
  else if (OF.test(near) && language.titles.get(far)?.use === 'rank' && !/ther$|^m[ai]st/.test(far))
    cues.push('located');
  const noun = language.nouns.get(NAMING.test(near) ? far : definite ? '' : near);
  const introduced = NAMING.test(near) || noun === 'character' || language.definite.has(far);
  if (noun && introduced && near !== 'one') cues.push(`is-${noun}`);
  return cues;
}

function cuesAfter(tokens: readonly Token[], last: number, language: Language, governed: boolean): Cue[] {
  const next = tokens[last + 1];
  if (!next) return [];
  if (next.gap === ', ' || (next.gap === ' ' && /^(?:was|is|était|est)$/.test(next.lower))) {
    const type = phraseType(tokens, next.gap === ' ' ? last + 2 : last + 1, language);
    if (type && (!governed || type === 'place')) return [`is-${type}`];
  }
  if (next.gap !== ' ')
    return next.gap === ', ' && /^whom?$/.test(next.lower) && !governed
      ? ['acts']
      : next.gap === ', ' && next.lower === 'where'
        ? ['located']
        : [];
  if (language.speechVerbs.has(next.lower))
    return governed ? [] : [next.lower === 'began' || next.lower === 'continued' ? 'subject' : 'speaks'];
  if (language.personVerbs.has(next.lower)) return governed ? [] : ['acts'];
  if (AUXILIARY.test(next.lower) || next.lower.endsWith('ed')) return governed ? [] : ['subject'];
  return next.shape === 'lower' && !language.stopWords.has(next.lower) ? ['modifier'] : [];
}

/** The first pronoun after a subject, when no other name comes between. */
function genderAfter(tokens: readonly Token[], last: number, language: Language): Gender | undefined {
  for (let i = last + 1; i < last + 12; i++) {
    const token = tokens[i];
    if (!token || /["“”]/.test(token.gap)) return undefined;
    const gender = language.pronouns.get(token.lower);
    if (gender) return gender;
    if (token.shape !== 'lower') return undefined;
  }
  return undefined;
}

/** The cues around the name that runs from token `first` to token `last`. */
export function cuesAround(tokens: readonly Token[], first: number, last: number, language: Language): Cue[] {
  const owns = tokens[last]?.ending === 'possessive';
  const cues = cuesBefore(tokens, first, language, owns);
  if (owns) return [...cues, 'owns'];
  // In "the king of X said", the verb is not X's.
  const governor = wordsBefore(tokens, first, 2)[cues.includes('definite') ? 1 : 0] ?? '';
  const governed =
    language.links.has(governor) || language.beforePlace.has(governor) || language.directions.has(governor);
  cues.push(...cuesAfter(tokens, last, language, governed));
  if (cues.includes('definite') && cues.includes('modifier')) cues.push('lends-article');
  const closing = tokens[last + 1]?.gap ?? '."';
  if (tokens[first]?.gap === ', ' && /^[,.?!]["”’']/.test(closing)) cues.push('addressed');
  const isSubject = cues.includes('speaks') || cues.includes('acts') || cues.includes('subject');
  const gender = isSubject ? genderAfter(tokens, last, language) : undefined;
  if (gender) cues.push(gender);
  return cues;
}
