import type { RootContent } from 'mdast';
import { toString } from 'mdast-util-to-string';
import { lineEnd, lineStart, matchFrom, textOf } from './lines';
import { checkNesting, fenceEnd } from './nesting';
import { descendants, frontMatterEnd, parseBlocks, parseMarkdown, rangeOf } from './parse';
import { withoutNotes } from './private-notes';
import type { Range } from './splices';

/** What a piece is, apart from where it is. Shared between indexes while the piece only moves. */
export interface Shape {
  type: RootContent['type'];
  heading?: { depth: number; title: string };
  /** Only the openings of its lines decide its extent, so words can change without a new scan. */
  prose?: boolean;
  /** The next piece is more of the same list. */
  continues?: boolean;
  /** Labels of the links and footnotes it defines, a footnote's with its `^`. */
  defines?: string[];
}

/** A top-level block, or some items of a top-level list. */
export interface Piece extends Range {
  shape: Shape;
  /** The start of its first line if a parser can begin there knowing nothing of the text before, else -1. */
  restart: number;
}

/** Pieces that depend on no text before them, and on none after the line at `next`, where scanning goes on. */
export interface Scan {
  pieces: Piece[];
  next: number;
}

/** An opening that can start no block but a paragraph, and can end none. */
const PLAIN = String.raw`(?:[^-+*_=#>~<[|:\d \t\n\x60]|[*_]+[^*_ \t\n]|-+[^-|: \t\n]|\d+(?!\d|[.)](?:[ \t\n]|$))|#+[^# \t\n]|\[[^\]\n\\]{0,200}\](?!:))`;
const ATX = String.raw` {0,3}#{1,6}(?=[ \t\n]|$)`;
const MARKER = String.raw`(?:[-+*]|\d{1,9}[.)])`;

const PARAGRAPH = new RegExp(` {0,3}${PLAIN}`, 'y');
const PARAGRAPH_END = new RegExp(String.raw`\n(?![ \t]*${PLAIN})`, 'g');
const QUOTE = new RegExp(`> ?${PLAIN}`, 'y');
const QUOTE_END = new RegExp(String.raw`\n(?!(?:> ?)?${PLAIN}|> ?\n> ?${PLAIN})`, 'g');
const ITEM = new RegExp(`( {0,3}${MARKER}) {1,3}${PLAIN}`, 'y');
const AFTER_LIST = new RegExp(`(?! )(?:${PLAIN}|${ATX}|>|$)`, 'y');
const HEADING = new RegExp(ATX, 'y');
const RULE = / {0,3}([-*_])(?:[ \t]*\1){2,5000}[ \t]*(?=\n|$)/y;
const COMMENT = /<!--/y;
const INDENTED = / {0,3}\t| {4}/y;
const INDENTED_END = /\n(?! {0,3}[\t\n]| {4})/g;
const CONTAINER = new RegExp(String.raw` {0,3}(?:${MARKER}|>|\[\^)`, 'y');
const CUT = new RegExp(String.raw`\n[ \t]*\n(?= {0,3}[^ \t\n])|\n(?=${MARKER} ${PLAIN})`, 'g');
const CUT_AT_MARGIN = new RegExp(String.raw`\n[ \t]*\n(?=[^ \t\n])|\n(?= ?${MARKER} ${PLAIN})`, 'g');
const INTERRUPTION = new RegExp(`(?:> ?|[-+*] )${PLAIN}`, 'y');
const NOT_BLANK = /[^ \t\n]/g;

const SHAPES = {
  paragraph: { type: 'paragraph', prose: true },
  quote: { type: 'blockquote', prose: true },
  lastItem: { type: 'list', prose: true },
  item: { type: 'list', prose: true, continues: true },
  indented: { type: 'code', prose: true },
  fenced: { type: 'code' },
  comment: { type: 'html' },
  rule: { type: 'thematicBreak' },
  frontMatter: { type: 'yaml' },
} satisfies Record<string, Shape>;

/** The start of the first line at or after `start` that is not blank, or the end of the text. */
export function skipBlankLines(text: string, start: number): number {
  const found = matchFrom(NOT_BLANK, text, start);
  return found ? Math.max(start, lineStart(text, found.index)) : text.length;
}

/** Reads on from `start`, a line that is not blank. What novels are mostly made of needs no parser. */
export function scanAt(text: string, start: number): Scan {
  const piece = scanProse(text, start) ?? scanVerbatim(text, start) ?? scanOneLine(text, start);
  return piece ? { pieces: [piece], next: skipBlankLines(text, piece.to) } : scanWithParser(text, start);
}

/** The plain text of a heading, less private notes. `labels` are the links and footnotes its file defines. */
export function headingTitle(source: string, labels: readonly string[] = []): string {
  const definitions = labels.map((label) => `[${label}]: x\n\n`).join('');
  // The rule ends the last footnote. After code, an underlined "2. Two" stays a heading, as it was found to be.
  const heading = parseMarkdown(`${definitions}***\n\n    code\n${source}`).children.at(-1);
  return withoutNotes(toString(heading, { includeHtml: false })).trim();
}

function pieceAt(text: string, start: number, to: number, shape: Shape): Piece {
  let from = start;
  if (shape !== SHAPES.indented) while (text[from] === ' ') from++;
  return { from, to, shape, restart: start };
}

