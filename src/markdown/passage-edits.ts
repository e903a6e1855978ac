import { LoreloomError } from '../errors';
import { blockAt, blocksIn, type Block, type BlockIndex } from './block-index';
import { insertBlocks } from './blocks';
import type { EditOf } from './edit';
import { escapeMarks } from './escape';
import { findPassages } from './find';
import { continuationOf, lineEnd, lineNumber, lineOpening, lineStart, textOf } from './lines';
import { pastNotes } from './note-bounds';
import { rangeOf } from './parse';
import { checkForPlaceholder } from './placeholders';
import { onOneLine, rewrite, type Plan } from './plan';
import { noteAt } from './private-notes';
import { quoteStyleOf, restyleQuotes } from './quotes';
import { keepsUnlessChanged, readAlike, reword } from './reword';
import { findSection, ownContent } from './sections';
import type { Range } from './splices';
import { appendRow, escapePipes, nodesOf, tablesIn } from './tables';
import { onLines, quoted } from './wording';

interface Search {
  find: string;
  section?: string[];
}

/** How far on each side of a passage its context is read. */
const CONTEXT = 2000;

export function replaceText(index: BlockIndex, edit: EditOf<'replaceText'>): Plan {
  const { text } = index;
  const passage = findOnce(index, edit);
  const old = textOf(text, passage);
  checkForPlaceholder(edit.with, old);
  if (edit.with === edit.find) return { splices: [], targets: [passage] };

  const block = blockAt(index, passage.from);
  const fitted = block && passage.to <= block.to ? fitToBlock(text, block, passage, edit.with) : edit.with;
  // An exact find whose replacement differs only in quotes or spacing can only mean to change those.
  const literal = old === edit.find && readAlike(edit.find, edit.with);
  const fresh = literal
    ? fitted
    : reword(old, inQuoteStyle(text, block, passage, fitted), keepsUnlessChanged(edit.find));
  return { splices: rewrite(text, passage, fresh), targets: [passage] };
}

export function insertAfter(index: BlockIndex, edit: EditOf<'insertAfter'>): Plan {
  const passage = findOnce(index, edit);
  checkForPlaceholder(edit.markdown);
  const end = blocksIn(index, passage).at(-1)?.to ?? passage.to;
  const at = noteAt(index, passage.to - 1) ? end : pastNotes(index, end);
  return { splices: [insertBlocks(index, at, edit.markdown)], targets: [passage] };
}

/** Only matches in the text of a task count, so the same words in prose do not make it ambiguous. */
export function setTask(index: BlockIndex, edit: EditOf<'setTask'>): Plan {
  const { text } = index;
  const passages = findAll(index, edit);
  const blocks = new Set(passages.flatMap((passage) => blocksIn(index, passage)));
  const tasks = [...blocks]
    .flatMap((block) => tasksOf(text, block))
    .flatMap((task) => {
      const passage = passages.find(({ from, to }) => from < task.to && to > task.from);
      return passage ? { ...task, passage } : [];
    });
  const [task] = tasks;
  if (!task) {
    throw new LoreloomError(
      'not_found',
      `${quoted(edit.find)} is on ${onLines(text, passages)}, but not in a task. A task starts with “- [ ]”.`,
    );
  }
  if (tasks.length > 1) throw ambiguous(text, edit, tasks);
  const box = { from: task.from + 1, to: task.from + 2, insert: edit.done ? 'x' : ' ' };
  return { splices: task.done === edit.done ? [] : [box], targets: [task.passage] };
}

export function appendTableRow(index: BlockIndex, edit: EditOf<'appendTableRow'>): Plan {
  const section = findSection(index, edit.section ?? []);
  const own = section.depth > 0 ? tablesIn(index, ownContent(index, section)) : [];
  const tables = own.length > 0 ? own : tablesIn(index, section);
  const [table] = tables;
  if (!table) throw new LoreloomError('not_found', `There is no table ${placeOf(edit)}.`);
  if (tables.length > 1) {
    throw new LoreloomError(
      'ambiguous',
      `There are ${tables.length} tables ${placeOf(edit)}, on ${onLines(index.text, tables.map(rangeOf))}. ` +
        'Name a section that holds only one, or use replaceText on its last row.',
    );
  }
  const cells = edit.cells.map((cell) => escapeMarks(onOneLine(cell)));
  return { splices: [appendRow(index.text, table, cells)], targets: table.children.slice(0, 1).map(rangeOf) };
}

/** Each task from its checkbox to the end of its first paragraph. */
function tasksOf(text: string, block: Block): (Range & { done: boolean })[] {
  if (!['list', 'blockquote', 'footnoteDefinition'].includes(block.type)) return [];
  return nodesOf(text, block).flatMap((node) => {
    if (node.type !== 'listItem' || typeof node.checked !== 'boolean') return [];
    const { to } = rangeOf(node.children[0] ?? node);
    return { from: text.indexOf('[', rangeOf(node).from), to, done: node.checked };
  });
}

