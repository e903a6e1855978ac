// Pieces of the visible text, cut to size for a model.
import type { VisibleText } from '../../markdown/around-notes';
import { lineEnd } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import { lastStartingBy, type Range } from '../../markdown/splices';

/** Follows a line number. Prose does not use it, so numbers that a model copies can be taken out again. */
const GUTTER = '│';
const NUMBERS = new RegExp(String.raw`^\d+${GUTTER} ?`, 'gm');

/** `offset`, or one less where that would split a character. */
export function wholeCharacter(text: string, offset: number): number {
  return /[\udc00-\udfff]/.test(text.charAt(offset)) ? offset - 1 : offset;
}

/** At most `most` characters, and an ellipsis if there were more. */
export function clip(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, wholeCharacter(text, most))}…`;
}

export function clipLine(text: string, most: number): string {
  return clip(
    text
      .slice(0, 4 * most)
      .replace(/\s+/g, ' ')
      .trim(),
    most,
  );
}

/** The longest start of `range` within `most` characters, ending with a line or else a word where one is near. */
export function firstPart(text: string, range: Range, most: number): Range {
  if (range.to - range.from <= most) return range;
  const part = text.slice(range.from, wholeCharacter(text, range.from + most));
  const end = [part.lastIndexOf('\n'), part.lastIndexOf(' ')].find((at) => at > most / 2);
  return { from: range.from, to: range.from + (end === undefined ? part.length : end + 1) };
}

/** The lines of `range`, each but the blank ones after its number in the real file. */
export function numberedLines(visible: VisibleText, { from, to }: Range): string {
  const lines: string[] = [];
  for (let at = from; at < to; at = lineEnd(visible.text, at) + 1) {
    const line = visible.text.slice(at, Math.min(to, lineEnd(visible.text, at)));
    lines.push(line.trim() === '' ? '' : `${visible.lineAt(at)}${GUTTER} ${line}`);
  }
  return lines.join('\n').replace(/^\n+/, '').trimEnd();
}

export function withoutLineNumbers(text: string): string {
  return text.replace(NUMBERS, '');
}

/** "line 3" or "lines 3–7" of the real file. */
export function linesOf(visible: VisibleText, { from, to }: Range): string {
  const [first, last] = [visible.lineAt(from), visible.lineAt(Math.max(from, to - 1))];
  return first === last ? `line ${first}` : `lines ${first}–${last}`;
}

/** The headings above an offset, outermost first. */
export function pathAt(visible: VisibleText, offset: number): string[] {
  const sections = sectionsOf(visible.index);
  return sections[lastStartingBy(sections, offset)]?.path.map((title) => clipLine(title, 200)) ?? [];
}
