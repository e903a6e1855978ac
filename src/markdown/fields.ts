import type { Table } from 'mdast';
import { blocksIn, type Block, type BlockIndex } from './block-index';
import { UNSPACED } from './find';
import { inlineLabels, valueLength } from './inline-fields';
import { lineEnd, lineOpening, lineStart, textOf } from './lines';
import { rangeOf } from './parse';
import { notesOf } from './private-notes';
import { applySplices, lastStartingBy, type Range } from './splices';
import { cellContent, nodesOf } from './tables';

export interface Field {
  /** Without its emphasis marks. */
  key: string;
  /** Markdown on one line, less private notes. A list nested under a bare key is joined with commas. */
  value: string;
  /** The whole line, or lines, without the last newline. Several fields may share it. */
  line: Range;
  valueRange: Range;
}

interface Line extends Range {
  opening: string;
  /** What follows the opening, with private notes and code blanked out. */
  content: string;
}

const MARKED = [
  /^(?<mark>\*{1,3}|_{1,3})(?<key>[^*_:：\s][^*:：]{0,59}?)(?:(?:::?|：)\k<mark>|\k<mark> ?(?:::?|：))/,
  /^(?<key>[\p{L}\p{N}][^:：`[\]]{0,59}?)::(?=\s|$)/u,
];
const UNMARKED = /^(?<key>[\p{L}\p{N}][\p{L}\p{M}\p{N} \u00a0'’/&()_.#-]{0,39}?)(?::(?=\s|$)|：)/u;
const SENTENCE_WORD =
  /(?:^|\s)(?:i|you|he|she|it|we|they|there|this|that|is|are|was|were|had|said|says|asked|replied|wrote|told|thought|knew|then|but|il|elle|dit|er|sie|sagte)(?:\s|$)|[说說道曰问問，。]/i;
const COLUMN_TITLE = /^(?:values?|details?|descriptions?|info|notes?)$/i;

const SINCE = /\(from:(?:[^()]|\([^()]*\))*\)/gi;

/** A new value with the chapter from which the old one held, unless it names its own or is empty. */
export function withSince(value: string, old: string): string {
  const since = old.match(SINCE)?.at(-1);
  return since === undefined || value === '' || value.search(SINCE) >= 0 ? value : `${value} ${since}`;
}

/** The fields in a range, in order, in any spelling. Prose, code, private notes and front matter hold none. */
export function readFields(index: BlockIndex, range: Range): Field[] {
  const notes = notesOf(index);
  return blocksIn(index, range)
    .flatMap((block) => fieldsOfBlock(index.text, block, notes))
    .filter(({ valueRange }) => valueRange.from >= range.from && valueRange.from <= range.to)
    .sort((a, b) => a.line.from - b.line.from);
}

/** The fields of blocks that take a parse to read, by their text, in offsets from the block's first line. */
const parsed = new Map<string, Field[]>();
const REMEMBERED = 10_000;

function fieldsOfBlock(text: string, block: Block, notes: readonly Range[]): Field[] {
  if (!['paragraph', 'list', 'blockquote', 'table'].includes(block.type)) return [];
  const span = { from: lineStart(text, block.from), to: block.to };
  const source = textOf(text, span);
  if (block.type !== 'table' && !/[:：|]/.test(source)) return [];

  const nests = block.type === 'table' || (block.type !== 'paragraph' && /```|~~~| {4}|[\t|<]/.test(source));
  const near = notes.slice(Math.max(0, lastStartingBy(notes, span.from)), lastStartingBy(notes, span.to) + 1);
  const visible = blankOut(source, span.from, near);
  if (!nests) return fieldsOfLines(linesOf(source, visible, span.from));

  const key = source + visible;
  const fields = parsed.get(key) ?? shifted(fieldsOfNodes(text, block, visible), -span.from);
  if (parsed.size >= REMEMBERED) parsed.clear();
  parsed.set(key, fields);
  return shifted(fields, span.from);
}

function shifted(fields: readonly Field[], by: number): Field[] {
  const shift = ({ from, to }: Range): Range => ({ from: from + by, to: to + by });
  return fields.map((field) => ({ ...field, line: shift(field.line), valueRange: shift(field.valueRange) }));
}

/** The fields of a block that may hold tables or code. `visible` is its lines, less private notes. */
function fieldsOfNodes(text: string, block: Block, visible: string): Field[] {
  const span = { from: lineStart(text, block.from), to: block.to };
  const source = textOf(text, span);
  const nodes = nodesOf(text, block);
  const tables = nodes.filter((node) => node.type === 'table');
  const read = ({ from, to }: Range): string => visible.slice(from - span.from, to - span.from);
  const notLines = nodes.filter(({ type }) => type === 'code' || type === 'table').map(rangeOf);
  return [
    ...fieldsOfLines(linesOf(source, blankOut(visible, span.from, notLines), span.from)),
    ...tables.flatMap((table) => fieldsOfTable(text, table, read)),
  ];
}

function blankOut(source: string, base: number, ranges: readonly Range[]): string {
  const splices = ranges.map((range) => {
    const clamp = (offset: number): number => Math.min(Math.max(offset - base, 0), source.length);
    const [from, to] = [clamp(range.from), clamp(range.to)];
    return { from, to, insert: source.slice(from, to).replace(/[^\n]/g, ' ') };
  });
  return applySplices(source, splices);
}

function linesOf(source: string, visible: string, base: number): Line[] {
  const lines: Line[] = [];
  for (let from = 0; from < source.length;) {
    const to = lineEnd(source, from);
    const opening = lineOpening(visible, from);
    lines.push({
      from: base + from,
      to: base + to,
      opening,
      content: visible.slice(from + opening.length, to),
    });
    from = to + 1;
  }
  return lines;
}

function isItem(line: Line): boolean {
  return /[^>\s]/.test(line.opening);
}

function fieldsOfLines(lines: readonly Line[]): Field[] {
  const fields: Field[] = [];
  lines.forEach((line, position) => {
    const label = labelOf(line);
    if (!label) return;
    const above = lines[position - 1];
    const midSentence =
      above && fields.at(-1)?.line.to !== above.to && /[\p{L},]$/u.test(above.content.trim());
    if (!label.marked && !isItem(line) && midSentence && !isItem(above)) return;

    const rest = line.content.slice(label.length).replace(/(?<!\\)\\$/, '');
    const more = linesOfValue(lines, position, rest.trim() === '');
    fields.push(...fieldsFrom(line, label, more));
  });
  return fields;
}

/** The field that `label` opens on `first` and that carries on over `more`, then any that share those lines. */
function fieldsFrom(first: Line, label: { key: string; length: number }, more: readonly Line[]): Field[] {
  const line = { from: first.from, to: (more.at(-1) ?? first).to };
  const base = first.from + first.opening.length + label.length;
  const text = [
    first.content.slice(label.length).replace(/(?<!\\)\\$/, ' '),
    ...more.map(({ opening, content }) => ' '.repeat(opening.length) + content),
  ].join('\n');
  const isList = more.some(isItem);
  const labels = [
    { key: label.key, from: 0, to: 0, closer: undefined },
    ...(isList ? [] : inlineLabels(text)),
  ];
  return labels.map(({ key, to: start, closer }, position) => {
    const following = text.slice(start, labels[position + 1]?.from);
    const written = following.slice(0, valueLength(following, closer));
    const parts = written.split('\n').map(oneLine).filter(Boolean);
    const padding = /^[^\S\n]+(?=\S)/.exec(written)?.[0].length ?? 0;
    const valueRange = { from: base + start + padding, to: base + start + written.length };
    return { key, value: parts.join(isList ? ', ' : ' '), line, valueRange };
  });
}

/** The lines that carry on a field's value: its wrapped rest, or the items nested under a bare key. */
function linesOfValue(lines: readonly Line[], position: number, bare: boolean): Line[] {
  const more: Line[] = [];
  const first = lines[position];
  for (let line = lines[position + 1]; first && line; line = lines[position + 1 + more.length]) {
    if (line.content.trim() === '' || labelOf(line)) break;
    const wrapped = isItem(first)
      ? line.opening.length >= first.opening.length
      : /^\p{Ll}/u.test(line.content);
    if (isItem(line) ? !bare || line.opening.length <= first.opening.length : !wrapped) break;
    more.push(line);
  }
  return more;
}

function labelOf(line: Line): { key: string; length: number; marked: boolean } | undefined {
  for (const pattern of [...MARKED, UNMARKED]) {
    const match = pattern.exec(line.content);
    const key = match?.groups?.key?.trim();
    if (!match || key === undefined) continue;
    const marked = pattern !== UNMARKED;
    if (!marked && readsAsProse(key, line.content.slice(match[0].length).trim(), line)) return undefined;
    return { key, length: match[0].length, marked };
  }
  return undefined;
}

/** A list item gets more benefit of the doubt than a bare line, and a quoted line gets none. */
function readsAsProse(key: string, value: string, line: Line): boolean {
  const words = key.split(/\s+/).length;
  const sentence = /[.!?…。！？]["”’'*_」]*$/.test(value);
  if (isItem(line)) return words > 5 || (SENTENCE_WORD.test(key) && (sentence || /^["“]/.test(value)));
  if (line.opening.includes('>') || words > 4 || SENTENCE_WORD.test(key) || /\.\s/.test(key)) return true;
  if (value === '') return words > 2;
  if (UNSPACED.test(key)) return sentence && (key.length > 4 || /^[“「]/.test(value));
  return sentence && (words > 2 || /\s\p{Ll}+ed$/u.test(key) || (words > 1 && /^["“]/.test(value)));
}

function fieldsOfTable(text: string, table: Table, read: (range: Range) => string): Field[] {
  if (table.children[0]?.children.length !== 2) return [];
  return table.children.flatMap((row, position) => {
    const [keyCell, valueCell] = row.children;
    if (!keyCell || !valueCell) return [];
    const key = oneLine(read(cellContent(text, keyCell))).replace(/^[*_]+|[*_:：]+$/g, '');
    const cell = cellContent(text, valueCell);
    const valueRange = { from: cell.from, to: cell.from + read(cell).trimEnd().length };
    const value = oneLine(read(cell)).replaceAll('\\|', '|');
    // The first row names the columns, unless what it holds looks like a value.
    const isHeader = position === 0 && (COLUMN_TITLE.test(value) || !/^(?:\p{Ll}|\d|\[\[)/u.test(value));
    if (key === '' || isHeader) return [];
    const { from, to } = rangeOf(row);
    return { key, value, line: { from: lineStart(text, from), to }, valueRange };
  });
}

function oneLine(value: string): string {
  return value.trim().replace(/[ \t]{2,}/g, ' ');
}
