import { namesDivision } from '../chapters';
import type { Census } from './census';
import { firstUse, type Form } from './form';
import { isAllusion } from './passing';
import { ALSO_GIVEN, FOREIGN_OPENERS, WORKS } from './words/english-stock';

const SACRED = /^(?:god|christ|jesus|excellency|majesty|highness|honou?r|lordship|ladyship)$|day$/;
const LANDMARK =
  /^(?:museum|ocean|sea|channel|isles|islands|mountains|hills|river|empire|quarter|creek|street|road|lane|hill|valley|bay|point|lake|falls|springs)$/;
const ADJECTIVE = /(?:an|ish|ese|ic|esque)$/;
const DERIVED = /...(?:ly|ing|ed|ness|tion|ment|ous|ful|less|able)$/;
const ABSTRACT = /[^s]s$|..(?:[ae]nce|ity|phy|ogy|omy|try|ure|ude|ship|hood|dom|ic|al|ive|ion)$/;
/** Spelled as a noise or a French command is: "Psht", "Ahhh", "Tra-la", "Venez". */
const CRY = /^[^aeiouy]+$|-|(.{1,3})\1\1|(?:hh|rgh|ez)$/;
const NUMERAL = /^[ivxlc]+$/;

const personCues = (form: Form): number => form.cue('speaks', 'acts', 'owns', 'addressed', 'is-character');
const described = (form: Form): number => form.cue('is-character', 'is-place', 'is-faction', 'is-item');

function isConventional(word: string, { language }: Census): boolean {
  return [word, word.replace(/e?s$/, ''), word.replace(/s$/, '')].some((form) =>
    language.conventional.has(form),
  );
}

/** "Showily", "Articled": an ordinary word with an ending that the dictionary lacks. */
function isInflected(word: string, { language }: Census): boolean {
  const stem = /^(.{4,}?)(?:ed|ly|eth|est|hood|wards?)$/.exec(word)?.[1];
  if (stem === undefined) return /....(?:ing|ness|[tx]ion|ment|ous|ful|less|able)s?$/.test(word);
  return [stem, `${stem}e`, stem.replace(/i$/, 'y')].some((plain) => language.isWord?.(plain));
}

/** A word that the dictionary lacks, at the start of a sentence, may still be rare, foreign or dialect. */
function isStrangeOpeningName(form: Form, census: Census): boolean {
  const word = form.first;
  const isRare = census.language.isRareWord?.(word) === true;
  const cues = personCues(form) + described(form);
  if (cues > 0 && (!isRare || form.cue('speaks') > 0 || cues > 1)) return true;
  if (isRare && form.cue('personal', 'acts') > 0) return true;
  if (isRare || census.isFreeWithSpelling)
    return form.cue('acts', 'subject') > 0 && form.cue('male', 'female') > 0;
  if (isInflected(word, census) || (/^\p{L}{1,2}'/u.test(word) && !/^.'\p{Lu}/u.test(form.text)))
    return false;
  const couldBeWord = DERIVED.test(word) || /[^su]s$|-/.test(word) || word.length < 4;
  if (form.cue('hailed', 'after-break') > 0 && word.length > 3 && !CRY.test(word)) return true;
  return form.cue('subject', 'apposed') > 0 || (!couldBeWord && (form.cue('leads') > 0 || form.count > 2));
}

/** A word seen only where any word would have a capital needs the sentence to treat it as a name. */
function isOpeningName(form: Form, census: Census): boolean {
  const word = form.first;
  const { language } = census;
  if (census.capital(word) + form.cue('named') > census.lower(word)) return true;
  if (!language.isWord) return census.lower(word) === 0 && form.cue('speaks', 'acts') > 0;
  if (/-(?:street|lane|square)$/.test(word)) return true;
  if (!census.isOrdinary(word)) return isStrangeOpeningName(form, census);
  if (DERIVED.test(word) || /[^s]s$/.test(word) || language.nouns.has(word)) return false;
  const deeds = form.cue('speaks', 'acts', 'is-character');
  if (language.isEveryday?.(word)) return form.cue('speaks') >= 2 && deeds > census.lower(word);
  // "Cooper sighed and shut his book."
  const isPerson = form.cue('acts') > 0 && form.cue('male', 'female', 'owns') > 0;
  const isShown =
    form.cue('personal') > 0 || (form.cue('acts') > 0 && !language.isCommon?.(word) && !ABSTRACT.test(word));
  if ((isPerson || isShown) && census.lower(word) === 0) return true;
  return form.cue('speaks') > census.lower(word) || (deeds >= 2 && deeds > census.lower(word));
}