function placeOf({ section }: { section?: string[] }): string {
  return section?.length ? `in the section ${quoted(section.join(' > '))}` : 'in the file';
}

function findAll(index: BlockIndex, search: Search): Range[] {
  const { text } = index;
  const within = search.section?.length ? findSection(index, search.section) : undefined;
  const passages = findPassages(text, search.find, within);
  if (passages.length > 0) return passages;
  const elsewhere = within ? findPassages(text, search.find) : [];
  const advice =
    elsewhere.length > 0
      ? `It is outside that section, on ${onLines(text, elsewhere)}.`
      : 'Read the current text and copy the passage from it, with its capitals, punctuation and markup.';
  throw new LoreloomError('not_found', `${quoted(search.find)} is not ${placeOf(search)}. ${advice}`);
}

function findOnce(index: BlockIndex, search: Search): Range {
  const passages = findAll(index, search);
  const [passage] = passages;
  if (!passage || passages.length > 1) throw ambiguous(index.text, search, passages);
  return passage;
}

function ambiguous(text: string, search: Search, matches: readonly Range[]): LoreloomError {
  return new LoreloomError(
    'ambiguous',
    `${quoted(search.find)} matches ${matches.length} times ${placeOf(search)}, on ${onLines(text, matches)}. ` +
      'Include more of the words around the one you mean, or name its section.',
  );
}

function inQuoteStyle(text: string, block: Block | undefined, passage: Range, fresh: string): string {
  if (!/["“”„'‘’‚]/.test(fresh)) return fresh;
  const around = { from: Math.max(0, passage.from - CONTEXT), to: passage.to + CONTEXT };
  const before = text.slice(Math.max(around.from, block?.from ?? 0), passage.from);
  const after = text.slice(passage.to, Math.min(around.to, block?.to ?? passage.to));
  // Indented prose parses as code too, and its quotes are not syntax.
  const verbatim = block?.type === 'code' ? /\S/.test(text.charAt(block.from)) : block?.type === 'yaml';
  const old = textOf(text, passage);
  const style = quoteStyleOf(verbatim ? [old] : [old, before + old + after, textOf(text, around)]);
  return style ? restyleQuotes(fresh, style, before, after) : fresh;
}

/** Keeps a replacement inside the cell, heading, quote or list item where its passage starts. */
function fitToBlock(text: string, block: Block, passage: Range, fresh: string): string {
  if (!/[\n|]/.test(fresh)) return fresh;
  const old = textOf(text, passage);
  const container = ['blockquote', 'list', 'footnoteDefinition'].includes(block.type);
  const start = lineStart(text, passage.from);
  const mayBeCell =
    block.type === 'table' || (container && text.slice(start, lineEnd(text, start)).includes('|'));
  const inCell =
    mayBeCell &&
    escapePipes(old) === old &&
    nodesOf(text, block).some((node) => node.type === 'tableCell' && holds(rangeOf(node), passage));
  const midHeading = block.type === 'heading' && /[^\s#]/.test(text.slice(passage.to, block.to));
  if (fresh.includes('\n') && (inCell || (midHeading && !old.includes('\n')))) {
    throw new LoreloomError(
      'breaks_structure',
      `A line break would split the ${inCell ? 'table cell' : 'heading'} on line ${lineNumber(text, start)}. Keep the new text on one line.`,
    );
  }
  if (inCell) return escapePipes(fresh);
  return container ? continueLines(text, block, passage.from, fresh) : fresh;
}

function holds(outer: Range, inner: Range): boolean {
  return outer.from <= inner.from && inner.to <= outer.to;
}

/** Gives new lines the quote marks and indentation of their place, unless they bring their own. */
function continueLines(text: string, block: Block, at: number, fresh: string): string {
  let start = lineStart(text, at);
  // A passage that includes its line's markers is Markdown source, and so is its replacement.
  if (/\S/.test(lineOpening(text, start).slice(at - start))) return fresh;
  while (start > block.from && lineOpening(text, start) === '') start = lineStart(text, start - 1);
  const opening = lineOpening(text, start);
  const prefix = continuationOf(opening) || (block.type === 'footnoteDefinition' ? '    ' : '');
  const sibling = continuationOf(opening.replace(/(?:[-+*]|\d+[.)])[ \t]+$/, ''));
  const [first = '', ...rest] = fresh.split('\n');
  const continued = rest.map((line, position) => {
    if (line.trim() === '' && position < rest.length - 1) return prefix.trimEnd();
    if (prefix.includes('>') ? /^\s*>/.test(line) : /^\s/.test(line)) return line;
    return (/^(?:[-+*]|\d+[.)]) /.test(line) ? sibling : prefix) + line;
  });
  return [first, ...continued].join('\n');
}
