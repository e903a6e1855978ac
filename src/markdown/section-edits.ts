import type { Nodes } from 'mdast';
import { LoreloomError } from '../errors';
import { blocksIn, BlockIndex } from './block-index';
import { insertBlocks, trimBlankLines } from './blocks';
import type { EditOf } from './edit';
import { escapeLineStart } from './escape';
import { lineEnd, lineStart, textOf } from './lines';
import { pastNotes } from './note-bounds';
import { descendants, frontMatterEnd, parseBlocks } from './parse';
import { checkForPlaceholder } from './placeholders';
import { rewrite, type Plan } from './plan';
import { privateRanges } from './private-notes';
import { quoteStyleOf, restyleQuotes } from './quotes';
import { reword } from './reword';
import { findSection, type Section } from './sections';
import { lastStartingBy, type Range, type Splice } from './splices';
import { quoted } from './wording';

export function appendToSection(index: BlockIndex, edit: EditOf<'appendToSection'>): Plan {
  const section = findSection(index, edit.section);
  checkForPlaceholder(edit.markdown);
  return {
    splices: [insertBlocks(index, pastNotes(index, section.to), edit.markdown)],
    targets: [section.heading],
  };
}

/** The whole file's front matter stays unless the new text has its own. */
export function replaceSection(index: BlockIndex, edit: EditOf<'replaceSection'>): Plan {
  const { text } = index;
  const section = findSection(index, edit.section);
  const targets = [extentOf(section)];
  const markdown = trimBlankLines(edit.markdown);
  checkForPlaceholder(markdown, textOf(text, section));

  const keepsFrontMatter = section.depth === 0 && frontMatterEnd(markdown) === undefined;
  const top = keepsFrontMatter ? (frontMatterEnd(text) ?? 0) : section.heading.to;
  const blocks = blocksIn(index, { from: top, to: section.to });
  const [first, last] = [blocks[0], blocks.at(-1)];
  if (!first || !last) return { splices: [insertBlocks(index, top, markdown)], targets };
  if (markdown === '')
    return { splices: [{ from: top, to: top > 0 ? last.to : text.length, insert: '' }], targets };

  const body = { from: lineStart(text, first.from), to: last.to };
  return { splices: rewrite(text, body, inWritersCharacters(textOf(text, body), markdown)), targets };
}

/** `to` is one line of Markdown. The heading keeps its level, its style and a private note at its end. */
export function renameHeading(index: BlockIndex, edit: EditOf<'renameHeading'>): Plan {
  const { text } = index;
  const { heading, title, depth } = namedSection(index, edit.section, 'rename');
  const wanted = edit.to.trim().replace(new RegExp(`^#{${depth}} +`), '');
  if (wanted.includes('\n')) {
    throw new LoreloomError(
      'breaks_structure',
      `A heading is one line, but ${quoted(wanted)} has a line break.`,
    );
  }
  if (wanted === title) return { splices: [], targets: [heading] };

  const words = headingWords(text, heading);
  const old = textOf(text, words);
  checkForPlaceholder(wanted, old);
  const underlined = textOf(text, heading).includes('\n');
  const safe = underlined ? escapeLineStart(wanted) : wanted.replace(/(?<=^|[ \t])#+$/, '\\$&');
  const before = text[words.from - 1] === '#' ? ' ' : '';
  const after = old === '' && /\S/.test(text.charAt(words.to)) ? ' ' : '';
  return { splices: rewrite(text, words, before + safe + after), targets: [heading] };
}

export function removeSection(index: BlockIndex, edit: EditOf<'removeSection'>): Plan {
  const section = namedSection(index, edit.section, 'remove');
  return { splices: [cut(index, section)], targets: [extentOf(section)] };
}

/** The section keeps its bytes and its level, and goes after all that is under `after`. */
export function moveSection(index: BlockIndex, edit: EditOf<'moveSection'>): Plan {
  const { text } = index;
  const section = namedSection(index, edit.section, 'move');
  const after = findSection(index, edit.after);
  if (after.depth > 0 && after.from >= section.from && after.to <= section.to) {
    throw new LoreloomError(
      'invalid',
      `${quoted(section.title)} cannot move after itself or a section inside it. Name a section outside it.`,
    );
  }
  const targets = [extentOf(section), after.heading];
  const source = text.slice(lineStart(text, section.from), section.to);
  const paste = insertBlocks(index, pastNotes(index, after.to), source);
  const passed =
    paste.from < section.from ? text.slice(paste.from, section.from) : text.slice(section.to, paste.from);
  if (passed.trim() === '') return { splices: [], targets };
  return { splices: [cut(index, section), paste].sort((a, b) => a.from - b.from), targets };
}

function extentOf({ from, to }: Range): Range {
  return { from, to };
}

function namedSection(index: BlockIndex, path: string[], action: string): Section {
  if (path.length === 0) throw new LoreloomError('invalid', `Name the heading of the section to ${action}.`);
  return findSection(index, path);
}

/** Takes a section out with the blank lines after it, or with those before it at the end of a file. */
function cut({ text, blocks }: BlockIndex, section: Section): Splice {
  const previous = blocks[lastStartingBy(blocks, section.from - 1)];
  const next = blocks[lastStartingBy(blocks, section.to - 1) + 1];
  const from = lineStart(text, section.from);
  if (!next) return { from: previous?.to ?? 0, to: previous ? section.to : text.length, insert: '' };
  // An underlined heading needs a blank line above it, or it takes in the paragraph there.
  const needsBlankLine = previous?.to === from - 1 && textOf(text, next).includes('\n');
  return { from, to: lineStart(text, next.from), insert: needsBlankLine ? '\n' : '' };
}

function headingWords(text: string, heading: Range): Range {
  const source = textOf(text, heading);
  const underline = source.lastIndexOf('\n');
  const start = underline < 0 ? (/^#+(?:[ \t]+(?!#+[ \t]*$))?/.exec(source)?.[0].length ?? 0) : 0;
  let words = underline < 0 ? source.slice(start).replace(/[ \t]#+[ \t]*$/, '') : source.slice(0, underline);
  const note = privateRanges(words).at(-1);
  if (note && note.to >= words.trimEnd().length) words = words.slice(0, note.from);
  return { from: heading.from + start, to: heading.from + start + words.trimEnd().length };
}

/** The new body with the old one's quote style, and with its wraps in paragraphs that bring none of their own. */
function inWritersCharacters(old: string, markdown: string): string {
  const style = quoteStyleOf([old]);
  const styled = style ? restyleQuotes(markdown, style, '', '') : markdown;
  const strict = reword(
    old,
    styled,
    (gap) => !gap.old.includes('\n') && gap.fresh === ' ' && gap.old.length === 1,
  );
  const bringsWraps = BlockIndex.of(styled).blocks.some(
    (block) => block.type === 'paragraph' && lineEnd(styled, block.from) < block.to,
  );
  if (bringsWraps) return strict;
  const wrapped = reword(old, styled, (gap) => gap.fresh === ' ' && !/ {2}\n/.test(gap.old));
  return wrapped === strict || outlineOf(wrapped) === outlineOf(strict) ? wrapped : strict;
}

/** The blocks at every depth and their words: all that a changed wrap must leave the same. */
function outlineOf(markdown: string): string {
  const nodes = descendants(parseBlocks(markdown, { from: 0, to: markdown.length }));
  const wordsOf = (node: Nodes): string =>
    'value' in node ? node.value.replace(node.type === 'text' ? /\s+/g : /^$/, ' ') : '';
  return JSON.stringify(nodes.map((node) => [node.type, wordsOf(node)]));
}
