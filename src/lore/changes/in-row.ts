// An entry that is a row of a table, whose fields are the columns.
import type { Table, TableRow } from 'mdast';
import { blockAt, type Block } from '../../markdown/block-index';
import { textOf } from '../../markdown/lines';
import { rangeOf } from '../../markdown/parse';
import type { Range, Splice } from '../../markdown/splices';
import { cellContent, escapePipes, nodesOf } from '../../markdown/tables';
import { plainName, withoutPrivateNotes } from '../description';
import type { SourceFile } from '../entry';
import { cellSpellings, escapesOf } from './in-markdown';
import { cut, inOrder, notesIn, put } from './rewording';
import { isSameKey, joined, type Statement, type WriteUp } from './statement';

const tables = new WeakMap<Block, Table | undefined>();

function tableIn(text: string, block: Block): Table | undefined {
  if (!tables.has(block))
    tables.set(
      block,
      nodesOf(text, block).find((node) => node.type === 'table'),
    );
  return tables.get(block);
}

/** Undefined if the range is not a row. */
export function rowWriteUp({ file, index }: SourceFile, range: Range): WriteUp | undefined {
  const { text } = index;
  const block = blockAt(index, range.from);
  const table = block?.type === 'table' ? tableIn(text, block) : undefined;
  const [header] = table?.children ?? [];
  const row = table?.children.find((each) => rangeOf(each).from === range.from);
  if (!header || !row) return undefined;

  const read = (cell: Range): string => withoutPrivateNotes(textOf(text, cell)).replaceAll('\\|', '|');
  const keys = header.children.map((cell) => plainName(read(cellContent(text, cell))));
  const named = Math.max(
    0,
    keys.findIndex((key) => /^(?:full )?name$/i.test(key)),
  );
  const cells = row.children.map((cell) => cellContent(text, cell));
  const statements = cells.flatMap((cell, column): Statement[] => {
    const key = keys[column];
    if (column === named || !key) return [];
    const spellings = (value: string | string[]) => cellSpellings(text, cell, joined(value));
    const notes = notesIn(textOf(text, cell));
    return [{ file, ...cell, key, value: read(cell), notes, spellings, removal: () => [cut(cell)] }];
  });

  const additions = (key: string, value: string | string[]) =>
    escapesOf(joined(value)).map((escaped) => {
      const known = keys.findIndex((other) => isSameKey(other, key));
      const column = known < 0 ? keys.length : known;
      if (column < cells.length) return [];
      const own = moreCells(text, rangeOf(row), [...Array<string>(column - cells.length).fill(''), escaped]);
      return known < 0 ? inOrder([...newColumn(text, header, key), own]) : [own];
    });
  return { file, ...range, kind: 'row', title: cells[named] ?? range, statements, additions };
}

/** The other rows may stay short: a missing cell is an empty one. */
function newColumn(text: string, header: TableRow, key: string): Splice[] {
  const titles = rangeOf(header);
  const from = text.indexOf('\n', titles.to) + 1;
  const rule = { from, to: text.indexOf('\n', from) };
  return [moreCells(text, titles, [key]), moreCells(text, rule, ['---'])];
}

function moreCells(text: string, row: Range, cells: readonly string[]): Splice {
  const source = textOf(text, row).trimEnd();
  const written = cells.map(escapePipes).join(' | ');
  return put(row.from + source.length, /(?<!\\)\|$/.test(source) ? ` ${written} |` : ` | ${written}`);
}
