import type { Table, TableCell } from 'mdast';
import { LoreloomError } from '../errors';
import { blocksIn, type Block, type BlockIndex } from './block-index';
import { lineEnd, lineOpening, lineStart, textOf } from './lines';
import { descendants, parseBlocks, rangeOf } from './parse';
import type { Range, Splice } from './splices';

/** Every node of a block, with inline markup left as text. */
export function nodesOf(text: string, block: Block): ReturnType<typeof descendants> {
  return descendants(parseBlocks(text, { from: lineStart(text, block.from), to: block.to }));
}

/** The tables in a range, those inside quotes and lists included. */
export function tablesIn(index: BlockIndex, range: Range): Table[] {
  const { text } = index;
  const mayHoldTable = (block: Block): boolean =>
    block.type === 'table' ||
    (['blockquote', 'list'].includes(block.type) && textOf(text, block).includes('|'));
  return blocksIn(index, range)
    .filter(mayHoldTable)
    .flatMap((block) => nodesOf(text, block).filter((node) => node.type === 'table'));
}

/** What a cell says, without its pipes and padding. An empty cell gives the place where text would go. */
export function cellContent(text: string, cell: TableCell): Range {
  const [first, last] = [cell.children[0], cell.children.at(-1)];
  if (first && last) return { from: rangeOf(first).from, to: rangeOf(last).to };
  const { from } = rangeOf(cell);
  const at = from + (/^[ \t]*\|? ?/.exec(textOf(text, rangeOf(cell)))?.[0].length ?? 0);
  return { from: at, to: at };
}

export function escapePipes(markdown: string): string {
  return markdown.replace(/\\[^]|\|/g, (found) => (found === '|' ? '\\|' : found));
}

/** Adds a row of Markdown cells, laid out like the last one. Missing cells are left empty. */
export function appendRow(text: string, table: Table, cells: readonly string[]): Splice {
  const columns = table.children[0]?.children.length ?? 0;
  if (cells.length > columns) {
    throw new LoreloomError(
      'invalid',
      `The row has ${cells.length} cells, but the table has ${columns} columns.`,
    );
  }
  const end = lineEnd(text, rangeOf(table).to);
  const prefix = lineOpening(text, lineStart(text, end)).replace(/[^> \t][^]*/, '');
  const padded = Array.from({ length: columns }, (_, column) => cells[column] ?? '');
  const rows = table.children.map((row) => textOf(text, rangeOf(row)).trim());
  return { from: end, to: end, insert: `\n${prefix}${formatRow(padded, rows)}` };
}

/** A row in the style of the source `rows`: outer pipes, padding, and column widths if they all line up. */
export function formatRow(cells: readonly string[], rows: readonly string[]): string {
  const model = rows.at(-1) ?? '| x |';
  const widthsOf = (row: string): number[] =>
    row
      .replace(/^\||(?<!\\)\|$/g, '')
      .split(/(?<!\\)\|/)
      .map((cell) => cell.length);
  const widths = widthsOf(model);
  const aligned =
    rows.length > 1 &&
    rows.some((row) => /\S {2,}\|/.test(row)) &&
    rows.every((row) => widthsOf(row).join() === widths.join());
  const pad = /\| | \|/.test(model) ? ' ' : '';
  // Without its outer pipe, an edge cell that is empty would vanish and one like "- a" would start a list.
  const opens =
    model.startsWith('|') || cells.length === 1 || !/^(?:\p{L}|\d+(?![\d.)]))/u.test(cells[0] ?? '');
  const closes = /(?<!\\)\|$/.test(model) || cells.at(-1) === '';
  const row = cells.map((cell, column) => {
    const lead = column > 0 || opens ? pad : '';
    return `${lead}${escapePipes(cell)}${pad}`.padEnd(aligned ? (widths[column] ?? 0) : 0);
  });
  return `${opens ? '|' : ''}${row.join('|')}${closes ? '|' : ''}`.trimEnd();
}
