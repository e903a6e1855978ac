import { stringify } from 'yaml';
import type { Work } from '../../lore/pace';
import type { Block, Item, Manuscript, Span } from '../manuscript';
import { writeInline } from './write-inline';

/** One Markdown file, with the title as `#` and the chapters below it. */
export function* writeManuscript(manuscript: Manuscript): Work<string> {
  const { title, blocks, footnotes } = manuscript;
  const parts = [frontMatter(manuscript), title === undefined ? '' : `${heading(1, [{ text: title }])}\n\n`];
  let indents: number[] = [];
  for (const [at, block] of blocks.entries()) {
    const next = blocks[at + 1];
    if (block.kind !== 'item') indents = [];
    const isInQuotation = block.kind === 'quotation' && next?.kind === 'quotation';
    const isInList = block.kind === 'item' && next?.kind === 'item' && !needsBlankLine(block, next);
    parts.push(
      block.kind === 'item' ? item(block, indents) : plainBlock(block),
      isInQuotation ? '\n>\n' : isInList ? '\n' : '\n\n',
    );
    yield;
  }
  for (const [at, paragraphs] of footnotes.entries()) {
    const text = paragraphs.map((spans) => writeInline(spans)).join('\n\n');
    parts.push(`[^${at + 1}]: ${text.replace(/\n(?!\n)/g, '\n    ')}\n\n`);
    yield;
  }
  return `${parts.join('').trimEnd()}\n`;
}

function frontMatter({ author, contact }: Manuscript): string {
  if (author === undefined && contact.length === 0) return '';
  const values = { author, contact: contact.length > 0 ? contact : undefined };
  const hasNoteMark = /%%|<!--/.test([author, ...contact].join('\n'));
  const yaml = stringify(values, {
    lineWidth: 0,
    defaultKeyType: 'PLAIN',
    defaultStringType: hasNoteMark ? 'QUOTE_DOUBLE' : 'PLAIN',
  });
  return `---\n${yaml.replace(/%(?=%)/g, '\\x25').replaceAll('<!--', '\\x3c!--')}---\n\n`;
}

function heading(depth: number, spans: Span[]): string {
  const line = spans.map((span) => ({ ...span, text: span.text.replaceAll('\n', ' ') }));
  // After the hashes, "1. The Storm" is not a list.
  const text = writeInline(line).replace(/^(\d+)\\/, '$1');
  return `${'#'.repeat(depth)} ${text.replace(/(?<=\s)#+$/, '\\$&')}`;
}

function plainBlock(block: Exclude<Block, Item>): string {
  switch (block.kind) {
    case 'heading':
      return heading(block.level + 1, block.spans);
    case 'paragraph':
      return writeInline(block.spans);
    case 'quotation':
      return `> ${writeInline(block.spans, '\\\n> ')}`;
    case 'sceneBreak':
      return '* * *';
    case 'table':
      return table(block.rows);
  }
}

/** `indents` holds where the text of each open item starts, and is kept up to date. */
function item({ level, number, spans }: Item, indents: number[]): string {
  indents.length = Math.min(level, indents.length);
  const opening = ' '.repeat(indents.at(-1) ?? 0) + (number === undefined ? '- ' : `${number}. `);
  indents.push(opening.length);
  return opening + writeInline(spans, `\\\n${' '.repeat(opening.length)}`);
}

/** A list that starts past 1 cannot interrupt a paragraph. */
function needsBlankLine(above: Item, below: Item): boolean {
  if (below.level > above.level) return (below.number ?? 1) !== 1;
  return below.level === above.level && (above.number === undefined) !== (below.number === undefined);
}

function table(rows: Span[][][]): string {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 1);
  const line = (cell: (column: number) => string) =>
    `| ${Array.from({ length: width }, (_, at) => cell(at)).join(' | ')} |`;
  const [first, ...rest] = rows.map((row) => line((column) => writeInline(row[column] ?? [], '<br>')));
  return [first, line(() => '---'), ...rest].join('\n');
}
