import type { Census } from './census';
import type { Form } from './form';
import { isCompound } from './words/english';
import { KIN } from './words/english-nouns';
import { ALSO_GIVEN, CIVIC, LEGENDS, OFFICES, PAPERS, PERSONIFIED, SET_PHRASES } from './words/english-stock';

/** A form that the book uses more often than this is its own, however it is used. */
const FEW = 3;
const DERIVED_FROM_NAME = /...(?:ian|ean|ese|ish|esque|ic|ist|ite)s?$|..can$/;
const ABSTRACT = /...(?:isms?|ists?|[^c]ity|ology|ness)$/;
const REVERED = /^(?:god|dieu|gott|christ|heavens?|highness|majesty|excellency|providence)$/;
const UNIT =
  /^(?:\S*(?:first|second|third|[^ru]th|fourth)) (?:\S+ )?(?:company|corps|regiment|division|column|battalion|district|brigade|form|class|grade|reader)$/;
const NUMBERED =
  /^(?:number|room|page|class|form|grade|year|day) (?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\S+teen|\S+ty)$/;
const DATE = /^\S+ (?:day|night|eve|week|term|century)$/;
const FEAST = /^(?:st|saint|all|new year's|christmas|easter|midsummer)\b.*\b(?:day|eve|night|week)$/;

const isJudged = (form: Form, { language }: Census): boolean =>
  language.id === 'en' && form.titles.length === 0 && form.cue('speaks', 'named') <= form.count / 50;

const headOf = ({ core, linkAt }: Form): string => core[(linkAt < 0 ? core.length : linkAt) - 1] ?? '';

/** "Sunday-school", "T-shirt", "Vice-Admiral". "Tanner-street" is a name, and so is "Mei-ling". */
function isHyphenatedNoun({ text, last }: Form, { language }: Census): boolean {
  const parts = last.split('-');
  const isOffice =
    language.titles.has(parts.at(-1) ?? '') || language.nouns.get(parts.at(-1) ?? '') === 'character';
  if (
    !text.includes(' ') &&
    parts.length > 1 &&
    isOffice &&
    parts.every((part) => part === 'ex' || language.isWord?.(part))
  )
    return true;
  const tail = /-(\p{Ll}{2,})$/u.exec(text)?.[1];
  if (tail === undefined || language.nouns.get(tail) === 'place' || !language.isWord?.(tail)) return false;
  return tail.length > 3 || last.indexOf('-') < 2 || language.nouns.has(tail) || language.stopWords.has(tail);
}

/** "Stoicism", "a Homeric laugh" */
function isDerivedWord(form: Form): boolean {
  if (form.core.length === 1 && /....ists$/.test(form.key)) return true;
  if (form.core.length > 1 || form.cue('acts', 'owns', 'addressed', 'is-character') > 0) return false;
  if (ABSTRACT.test(form.key)) return form.cue('is-place') === 0;
  return DERIVED_FROM_NAME.test(form.key) && form.cue('modifier', 'indefinite', 'specimen') >= form.count;
}

/** "a Major General", "the General Assembly", "Mother Nature" */
function isMereTitle(form: Form, { language }: Census): boolean {
  if (
    form.count > FEW ||
    form.cue('speaks') > 0 ||
    language.titles.get(form.titles[0] ?? '')?.use === 'surname'
  )
    return false;
  if (SET_PHRASES.has(form.key)) return true;
  const isOffice = (word: string): boolean =>
    language.titles.has(word) || language.nouns.get(word) === 'character' || CIVIC.has(word);
  return (
    form.core.every(isOffice) &&
    form.cue('indefinite', 'specimen') + (CIVIC.has(form.last) ? form.cue('definite') : 0) > 0
  );
}

/** Whether an English form is only an allusion or a common word with a capital, which no story bible wants. */
export function isAllusion(form: Form, census: Census): boolean {
  if (census.language.id === 'en' && form.titles.length > 0) return isMereTitle(form, census);
  if (!isJudged(form, census)) return false;
  const { key, count } = form;
  if (KIN.has(key) || form.core.every((word) => word.length < 3 && form.text.includes('.'))) return true;
  if (PERSONIFIED.has(key) && !form.takesArticle)
    return form.cue('acts', 'addressed') < Math.max(2, count / 8);
  if (SET_PHRASES.has(key) || FEAST.test(key)) return count <= 2 * FEW;
  if (count > FEW) return false;
  if (form.core.length > 1 && (REVERED.test(form.last) || UNIT.test(key) || NUMBERED.test(key))) return true;
  return (
    form.cue('specimen', 'cited', 'foreign') > count / 2 ||
    isDerivedWord(form) ||
    isHyphenatedNoun(form, census)
  );
}

/** "the Foreign Office", "the Vicarage": what any town or country has. */
function isInstitution(form: Form, census: Census): boolean {
  const { stopWords, nouns } = census.language;
  const isPlain = (word: string): boolean =>
    CIVIC.has(word) || stopWords.has(word) || census.isOrdinary(word.replace(/'s?$/, ''));
  if (!form.core.every(isPlain) || form.cue('definite', 'indefinite', 'epithet', 'specimen') === 0)
    return false;
  const head = headOf(form);
  if (CIVIC.has(form.first)) return CIVIC.has(head) || nouns.get(head) !== 'faction';
  return /^(?:office|association|department|committee|board)$/.test(head);
}

/** Ordinary words that nothing shows to be a person, a place or a thing: "the Long Vacation". */
function isCapitalisedPhrase(form: Form, census: Census): boolean {
  const { language } = census;
  const isPlain = (word: string): boolean =>
    census.isOrdinary(word) || (language.isRareWord?.(word) === true && !isCompound(word));
  if (!form.core.every(isPlain)) return false;
  if (form.cue('is-character', 'is-place', 'is-item', 'is-faction') > 0) return false;
  const head = headOf(form);
  const type = language.titles.has(head) ? 'character' : language.nouns.get(head);
  // Older books and verse give a capital to any noun.
  if (census.isFreeWithCapitals && form.core.length === 1) return true;
  if (form.cue('definite', 'epithet', 'specimen') === 0) {
    if (type === 'character' && (form.linkAt > 0 || form.cue('addressed') === form.count))
      return form.cue('acts') === 0;
    const isCommon = form.core.length > 1 && form.core.every((word) => language.isCommon?.(word));
    return (
      isCommon &&
      type === undefined &&
      form.cue('acts', 'owns', 'addressed', 'located', 'male', 'female') === 0
    );
  }
  if (type === 'character') return form.cue('acts') === 0 || form.count === 1;
  if (form.core.length === 1 && language.isCommon?.(head) && !head.endsWith('s')) return true;
  const isPeople = form.core.length === 1 && head.endsWith('s');
  if (type !== undefined || isPeople || form.count > 2 || form.cue('acts', 'located') > 0) return false;
  return form.core.length === 1 || form.core.every((word) => census.isOrdinary(word));
}

/** Whether an English form may be a name, but the book has yet to treat it as one of its own. */
export function isDoubtful(form: Form, census: Census): boolean {
  if (!isJudged(form, census) || form.count > FEW) return false;
  const { nouns } = census.language;
  if (LEGENDS.has(form.key) && form.cue('acts', 'addressed', 'is-character', 'is-item') === 0) return true;
  if (form.core.length > 1 && form.takesArticle && PAPERS.has(form.last) && form.cue('acts', 'is-item') === 0)
    return true;
  // "the Mayor of Ymbrel" tells of Ymbrel, which is a finding of its own.
  if (form.linkAt === 1 && OFFICES.has(form.first) && census.forms.has(form.core.slice(2).join(' ')))
    return true;
  // "the Punic War", "the Socratic Method"
  const kind = nouns.get(form.last) ?? 'concept';
  const isHistory =
    form.core.length === 2 && /...(?:ian|ean|ic|ular|ary)$/.test(form.first) && census.isOrdinary(form.last);
  if (
    isHistory &&
    form.takesArticle &&
    (kind === 'event' || kind === 'concept') &&
    !census.language.isCommon?.(form.first)
  )
    return true;
  if (DATE.test(form.key) && form.cue('acts', 'owns', 'addressed') === 0) return true;
  // "the Spanish Flotilla"
  const isNational =
    form.core.length === 2 && census.language.conventional.has(form.first) && !ALSO_GIVEN.has(form.first);
  if (isNational && form.takesArticle && kind !== 'place' && census.language.isRareWord?.(form.last))
    return true;
  const isTyped = form.core.length > 1 && nouns.has(form.last);
  const isDescribed = form.cue('is-character', 'is-place', 'is-item', 'is-faction') > 0;
  if (!isTyped && !isDescribed && form.cue('label', 'specimen', 'cited', 'epithet') > form.count / 2)
    return true;
  return isInstitution(form, census) || isCapitalisedPhrase(form, census);
}
