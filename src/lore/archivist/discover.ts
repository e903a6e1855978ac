import type { EntryType } from '../entry';
import { nameKey } from '../names';
import type { Census } from './census';
import { classify, isPlural } from './classify';
import { byCount, countOf, firstUse, type Form } from './form';
import { isAdjective, nameTest } from './is-name';
import type { Work } from '../pace';
import { isDoubtful } from './passing';
import { groupPeople, type Group } from './people';
import { groupThings } from './things';

/** One subject of the book, under all its names. */
export interface Finding {
  name: string;
  type: EntryType;
  aliases: string[];
  /** Every form, the one in `name` first. The rarest are not among the aliases. */
  forms: Form[];
  mentions: number;
  /** The rank of its first mention in reading order. */
  order: number;
  /** It may be a mere phrase or brand, so it is proposed only when the writer has just typed it. */
  doubtful: boolean;
}

type Types = ReadonlyMap<Form, EntryType>;

const MAX_ALIASES = 6;

/** The fullest form that introduces the subject, or that the book uses more than in passing. */
function mainForm(group: Group, isPerson: boolean): Form | undefined {
  const total = countOf(group);
  const forms = group.toSorted(byCount);
  const introduction = Math.min(...group.map(firstUse));
  const isUsual = (form: Form): boolean =>
    isPerson
      ? form.count >= Math.min(3, total / 100) || firstUse(form) === introduction
      : form.count >= total / 12;
  const isEpithet = (form: Form): boolean =>
    form.takesArticle && !forms[0]?.takesArticle && form.count < total / 4;
  const full = forms.find((form) => form.core.length > 1 && isUsual(form) && !isEpithet(form));
  return full ? (forms.find(({ key }) => key === full.core.join(' ')) ?? full) : forms[0];
}

/** The singular of a people's name, as "an Ashkin" is to "the Ashkins". A person of that name is left alone. */
function singularOf(plural: Form, names: ReadonlyMap<string, Form>): Form | undefined {
  if (!isPlural(plural)) return undefined;
  const { key } = plural;
  const keys = [
    key.slice(0, -1),
    key.replace(/es$/, ''),
    key.replace(/ies$/, 'y'),
    key.replace(/ves$/, 'f'),
    key.replace(/men$/, 'man'),
  ];
  const singular = keys.map((other) => (other === key ? undefined : names.get(other))).find(Boolean);
  if (!singular || plural.count < singular.count / 4) return undefined;
  return singular.cue('definite', 'indefinite') >= singular.count / 4 || isAdjective(singular)
    ? singular
    : undefined;
}

/** Titles such as "Queen of Ash" that the book gives to a named person, and that belong in their entry. */
function rolesIn(names: readonly Form[], census: Census): Set<string> {
  const roles = new Set<string>();
  for (const { uses } of names) {
    for (const { sighting } of uses) {
      for (const { field, value } of sighting.traits ?? [])
        if (field === 'Role' && value.includes(' of ') && census.isTitle(value)) roles.add(nameKey(value));
    }
  }
  return roles;
}

/** "the Greys" or "the Miss Greys", in a book with a Mr. Grey. */
function isFamily(form: Form, surnames: ReadonlySet<string>): boolean {
  if (form.core.length > 1 || !form.last.endsWith('s') || form.cue('definite', 'indefinite') < form.count / 3)
    return false;
  return (
    surnames.has(form.last.slice(0, -1)) || (form.last.endsWith('es') && surnames.has(form.last.slice(0, -2)))
  );
}

/** "Captain Anna Grey" is filed as "Anna Grey" if the book ever drops her title. */
function withoutTitle({ titles, core, text }: Form, group: Group, census: Census): string | undefined {
  if (
    titles.length === 0 ||
    core.length < 2 ||
    titles.includes('mrs') ||
    group.every((form) => form.titles.length > 0)
  )
    return undefined;
  const name = text.split(' ').slice(titles.length).join(' ');
  return /^\p{Lu}\p{L}/u.test(name) && !census.forms.has(nameKey(name)) ? name : undefined;
}

