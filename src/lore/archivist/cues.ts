import type { EntryType } from '../entry';
import type { Aside } from './asides';
import type { Token } from './tokens';
import { KIN } from './words/english-nouns';
import { IRREGULAR_PAST } from './words/english-stock';
import type { Gender, Language } from './words/language';

/** What the words around one use of a name say about it. */
export type Cue =
  | 'speaks'
  | 'acts'
  | 'addressed'
  | 'owns'
  /** Not even a figure of speech says this of a thing: "X's mother", "X was a tall man". */
  | 'personal'
  /** It stands before a verb, as any noun may. */
  | 'subject'
  /** It stands before a noun, as an adjective does. */
  | 'modifier'
  | 'located'
  /** After "on" or "of", which take places more often than people. */
  | 'placed'
  | 'definite'
  | 'indefinite'
  /** Both `definite` and `modifier`. */
  | 'lends-article'
  /** A noun beside it says what it is: "the city of X", "X, a plain of glass". */
  | `is-${EntryType}`
  /** A comma and a description follow it: "X, the eldest". */
  | 'apposed'
  /** It is in a chapter's title, or among other words in capitals. */
  | 'in-title'
  /** After "called" or "named". */
  | 'named'
  /** It may owe its capital to a line of verse or an unquoted thought, after a comma. */
  | 'after-pause'
  /** It opens a speech as a call does: "X, you are late". */
  | 'hailed'
  /** It follows a bracket, a dash or a colon in mid-sentence, where most words have no capital. */
  | 'after-break'
  /** More of its sentence follows it. */
  | 'leads'
  | Aside
  | Gender;

const AUXILIARY =
  /^(?:was|is|had|has|would|will|could|did|does|must|might|should|never|lay|stood|rose|fell|goes|comes|gets|makes|stands|turns|seems|and|était|avait|eût|fut|ne|n'|se|s')$/;
const ATTENTION =
  /^(?:look|glanc|star[ei]|smil|laugh|gaz|nodd|grinn|wink|point|shout|frown|glar|angr|believ|trust|interest|confide|love|faith|arm)/;
const SUBJECT = /^(?:i|he|she|they|we|you|had|il|elle|je|er|sie|ich)$/;
const LOOSELY_PLACED = /^(?:on|upon|of|from|over|all|sur|à)$/;
const RULER =
  /^(?:king|queen|prince|princess|lords?|duke|duchess|earl|emperor|empress|governor|mayor|bishop|people|men|roi|reine|duc|gouverneur)$/;
/** Nouns that go straight before the name they describe: "the river X". */
const INTRODUCER =
  /^(?:river|planet|valley|city|town|village|ship|starship|schooner|brig|barque|steamer|yacht|frigate|sword|rue|quai|boulevard|place|mont|lac|île|fleuve|porte)$/;
const EXTENDS = /^(?:lay|lies|stretche[ds]|sprawl(?:ed|s)|loom(?:ed|s))$/;
/** What an army does "on" a place. */
const ADVANCES = /^(?:march(?:e[ds]|ing)?|converg(?:e[ds]?|ing))$/;
const APPOSES = /^(?:the|or|however|too|meanwhile|with|being|having)$/;
const VESSEL = /^(?:ship|vessel|boat|schooner|brig|yacht|steamer|frigate|starship)$/;
const PART_OF_SHIP =
  /^(?:mate|skipper|crew|decks?|cabin|bows?|stern|hull|helm|forecastle|boatswain|purser|master)$/;
