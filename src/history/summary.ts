// A version's change in a few words, such as "+2 paragraphs".
import type { Delta } from './delta';

const IDEOGRAPH = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
const WORD = new RegExp(String.raw`[${IDEOGRAPH}]|[\p{L}\p{N}][^\s—，。、${IDEOGRAPH}]*`, 'gu');
const PARAGRAPH = /\n\n(?=[^\n])/g;

/** Enough to see past an apostrophe, or a blank line. */
const CONTEXT = 2;

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

function counted(count: number, noun: string): string {
  return `${Math.abs(count).toLocaleString('en')} ${noun}${Math.abs(count) === 1 ? '' : 's'}`;
}

function signed(count: number, noun: string): string {
  return (count < 0 ? '−' : '+') + counted(count, noun);
}

export function lengthOf(text: string): string {
  return counted(countOf(WORD, text), 'word');
}

/** `text` is what the delta was applied to, or a text in which `locate` finds the same surroundings. */
export function summaryOf(delta: Delta, text: string, locate = (offset: number) => offset): string {
  let [added, removed, paragraphs] = [0, 0, 0];
  for (const part of delta) {
    const [from, to] = [locate(part.from), locate(part.to)];
    const left = text.slice(Math.max(0, from - CONTEXT), from).padStart(CONTEXT, '\n');
    const right = text.slice(to, to + CONTEXT);
    const gain = (pattern: RegExp) =>
      countOf(pattern, left + part.insert + right) - countOf(pattern, left + part.removed + right);
    const words = gain(WORD);
    const touched = [countOf(WORD, part.insert), countOf(WORD, part.removed)];
    const changed = words === 0 ? Math.max(...touched) : Math.min(...touched);
    added += changed + Math.max(0, words);
    removed += changed + Math.max(0, -words);
    paragraphs += gain(PARAGRAPH);
  }
  if (paragraphs !== 0 && paragraphs * (added - removed) >= 0) return signed(paragraphs, 'paragraph');
  if (added + removed === 0) return 'punctuation or spacing';
  if (added === removed) return `${counted(added, 'word')} changed`;
  if (added === 0 || removed === 0) return signed(added - removed, 'word');
  return `+${added.toLocaleString('en')} −${removed.toLocaleString('en')} words`;
}
