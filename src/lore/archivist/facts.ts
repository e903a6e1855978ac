import type { Evidence } from '../../review/suggestion';
import { nameKey } from '../names';
import type { Finding } from './discover';
import type { Form, Use } from './form';
import { evidenceAt, inert } from './quotation';
import type { Trait } from './traits';
import type { Gender } from './words/language';

/** A field for an entry, with the sentences that state it. */
export interface Fact {
  field: string;
  value: string;
  /** The value, with the chapter that tells it where that comes after the person's first. */
  written: string;
  evidence: Evidence[];
}

export interface Person {
  /** The name of their entry. */
  name: string;
  gender?: Gender;
}

/** What the rest of the book knows, for checking a trait. */
export interface Cast {
  /** The person with this key, if the lore has them or this survey proposes them, so that a link finds its entry. */
  personOf(key: string): Person | undefined;
  isTitle(phrase: string): boolean;
}

/** An age given after this many mentions belongs to a later time than the character's introduction. */
const MENTIONS_WHILE_NEW = 50;
const FIELD_ORDER = ['Role', 'Age', 'Eyes', 'Hair'];
const MAX_RELATIVES = 3;
const MAX_STATEMENTS = 100;

export function usesInOrder(forms: readonly Form[]): Use[] {
  return forms.flatMap(({ uses }) => uses).sort((a, b) => a.order - b.order);
}

/** The value to write for a trait, unless the book casts doubt on it. */
function valueOf({ field, value, owner }: Trait, use: Use, finding: Finding, cast: Cast): string | undefined {
  if (field === 'Role') return !value.includes(' of ') || cast.isTitle(value) ? value : undefined;
  if (field === 'Age') {
    const earlier = finding.forms.flatMap(({ uses }) => uses.filter(({ order }) => order < use.order));
    return earlier.length < MENTIONS_WHILE_NEW ? value : undefined;
  }
  if (!field.endsWith(' of')) return value;
  const key = nameKey(value);
  const relative = cast.personOf(key);
  // Miss Grey's father may not be the man whom the book now calls Mr. Grey.
  const isElder =
    /^(?:Son|Daughter) of$/.test(field) && finding.forms.some(({ last }) => key === `mr ${last}`);
  if (!relative || isElder || relative.name === cast.personOf(nameKey(finding.name))?.name) return undefined;
  return owner && owner !== relative.gender ? undefined : `[[${relative.name}]]`;
}

/** For each field, each value that is stated and the first use that states it. */
function statements(finding: Finding, cast: Cast): Map<string, Map<string, Use>> {
  const fields = new Map<string, Map<string, Use>>();
  const stating = finding.forms.flatMap(({ uses }) => uses.filter(({ sighting }) => sighting.traits));
  for (const use of stating.sort((a, b) => a.order - b.order).slice(0, MAX_STATEMENTS)) {
    for (const trait of use.sighting.traits ?? []) {
      const value = valueOf(trait, use, finding, cast);
      const values = fields.get(trait.field) ?? new Map<string, Use>();
      if (value !== undefined && !values.has(value)) fields.set(trait.field, values.set(value, use));
    }
  }
  return fields;
}

const isLook = (field: string): boolean => field === 'Eyes' || field === 'Hair';

/** Looks hold from the start, and an agent that lacked them would invent others. The rest may be a revelation. */
function dated(field: string, stated: readonly [string, Use][], first: Use | undefined): string {
  const values = stated.map(([value, { stretch }]) =>
    isLook(field) || stretch.label === undefined || stretch.label === first?.stretch.label
      ? value
      : `${value} (from: ${inert(stretch.label.replace(/[()]/g, ''))})`,
  );
  // A date reaches back to the semicolon before it.
  return values.join(values.some((value, at) => value !== stated[at]?.[0]) ? '; ' : ', ');
}

/**
 * What the book plainly says of a character. Where it says two things of their eyes, neither is taken. `first` is their
 * first mention by any name.
 */
export function factsOf(finding: Finding, cast: Cast, first: Use | undefined): Fact[] {
  if (finding.type !== 'character') return [];
  const facts: Fact[] = [];
  for (const [field, values] of statements(finding, cast)) {
    if (values.size > 1 && isLook(field)) continue;
    const stated = [...values].slice(0, field.endsWith(' of') ? MAX_RELATIVES : 1);
    const evidence = stated.flatMap(([, use]) => evidenceAt(use) ?? []);
    if (evidence.length < stated.length) continue;
    const value = stated.map(([each]) => each).join(', ');
    facts.push({ field, value, written: dated(field, stated, first), evidence });
  }
  const rank = ({ field }: Fact): number =>
    FIELD_ORDER.includes(field) ? FIELD_ORDER.indexOf(field) : FIELD_ORDER.length;
  return facts.sort((a, b) => rank(a) - rank(b));
}
