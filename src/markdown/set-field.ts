import { LoreloomError } from '../errors';
import { blockAt, blocksIn, BlockIndex } from './block-index';
import { insertBlocks } from './blocks';
import type { EditOf } from './edit';
import { readFields, withSince, type Field } from './fields';
import { setFrontMatterField } from './front-matter';
import { continuationOf, lineEnd, lineOpening, textOf } from './lines';
import { pastNotes } from './note-bounds';
import { rangeOf } from './parse';
import { checkForPlaceholder } from './placeholders';
import { onOneLine, rewrite, type Plan } from './plan';
import { notesOf, privateRanges } from './private-notes';
import { findSection, foldName, ownContent, sectionsOf, type Section } from './sections';
import type { Range, Splice } from './splices';
import { appendRow, escapePipes, tablesIn } from './tables';
import { onLines, quoted } from './wording';

/** The value is Markdown. Line breaks in it become spaces, since a field is one line. */
export function setField(index: BlockIndex, edit: EditOf<'setField'>): Plan {
  const key = edit.key.trim().replace(/[:：]+$/, '');
  const value = onOneLine(edit.value);
  const section = edit.section.length > 0 ? findSection(index, edit.section) : subjectOfNote(index);
  const fields = readFields(index, ownContent(index, section));
  const matches = fields.filter((field) => foldName(field.key) === foldName(key));
  const [field] = matches;
  checkForPlaceholder(value, field?.value);
  if (matches.length > 1) {
    const lines = onLines(
      index.text,
      matches.map(({ line }) => line),
    );
    throw new LoreloomError(
      'ambiguous',
      `The field ${quoted(key)} appears ${matches.length} times, on ${lines}. Use replaceText on the one you mean.`,
    );
  }
  if (field) return { splices: changeValue(index, field, value), targets: [section.heading, field.line] };
  const inFrontMatter = edit.section.length === 0 ? setFrontMatterField(index.text, key, value) : undefined;
  if (inFrontMatter) return inFrontMatter;
  return { splices: [addField(index, section.heading.to, fields, key, value)], targets: [section.heading] };
}

/** A note that is all under one title keeps its fields there. */
function subjectOfNote(index: BlockIndex): Section {
  const [title] = sectionsOf(index);
  const body = index.blocks.filter((block) => block.type !== 'yaml');
  return title && title.from === body[0]?.from && title.to === body.at(-1)?.to
    ? title
    : findSection(index, []);
}

export function tableOf(index: BlockIndex, field: Field): ReturnType<typeof tablesIn>[number] | undefined {
  const { from } = field.valueRange;
  return tablesIn(index, field.line).find(
    (table) => rangeOf(table).from <= from && from <= rangeOf(table).to,
  );
}

function changeValue(index: BlockIndex, field: Field, given: string): Splice[] {
  const value = withSince(given, field.value);
  if (field.value === value) return [];
  const { text } = index;
  const old = textOf(text, field.valueRange);
  const notes = privateRanges(old).map((note) => ` ${textOf(old, note)}`);
  const inTable = tableOf(index, field) !== undefined;
  const written = (inTable ? escapePipes(value).replace(/(?<!\\)\\$/, '\\\\') : value) + notes.join('');
  const bare = !inTable && value !== '' && (old === '' || /^\s/.test(old));
  if (!bare) return rewrite(text, field.valueRange, written);
  const { from } = field.valueRange;
  const hasSpace = old === '' && text.slice(from, field.line.to) === ' ';
  return hasSpace
    ? [{ from: from + 1, to: from + 1, insert: written }]
    : [{ ...field.valueRange, insert: ` ${written}` }];
}

