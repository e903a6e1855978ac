import { blocksIn, type BlockIndex } from '../markdown/block-index';
import { textOf } from '../markdown/lines';
import type { Range } from '../markdown/splices';
import { withoutPrivateNotes } from './description';

/** A block quote in the lore. With a citation after a dash, it may be evidence from the draft. */
export interface Quotation extends Range {
  quote: string;
  /** A chapter, or for an epigraph its author. */
  citation?: string;
}

/** The block quotes in a range, callouts aside. */
export function quotationsIn(index: BlockIndex, range: Range): Quotation[] {
  return blocksIn(index, range).flatMap((block) => {
    if (block.type !== 'blockquote') return [];
    const words = withoutPrivateNotes(textOf(index.text, block).replace(/^[ \t]*>/gm, ''));
    if (words === '' || words.startsWith('[!')) return [];
    const [, quote = words, citation] = /^(.*\S) (?:—|–|--?) ?([^—–]{1,120})$/.exec(words) ?? [];
    return { from: block.from, to: block.to, quote, ...(citation !== undefined && { citation }) };
  });
}
