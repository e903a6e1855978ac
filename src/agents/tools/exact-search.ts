// Finds every place where a word or phrase is written, in the order of the files.
import { blockAt } from '../../markdown/block-index';
import { UNSPACED } from '../../markdown/find';
import { textOf } from '../../markdown/lines';
import { DOUBLE_QUOTES, SINGLE_QUOTES } from '../../markdown/quotes';
import { clipLine, pathAt, wholeCharacter } from '../context/excerpt';
import type { VisibleFile } from '../context/reading';

const EXCERPT = { before: 110, length: 300 };

interface Hit extends VisibleFile {
  at: number;
}

/** A row is written only if it is on the page that was asked for. */
export type Row = () => string;

export function withPhrase(files: readonly VisibleFile[], words: readonly string[]): Row[] {
  return files.flatMap((source) => hitsIn(source, patternFor(words), [])).map((hit) => () => describe(hit));
}

export function withAllWords(files: readonly VisibleFile[], words: readonly string[]): Row[] {
  const [rarest = '', ...others] = words.toSorted((a, b) => b.length - a.length);
  const patterns = others.map((word) => patternFor([word]));
  return files
    .flatMap((source) => hitsIn(source, patternFor([rarest]), patterns))
    .map((hit) => () => describe(hit));
}

/** Matches from the start of a word, in any letter case, quote style, wrapping and normal form. */
function patternFor(words: readonly string[]): RegExp {
  const literal = (word: string): string =>
    word
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll("'", `[${SINGLE_QUOTES}]`)
      .replaceAll('"', `[${DOUBLE_QUOTES}]`);
  const spellings = (word: string): string =>
    `(?:${[...new Set([word.normalize('NFC'), word.normalize('NFD')])].map(literal).join('|')})`;
  const first = words[0] ?? '';
  const spaced = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\d]/u.test(first) && !UNSPACED.test(first);
  const start = spaced ? String.raw`(?<![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{M}\d])` : '';
  return new RegExp(start + words.map(spellings).join(String.raw`[*_]*\s[\s>*_]*`), 'giu');
}

/** The first match in each paragraph, or in each line of a list or table, that has `others` in it too. */
function hitsIn(source: VisibleFile, pattern: RegExp, others: readonly RegExp[]): Hit[] {
  const { text, index } = source.visible;
  const hits: Hit[] = [];
  for (let match; (match = pattern.exec(text));) {
    const block = blockAt(index, match.index);
    const newline = text.indexOf('\n', match.index);
    const unit =
      block?.type === 'paragraph'
        ? block
        : { from: text.lastIndexOf('\n', match.index) + 1, to: newline < 0 ? text.length : newline };
    if (others.every((other) => textOf(text, unit).search(other) >= 0))
      hits.push({ ...source, at: match.index });
    pattern.lastIndex = Math.max(pattern.lastIndex, unit.to);
  }
  return hits;
}

function describe({ file, visible, at }: Hit): string {
  const { text } = visible;
  const block = blockAt(visible.index, at) ?? { from: at, to: text.length };
  const from = wholeCharacter(text, Math.max(block.from, at - EXCERPT.before));
  const lead =
    from > block.from ? `…${text.slice(from, at).replace(/^\S{0,30}\s/, '')}` : text.slice(from, at);
  const path = pathAt(visible, at);
  const excerpt = clipLine(lead + text.slice(at, block.to), EXCERPT.length);
  return `[${file}:${visible.lineAt(at)}]${path.length > 0 ? ` (${path.join(' > ')})` : ''} ${excerpt}`;
}
