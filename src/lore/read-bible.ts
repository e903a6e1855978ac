import { foldName, sectionsOf } from '../markdown/sections';
import { fieldsIn, pairOf, sectionHome, sortPairs, type Description } from './description';
import type { SourceFile } from './entry';
import { outlineOf } from './outline';

/** The entries of LORE.md. Fields under an entry's sub-headings are the entry's. */
export function readBible({ file, index }: SourceFile): Description[] {
  const pathsByTitle = new Map<string, string[][]>();
  for (const { title, path } of sectionsOf(index)) {
    const paths = pathsByTitle.get(foldName(title)) ?? [];
    paths.push(path.map(foldName));
    pathsByTitle.set(foldName(title), paths);
  }
  // A path may skip levels, so it also names any namesake that has the same headings above it.
  const isUnique = (path: readonly string[]): boolean => {
    const wanted = path.map(foldName);
    const namesakes = pathsByTitle.get(wanted.at(-1) ?? '') ?? [];
    return namesakes.filter((other) => wanted.every((title) => other.includes(title))).length === 1;
  };

  const { entries, listed } = outlineOf(index);
  const headed = entries.map(({ topic, type }): Description => {
    const fields = fieldsIn(index, { from: topic.own.from, to: topic.to });
    const sorted = sortPairs(fields.map(pairOf));
    return {
      ...sorted,
      name: topic.name,
      type: type ?? sorted.type,
      file,
      range: { from: topic.from, to: topic.to },
      home: isUnique(topic.path) ? sectionHome(index, topic.path, topic.own, fields) : { kind: 'fixed' },
    };
  });
  return [
    ...headed,
    ...listed.map(({ name, type, pairs, range }): Description => ({
      ...sortPairs(pairs),
      name,
      type,
      file,
      range,
      home: { kind: 'fixed' },
    })),
  ];
}
