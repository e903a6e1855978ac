import { alignTokens } from './align';
import { WORD } from './diff';
import { GAP, UNSPACED } from './find';
import { straighten } from './quotes';

const TOKENS = new RegExp(`${GAP}|${WORD}`, 'gu');
const STARTS_BLOCK = /^(?:[-+*#>=|<]|\d+[.)]|```|~~~)/;

const tokensOf = (text: string): string[] => text.match(TOKENS) ?? [];
const isGap = (token: string): boolean => /^\s/.test(token);

function keyOf(token: string): string {
  if (isGap(token)) return /\n[^]*\n/.test(token) ? '\n\n' : ' ';
  return straighten(token).normalize('NFC');
}

/** Whether two texts differ only in ways that a search forgives. */
export function readAlike(a: string, b: string): boolean {
  return tokensOf(a).map(keyOf).join('') === tokensOf(b).map(keyOf).join('');
}

/** Decides, for a space or line end that both texts have, whether the old one stays. */
export type KeepsGap = (gap: { old: string; fresh: string; position: number }) => boolean;

/** `fresh`, but with the characters of `old` wherever the two agree. */
export function reword(old: string, fresh: string, keepsGap: KeepsGap): string {
  const before = tokensOf(old);
  const after = tokensOf(fresh);
  const end = { from: before.length, to: before.length, newFrom: after.length, newTo: after.length };
  const result = [...after];
  let position = 0;
  let at = 0;
  for (const change of [...alignTokens(before.map(keyOf), after.map(keyOf)), end]) {
    for (; position < change.from; position++, at++) {
      const [token = '', next = ''] = [before[position], after[at]];
      // A wrap kept in front of a new "-" or "1." would start a list.
      const exposesMark =
        token.includes('\n') &&
        before[position + 1] !== after[at + 1] &&
        STARTS_BLOCK.test(after.slice(at + 1, at + 4).join(''));
      const followsMarker = /^[-+*#]$/.test(after[at - 1] ?? '') && (after[at - 2] ?? '\n').includes('\n');
      const misplaced = exposesMark || (followsMarker && token.includes('\n'));
      if (!isGap(token) || (!misplaced && keepsGap({ old: token, fresh: next, position })))
        result[at] = token;
    }
    const gone =
      change.to - change.from === 1 && change.newFrom === change.newTo ? (before[position] ?? '') : '';
    const betweenIdeographs = UNSPACED.test(before[position - 1] ?? '') && UNSPACED.test(after[at] ?? '');
    if (/^\n[ >]*$/.test(gone) && betweenIdeographs && keepsGap({ old: gone, fresh: '', position })) {
      result[at - 1] = (result[at - 1] ?? '') + gone;
    }
    ({ to: position, newTo: at } = change);
  }
  return result.join('');
}

/** For a passage that `find` matched: its spacing stays, unless the replacement departs from `find` to change it. */
export function keepsUnlessChanged(find: string): KeepsGap {
  const asked = tokensOf(find);
  return ({ fresh, position }) =>
    fresh === ' ' || fresh === asked[position] || (fresh === '' && !find.includes('\n'));
}
