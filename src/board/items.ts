// The items of a top-level list: where each lies, and what it says.
import type { ListItem, Nodes } from 'mdast';
import { nextTurn } from '../agents/context/turns';
import type { BlockIndex } from '../markdown/block-index';
import { lineEnd, lineStart, matchFrom, textOf } from '../markdown/lines';
import { descendants, parseBlocks, parseMarkdown, rangeOf } from '../markdown/parse';
import { noteAt, notesOf } from '../markdown/private-notes';
import { applySplices, lastStartingBy, type Range } from '../markdown/splices';
import type { Face, SubTask } from './board';

/** The marks after `x` are those of Obsidian's themes. */
const BOX = String.raw`\[([ xX/\-<>!?*])\](?:[ \t]|(?=\n|$))`;
const OPENING = new RegExp(String.raw`( *)([-+*]|\d{1,9}[.)])([ \t]*)(?:${BOX})?`, 'y');
const LEADING_BOX = new RegExp(`^${BOX}`);

/** How an item's first line starts. */
export interface Opening {
  indent: string;
  marker: string;
  space: string;
  /** What is between the brackets. */
  box: string | undefined;
}

/** Whole lines, without the last line's end. */
export interface Item extends Range, Opening {
  source: string;
  /** The source less private notes. */
  visible: string;
  /** Its first paragraph, after the box. */
  words: Range;
  /** The kinds of its blocks, in order. */
  shape: string;
  face: Face;
}

const REMEMBERED = 10_000;

/** One edit changes one card, so the others are not parsed again. */
function remembering<Result>(work: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    if (known.size > REMEMBERED) known.clear();
    const result = known.get(text) ?? work(text);
    known.set(text, result);
    return result;
  };
}

/** A line of words, and perhaps sub-tasks of a line each. Most cards are, and their extent needs no parser. */
const SIMPLE = /^[-+*] (?:\[[ x]\] )?\p{L}.*(?:\n(?: {2,5}|\t)[-+*] (?:\[[ x]\] )?\p{L}.*)*$/u;

const parsedItems = remembering((text) => {
  if (SIMPLE.test(text)) return [{ from: 0, to: text.length, wordsEnd: lineEnd(text, 0) }];
  return parseBlocks(text, { from: 0, to: text.length })
    .children.flatMap((node) => (node.type === 'list' ? node.children : []))
    .map((item) => {
      const [first] = item.children;
      const { from, to } = rangeOf(item);
      return { from, to, wordsEnd: first && first.type !== 'list' ? rangeOf(first).to : from };
    });
});

const STRETCH_MS = 10;

/** Parses the items with pauses for typing, after which reading them is quick. */
export async function parseAhead(index: BlockIndex): Promise<void> {
  let since = performance.now();
  const lists = index.blocks.filter(({ type }) => type === 'list');
  for (const part of lists.flatMap((list) => partsOf(index.text, list))) {
    itemsOf(index, part);
    if (performance.now() - since < STRETCH_MS) continue;
    await nextTurn();
    since = performance.now();
  }
}

/** Items that start inside a private note are left out. */
export function itemsOf(index: BlockIndex, list: Range): Item[] {
  const { text } = index;
  return partsOf(text, list).flatMap((part) =>
    parsedItems(textOf(text, part).replace(/\n+$/, '')).flatMap((parsed) => {
      if (noteAt(index, part.from + parsed.from)) return [];
      const from = lineStart(text, part.from + parsed.from);
      const to = endAroundNotes(index, from, lastLineEnd(text, from, part.from + parsed.to));
      return itemAt(index, { from, to }, part.from + parsed.wordsEnd) ?? [];
    }),
  );
}

/** Within a list, its own marker at the margin always starts an item, so the parts can be parsed alone. */
function partsOf(text: string, list: Range): Range[] {
  const from = lineStart(text, list.from);
  const source = text.slice(from, list.to);
  const marker = /^\s*\d/.test(source) ? /\n(?=\d{1,9}[.)] )/g : /\n(?=[-+*] )/g;
  const starts = [from, ...[...source.matchAll(marker)].map(({ index }) => from + index + 1)];
  return starts.map((start, at) => ({ from: start, to: starts[at + 1] ?? list.to }));
}

