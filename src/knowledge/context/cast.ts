// Whose lore a model should have at hand.
import type { Book } from '../../lore/book';
import type { Entry } from '../../lore/entry';
import { relationsFrom, type Relation } from '../../lore/graph/relations';

export interface Member {
  entry: Entry;
  why: string;
}

/** A text in which to look for names. `at` is the cursor in it, near which a name counts for more. */
export interface Witness {
  text: string;
  why: string;
  at?: number;
}

/** At this many characters from the cursor a mention counts half. */
const NEAR = 1000;

/** Those whom the witnesses name: by witness, and within each the most present first. */
export function castOf(book: Book, witnesses: readonly Witness[]): Member[] {
  const cast = new Map<Entry, string>();
  for (const { text, why, at } of witnesses) {
    const weights = new Map<Entry, number>();
    for (const { from, entries } of book.matcher.inText(text)) {
      const weight = NEAR / (NEAR + Math.abs(from - (at ?? from))) / entries.length;
      for (const entry of entries.flatMap((position) => book.entries[position] ?? [])) {
        weights.set(entry, (weights.get(entry) ?? 0) + weight);
      }
    }
    for (const [entry] of [...weights].sort(([, a], [, b]) => b - a))
      if (!cast.has(entry)) cast.set(entry, why);
  }
  return [...cast].map(([entry, why]) => ({ entry, why }));
}

/** Those tied to the cast by a field of either's, or by a link in the cast's own prose. The closest come first. */
export function circleOf(book: Book, cast: readonly Member[]): Member[] {
  const ranks = new Map(cast.map(({ entry }, rank) => [entry, rank]));
  const names = cast.flatMap(({ entry }) => [entry.name, ...entry.aliases].map((name) => name.toLowerCase()));
  const mayBeTied = (entry: Entry): boolean => {
    const values = Object.values(entry.fields).join('\n').toLowerCase();
    return ranks.has(entry) || names.some((name) => values.includes(name));
  };
  const ties = new Map<Entry, { weight: number; relation: Relation }>();
  for (const relation of book.entries.filter(mayBeTied).flatMap((entry) => relationsFrom(book, entry))) {
    const isOutward = ranks.has(relation.from);
    const [member, other] = isOutward ? [relation.from, relation.to] : [relation.to, relation.from];
    const rank = ranks.get(member);
    if (rank === undefined || ranks.has(other) || (!isOutward && relation.kind === 'link')) continue;
    // Everyone who lives in a town names it, and that makes none of them close to the scene.
    const strength = relation.kind === 'link' ? 1 : isOutward || member.type === 'character' ? 3 : 0.5;
    const tie = ties.get(other) ?? { weight: 0, relation };
    ties.set(other, { ...tie, weight: tie.weight + strength / (rank + 2) });
  }
  return [...ties]
    .sort(([, a], [, b]) => b.weight - a.weight)
    .map(([entry, { relation }]) => ({
      entry,
      why: `${relation.from.name}: ${relation.label} ${relation.to.name}`,
    }));
}
