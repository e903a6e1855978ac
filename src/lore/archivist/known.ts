import type { Entry } from '../entry';
import { nameKey } from '../names';
import type { Finding } from './discover';
import { NameIndex } from './name-index';
import type { Work } from '../pace';
import type { Language } from './words/language';

export const keysOfEntry = ({ name, aliases }: Entry): string[] => [name, ...aliases].map(nameKey);

/** Whether the two could be one subject, going by type. */
function typesAgree(entry: Entry, finding: Finding): boolean {
  return entry.type === finding.type || entry.type === 'other' || finding.type === 'other';
}

/**
 * The entries that the lore already has for each finding. There are several when the writer keeps apart
 * what the Archivist would join.
 */
export function* matchEntries(
  findings: readonly Finding[],
  entries: readonly Entry[],
  language: Language,
): Work<Map<Finding, Entry[]>> {
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) {
    for (const key of keysOfEntry(entry)) byKey.set(key, [...(byKey.get(key) ?? []), entry]);
  }
  const matches = new Map<Finding, Entry[]>();
  for (const finding of findings) {
    const exact = new Set(finding.forms.flatMap(({ key }) => byKey.get(key) ?? []));
    if (exact.size > 0) matches.set(finding, [...exact]);
  }

  // An entry that the draft never calls by its name may be there under a longer or shorter one.
  const matched = new Set([...matches.values()].flat());
  const unmatched = new NameIndex<Entry>(language);
  for (const entry of entries) if (!matched.has(entry)) unmatched.add(nameKey(entry.name), entry);
  const claims = new Map<Entry, Finding[]>();
  for (const finding of findings) {
    const variants = matches.has(finding)
      ? []
      : unmatched.variantsOf(finding).filter((entry) => typesAgree(entry, finding));
    const [entry] = variants;
    if (entry && variants.length === 1) claims.set(entry, [...(claims.get(entry) ?? []), finding]);
    yield;
  }
  for (const [entry, claimants] of claims) {
    const isShorter = ({ forms: [form] }: Finding): boolean =>
      form?.core.every((word) => nameKey(entry.name).split(' ').includes(word)) === true;
    for (const finding of claimants.length === 1 ? claimants : claimants.filter(isShorter))
      matches.set(finding, [entry]);
  }
  return matches;
}
