import { LoreloomError } from '../errors';
import { lineNumber, matchFrom } from './lines';

/** The deepest that quotes and lists, or brackets, or emphasis may nest. */
export const MAX_NESTING = 100;

/** The most closing brackets and emphasis marks that one paragraph may hold with nothing to close. */
export const MAX_STRAY_MARKS = 2000;

/** A line opening that may start a block, or else an escape, a bracket or a run of emphasis marks. */
const MARKS = /\n(?=[-+*>#`~|\d \t\n])|\\[^\n]|[[\]]|\*+|_+|~+/g;
const CONTAINER = /[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)]|\[\^[^\]\s]{1,999}\]:)(?=[ \t\n]|$))/y;
const RULE = /[ \t]*([-*_])(?:[ \t]|\1){2,5000}(?=\n|$)/y;
const NEW_BLOCK = /[ \t]*(?:\n|#{1,6}[ \t]|\|)/y;
const FENCE = / {0,3}(`{3,}(?=[^`\n]*(?:\n|$))|~{3,})/y;

/** The end of the fenced code that opens on the line at `start`, if one does. */
export function fenceEnd(text: string, start: number): number | undefined {
  const fence = matchFrom(FENCE, text, start)?.[1];
  if (fence === undefined) return undefined;
  const closers = /\n {0,3}(`{3,}|~{3,})[ \t]*(?=\n|$)/g;
  for (let closer = matchFrom(closers, text, start); closer; closer = closers.exec(text)) {
    if (closer[1]?.startsWith(fence)) return closers.lastIndex;
  }
  return text.length;
}

/**
 * Refuses, in linear time, text on which the parser would take minutes or overflow the stack.
 * `from` is the start of a line outside any block.
 */
export function checkNesting(source: string, from = 0, to = source.length): void {
  const text = source.slice(from, to);
  const columns: number[] = [];
  let inline = new InlineDepth();
  const refuse = (at: number, problem: string): never => {
    const line = lineNumber(source, from + at);
    throw new LoreloomError('too_large', `Line ${line} ${problem}. Simplify that passage and try again.`);
  };
  const openLine = (start: number): number => {
    const end = fenceEnd(text, start) ?? containersEnd(text, start, columns);
    if (columns.length > MAX_NESTING) refuse(start, `nests quotes or lists more than ${MAX_NESTING} deep`);
    if (/[^>\s]/.test(text.slice(start, end)) || matchFrom(NEW_BLOCK, text, end)) inline = new InlineDepth();
    return end;
  };

  let at = openLine(0);
  for (let mark = matchFrom(MARKS, text, at); mark; mark = matchFrom(MARKS, text, at)) {
    at = mark.index + mark[0].length;
    if (mark[0] === '\n') at = openLine(at);
    else inline.add(mark[0], text.charAt(mark.index - 1), text.charAt(at));
    if (inline.depth > MAX_NESTING) {
      refuse(mark.index, `nests brackets or emphasis more than ${MAX_NESTING} deep`);
    }
    if (inline.strays > MAX_STRAY_MARKS) {
      refuse(mark.index, `is in a paragraph with more than ${MAX_STRAY_MARKS} marks that close nothing`);
    }
  }
}

/** Passes a line's quote and list markers, leaving in `columns` the column of each container still open. */
function containersEnd(text: string, start: number, columns: number[]): number {
  const rule = matchFrom(RULE, text, start);
  if (rule) return start + rule[0].length;
  let at = start;
  let column = 0;
  while (columns.length <= MAX_NESTING) {
    const marker = matchFrom(CONTAINER, text, at)?.[0];
    if (marker === undefined) break;
    column += marker.replaceAll('\t', '    ').length;
    while ((columns.at(-1) ?? -1) >= column) columns.pop();
    columns.push(column);
    at += marker.length;
  }
  return at;
}

/** An estimate of the brackets and emphasis open at a point in a paragraph. */
class InlineDepth {
  depth = 0;
  strays = 0;
  private readonly open: Record<string, number> = {};

  add(mark: string, before: string, after: string): void {
    const kind = mark.charAt(0);
    if (kind === '\\') return;
    if (kind === '[' || kind === ']') {
      this.change('[', kind === '[' ? 1 : -1);
      return;
    }
    const left = weight(before);
    const right = weight(after);
    if (left === right && (left === 0 || (left === 2 && kind === '_'))) return;
    if (kind === '~' && mark.length > 2) return;
    const closes = left > right || (left === right && (this.open[kind] ?? 0) > 0);
    this.change(kind, Math.ceil(mark.length / 2) * (closes ? -1 : 1));
  }

  private change(kind: string, by: number): void {
    const open = (this.open[kind] ?? 0) + by;
    if (open < 0) this.strays++;
    this.open[kind] = Math.max(open, 0);
    this.depth = Math.max(open, 0);
  }
}

/** A run of marks opens towards its weightier side: a letter outweighs punctuation, and that a space. */
function weight(character: string): number {
  if (character.trim() === '') return 0;
  return /[\p{P}\p{S}]/u.test(character) ? 1 : 2;
}
