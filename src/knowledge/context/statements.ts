// How far a date reaches: over its value, its sentence, its row, its list item or its section.
import { findNodeAtOffset, parseTree, type Node } from 'jsonc-parser';
import { isAliasKey } from '../../lore/description';
import { blocksIn, type Block, type BlockIndex } from '../../markdown/block-index';
import { readFields } from '../../markdown/fields';
import { lineEnd, lineOpening, lineStart, textOf } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import type { Range } from '../../markdown/splices';
import type { Dated } from './dates';

const CLAUSES = /[;；]|\n[ \t>]*(?:[-*+]|\d+[.)])(?=\s)/g;
const ITEMS = /[;；,，、]|\n[ \t>]*(?:[-*+]|\d+[.)])(?=\s)/g;
const SENTENCE_END =
  /(?<!\b(?:\p{Lu}|Mrs?|Ms|Dr|St))[.!?…]+["”’)*_]*(?=\s+[^\p{Ll}\s]|\s*$)|[。！？]+[”」]*/gu;
const HAS_WORDS = /[\p{L}\p{N}]/u;

const within = (dates: readonly Dated[], { from, to }: Range): Dated[] =>
  dates.filter((date) => date.from >= from && date.from < to);
const latest = (dates: readonly Dated[]): number => Math.max(...dates.map(({ position }) => position));

/** `range` cut at each match of `pattern` that is outside the dates, before the match or after it. */
function split(
  text: string,
  range: Range,
  pattern: RegExp,
  dates: readonly Dated[],
  side: 'before' | 'after',
) {
  const cuts = [...textOf(text, range).matchAll(pattern)]
    .map(({ 0: mark, index }) => range.from + index + (side === 'after' ? mark.length : 0))
    .filter((at) => !dates.some(({ from, to }) => from < at && at < to));
  return [range.from, ...cuts].map((from, at): Range => ({ from, to: cuts[at] ?? range.to }));
}

/** The dated parts, and `whole` from the first of their dates if no part is without one. */
function withWhole(text: string, parts: readonly (Range | Dated)[], whole: Range): Dated[] {
  const dated = parts.filter((part) => 'position' in part);
  const hasUndated = parts.some((part) => !('position' in part) && HAS_WORDS.test(textOf(text, part)));
  if (hasUndated || dated.length === 0) return dated;
  return [...dated, { ...whole, position: Math.min(...dated.map(({ position }) => position)) }];
}

/** In "alive; dead (from: Chapter 9)" the second value is dated. A key with no value left would tell as much. */
function ofField(text: string, key: string, value: Range, whole: Range, dates: readonly Dated[]): Dated[] {
  const written = textOf(text, value);
  const isList =
    isAliasKey(key) || text[value.from - 1] === '[' || /^(?:\[\[[^\]]*\]\]|[\s,;"])+$/.test(written);
  const parts = split(text, value, isList ? ITEMS : CLAUSES, dates, 'before').flatMap((clause) => {
    const own = within(dates, clause);
    if (own.length === 0) return [clause];
    const ends = own.filter(({ from }) => text[from] === '(').slice(0, -1);
    return [clause.from, ...ends.map(({ to }) => to)].map((from, at) => {
      const part = { from, to: ends[at]?.to ?? clause.to };
      return { ...part, position: latest(within(own, part)) };
    });
  });
  return withWhole(text, parts, whole);
}

/** A date inside a sentence dates that sentence. One that opens the paragraph or stands alone dates all of it. */
function ofProse(text: string, prose: Range, whole: Range, dates: readonly Dated[]): Dated[] {
  const sentences = split(text, prose, SENTENCE_END, dates, 'after');
  const isBare = (from: number, to: number): boolean => !HAS_WORDS.test(text.slice(from, Math.max(from, to)));
  const standsAlone = (date: Dated): boolean =>
    sentences.some(
      (sentence) =>
        within([date], sentence).length > 0 &&
        isBare(sentence.from, date.from) &&
        (text[date.from] === '(' || isBare(date.to, sentence.to)),
    );
  const ofAll = dates.filter((date) => isBare(prose.from, date.from) || standsAlone(date));
  const parts = sentences.map((sentence) => {
    const own = within(dates, sentence);
    return own.length > 0 ? { ...sentence, position: latest(own) } : sentence;
  });
  return [...withWhole(text, parts, whole), ...ofAll.map(({ position }) => ({ ...whole, position }))];
}

const isItem = (text: string, start: number): boolean => /[^>\s]/.test(lineOpening(text, start));

/** The lines from `start` to `end`, with those after them that are indented under the first. */
export function withNested(text: string, start: number, end: number, limit: number): Range {
  const indent = (at: number): number => /^[ \t>]*/.exec(text.slice(at, lineEnd(text, at)))?.[0].length ?? 0;
  let to = end;
  for (let at = end + 1; at < limit; at = lineEnd(text, at) + 1) {
    if (at + indent(at) === lineEnd(text, at)) continue;
    if (indent(at) <= indent(start)) break;
    to = lineEnd(text, at);
  }
  return { from: start, to };
}

/** The paragraph or list item around an offset, without the items under it or the fields beside it. */
function paragraphAt(text: string, block: Block, offset: number, fields: readonly Range[]): Range {
  const isOther = (at: number): boolean =>
    /^[\s>]*$/.test(text.slice(at, lineEnd(text, at))) ||
    fields.some(({ from, to }) => from <= at && at < to);
  let from = lineStart(text, offset);
  while (from > block.from && !isItem(text, from) && !isOther(lineStart(text, from - 1))) {
    from = lineStart(text, from - 1);
  }
  let to = lineEnd(text, offset);
  while (to < block.to && !isItem(text, to + 1) && !isOther(to + 1)) to = lineEnd(text, to + 1);
  return { from, to };
}

function ofFrontMatter(text: string, block: Block, dates: readonly Dated[]): Dated[] {
  const properties = textOf(text, block).matchAll(/^([^\s#-][^:\n]*):[ \t]*(.*(?:\n(?:[ \t]|- ).*)*)/dgm);
  return [...properties].flatMap(({ 0: property, 1: key = '', 2: written = '', index }) => {
    const whole = { from: block.from + index, to: block.from + index + property.length };
    const own = within(dates, whole);
    if (own.length === 0) return [];
    const edge = Number(/^(?:\[(?!\[)[^]*\]|"[^]*"|'[^]*')$/.test(written.trimEnd()));
    const from = whole.to - written.length;
    const value = { from: from + edge, to: from + written.trimEnd().length - edge };
    if (/^(?:name|title)$/i.test(key)) return [{ from: 0, to: text.length, position: latest(own) }];
    const inKey = within(own, { from: whole.from, to: value.from });
    return inKey.length > 0 ? [{ ...whole, position: latest(own) }] : ofField(text, key, value, whole, own);
  });
}

function ofBlock(index: BlockIndex, text: string, block: Block, dates: readonly Dated[]): Dated[] {
  if (block.type === 'yaml') return ofFrontMatter(text, block, dates);
  const section = block.heading && sectionsOf(index).find(({ from }) => from === block.from);
  if (section) return [{ from: section.from, to: section.to, position: latest(dates) }];

  const fields = readFields(index, block);
  const lines = fields.map(({ line }) => line);
  const inFields = fields.flatMap(({ key, line, valueRange }) => {
    const isAlone = lines.filter(({ from }) => from === line.from).length === 1;
    const whole = isAlone
      ? withNested(text, line.from, line.to, block.to)
      : { from: Math.max(line.from, text.lastIndexOf(key, valueRange.from)), to: valueRange.to };
    const inKey = within(dates, { from: whole.from, to: valueRange.from });
    return [
      ...inKey.map(({ position }) => ({ ...whole, position })),
      ...ofField(text, key, valueRange, whole, within(dates, valueRange)),
    ];
  });
  const loose = dates.filter(({ from }) => !lines.some((line) => line.from <= from && from < line.to));
  const elsewhere = loose.flatMap(({ from, position }): Dated[] => {
    if (block.type === 'table') {
      const row = { from: lineStart(text, from), to: lineEnd(text, from) };
      return [{ ...(row.from <= block.from ? { from: block.from, to: block.to } : row), position }];
    }
    const own = paragraphAt(text, block, from, lines);
    const prose = { from: own.from + lineOpening(text, own.from).length, to: own.to };
    return ofProse(text, prose, withNested(text, own.from, own.to, block.to), within(loose, own));
  });
  return [...inFields, ...elsewhere];
}

/** A line such as "**Chapter 9**" or "After chapter 9:" heads the block that follows it. */
function headed(index: BlockIndex, text: string, block: Block, dates: readonly Dated[]): Dated[] {
  const words = textOf(text, block).trim();
  const next = index.blocks[index.blocks.indexOf(block) + 1];
  const isLabel = block.type === 'paragraph' && /^(?:\*\*[^*\n]+\*\*|[^\n]{1,80}[:：][*_]*)$/.test(words);
  return isLabel && next && !next.heading ? [{ from: block.from, to: next.to, position: latest(dates) }] : [];
}

/** What `dates` reach in a Markdown file. `text` is the file's, with its private notes blanked out. */
export function markdownStatements(index: BlockIndex, text: string, dates: readonly Dated[]): Dated[] {
  const byBlock = new Map<Block, Dated[]>();
  for (const date of dates.toSorted((a, b) => a.from - b.from)) {
    const [block] = blocksIn(index, date);
    if (block) byBlock.set(block, [...(byBlock.get(block) ?? []), date]);
  }
  return [...byBlock].flatMap(([block, own]) => [
    ...ofBlock(index, text, block, own),
    ...headed(index, text, block, own),
  ]);
}

/** What `dates` reach in CHARACTERS.json: part of a string, an item, a property with its key, or a whole sheet. */
export function sheetStatements(text: string, dates: readonly Dated[]): Dated[] {
  const root = parseTree(text, [], { allowTrailingComma: true });
  const rangeOf = ({ offset, length }: Node): Range => ({ from: offset, to: offset + length });
  const nodes = new Set(dates.flatMap(({ from }) => (root && findNodeAtOffset(root, from)) ?? []));
  return [...nodes].flatMap((node) => {
    const { parent } = node;
    if (node.type !== 'string' || !parent) return [];
    const own = within(dates, rangeOf(node)).sort((a, b) => a.from - b.from);
    const value = { from: node.offset + 1, to: node.offset + node.length - 1 };
    if (parent.type === 'array') {
      const items = (parent.children ?? []).map((item) => {
        const itemDates = within(dates, rangeOf(item));
        return { ...rangeOf(item), ...(itemDates.length > 0 && { position: latest(itemDates) }) };
      });
      return withWhole(text, items, rangeOf(parent.parent ?? parent));
    }
    const [keyNode] = parent.children ?? [];
    const key = String(keyNode?.value);
    if (node === keyNode) return [{ ...rangeOf(parent), position: latest(own) }];
    if (/^name$/i.test(key)) return [{ ...rangeOf(parent.parent ?? parent), position: latest(own) }];
    return ofField(text, key, value, rangeOf(parent), own);
  });
}