/** A new field after `fields` and in their style. The first goes under the heading that ends at `top`, if not 0. */
export function addField(
  index: BlockIndex,
  top: number,
  fields: readonly Field[],
  key: string,
  value: string,
): Splice {
  const { text } = index;
  const indentOf = ({ line }: Field): number => /^[\s>]*/.exec(textOf(text, line))?.[0].length ?? 0;
  const least = fields.reduce((indent, field) => Math.min(indent, indentOf(field)), Infinity);
  const peers = fields.filter((field) => indentOf(field) === least);
  const model = peers.find(({ line }) => line.from === peers.at(-1)?.line.from);
  if (!model) {
    return insertBlocks(index, top === 0 ? 0 : pastNotes(index, top), spell('- ', ['', ': '], key, value));
  }
  const table = tableOf(index, model);
  const label = text.slice(model.line.from, model.valueRange.from);
  const keyAt = label.indexOf(model.key, lineOpening(text, model.line.from).length);
  const [lead, trail] = [label.slice(0, keyAt), label.slice(keyAt + model.key.length)];
  if (table) {
    const marks = [/[*_]*$/.exec(lead)?.[0], onOneLine(key), /^[*_:]*/.exec(trail)?.[0]];
    return appendRow(text, table, [marks.join(''), value]);
  }

  const opening = lineOpening(text, model.line.from);
  const nextOpening = opening.replace(/\d+(?=[.)]\s+$)/, (number) => String(Number(number) + 1));
  const marks = [
    lead.slice(opening.length).trim(),
    trail.replace(/(?<=[^：])\s*$/, (gap) => gap.slice(0, 1) || ' '),
  ];
  const line = spell(nextOpening.replace(/(?<=^|[^\s>]\s) {4,}$/, ''), marks, key, value);
  const end = endOfNested(index, model.line, opening);
  return { from: end, to: end, insert: separator(text, peers, opening) + line };
}

/** A field's line with `marks` around the key, or in bold if it would otherwise be taken for prose. */
export function spell(opening: string, marks: string[], key: string, value: string): string {
  for (const [lead = '', trail = ''] of [marks, ['**', ':** ']]) {
    const line = `${opening}${lead}${key}${trail}${value}`.trimEnd();
    const [field] = readFields(BlockIndex.of(line.trimStart()), { from: 0, to: line.length });
    if (field?.key === key) return line;
  }
  throw new LoreloomError(
    'invalid',
    `${quoted(key)} cannot be the name of a field. Use a few words, with no colon, markup or line break.`,
  );
}

/** What the writer puts between fields: a new line, a hard break or a blank line. */
function separator(text: string, peers: readonly Field[], opening: string): string {
  const last = peers.at(-1);
  const previous = peers.findLast(({ line }) => line.from !== last?.line.from);
  if (!previous || !last) return '\n';
  const between = text.slice(previous.valueRange.to, last.line.from);
  if (/^[ \t]*\n[\s>]*\n$/.test(between)) return `\n${continuationOf(opening).trimEnd()}\n`;
  const hardBreak = /^(?: {2,}|\\)\n$/.test(between) && last.valueRange.to === last.line.to;
  return hardBreak ? between : '\n';
}

/** The end of a field's line and of all that hangs from it: nested items, or a note that runs on. */
function endOfNested(index: BlockIndex, line: Range, opening: string): number {
  const { text } = index;
  const limit = (blockAt(index, line.to) ?? blocksIn(index, line).at(-1))?.to ?? line.to;
  const inner = continuationOf(opening);
  const isItem = /[^\s>]/.test(opening);
  let end = line.to;
  for (let at = end + 1; isItem && at < limit; at = lineEnd(text, at) + 1) {
    const next = text.slice(at, lineEnd(text, at));
    if (/^[\s>]*$/.test(next)) continue;
    const lazy = at === end + 1 && !/[^\s>]/.test(lineOpening(text, at));
    if (!lazy && !next.startsWith(inner) && !next.startsWith('\t')) break;
    end = lineEnd(text, at);
  }
  const note = notesOf(index).find(({ from, to }) => from < end && end < to);
  return note ? lineEnd(text, note.to) : end;
}