function isOneWordName(form: Form, census: Census, usedTitles: ReadonlySet<string>): boolean {
  const word = form.first;
  if (census.language.stopWords.has(word)) return false;
  if (FOREIGN_OPENERS.has(word) && census.language.id === 'en' && form.cue('speaks', 'acts', 'owns') === 0)
    return false;
  if (word.length < 2 || (NUMERAL.test(word) && form.text === form.text.toUpperCase())) return false;
  if (isConventional(word, census))
    return (
      form.cue('definite', 'indefinite') <= form.count / 10 &&
      (ALSO_GIVEN.has(word)
        ? form.cue('speaks', 'acts') > form.count / 8
        : form.cue('speaks') >= form.count / 5 && !SACRED.test(word))
    );
  if (census.language.titles.has(word)) {
    // "the Warden" names someone only in a book that has no "Warden Hale".
    return (
      !usedTitles.has(word) &&
      form.takesArticle &&
      form.cue('speaks', 'acts') > 0 &&
      form.inner > 1 + 3 * census.lower(word)
    );
  }
  if (census.language.titles.has(word.replace(/s$/, '')) || /..isms?$/.test(word)) return false;
  if (form.inner === 0) return isOpeningName(form, census);
  if (!census.isOrdinary(word)) return form.cue('indefinite') < form.count || form.count > 2;
  return isOrdinaryWordAName(form, census);
}

/** An ordinary word with a capital in mid-sentence. */
function isOrdinaryWordAName(form: Form, census: Census): boolean {
  const word = form.first;
  const lower = census.lower(word);
  if (form.cue('named', 'is-item') > 0 && form.inner >= lower) return true;
  if (form.cue('speaks') >= 2 && form.cue('speaks') > form.inner / 20) return true;
  if (form.cue('indefinite') > form.count / 2) return false;
  const cues = personCues(form) + described(form) + form.cue('located', 'definite');
  if (!form.takesArticle && personCues(form) >= Math.max(2, lower / 10)) return true;
  // One capital on "the Opera" is manners; "the Citadel" says what it names.
  const kind = census.language.nouns.get(word) ?? 'character';
  if (
    form.takesArticle &&
    form.count < 2 &&
    kind === 'character' &&
    form.cue('speaks', 'acts') + described(form) === 0
  )
    return false;
  // "thought of Cooper": an uncommon word that goes bare, as a noun in the singular cannot.
  const isBare =
    lower === 0 && form.cue('definite', 'indefinite', 'modifier', 'label', 'specimen', 'after-pause') === 0;
  const { isCommon, isEveryday } = census.language;
  const isTelling =
    isCommon?.(word) === false ||
    (isEveryday?.(word) === false && kind === 'character' && !WORKS.has(word) && !census.isFreeWithCapitals);
  if (isBare && isTelling && !DERIVED.test(word) && !ABSTRACT.test(word)) return true;
  return form.inner >= lower && (cues > 0 || form.inner >= 3);
}

/** "told Anna Tom had gone" and "the Voice Tom heard" read as one run, though the book knows both halves better apart. */
function isTwoNames(form: Form, census: Census): boolean {
  if (form.count > 1 || form.titles.length > 0) return false;
  // "In Ymbrel Anna Grey slept."
  const place = census.forms.get(form.first);
  const isAfterPlace = form.cue('located', 'placed', 'subject') > 0 && (place?.cue('located') ?? 0) > 0;
  const rest = census.forms.get(form.core.slice(1).join(' '));
  if (
    isAfterPlace &&
    rest &&
    rest.cue('speaks', 'acts', 'owns', 'subject') > 0 &&
    !census.language.nouns.has(form.last)
  )
    return true;
  // Someone introduced in full, and known by either half from then on, is one person.
  const half = census.forms.get(form.last);
  if (!half || firstUse(form) < firstUse(half)) return false;
  const count = (key: string): number => census.forms.get(key)?.count ?? 0;
  const lead = form.core.slice(0, -1);
  const least = lead.length > 1 || census.isOrdinary(form.first) ? 2 : 20;
  const isFullName = lead.length > 1 && (census.forms.get(lead.join(' '))?.cue('speaks', 'acts') ?? 0) > 0;
  return !isFullName && count(form.last) >= 20 && count(lead.join(' ')) >= least;
}

