import type { EntryType } from '../entry';
import { nameKey } from '../names';
import type { Census } from './census';
import { classify, isPlural } from './classify';
import { byCount, countOf, type Form } from './form';
import { isAdjective, nameTest } from './is-name';
import type { Work } from './pace';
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
}

const MAX_ALIASES = 6;

/** The fullest form that the book uses more than in passing. */
function mainForm(group: Group): Form | undefined {
  const total = countOf(group);
  const forms = group.toSorted(byCount);
  const [commonest] = forms;
  const usual = forms.filter(({ count }) => count >= Math.min(3, total / 100));
  const full = usual.find(({ core }) => core.length > 1) ?? commonest;
  return usual.find(({ key }) => key === full?.core.join(' ')) === undefined || (full?.core.length ?? 0) < 2
    ? full
    : usual.find(({ key }) => key === full?.core.join(' '));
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
function rolesIn(names: Iterable<Form>): Set<string> {
  const roles = new Set<string>();
  for (const { uses } of names) {
    for (const { sighting } of uses) {
      for (const { field, value } of sighting.traits ?? [])
        if (field === 'Role' && value.includes(' of ')) roles.add(nameKey(value));
    }
  }
  return roles;
}

function findingOf(group: Group, singulars: readonly Form[], census: Census): Finding[] {
  const main = mainForm(group);
  if (!main) return [];
  const forms = [main, ...[...group, ...singulars].filter((form) => form !== main).sort(byCount)];
  const mentions = countOf(forms);
  const written = (form: Form, article: string): string =>
    census.language.id === 'en' && form.takesArticle && !singulars.includes(form)
      ? `${article} ${form.text}`
      : form.text;
  const type = classify(main, group, census.language);
  return [
    {
      name: written(main, 'The'),
      type: singulars.length > 0 && (type === 'character' || type === 'other') ? 'faction' : type,
      aliases: forms
        .slice(1, MAX_ALIASES + 1)
        .filter((form) => form.count > 1 || mentions < 50 || form.titles.length === 0)
        .map((form) => written(form, 'the')),
      forms,
      mentions,
      order: forms.reduce(
        (least, { uses }) => uses.reduce((min, { order }) => Math.min(min, order), least),
        Infinity,
      ),
    },
  ];
}

/** Every subject that the book names, most mentioned first. */
export function* discover(census: Census): Work<Finding[]> {
  const isName = nameTest(census);
  const types = new Map<Form, EntryType>();
  for (const form of census.forms.values()) {
    if (isName(form)) types.set(form, classify(form, [form], census.language));
    yield;
  }
  const roles = rolesIn(types.keys());
  const names = [...types.keys()].filter(({ key }) => !roles.has(key));
  const singulars = new Map(names.map((form) => [form, singularOf(form, census.forms)]));
  const folded = new Set(singulars.values());
  const apart = names.filter((form) => !folded.has(form) && !isAdjective(form));
  const typeOf = (form: Form): EntryType => types.get(form) ?? 'other';
  const isPerson = (form: Form): boolean =>
    !form.takesArticle &&
    !singulars.get(form) &&
    !form.core.includes('of') &&
    ['character', 'other'].includes(typeOf(form));

  const people = yield* groupPeople(apart.filter(isPerson), census.language);
  const things = yield* groupThings(
    apart.filter((form) => !isPerson(form)),
    typeOf,
  );
  const findings: Finding[] = [];
  for (const group of [...people, ...things]) {
    findings.push(
      ...findingOf(
        group,
        group.flatMap((form) => singulars.get(form) ?? []),
        census,
      ),
    );
    yield;
  }
  return findings.sort((a, b) => b.mentions - a.mentions || a.order - b.order);
}
