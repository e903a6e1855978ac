import { lastStartingBy } from '../../markdown/splices';
import type { Book, Scene } from '../book';
import type { Entry, Place } from '../entry';
import type { Mention } from '../mentions';
import type { GraphNode } from './graph';

/** A name that several entries share says of none of them that it is there. */
function entryOf(book: Book, { entries }: Mention): Entry | undefined {
  return entries.length === 1 ? book.entries[entries[0] ?? -1] : undefined;
}

export function appearancesIn(book: Book, scenes: readonly Scene[]): Map<Entry, GraphNode['appearances']> {
  const appearances = new Map<Entry, GraphNode['appearances']>(book.entries.map((entry) => [entry, []]));
  scenes.forEach((scene, position) => {
    for (const mention of book.mentionsIn(scene.file, scene)) {
      const entry = entryOf(book, mention);
      const own = entry && appearances.get(entry);
      const last = own?.at(-1);
      if (last?.[0] === position) last[1]++;
      else own?.push([position, 1]);
    }
  });
  return appearances;
}

/** An entry's first mention in a scene, or with a companion its first in a paragraph that names both, if any does. */
export function mentionIn(book: Book, scene: Scene, entry: Entry, companion?: Entry): Place | undefined {
  const mentions = book.mentionsIn(scene.file, scene);
  const blocks = book.source(scene.file)?.index.blocks ?? [];
  const of = (wanted?: Entry) => mentions.filter((mention) => wanted && entryOf(book, mention) === wanted);
  const paragraphs = new Set(of(companion).map(({ from }) => lastStartingBy(blocks, from)));
  const own = of(entry);
  const mention = own.find(({ from }) => paragraphs.has(lastStartingBy(blocks, from))) ?? own[0];
  return mention && { file: scene.file, from: mention.from, to: mention.to };
}
