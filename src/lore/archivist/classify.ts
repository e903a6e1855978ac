import { ENTRY_TYPES, type EntryType } from '../entry';
import type { Cue } from './cues';
import { countOf, type Form } from './form';
import { SURNAME_NOUNS } from './words/english-nouns';
import type { Language } from './words/language';

const LEADING_HEAD = /^(?:mount|mt|lake|fort|port|cape|castle|river|isle|loch|glen|valley|sea)$/;
const REGNAL_NUMBER = /^(?=.)x{0,2}(?:ix|iv|v?i{0,3})$/;
const PLACE_ENDING =
  /..(?:land|shire|ton|ville|burg|burgh|bury|ford|mouth|haven|dale|mere|wick|stead|holm|field|port|moor|wood|gate|ia)$/;

/** The type that a noun inside the name gives it, and how far that can be trusted. */
function headNoun(form: Form, language: Language): [EntryType, number] | undefined {
  const { core, linkAt, takesArticle } = form;
  if (form.titles.length > 0) return undefined;
  const head = language.id === 'fr' ? form.first : (core[(linkAt < 0 ? core.length : linkAt) - 1] ?? '');
  const type = language.nouns.get(head) ?? (language.titles.has(head) ? 'character' : undefined);
  if (core.length === 1) return type && takesArticle ? [type, 3] : undefined;
  if (type && (takesArticle || linkAt > 0)) return [type, 6];
  if (!takesArticle && REGNAL_NUMBER.test(form.last)) return ['character', 3];
  if (LEADING_HEAD.test(form.first)) return ['place', 4];
  if (!type && form.first === 'new') return ['place', 2];
  if (type) return [type, !SURNAME_NOUNS.has(head) ? 3 : type === 'place' ? 1.5 : 0];
  return undefined;
}

export function isPlural(form: Form): boolean {
  return form.titles.length === 0 && form.linkAt < 0 && /(?:[^su']s|men|folk)$/.test(form.last);
}

/** What kind of thing the book calls by these forms, of which `main` is the fullest. */
export function classify(main: Form, forms: readonly Form[], language: Language): EntryType {
  // "King Orm Street"
  const isNamedAfter =
    main.core.length > 1 &&
    main.linkAt < 0 &&
    /^(?:street|road|square|avenue|islands?|hotel|hospital|college)$/.test(main.last);
  if (forms.some(({ titles }) => titles.length > 0)) return isNamedAfter ? 'place' : 'character';
  const count = countOf(forms);
  const cue = (...cues: Cue[]): number => forms.reduce((sum, form) => sum + form.cue(...cues), 0);
  const scores = new Map<EntryType, number>(ENTRY_TYPES.map((type) => [type, 3 * cue(`is-${type}`)]));
  const raise = (type: EntryType, by: number): void => void scores.set(type, (scores.get(type) ?? 0) + by);

  const { takesArticle } = main;
  const people = isPlural(main) && (takesArticle || cue('indefinite') > count / 10);
  const animate =
    3 * cue('speaks') + 2 * cue('addressed') + (takesArticle ? 1 : 2) * cue('acts') + 0.7 * cue('owns');
  // "the land of the Ashkins" is where they live, not what they are.
  if (people) scores.set('place', 0);
  raise(people ? 'faction' : 'character', animate + (people ? 0.5 + count / 5 : 0));
  // In a long book anyone is "in" or "near" something now and then.
  const loosely = people || (main.core.length > 1 && cue('located') === 0) ? 0 : cue('placed');
  const where = 2 * cue('located') + 0.4 * loosely;
  raise('place', where > count / 8 ? where : 0);

  const head = headNoun(main, language);
  if (head) raise(head[0], head[1] * Math.max(1, count / 3));
  else if (PLACE_ENDING.test(main.last) && main.core.length === 1)
    raise('place', main.last.endsWith('ia') ? 0.2 : 0.9);
  if (!takesArticle) {
    raise(
      'character',
      0.3 * cue('subject') + 0.3 * cue('male', 'female') + (main.core.length > 1 && count < 5 ? 0.5 : 0),
    );
    if (language.id === 'en') raise('place', 0.5 * cue('lends-article'));
  } else if (language.id === 'fr' && !people) {
    // French gives the article to rivers and countries, and not to people.
    raise('place', count / 4);
  }

  const [type, score] = [...scores].reduce((best, next) => (next[1] > best[1] ? next : best));
  return score > count / 25 ? type : 'other';
}
