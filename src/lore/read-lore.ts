import type { BlockIndex } from '../markdown/block-index';
import { mergedInto } from './changes/signpost';
import type { Description, Pair } from './description';
import type { Entry, SourceFile } from './entry';
import { nameKey } from './names';
import { readBible } from './read-bible';
import { readNote } from './read-note';
import { readSheets, type Sheets } from './read-sheets';

export interface LoreSources {
  /** LORE.md. */
  bible?: SourceFile;
  /** The notes under `lore/`. */
  notes: readonly SourceFile[];
  /** CHARACTERS.json. */
  sheets?: Sheets;
}

const cache = new WeakMap<BlockIndex, { file: string; descriptions: Description[] }>();

function remembered(source: SourceFile, read: (source: SourceFile) => Description[]): Description[] {
  const cached = cache.get(source.index);
  if (cached?.file === source.file) return cached.descriptions;
  const descriptions = read(source);
  cache.set(source.index, { file: source.file, descriptions });
  return descriptions;
}

/** The first value of each key, in any letter case. A later one is kept beside it only if it starts at a chapter. */
function mergeFields(pairs: readonly Pair[]): Record<string, string> {
  const fields = new Map<string, Pair>();
  for (const [key, value] of pairs) {
    const [typed = key, earlier = ''] = fields.get(key.toLowerCase()) ?? [];
    const later = earlier !== value && /\(from:/i.test(value) ? `; ${value}` : '';
    fields.set(key.toLowerCase(), [typed, earlier === '' ? value : earlier + later]);
  }
  // This defines own properties, so a key such as `__proto__` is only a key.
  return Object.fromEntries(fields.values());
}

function merge(descriptions: readonly [Description, ...Description[]]): Entry {
  const [{ name, file, home }] = descriptions;
  const aliases = new Set(descriptions.flatMap((description) => description.aliases));
  return {
    name,
    type: descriptions.find(({ type }) => type !== undefined && type !== 'other')?.type ?? 'other',
    aliases: [...aliases].filter((alias) => alias !== '' && alias !== name),
    fields: mergeFields(descriptions.flatMap(({ fields }) => fields)),
    file,
    home,
    places: descriptions.map((each) => ({ file: each.file, ...each.range })),
  };
}

/** The story bible, one entry a name. Where sources disagree, LORE.md outranks a note, and a note a sheet. */
export function readLore({ bible, notes, sheets }: LoreSources): Entry[] {
  const byName = new Map<string, [Description, ...Description[]]>();
  for (const description of [
    ...(bible ? remembered(bible, readBible) : []),
    ...notes.flatMap((note) =>
      remembered(note, (source) => (mergedInto(source.index) ? [] : [readNote(source)])),
    ),
    ...(sheets ? readSheets(sheets) : []),
  ]) {
    const key = nameKey(description.name);
    const earlier = byName.get(key);
    byName.set(key, earlier ? [...earlier, description] : [description]);
  }
  return [...byName.values()].map(merge);
}
