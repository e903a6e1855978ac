// Fields in the body of LORE.md or a note.
import type { BlockIndex } from '../../markdown/block-index';
import { escapeMarks } from '../../markdown/escape';
import type { Field } from '../../markdown/fields';
import { lineEnd, lineOpening, lineStart, textOf } from '../../markdown/lines';
import { noteAt, privateRanges } from '../../markdown/private-notes';
import { tableOf } from '../../markdown/set-field';
import type { Range, Splice } from '../../markdown/splices';
import { escapePipes } from '../../markdown/tables';
import type { SourceFile } from '../entry';
import { collapseSpaces } from '../names';
import { blankOut } from '../prose';
import { changeItems, lineLayout, type Item } from './lists';
import { cut, inOrder, notesIn, put, reword } from './rewording';
import { joined, type Spellings, type Statement } from './statement';

const COLON = /(?<!\(from|\\):(?!\/\/)/gi;

/** The value as typed, then with ever more of what could be taken for another field's label escaped. */
export function escapesOf(value: string): string[] {
  const closed = value.replace(/(?<!\\)\\$/, '\\\\');
  return [
    ...new Set([
      closed,
      closed.replace(COLON, '\\:'),
      escapeMarks(value).replace(COLON, '\\:').replaceAll('：', '&#xFF1A;'),
      escapeMarks(value).replace(/[:：|·•]/g, (mark) => `&#${mark.charCodeAt(0)};`),
    ]),
  ];
}

export function markdownStatements({ file, index }: SourceFile, fields: readonly Field[]): Statement[] {
  return fields.map((field) => {
    const sharing = fields.filter(({ line }) => line.from === field.line.from);
    const items = nestedItems(index.text, field);
    const range = sharing.length > 1 ? shareOfLine(index.text, field, sharing) : linesOf(index, field);
    return {
      file,
      ...range,
      key: field.key,
      value: field.value,
      ...(items.length > 0 && { items: items.map(({ value }) => value) }),
      notes: notesIn(textOf(index.text, range)),
      spellings: (value) => spellingsOf(index, field, items, value),
      removal: () => [cut(sharing.length > 1 ? range : withLineBreak(index.text, range))],
    };
  });
}

/** The field's lines, and those of a private note that starts on them. */
function linesOf(index: BlockIndex, { line }: Field): Range {
  return { from: line.from, to: lineEnd(index.text, noteAt(index, line.to)?.to ?? line.to) };
}

/** A field that shares its line, with what divides it from its neighbour. */
function shareOfLine(text: string, field: Field, sharing: readonly Field[]): Range {
  const position = sharing.indexOf(field);
  const [previous, next] = [sharing[position - 1], sharing[position + 1]];
  const endOf = ({ valueRange: { to } }: Field): number => to + Number(/[\])]/.test(text.charAt(to)));
  if (previous || !next) return { from: endOf(previous ?? field), to: endOf(field) };
  const between = text.slice(field.valueRange.to, next.valueRange.from);
  const divider = /^(?:\s|[|·•,;，；、/–—-]|<br ?\/?>)*/.exec(between)?.[0].length ?? 0;
  const { from } = field.line;
  return { from: from + lineOpening(text, from).length, to: field.valueRange.to + divider };
}

/** Whole lines with one line break, or with the blank line after them if they stand alone. */
export function withLineBreak(text: string, { from, to }: Range): Range {
  const start = lineStart(text, from);
  if (start >= 2 && !text.startsWith('\n\n', start - 2)) return { from: start - 1, to };
  const breaks = /^\n*/.exec(text.slice(to))?.[0].length ?? 0;
  return to + breaks < text.length ? { from: start, to: to + breaks } : { from: Math.max(0, start - 2), to };
}

/** The items of a list that hangs from a bare key. */
function nestedItems(text: string, { valueRange }: Field): Item[] {
  const source = textOf(text, valueRange);
  if (!/^[^\S\n]*\n/.test(blankOut(source, privateRanges(source), ' '))) return [];
  const lines = [...blankOut(source, privateRanges(source), ' ').matchAll(/(?<=\n).*/g)];
  const items = lines.flatMap(({ 0: line, index: at }) => {
    const opening = lineOpening(line, 0);
    if (!/[^\s>]/.test(opening)) return [];
    const start = valueRange.from + at;
    const range = { from: start + opening.length, to: start + line.trimEnd().length };
    const value = collapseSpaces(line.slice(opening.length));
    return { ...range, value, change: (fresh: string) => reword(text, range, fresh) };
  });
  return items.length === lines.length ? items : [];
}

function spellingsOf(index: BlockIndex, field: Field, items: Item[], value: string | string[]): Spellings {
  const { text } = index;
  if (items.length > 0) {
    const layout = lineLayout(text, items);
    const lists = [value, ...escapesOf(joined(value)).slice(1)];
    return lists.map((list) => changeItems(text, items, list, layout, String));
  }
  if (tableOf(index, field)) return cellSpellings(text, field.valueRange, joined(value));
  const spellings = escapesOf(joined(value)).map((escaped) => {
    const { from, to } = field.valueRange;
    if (from < to || escaped === '') return reword(text, field.valueRange, escaped);
    return [text.slice(from, field.line.to) === ' ' ? put(from + 1, escaped) : put(from, ` ${escaped}`)];
  });
  return [...spellings, ...spellings.map((splices) => inOrder([...boldLabel(text, field), ...splices]))];
}

/** Keeps a plain label a field when its value reads like a sentence. */
function boldLabel(text: string, { key, line }: Field): Splice[] {
  const from = line.from + lineOpening(text, line.from).length;
  return text.startsWith(`${key}:`, from) ? [put(from, '**'), put(from + key.length + 1, '**')] : [];
}

export function cellSpellings(text: string, cell: Range, value: string): Spellings {
  const padding = cell.from === cell.to && text.charAt(cell.from - 1) === ' ' && text.charAt(cell.to) !== ' ';
  return escapesOf(value).map((escaped) =>
    padding ? [put(cell.from, `${escapePipes(escaped)} `)] : reword(text, cell, escapePipes(escaped)),
  );
}
