// What is left of a note after a merge. It is no entry, and links to its file lead on to the entry that was kept.
import type { BlockIndex } from '../../markdown/block-index';

const KEY = 'merged-into';
const TARGET = new RegExp(String.raw`^ *${KEY}: *["']?\[\[([^\]|#\n]+)`, 'm');

/** The name that the note was merged into, if it is a signpost. */
export function mergedInto({ text, blocks: [first] }: BlockIndex): string | undefined {
  return first?.type === 'yaml'
    ? TARGET.exec(text.slice(0, first.to))?.[1]?.replaceAll('\\"', '"')
    : undefined;
}

/** `properties` are the lines of the note's front matter that stay. */
export function signpost(name: string, properties: string): string {
  const indent = /^ */.exec(properties)?.[0] ?? '';
  return `---\n${indent}${KEY}: ${JSON.stringify(`[[${name}]]`)}\n${properties}---\n\nMerged into [[${name}]].\n`;
}