function lastLineEnd(text: string, from: number, to: number): number {
  return lineEnd(text, from + text.slice(from, to).trimEnd().length);
}

/** A note is never cut in two. One that outlasts the item stays behind if it opens a line, and else goes along. */
function endAroundNotes(index: BlockIndex, from: number, to: number): number {
  const { text } = index;
  const note = noteAt(index, to);
  if (!note) return to;
  const start = lineStart(text, note.from);
  if (text.slice(start, note.from).trim() === '') return lastLineEnd(text, from, start);
  return endAroundNotes(index, from, lineEnd(text, note.to));
}

function itemAt(index: BlockIndex, range: Range, wordsEnd: number): Item | undefined {
  const { text } = index;
  const match = matchFrom(OPENING, text, range.from);
  if (!match) return undefined;
  const [opening, indent = '', marker = '', space = '', box] = match;
  const from = range.from + opening.length;
  const to = Math.min(range.to, Math.max(from, noteAt(index, wordsEnd - 1)?.to ?? wordsEnd));
  const source = textOf(text, range);
  const visible = withoutNotesIn(index, range);
  const end = from + text.slice(from, to).trimEnd().length;
  const words = { from: end - text.slice(from, end).trimStart().length, to: end };
  return { ...range, indent, marker, space, box, source, visible, words, ...readItem(visible) };
}

function withoutNotesIn(index: BlockIndex, { from, to }: Range): string {
  const notes = notesOf(index);
  const own = notes.slice(lastStartingBy(notes, from - 1) + 1, lastStartingBy(notes, to - 1) + 1);
  const cuts = own.map((note) => ({ from: note.from - from, to: Math.min(note.to, to) - from, insert: '' }));
  return applySplices(index.text.slice(from, to), cuts);
}

const readItem = remembering((visible): Pick<Item, 'face' | 'shape'> => {
  const [list, ...after] = parseMarkdown(visible).children;
  const item = list?.type === 'list' ? list.children[0] : undefined;
  const blocks = [...(item?.children ?? []), ...after].filter(({ type }) => type !== 'list');
  return {
    face: {
      text: item ? headOf(item).text : '',
      details: blocks.filter((block) => block !== item?.children[0]).map(plainText),
      subTasks: item ? subTasksOf(item, 0) : [],
    },
    shape: (item ? descendants(item) : [])
      .flatMap(({ type }) => (/^(?:listItem|paragraph|code|blockquote|heading)$/.test(type) ? type : []))
      .join(),
  };
});

function subTasksOf(item: ListItem, depth: number): SubTask[] {
  return item.children
    .flatMap((child) => (child.type === 'list' ? child.children : []))
    .flatMap((inner) => [{ ...headOf(inner), depth }, ...subTasksOf(inner, depth + 1)]);
}

function headOf({ checked, children: [first] }: ListItem): Omit<SubTask, 'depth'> {
  const text = first && first.type !== 'list' ? plainText(first) : '';
  if (typeof checked === 'boolean') return { text, done: checked };
  const box = LEADING_BOX.exec(text);
  return box ? { text: text.slice(box[0].length), done: isTicked(box[1]) } : { text };
}

export function isTicked(box: string | undefined): boolean {
  return box === 'x' || box === 'X';
}

function plainText(block: Nodes): string {
  const parts = descendants(block).map((node) => {
    if ('value' in node) return node.value;
    if ('alt' in node) return node.alt ?? '';
    return /^(?:break|paragraph|tableCell)$/.test(node.type) ? ' ' : '';
  });
  return parts
    .join('')
    .replace(/\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]/g, '$1')
    .replace(/(?:\s|<br ?\/?>)+/g, ' ')
    .trim()
    .replace(/ \^[\w-]+$/, '');
}