/** Ordinary words with capitals, met once or twice, may be only emphasis: "Free Trade", "the French Court". */
function isPassingPhrase(form: Form, census: Census): boolean {
  if (form.count > 2 || !form.core.every((word) => census.isOrdinary(word) || isConventional(word, census)))
    return false;
  const { nouns } = census.language;
  if (
    form.core.some(
      (word) => isConventional(word, census) && !census.isOrdinary(word) && !ALSO_GIVEN.has(word),
    )
  )
    return (
      form.cue('speaks') === 0 &&
      !(LANDMARK.test(form.last) && (form.takesArticle || form.cue('indefinite') === 0))
    );
  const told = personCues(form) + described(form) + form.cue('located', 'subject', 'definite', 'named');
  return told === 0 && !form.core.some((word) => nouns.has(word));
}

function isLongName(form: Form, census: Census): boolean {
  const { language } = census;
  if (form.titles.length > 0) {
    if (form.first.length === 1 && form.core.length === 1)
      return /^(?:mrs?|miss|dr|lady) [^ai]$/.test(form.key);
    return form.core.length > 1 || !/^(?:god|almighty|jesus|christ)$/.test(form.first);
  }
  const words = form.core.filter((word) => !language.stopWords.has(word) && word.length > 1);
  // "Italian Madonnas"
  const isKind =
    form.count <= 2 &&
    words.length === 2 &&
    language.conventional.has(form.first) &&
    /[^s]s$/.test(form.last);
  if (
    isKind &&
    !ALSO_GIVEN.has(form.first) &&
    !language.nouns.has(form.last) &&
    !/^(?:north|south|east|west)/.test(form.first)
  )
    return false;
  const isEmpty = (word: string): boolean =>
    isConventional(word, census) || (language.titles.has(word) && form.linkAt < 0);
  return !words.every(isEmpty) && !isTwoNames(form, census) && !isPassingPhrase(form, census);
}

/** Where every noun has a capital, a name is what goes without an article and speaks, or follows a title. */
function isNameAmongNouns(form: Form, census: Census): boolean {
  const isBare = (word: string): boolean => {
    const alone = census.forms.get(word);
    return census.lower(word) === 0 && (!alone || alone.cue('definite', 'indefinite') <= alone.count / 10);
  };
  const isPerson = (word: string): boolean => {
    const alone = census.forms.get(word);
    return alone !== undefined && alone.cue('speaks', 'acts', 'located') > alone.count / 50;
  };
  const isSurname = (word: string): boolean =>
    [...census.language.titles.keys()].some((title) => census.forms.has(`${title} ${word}`));
  if (
    !form.core.every(isBare) ||
    form.core.some((word) => census.language.titles.has(word) || isConventional(word, census))
  )
    return false;
  if (form.titles.length > 0)
    return form.core.length === 1 && form.cue('definite', 'indefinite') <= form.count / 2;
  if (form.core.length === 1) return isPerson(form.first);
  return (
    form.core.length === 2 &&
    (isPerson(form.first) || form.cue('speaks') > 0) &&
    (isSurname(form.last) || form.cue('speaks') > 0)
  );
}

/** A word such as "Ashlandish" that the book uses for a kind and not for one thing. */
export function isAdjective(form: Form): boolean {
  if (form.titles.length > 0 || form.core.length > 1 || !ADJECTIVE.test(form.last)) return false;
  const determined = form.cue('indefinite', 'definite') >= form.count / 3;
  return (
    determined && form.cue('indefinite', 'modifier') > form.count / 2 && form.cue('speaks') <= form.count / 10
  );
}

/** A test of whether a candidate in `census` is a name. */
export function nameTest(census: Census): (form: Form) => boolean {
  const usedTitles = new Set([...census.forms.values()].flatMap((form) => form.titles));
  return (form) => {
    if (namesDivision(form.key)) return false;
    if (census.language.capitalisesNouns) return isNameAmongNouns(form, census);
    if (isAllusion(form, census)) return false;
    const oneWord = form.titles.length === 0 && form.core.length === 1;
    return oneWord ? isOneWordName(form, census, usedTitles) : isLongName(form, census);
  };
}
