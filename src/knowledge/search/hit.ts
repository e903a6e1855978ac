import { lineNumber } from '../../markdown/lines';
import type { SearchHit } from '../search-api';
import { shown } from './excerpt';
import { termsOf, wordingOf, type Query } from './terms';
import type { Ranked } from './word-index';

const SENTENCE = /[^]+?(?:[.!?]["”’»)*_]*(?=\s)|[。！？][」』”]?|\n(?=[\n#>|*•-])|$)/g;
const LONGEST_SNIPPET = 200;
/** How much of a long sentence is kept before the first word that matched. */
const LEAD = 40;

/** The sentence with most of what was asked for, and its offset in `masked`. */
function bestSentence(masked: string, terms: string[], { phrases }: Query): { text: string; at: number } {
  let best = { text: '', at: 0, worth: -1 };
  for (const { 0: sentence, index } of masked.matchAll(SENTENCE)) {
    const text = shown(sentence);
    const own = new Set(termsOf(text));
    if (own.size === 0) continue;
    const whole = phrases.filter(({ wording }) => wordingOf(text).includes(wording));
    const found = terms.filter((term) => own.has(term)).length + whole.length * terms.length;
    const worth = found + (text.startsWith('#') ? 0 : /[.!?。！？]\W*$/.test(text) ? 0.5 : 0.25);
    if (worth > best.worth) best = { text, at: index + matchIn(sentence, terms), worth };
    if (terms.length === 0 && worth > 0) break;
  }
  return best;
}

/** The offset of the first word that holds one of the terms, else of the first word. */
function matchIn(text: string, terms: string[]): number {
  const words = [...text.matchAll(/[\p{L}\p{M}\p{N}](?:[-‐‑*'’.,]?[\p{L}\p{M}\p{N}]){0,29}/gu)];
  return (words.find(([word]) => termsOf(word).some((term) => terms.includes(term))) ?? words[0])?.index ?? 0;
}

function snippetOf(sentence: string, terms: string[]): string {
  const line = sentence.replace(/^(?:#+|[->*•])\s+/, '').replace(/\s+/g, ' ');
  const match = matchIn(line, terms);
  const start = match > 2 * LEAD ? Math.min(match, line.indexOf(' ', match - LEAD) + 1 || match) : 0;
  const characters = Array.from(line.slice(start));
  const end = characters.length > LONGEST_SNIPPET ? '…' : '';
  return `${start > 0 ? '…' : ''}${characters.slice(0, LONGEST_SNIPPET).join('')}${end}`;
}

export function hitOf(
  { excerpt: { origin, from, to, text }, score, terms }: Ranked,
  query: Query,
): SearchHit {
  const { file, kind, title, page, metadata, masked, hasLines } = origin;
  const own = masked.slice(from, to);
  const sentence = bestSentence(own, terms, query);
  const line = hasLines ? lineNumber(masked, from) : undefined;
  return {
    file,
    kind,
    title,
    ...(line !== undefined && { line }),
    ...(page !== undefined && { page }),
    text,
    match: {
      text: snippetOf(sentence.text, terms),
      ...(line !== undefined && { line: line + lineNumber(own, sentence.at) - 1 }),
    },
    metadata: structuredClone(metadata),
    score,
  };
}
