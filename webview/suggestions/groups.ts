import type { Suggestion } from '../../src/review/suggestion';

export const ENTRY_TYPES = [
  { value: 'character', label: 'Character', plural: 'Characters' },
  { value: 'place', label: 'Place', plural: 'Places' },
  { value: 'faction', label: 'Faction', plural: 'Factions' },
  { value: 'item', label: 'Item', plural: 'Items' },
  { value: 'concept', label: 'Concept', plural: 'Concepts' },
  { value: 'event', label: 'Event', plural: 'Events' },
  { value: 'other', label: 'Other', plural: 'Other' },
] as const;

export interface Group {
  key: string;
  title: string;
  suggestions: Suggestion[];
}

export function headingOf({ subject, file }: Suggestion): Omit<Group, 'suggestions'> {
  if (!subject) return { key: `file:${file}`, title: file };
  if (subject.fresh) return { key: 'fresh', title: 'Just written' };
  const title = ENTRY_TYPES.find(({ value }) => value === subject.type)?.plural ?? 'Other';
  return { key: `type:${title}`, title };
}

/** Groups come in the order of their first suggestions, and keep the given order inside. */
export function groupsOf(suggestions: Suggestion[]): Group[] {
  const groups = new Map<string, Group>();
  for (const suggestion of suggestions) {
    const heading = headingOf(suggestion);
    const group = groups.get(heading.key) ?? { ...heading, suggestions: [] };
    group.suggestions.push(suggestion);
    groups.set(heading.key, group);
  }
  return [...groups.values()];
}
