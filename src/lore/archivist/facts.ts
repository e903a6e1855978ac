import type { Evidence } from '../../review/suggestion';
import { nameKey } from '../names';
import type { Finding } from './discover';
import type { Form, Use } from './form';
import { evidenceAt } from './quotation';

/** A field for an entry, with the sentences that state it. */
export interface Fact {
  field: string;
  value: string;
  evidence: Evidence[];
}

/** The name under which the lore has, or would have, the person with this key. */
export type PersonLookup = (key: string) => string | undefined;

const FIELD_ORDER = ['Role', 'Age', 'Eyes', 'Hair'];
const MAX_RELATIVES = 3;

export function usesInOrder(forms: readonly Form[]): Use[] {
  return forms.flatMap(({ uses }) => uses).sort((a, b) => a.order - b.order);
}

/** For each field, each value that is stated and the first use that states it. */
function statements(finding: Finding, personOf: PersonLookup): Map<string, Map<string, Use>> {
  const fields = new Map<string, Map<string, Use>>();
  const self = personOf(nameKey(finding.name));
  const stating = finding.forms.flatMap(({ uses }) => uses.filter(({ sighting }) => sighting.traits));
  for (const use of stating.sort((a, b) => a.order - b.order)) {
    for (const trait of use.sighting.traits ?? []) {
      let { value } = trait;
      if (trait.field.endsWith(' of')) {
        const relative = personOf(nameKey(value));
        if (relative === undefined || relative === self) continue;
        value = `[[${relative}]]`;
      }
      const values = fields.get(trait.field) ?? new Map<string, Use>();
      if (!values.has(value)) values.set(value, use);
      fields.set(trait.field, values);
    }
  }
  return fields;
}

/** What the book plainly says of a character. Where it says two things of their eyes, neither is taken. */
export function factsOf(finding: Finding, personOf: PersonLookup): Fact[] {
  if (finding.type !== 'character') return [];
  const facts: Fact[] = [];
  for (const [field, values] of statements(finding, personOf)) {
    if (values.size > 1 && (field === 'Eyes' || field === 'Hair')) continue;
    const stated = [...values].slice(0, field.endsWith(' of') ? MAX_RELATIVES : 1);
    const evidence = stated.flatMap(([, use]) => evidenceAt(use) ?? []);
    if (evidence.length === stated.length)
      facts.push({ field, value: stated.map(([value]) => value).join(', '), evidence });
  }
  const rank = ({ field }: Fact): number =>
    FIELD_ORDER.includes(field) ? FIELD_ORDER.indexOf(field) : FIELD_ORDER.length;
  return facts.sort((a, b) => rank(a) - rank(b));
}
