// Headings are columns, and the items of top-level lists are cards.
import { createHash } from 'node:crypto';
import { BlockIndex, type Block } from '../markdown/block-index';
import { lineEnd, textOf } from '../markdown/lines';
import { noteAt } from '../markdown/private-notes';
import type { Stage } from './board';
import { itemsOf, type Item } from './items';
import { marksDone, stageNamed, stageNoted } from './stages';

export interface PlacedCard extends Item {
  id: string;
  /** The same for twins. */
  key: string;
  wording: string;
  group: string | undefined;
  column: PlacedColumn;
  /** The card above it in its column. */
  previous: PlacedCard | undefined;
}

export interface PlacedColumn {
  id: string;
  title: string;
  stage: Stage | undefined;
  heading: Heading | undefined;
  /** The heading, then all up to the next column. */
  blocks: Block[];
  cards: PlacedCard[];
}

/** A board with the place of everything in its text. */
export interface PlacedBoard {
  /** It differs from the file's only in having plain spaces around markers. */
  index: BlockIndex;
  title: string | undefined;
  columns: PlacedColumn[];
  /** In the order of the file. */
  cards: PlacedCard[];
}

type Heading = Block & Required<Pick<Block, 'heading'>>;

const isHeading = (block: Block): block is Heading => block.heading !== undefined;

const boards = new WeakMap<BlockIndex, PlacedBoard>();

export function readBoard(index: BlockIndex): PlacedBoard {
  const board = boards.get(index) ?? read(withPlainOpenings(index));
  boards.set(index, board);
  return board;
}

const OPENINGS = /^[ \t\u00a0]*(?:[-+*]|\d{1,9}[.)]|#{1,6})[ \u00a0]+(?:\[[ \u00a0xX]\][ \u00a0]?)?/gm;

/** Text pasted from a word processor has no-break spaces around its markers. No offset changes. */
function withPlainOpenings(index: BlockIndex): BlockIndex {
  if (!index.text.includes('\u00a0')) return index;
  const plain = index.text.replace(OPENINGS, (opening) => opening.replaceAll('\u00a0', ' '));
  return plain === index.text ? index : BlockIndex.of(plain);
}

function read(index: BlockIndex): PlacedBoard {
  // A list may start inside a note and go on after it.
  const blocks = lessArchive(index).filter((block) => block.type === 'list' || !noteAt(index, block.from));
  const headings = blocks.filter(isHeading);
  const [first, ...rest] = headings;
  const hasTitle =
    first && rest.length > 0 && rest.every(({ heading }) => heading.depth > first.heading.depth);
  const depth = columnDepth(index, hasTitle ? rest : headings);

  const sections: Block[][] = [[]];
  for (const block of blocks) {
    if (block.heading && block.heading.depth <= depth) sections.push([]);
    sections.at(-1)?.push(block);
  }
  const columns = sections
    .map((section, at) => columnOf(index, section, at > 0 ? section.find(isHeading) : undefined))
    .filter(({ heading, cards }) => cards.length > 0 || heading?.heading.depth === depth);
  const cards = columns.flatMap((column) => column.cards);
  tellTwinsApart(columns, cards);
  return { index, title: hasTitle ? first.heading.title : undefined, columns, cards };
}

/** The Obsidian Kanban plugin keeps archived cards under a last heading, after `***`. */
function lessArchive({ text, blocks }: BlockIndex): readonly Block[] {
  if (blocks[0]?.type !== 'yaml' || !/^kanban-plugin:/m.test(textOf(text, blocks[0]))) return blocks;
  const rule = blocks.findLastIndex(isHeading) - 1;
  const block = blocks[rule];
  return block && textOf(text, block).trim() === '***' ? blocks.slice(0, rule) : blocks;
}

/** The level that has a Done or the like, else the outermost. */
function columnDepth({ text }: BlockIndex, headings: Heading[]): number {
  const stages = headings.filter((each) => stageNoted(textOf(text, each)) ?? stageNamed(each.heading.title));
  return (stages.length > 0 ? stages : headings).reduce(
    (least, each) => Math.min(least, each.heading.depth),
    6,
  );
}

function columnOf(index: BlockIndex, blocks: Block[], heading: Heading | undefined): PlacedColumn {
  const { text } = index;
  const title = heading ? heading.heading.title.replace(/\s+/g, ' ') || 'Untitled' : 'Tasks';
  const stage = heading && stageOf(text, heading, blocks[1]);
  const column: PlacedColumn = { id: title, title, stage, heading, blocks, cards: [] };
  let group: string | undefined;
  for (const block of blocks) {
    if (block.heading && block !== heading) group = block.heading.title;
    for (const item of block.type === 'list' ? itemsOf(index, block) : []) {
      const previous = column.cards.at(-1);
      if (previous && previous.to > item.from) continue;
      const wording = textOf(text, item.words).replace(/\n[ \t]+/g, '\n');
      const key = hashOf(wording);
      column.cards.push({ ...item, id: key, key, wording, group, column, previous });
    }
  }
  return column;
}

function stageOf(text: string, heading: Heading, next: Block | undefined): Stage | undefined {
  const noted = stageNoted(textOf(text, heading));
  if (noted) return noted === 'none' ? undefined : noted;
  const isMarked = next?.type === 'paragraph' && marksDone(text.slice(next.from, lineEnd(text, next.from)));
  return isMarked ? 'done' : stageNamed(heading.heading.title);
}

/** A twin's id holds how all its twins lie, so that an outdated one names no card instead of the wrong one. */
function tellTwinsApart(columns: PlacedColumn[], cards: PlacedCard[]): void {
  for (const twins of groupsOf(columns, ({ title }) => title).values()) {
    if (twins.length > 1) twins.forEach((twin, at) => (twin.id += ` (${at + 1} of ${twins.length})`));
  }
  for (const twins of groupsOf(cards, ({ key }) => key).values()) {
    if (twins.length === 1) continue;
    const lie = hashOf(
      JSON.stringify(twins.map((twin) => [twin.column.id, twin.previous?.key, twin.source])),
    );
    twins.forEach((twin, at) => (twin.id += `-${lie}-${at + 1}`));
  }
}

export function groupsOf<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}