function findingOf(group: Group, singulars: readonly Form[], types: Types, census: Census): Finding[] {
  const { language } = census;
  const main = mainForm(
    group,
    group.every((form) => !form.takesArticle && types.get(form) !== 'place'),
  );
  if (!main) return [];
  const forms = [main, ...[...group, ...singulars].filter((form) => form !== main).sort(byCount)];
  const mentions = countOf(forms);
  const written = (form: Form, article: string): string =>
    language.id === 'en' && form.takesArticle && !singulars.includes(form)
      ? `${article} ${form.text}`
      : form.text;
  const untitled = withoutTitle(main, group, census);
  const type = (group.length === 1 && types.get(main)) || classify(main, group, language);
  return [
    {
      name: untitled ?? written(main, 'The'),
      type:
        singulars.length > 0 && (type === 'character' || !language.nouns.has(singulars[0]?.last ?? ''))
          ? 'faction'
          : type,
      aliases: forms
        .slice(untitled === undefined ? 1 : 0, MAX_ALIASES + 1)
        .filter((form) => form === main || form.count > 1 || mentions < 50 || form.titles.length === 0)
        .map((form) => written(form, 'the')),
      forms,
      mentions,
      order: Math.min(...forms.map(firstUse)),
      doubtful: forms.every((form) => isDoubtful(form, census)),
    },
  ];
}

/** Each form that is a name, with the type that it has taken alone. */
function* typedNames(census: Census): Work<Types> {
  const isName = nameTest(census);
  const types = new Map<Form, EntryType>();
  for (const form of census.forms.values()) {
    if (isName(form)) types.set(form, classify(form, [form], census.language));
    yield;
  }
  const people = [...types].flatMap(([form, type]) =>
    type === 'character' && !form.takesArticle ? form : [],
  );
  const surnames = new Set(people.map(({ last }) => last));
  const titled = new Set(people.flatMap(({ titles, core }) => (titles.length > 0 ? core.join(' ') : [])));
  const roles = rolesIn(people, census);
  for (const [form, type] of types) {
    if (roles.has(form.key) || (isFamily(form, surnames) && form.titles.length > 0)) types.delete(form);
    else if (isFamily(form, surnames)) types.set(form, 'faction');
    else if (titled.has(form.key) && (type === 'other' || form.cue('located', 'is-place') <= form.count / 4))
      types.set(form, 'character');
    yield;
  }
  return types;
}

/** Moves "the Great Orm" in with Orm. */
function joinEpithets(
  people: readonly Group[],
  things: readonly Group[],
  types: Types,
  census: Census,
): Group[] {
  const byKey = new Map(people.flatMap((group) => group.map((form) => [form.key, group] as const)));
  return things.filter((group) => {
    const [form] = group;
    if (form?.core.length !== 2 || types.get(form) !== 'character' || !census.isOrdinary(form.first))
      return true;
    const person = byKey.get(form.last);
    person?.push(...group);
    return !person;
  });
}

/** Every subject that the book names, most mentioned first. */
export function* discover(census: Census): Work<Finding[]> {
  const types = yield* typedNames(census);
  const names = [...types.keys()];
  const singulars = new Map(names.map((form) => [form, singularOf(form, census.forms)]));
  const folded = new Set(singulars.values());
  const apart = names.filter((form) => !folded.has(form) && !isAdjective(form));
  const typeOf = (form: Form): EntryType => types.get(form) ?? 'other';
  const isPerson = (form: Form): boolean =>
    !form.takesArticle &&
    !singulars.get(form) &&
    !form.core.includes('of') &&
    ['character', 'other'].includes(typeOf(form));
  yield;

  const people = yield* groupPeople(apart.filter(isPerson), census.language);
  const things = yield* groupThings(
    apart.filter((form) => !isPerson(form)),
    typeOf,
  );
  const findings: Finding[] = [];
  for (const group of [...people, ...joinEpithets(people, things, types, census)]) {
    findings.push(
      ...findingOf(
        group,
        group.flatMap((form) => singulars.get(form) ?? []),
        types,
        census,
      ),
    );
    yield;
  }
  return findings.sort((a, b) => b.mentions - a.mentions || a.order - b.order);
}
