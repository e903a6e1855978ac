import { ENTRY_TYPES } from '../lore/entry';
import type { Suggestion } from '../review/suggestion';

/**
 * The order of every list: what was just written, then changes to the text by file and position, then the lore by
 * type, most mentioned first.
 */
export function inDisplayOrder(suggestions: Suggestion[]): Suggestion[] {
  const band = ({ subject }: Suggestion) => (subject ? (subject.fresh ? 0 : 2) : 1);
  const typeRank = (type: string) => ENTRY_TYPES.findIndex((each) => each === type);
  // Given oldest first; among fresh ones the newest leads.
  const age = new Map(suggestions.map((suggestion, position) => [suggestion, position]));
  return suggestions.toSorted((a, b) => {
    if (band(a) !== band(b)) return band(a) - band(b);
    if (!a.subject || !b.subject) {
      return (
        a.file.localeCompare(b.file, 'en', { numeric: true }) ||
        (a.hunks[0]?.from ?? 0) - (b.hunks[0]?.from ?? 0)
      );
    }
    if (a.subject.fresh) return (age.get(b) ?? 0) - (age.get(a) ?? 0);
    return (
      typeRank(a.subject.type) - typeRank(b.subject.type) ||
      b.subject.mentions - a.subject.mentions ||
      a.subject.name.localeCompare(b.subject.name, 'en')
    );
  });
}
