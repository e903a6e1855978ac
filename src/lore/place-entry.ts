import { LoreloomError } from '../errors';
import { BlockIndex } from '../markdown/block-index';
import { insertBlocks, trimBlankLines } from '../markdown/blocks';
import { privateRanges } from '../markdown/private-notes';
import { foldName, sectionsOf } from '../markdown/sections';
import { applySplices, lastStartingBy, type Splice } from '../markdown/splices';
import { plainName, withoutPrivateNotes } from './description';
import { ENTRY_TYPES, type EntryType } from './entry';
import { nameKey } from './names';
import { outlineOf, type Group, type Outline } from './outline';
import { GROUP_TITLES, typeNamedBy } from './type-words';

export interface Addition {
  /** An `EntryType`, or the title of a group, such as "Minor characters". Anything else counts as `other`. */
  group: string;
  /** The entry, starting with its name as a heading. */
  markdown: string;
}

/** Where the entries of one type go, and the headings that must come before the first. */
interface Slot {
  at: number;
  depth: number;
  headings: string;
}

interface Layout {
  names: ReadonlySet<string>;
  /** Nothing may go after this: an unclosed note or code fence would swallow it. */
  limit: number;
}

const layouts = new WeakMap<BlockIndex, Layout>();

function safeEnd({ text, blocks }: BlockIndex): number {
  const note = privateRanges(`${text}\n\n.`).at(-1);
  if (note && note.to > text.length) return blocks[lastStartingBy(blocks, note.from)]?.from ?? 0;
  const last = blocks.at(-1);
  if (!last) return text.length;
  return BlockIndex.of(`${text.slice(last.from)}\n\n# .`).blocks.at(-1)?.heading ? text.length : last.from;
}

function layoutOf(index: BlockIndex): Layout {
  const { entries, listed } = outlineOf(index);
  const layout = layouts.get(index) ?? {
    names: new Set([...entries.map(({ topic }) => topic), ...listed].map(({ name }) => nameKey(name))),
    limit: safeEnd(index),
  };
  layouts.set(index, layout);
  return layout;
}

const outermost = (groups: readonly Group[]): Group[] =>
  groups.filter((group) => !groups.some((other) => other.from < group.from && group.from < other.to));

/** Of "Places" and "Minor places", the plain one. Otherwise the last, which tends to hold the lesser subjects. */
function existingGroup({ groups }: Outline, type: EntryType): Group | undefined {
  const own = outermost(groups.filter((group) => group.type === type));
  return own.find(({ name }) => name.toLowerCase() === GROUP_TITLES[type].toLowerCase()) ?? own.at(-1);
}

function newGroup(index: BlockIndex, outline: Outline, type: EntryType): Slot {
  const groups = outermost(outline.groups);
  const later = groups.find((group) => ENTRY_TYPES.indexOf(group.type) > ENTRY_TYPES.indexOf(type));
  const neighbour = later ?? groups.at(-1);
  const { title, entries } = outline;
  const depth =
    neighbour?.depth ??
    (title ? Math.min(title.depth + 1, 5) : entries.some(({ topic }) => topic.depth === 1) ? 1 : 2);
  const flat = groups.some((group) => group.entryDepth === group.depth);
  const isEmpty = index.blocks.every((block) => block.type === 'yaml');
  return {
    at: later?.from ?? neighbour?.to ?? title?.to ?? index.text.length,
    depth: flat ? depth : depth + 1,
    headings: `${isEmpty ? '# Lore\n\n' : ''}${'#'.repeat(depth)} ${GROUP_TITLES[type]}\n\n`,
  };
}

function slotFor(index: BlockIndex, wanted: string): Slot {
  const outline = outlineOf(index);
  const exact = ENTRY_TYPES.find((type) => type === wanted);
  const type = exact ?? typeNamedBy(wanted) ?? 'other';
  const titled = exact ? undefined : outline.groups.find(({ name }) => foldName(name) === foldName(wanted));
  const group = titled ?? existingGroup(outline, type);
  if (!group) return newGroup(index, outline, type);
  // One nested entry would turn the other groups of a flat file into empty ones.
  const flat = outline.groups.some(({ depth, entryDepth }) => depth === entryDepth);
  return { at: group.to, depth: flat ? group.depth : group.entryDepth, headings: '' };
}

/** The entry with its first heading at `depth`, and any others below it. */
function relevel(entry: BlockIndex, depth: number): string {
  const { text } = entry;
  const sections = sectionsOf(entry);
  const shift = depth - (sections[0]?.depth ?? depth);
  const splices = sections.map(({ heading: { from, to }, depth: own }, position) => {
    const level = position === 0 ? depth : Math.min(6, Math.max(depth + 1, own + shift));
    const title = text
      .slice(from, to)
      .replace(/^#+[ \t]*|\n[=-]+\s*$/g, '')
      .replaceAll('\n', ' ');
    return { from, to, insert: `${'#'.repeat(level)} ${title}` };
  });
  return applySplices(text, splices);
}

/**
 * The insertion that adds an entry to LORE.md, at the end of the group for its type. The group's heading comes
 * with it only if the file has none. Undefined if an entry of that name is there already.
 */
export function placeEntry(index: BlockIndex, { group, markdown }: Addition): Splice | undefined {
  const entry = BlockIndex.of(trimBlankLines(markdown));
  const name = plainName(withoutPrivateNotes(entry.blocks[0]?.heading?.title ?? ''));
  if (name === '') {
    throw new LoreloomError(
      'invalid',
      'A lore entry must start with its name as a heading, such as “### The Old Mill”. Put that line first and accept it again.',
    );
  }
  const { names, limit } = layoutOf(index);
  if (names.has(nameKey(name))) return undefined;
  const { at, depth, headings } = slotFor(index, group);
  return insertBlocks(index, Math.min(at, limit), headings + relevel(entry, depth));
}
