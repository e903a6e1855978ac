import type { AlignType, Table, TableCell, TableRow } from 'mdast';
import { lineEnd, lineOpening, prefixLines } from '../lines';
import { applySplices, type Range } from '../splices';
import { cellContent, formatRow } from '../tables';
import { writeInline } from './inline';
import { sameTree } from './meaning';
import type { Origin } from './origins';
import { pairChildren } from './pairing';
import type { Place } from './serialise';

export function writeTable(node: Table, origin: Origin | undefined, place: Place): string {
  const { origins, prefix } = place;
  const models = origin?.children.map((row) => origins.source(row).trim()) ?? [];
  const rows = pairChildren(node, origin, origins).map(([row, known]) =>
    writeRow(row as TableRow, known, place, models),
  );
  const [header = '', ...body] = rows;
  const lines = [header, delimiterRow(node, origin, place, models), ...body];
  // A line that starts where it did keeps its own indentation.
  const oldLines = origin?.prefix === prefix ? origins.source(origin).split('\n').slice(1) : [];
  const indented = new Map(oldLines.map((line) => [line.replace(/^[ \t>]*/, ''), `\n${line}`]));
  return lines
    .map((line, at) => (at === 0 ? line : (indented.get(line) ?? prefixLines(`\n${line}`, prefix))))
    .join('');
}

function writeRow(row: TableRow, origin: Origin | undefined, place: Place, models: string[]): string {
  const { origins } = place;
  if (origin && sameTree(row, origin.node)) return origins.source(origin);
  const contentOf = (cell: Origin): Range => cellContent(origins.text, cell.node as TableCell);
  const cells = pairChildren(row, origin, origins).map(([cell, known]) =>
    known?.node.type === 'tableCell' && sameTree(cell, known.node)
      ? origins.source(contentOf(known))
      : writeInline(cell as TableCell, known, { ...place, prefix: '' }, true),
  );
  const source = origin ? origins.source(origin) : '';
  const edgesHold = /^\|.*\|\s*$/.test(source) || (/^\p{L}/u.test(cells[0] ?? '') && cells.at(-1) !== '');
  if (origin?.children.length !== cells.length || !edgesHold) return formatRow(cells, models);
  const splices = origin.children.map((cell, column) => {
    const { from, to } = contentOf(cell);
    return { from: from - origin.from, to: to - origin.from, insert: cells[column] ?? '' };
  });
  return applySplices(source, splices);
}

function delimiterRow(node: Table, origin: Origin | undefined, { origins }: Place, models: string[]): string {
  const sides = node.children[0]?.children.map((_, column) => node.align?.[column] ?? null) ?? [];
  const header = origin?.children[0];
  if (origin?.node.type === 'table' && header && origin.node.align?.length === sides.length) {
    const start = lineEnd(origins.text, header.to) + 1;
    const from = start + lineOpening(origins.text, start).length;
    const old = origin.node.align;
    let column = -1;
    return origins
      .source({ from, to: lineEnd(origins.text, from) })
      .replace(/:?-+:?/g, (rule) =>
        sides[++column] === old[column] ? rule : ruleFor(sides[column] ?? null, rule.length),
      );
  }
  return formatRow(
    sides.map((side) => ruleFor(side, 3)),
    models,
  );
}

function ruleFor(side: AlignType, width: number): string {
  const left = side === 'left' || side === 'center' ? ':' : '-';
  const right = side === 'right' || side === 'center' ? ':' : '-';
  return left + '-'.repeat(Math.max(1, width - 2)) + right;
}
