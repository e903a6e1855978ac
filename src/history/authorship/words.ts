import { WORD } from '../../markdown/diff';
import type { Range } from '../../markdown/splices';

const TOKENS = new RegExp(WORD, 'gu');
const LETTER = /[\p{L}\p{N}]/u;

/** Part of a word, in a script that puts spaces between its words. */
const JOINING = /^(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]$/u;

export function hasWords(text: string, count: number): boolean {
  let found = 0;
  for (const [token] of text.matchAll(TOKENS)) if (LETTER.test(token) && ++found >= count) return true;
  return false;
}

/** The range of a change in the new text, with the rest of any word that it altered. */
export function toWholeWords(text: string, { from, to }: Range, removed: string): Range {
  const joins = (...characters: (string | undefined)[]) => characters.some((each = '') => JOINING.test(each));
  const [altersLeft, altersRight] = [joins(text[from], removed[0]), joins(text[to - 1], removed.at(-1))];
  if (altersLeft) while (joins(text[from - 1])) from--;
  if (altersRight) while (joins(text[to])) to++;
  return { from, to };
}

/** The lines that lie in a range, without their ends. Blank ones are left out. */
export function linesIn(text: string, range: Range): Range[] {
  const lines: Range[] = [];
  for (let from = range.from; from < range.to;) {
    const end = text.indexOf('\n', from);
    const to = end < 0 || end > range.to ? range.to : end;
    if (to > from) lines.push({ from, to });
    from = to + 1;
  }
  return lines;
}
