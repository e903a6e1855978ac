import type { Range } from './splices';

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
}

/** The offset of the line's newline, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

/** Counts from 1. */
export function lineNumber(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function textOf(text: string, range: Range): string {
  return text.slice(range.from, range.to);
}

/** Runs a sticky or global pattern from `offset`. */
export function matchFrom(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

const OPENING = /(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)])(?=[ \t])))*[ \t]*/y;

/** The indentation, quote marks and list markers with which the line starting at `start` opens. */
export function lineOpening(text: string, start: number): string {
  return matchFrom(OPENING, text, start)?.[0] ?? '';
}

/** What a later line needs in front to stay inside the quotes and list items that `opening` opens. */
export function continuationOf(opening: string): string {
  return opening.replace(/[^>\t]/g, ' ');
}

/** Puts `prefix` before every line but the first. */
export function prefixLines(text: string, prefix: string): string {
  if (prefix === '') return text;
  return text.replace(/\n(?=(\n)?)/g, (_, blank?: string) => `\n${blank ? prefix.trimEnd() : prefix}`);
}