/** What the items of one list have in common: their indentation and their bullet or delimiter. */
function itemMarker(text: string, start: number): string | undefined {
  return matchFrom(ITEM, text, start)?.[1]?.replace(/\d+/, '');
}

function scanProse(text: string, start: number): Piece | undefined {
  const quoted = matchFrom(QUOTE, text, start) !== null;
  const marker = itemMarker(text, start);
  if (!quoted && marker === undefined && !matchFrom(PARAGRAPH, text, start)) return undefined;

  const to = matchFrom(quoted ? QUOTE_END : PARAGRAPH_END, text, start)?.index ?? text.length;
  const next = skipBlankLines(text, to);
  const closed = next > to + 1 || next === text.length || matchFrom(HEADING, text, next) !== null;
  let shape: Shape | undefined;
  if (quoted) shape = closed ? SHAPES.quote : undefined;
  else if (marker === undefined)
    shape = closed || matchFrom(INTERRUPTION, text, next) ? SHAPES.paragraph : undefined;
  else if (itemMarker(text, next) === marker) shape = SHAPES.item;
  else if (closed && matchFrom(AFTER_LIST, text, next)) shape = SHAPES.lastItem;
  if (!shape) return undefined;
  checkNesting(text, start, to);
  return pieceAt(text, start, to, shape);
}

function scanVerbatim(text: string, start: number): Piece | undefined {
  const matterEnd = start === 0 ? frontMatterEnd(text) : undefined;
  if (matterEnd !== undefined) return pieceAt(text, start, matterEnd, SHAPES.frontMatter);
  const codeEnd = fenceEnd(text, start);
  if (codeEnd !== undefined) return pieceAt(text, start, codeEnd, SHAPES.fenced);
  if (matchFrom(COMMENT, text, start)) {
    const closer = text.indexOf('-->', start + 2);
    return pieceAt(text, start, closer < 0 ? text.length : lineEnd(text, closer), SHAPES.comment);
  }
  if (!matchFrom(INDENTED, text, start)) return undefined;
  let to = matchFrom(INDENTED_END, text, start)?.index ?? text.length;
  while (!matchFrom(INDENTED, text, lineStart(text, to))) to = lineStart(text, to) - 1;
  return listMayFollowCode(text, skipBlankLines(text, to))
    ? undefined
    : pieceAt(text, start, to, SHAPES.indented);
}

/** The parser reads a list marker after indented code as if it interrupted a paragraph, so it is no restart. */
function listMayFollowCode(text: string, next: number): boolean {
  return matchFrom(CONTAINER, text, next) !== null;
}

function scanOneLine(text: string, start: number): Piece | undefined {
  if (matchFrom(RULE, text, start)) return pieceAt(text, start, lineEnd(text, start), SHAPES.rule);
  const opening = matchFrom(HEADING, text, start)?.[0];
  if (opening === undefined) return undefined;
  const to = lineEnd(text, start);
  checkNesting(text, start, to);
  const words = text.slice(start + opening.length, to);
  const title = /[*_`~<[\\&#%\0]/.test(words) ? headingTitle(text.slice(start, to)) : words.trim();
  return pieceAt(text, start, to, { type: 'heading', heading: { depth: opening.trim().length, title } });
}

/**
 * Parses up to a line that may start something new, and that line too. If the parser agrees that it does,
 * all before it is settled. If not, the stretch doubles, which keeps the total work linear.
 */
function scanWithParser(text: string, start: number): Scan {
  for (let reach = start; ; reach += reach - start) {
    const cut = matchFrom(reach === start ? CUT : CUT_AT_MARGIN, text, reach);
    const next = cut ? cut.index + cut[0].length : text.length;
    const to = Math.min(lineEnd(text, next) + 1, text.length);
    const nodes = parseBlocks(text, { from: start, to }).children;
    const settled = cut ? nodes.filter((node) => rangeOf(node).from < next) : nodes;
    const last = settled.at(-1);
    const overruns = last !== undefined && rangeOf(last).to > next;
    const continues =
      overruns && last.type === 'list' && last.children.some((item) => rangeOf(item).from >= next);
    reach = next;
    if (overruns && !continues) continue;
    const touchesText = cut?.[0] === '\n' && !continues && nodes[settled.length]?.type !== 'list';
    if (touchesText) continue;
    if (cut && last?.type === 'code' && listMayFollowCode(text, next)) continue;

    const pieces = settled.map((node, position): Piece => {
      const shape = shapeOf(text, node, continues && node === last ? next : undefined);
      const { from, to } = rangeOf(node);
      return { from, to: Math.min(to, next), shape, restart: position === 0 ? start : -1 };
    });
    return { pieces, next };
  }
}

function shapeOf(text: string, node: RootContent, continuesAt: number | undefined): Shape {
  const shape: Shape = { type: node.type, continues: continuesAt !== undefined };
  if (node.type === 'heading') {
    shape.heading = { depth: node.depth, title: headingTitle(textOf(text, rangeOf(node))) };
  }
  const defines = descendants(node).flatMap((inner) => {
    if (inner.type === 'footnoteDefinition') return `^${inner.identifier}`;
    return inner.type === 'definition' ? inner.identifier : [];
  });
  return defines.length > 0 ? { ...shape, defines } : shape;
}