const AFTER_CALL =
  /^(?:you|your|thou|thy|my|dear|darling|come|please|do|don't|will|where|what|why|how|he|she|said)$/;
const HUMAN = /^(?:man|woman|boy|girl|lad|lass|fellow|gentleman|lady)$/;
/** What only a person has done, after "had". */
const EXPERIENCED = /^(?:seen|known|heard|thought|told|forgotten|married|learned|learnt|met|spoken|written)$/;
const CHRISTENS = /^(?:called|named|known|christened|dubbed|nicknamed)$/;
const MANNER = /^.{3,}[^l]ly$|ully$|ally$/;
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

/** What the verb or preposition before a name makes of it. `near` is the closest word. */
function governorCue(words: readonly string[], language: Language): Cue | undefined {
  const near = words[0];
  if (near === undefined) return undefined;
  const far = words[1] ?? '';
  const attends = (): boolean => ATTENTION.test(far) || ATTENTION.test(words[2] ?? '');
  if (language.speechVerbs.has(near)) return near === 'thought' || SUBJECT.test(far) ? undefined : 'speaks';
  if (language.beforePerson.has(near)) return 'acts';
  if (language.beforePlace.has(near)) return attends() ? 'acts' : 'located';
  if (language.directions.has(near) && language.motionVerbs.has(far)) return 'located';
  if (/^(?:on|upon)$/.test(near) && ADVANCES.test(far)) return 'located';
  if (language.directions.has(near) && language.speechVerbs.has(far)) return 'acts';
  if (OF.test(near) && PLACE_OF.test(far)) return 'is-place';
  if (OF.test(near) && RULER.test(far)) return 'located';
  if (near === 'of' && language.nouns.get(far) === 'character') return undefined;
  return LOOSELY_PLACED.test(near) && !attends() ? 'placed' : undefined;
}

function cuesBefore(tokens: readonly Token[], first: number, language: Language, owns: boolean): Cue[] {
  const cues: Cue[] = [];
  let words = wordsBefore(tokens, first, 4);
  const definite = language.definite.has(words[0] ?? '');
  if (definite) {
    cues.push('definite');
    words = words.slice(1);
  } else if (language.indefinite.has(words[0] ?? '')) cues.push('indefinite');
  if (owns) return cues;
  const governed = governorCue(words, language);
  if (governed) cues.push(governed);
  const near = words[0];
  if (near === undefined) return cues;
  const far = words[1] ?? '';
  if (NAMING.test(near) || (/^(?:him|her|me|it)$/.test(near) && /^(?:call|calls|called|named)$/.test(far)))
    cues.push('named');
  const noun = language.nouns.get(NAMING.test(near) ? far : definite ? '' : near);
  const introduces = NAMING.test(near) || INTRODUCER.test(near) || (noun === 'character' && near !== 'one');
  if (noun && introduces) cues.push(`is-${noun}`);
  const isAboard = near === 'aboard' || near === 'board' || (near === 'of' && PART_OF_SHIP.test(far));
  if (definite && isAboard) cues.push('is-item');
  return cues;
}

function cueAfter(tokens: readonly Token[], last: number, language: Language): Cue | undefined {
  const next = tokens[last + 1];
  if (!next || (next.gap !== ' ' && next.gap !== ', ')) return undefined;
  const word = next.lower;
  if (next.gap === ', ' || /^(?:was|is|était|est)$/.test(word)) {
    const type = phraseType(tokens, next.gap === ' ' ? last + 2 : last + 1, language);
    if (type) return `is-${type}`;
  }
  if (next.gap === ', ') {
    if (/^(?:whom?|whose)$/.test(word)) return 'acts';
    return word === 'where' ? 'placed' : APPOSES.test(word) ? 'apposed' : undefined;
  }
  if (language.speechVerbs.has(word)) return word === 'began' || word === 'continued' ? 'subject' : 'speaks';
  // "Orm the Bold"
  const hasEpithet = word === 'the' && tokens[last + 2]?.shape === 'capital' && tokens[last]?.opens;
  if (hasEpithet && !language.isWord?.(tokens[last]?.lower ?? '')) return 'acts';
  if (language.personVerbs.has(word)) return 'acts';
  if (word === 'had' && [2, 3].some((step) => EXPERIENCED.test(tokens[last + step]?.lower ?? '')))
    return 'acts';
  // "Orm the miller"
  if (word === 'the' && tokens[last]?.opens && !language.isWord?.(tokens[last].lower))
    return language.nouns.get(tokens[last + 2]?.lower ?? '') === 'character' ? 'is-character' : undefined;
  // "Anna slowly rose"
  if (next.shape === 'lower' && MANNER.test(word) && !language.nouns.has(word))
    return tokens[last + 2]?.gap === ' ' ? cueAfter(tokens, last + 1, language) : undefined;
  if (AUXILIARY.test(word) || word.endsWith('ed') || IRREGULAR_PAST.has(word)) return 'subject';
  return next.shape === 'lower' && !language.stopWords.has(word) ? 'modifier' : undefined;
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

/** What speaks for a name whose capital may be due only to the punctuation before it. */
function openingCue(
  tokens: readonly Token[],
  first: number,
  last: number,
  language: Language,
): Cue | undefined {
  const gap = tokens[first]?.gap ?? '';
  if (first > 0 && /^ ?(?:\(|--|[—–:]) ?$/.test(gap)) return 'after-break';
  const next = tokens[last + 1];
  const isQuoted = /^ ["“‘']$/.test(gap) && /^[,.]?["”’']/.test(next?.gap ?? '"');
  const lead = isQuoted ? tokens.slice(Math.max(0, first - 4), first) : [];
  if (lead.some(({ lower }) => CHRISTENS.test(lower))) return 'named';
  if (!next || !/["“‘'—-] ?$/.test(gap)) return undefined;
  if (next.gap === ', ') return AFTER_CALL.test(next.lower) ? 'hailed' : undefined;
  const isTagged = [next, tokens[last + 2]].some((token) => language.speechVerbs.has(token?.lower ?? ''));
  return isTagged && /^[,!?] ?["”’']/.test(next.gap) ? 'hailed' : undefined;
}

/** The cues around the name that runs from token `first` to token `last`. */
export function cuesAround(tokens: readonly Token[], first: number, last: number, language: Language): Cue[] {
  const owns = tokens[last]?.ending === 'possessive';
  const cues = cuesBefore(tokens, first, language, owns);
  // "at St. Anne's" is a place, and "at Anne's side" is not.
  const standsAlone = tokens[last + 1]?.gap !== ' ' && /^(?:at|in)$/.test(tokens[first - 1]?.lower ?? '');
  // In "Dat's a lie" the ending is a verb.
  if (owns && tokens[first]?.opens && /^(?:an?|the|no|not|what|it|all)$/.test(tokens[last + 1]?.lower ?? ''))
    return cues;
  if (owns) {
    const owned = tokens[last + 1]?.lower ?? '';
    if (!cues.includes('definite') && KIN.has(owned)) cues.push('personal');
    return [...cues, standsAlone ? 'located' : 'owns'];
  }
  const opening = tokens[first]?.opens && openingCue(tokens, first, last, language);
  if (opening) cues.push(opening);
  // In "the king of X said", the verb is not X's.
  const governor = wordsBefore(tokens, first, 2)[cues.includes('definite') ? 1 : 0] ?? '';
  const governed =
    LOOSELY_PLACED.test(governor) || language.beforePlace.has(governor) || language.directions.has(governor);
  const after = cueAfter(tokens, last, language);
  if (after === 'modifier' && tokens[first]?.opens) cues.push('subject');
  else if (after && (!governed || after === 'modifier' || after === 'is-place')) cues.push(after);
  if (after === 'is-character' && tokens.slice(last + 2, last + 7).some(({ lower }) => HUMAN.test(lower)))
    cues.push('personal');
  if (cues.includes('definite') && (EXTENDS.test(governor) || EXTENDS.test(tokens[last + 1]?.lower ?? '')))
    cues.push('located');
  if (cues.includes('definite') && cues.includes('modifier')) cues.push('lends-article');
  // "our ship, the X"
  if (
    cues.includes('definite') &&
    tokens[first - 1]?.gap === ', ' &&
    VESSEL.test(tokens[first - 2]?.lower ?? '')
  )
    cues.push('is-item');
  const goesOn = tokens[last + 1]?.gap === ' ';
  if (goesOn && after !== 'subject' && /^[,;] $/.test(tokens[first]?.gap ?? '')) cues.push('after-pause');
  if (
    tokens[first]?.opens &&
    (goesOn ||
      (tokens[last + 1]?.gap === ', ' &&
        !/["“‘']$/.test(tokens[first].gap) &&
        (first > 0 || tokens[first].from === 0)))
  )
    cues.push('leads');
  const closing = tokens[last + 1]?.gap ?? '."';
  if (tokens[first]?.gap === ', ' && /^[,.?!] ?["”’']/.test(closing)) cues.push('addressed');
  const isSubject = cues.includes('speaks') || cues.includes('acts') || cues.includes('subject');
  const gender = isSubject ? genderAfter(tokens, last, language) : undefined;
  if (gender) cues.push(gender);
  return cues;
}
