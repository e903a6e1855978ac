// The chapter in which each entry, and each of its other names, comes into the story.
import type { Book } from '../../lore/book';
import type { Entry } from '../../lore/entry';
import { nameKey } from '../../lore/names';
import { chaptersNamedIn, positionOf } from './dates';

export interface Arrival {
  /** The first chapter to name it, or the one that the lore gives if that is earlier. Undefined if neither does. */
  position?: number;
  /** The lore says when it first appears. */
  isStated: boolean;
  /** The first chapter to use each alias that is more than a part of the name. */
  aliases: Map<string, number>;
}

const FIRST_APPEARANCE = /^(?:first[ _-]?(?:appear(?:ance|s|ed)|seen|mention(?:ed)?)|introduced)(?: in)?$/i;

const keyOf = (spelling: string): string => nameKey(spelling.replace(/[*_~\\[\]>]/g, ''));

function statedPosition(book: Book, { fields }: Entry): number | undefined {
  const [, reference] = Object.entries(fields).find(([key]) => FIRST_APPEARANCE.test(key)) ?? [];
  if (reference === undefined) return undefined;
  const position = positionOf(book, reference);
  return position < Infinity ? position : chaptersNamedIn(book, reference)[0]?.first;
}

export function arrivalsIn(book: Book): Map<Entry, Arrival> {
  const spellings = book.entries.map(() => new Map<string, number>());
  for (const chapter of book.chapters) {
    const text = book.source(chapter.file)?.index.text ?? '';
    for (const { from, to, entries } of book.mentionsIn(chapter.file, chapter)) {
      const spelling = text.slice(from, to);
      for (const entry of entries) {
        if (!spellings[entry]?.has(spelling)) spellings[entry]?.set(spelling, chapter.position);
      }
    }
  }
  return new Map(
    book.entries.map((entry, at) => {
      const used = [...(spellings[at] ?? [])];
      const stated = statedPosition(book, entry);
      const positions = [used[0]?.[1] ?? [], stated ?? []].flat();
      const name = keyOf(entry.name).split(' ');
      const aliases = entry.aliases.flatMap((alias): [string, number][] => {
        const key = keyOf(alias);
        const first = used.find(([spelling]) => keyOf(spelling) === key);
        return first && !key.split(' ').every((word) => name.includes(word)) ? [[alias, first[1]]] : [];
      });
      const position = positions.length > 0 ? Math.min(...positions) : undefined;
      return [entry, { position, isStated: stated !== undefined, aliases: new Map(aliases) }];
    }),
  );
}
