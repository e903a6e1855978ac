import { alignTokens, newBudget, type Budget } from './align';
import { pushSplice, type Splice } from './splices';

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const LETTERS = String.raw`(?:[a-zA-Z0-9]|(?![${UNSPACED}\0-\x7f])[\p{L}\p{N}\p{M}]){1,200}`;

/** A word with its inner apostrophes, or else one character as a reader sees it. For the `u` flag. */
export const WORD = String.raw`${LETTERS}(?:['’]${LETTERS}){0,9}|\p{RI}{2}|[^](?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}){0,30}`;

const WORDS = new RegExp(String.raw`\n+|[ \t]+|${WORD}`, 'gu');
const LINES = /[^\n]+\n*|\n+/g;
const SENTENCES = /[^.!?。！？\n]+[.!?。！？\n]*|[.!?。！？\n]+/g;

/** Each cut is tried only inside what the one before found changed, and only on a stretch it can afford. */
const CUTS = [
  { pattern: LINES, longest: Infinity },
  { pattern: SENTENCES, longest: Infinity },
  { pattern: WORDS, longest: 200_000 },
];

/** Stretches shorter than this go straight to words, which finds the smallest changes. */
const SHORT = 2000;

/** Whole-word changes, joined only across the spaces between changed words. */
export function diffEachWord(before: string, after: string): Splice[] {
  return joinAcross(before, wordSplices(before, after), (gap) => /^[ \t]+$/.test(gap));
}

/** Whole-word changes fit to show a reader: scraps that survive a heavy rewrite by chance join the change. */
export function diffWords(before: string, after: string): Splice[] {
  const size = ({ from, to, insert }: Splice): number => Math.max(to - from, insert.length);
  return joinAcross(
    before,
    diffEachWord(before, after),
    (gap, left, right) =>
      gap.length <= 16 && !gap.includes('\n\n') && gap.length * 1.5 <= Math.min(size(left), size(right)),
  );
}

/** Small splices on code-point boundaries. Where the texts have little in common the splices are coarser. */
export function diffText(before: string, after: string): Splice[] {
  const splices: Splice[] = [];
  for (const splice of wordSplices(before, after)) pushSplice(splices, trimSplice(before, splice));
  return splices;
}

/** The same change, without the start and end that it leaves as they were. */
export function trimSplice(text: string, { from, to, insert }: Splice): Splice {
  const old = text.slice(from, to);
  let head = sharedHead(old, insert);
  if (/[\ud800-\udbff]/.test(old.charAt(head - 1))) head--;
  let tail = sharedTail(old.slice(head), insert.slice(head));
  if (/[\udc00-\udfff]/.test(old.charAt(old.length - tail))) tail--;
  return { from: from + head, to: to - tail, insert: insert.slice(head, insert.length - tail) };
}

function wordSplices(before: string, after: string): Splice[] {
  if (before === after) return [];
  // Only whole lines are trimmed here, so that no word is cut.
  const shared = sharedHead(before, after);
  const head = before.slice(0, shared).lastIndexOf('\n') + 1;
  const tailStart = before.indexOf(
    '\n',
    before.length - sharedTail(before.slice(shared), after.slice(shared)),
  );
  const tail = tailStart < 0 ? 0 : before.length - tailStart - 1;
  const splices: Splice[] = [];
  const whole = { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
  refine(before, whole, 0, newBudget(), splices);
  return splices;
}

function refine(text: string, splice: Splice, level: number, budget: Budget, out: Splice[]): void {
  const size = splice.to - splice.from + splice.insert.length;
  const depth = size < SHORT ? Math.max(level, CUTS.length - 1) : level;
  const cut = CUTS[depth];
  if (!cut || size > cut.longest || splice.from === splice.to || splice.insert === '') {
    pushSplice(out, splice);
    return;
  }
  const old = text.slice(splice.from, splice.to).match(cut.pattern) ?? [];
  const fresh = splice.insert.match(cut.pattern) ?? [];
  let passed = 0;
  let offset = splice.from;
  const offsetOf = (token: number): number => {
    for (; passed < token; passed++) offset += old[passed]?.length ?? 0;
    return offset;
  };
  for (const { from, to, newFrom, newTo } of alignTokens(old, fresh, budget)) {
    const part = { from: offsetOf(from), to: offsetOf(to), insert: fresh.slice(newFrom, newTo).join('') };
    refine(text, part, depth + 1, budget, out);
  }
}

function joinAcross(
  text: string,
  splices: Splice[],
  joins: (gap: string, left: Splice, right: Splice) => boolean,
): Splice[] {
  const joined: Splice[] = [];
  for (let splice of splices) {
    for (let last = joined.at(-1); last; last = joined.at(-1)) {
      const gap = text.slice(last.to, splice.from);
      if (!joins(gap, last, splice)) break;
      splice = { from: last.from, to: splice.to, insert: last.insert + gap + splice.insert };
      joined.pop();
    }
    joined.push(splice);
  }
  return joined;
}

/** Comparing slices is native code, and many times quicker than a loop over characters. */
const STRIDES = [8192, 128, 1];

function sharedHead(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  for (const stride of STRIDES) {
    const same = (): boolean => a.slice(length, length + stride) === b.slice(length, length + stride);
    while (length + stride <= most && same()) length += stride;
  }
  return length;
}

function sharedTail(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  for (const stride of STRIDES) {
    const next = (text: string): string => text.slice(text.length - length - stride, text.length - length);
    while (length + stride <= most && next(a) === next(b)) length += stride;
  }
  return length;
}
