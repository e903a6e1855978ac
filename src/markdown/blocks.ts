import type { BlockIndex } from './block-index';
import { toLf } from './line-ends';
import { lineEnd, lineStart } from './lines';
import { lastStartingBy, type Splice } from './splices';

/** Markdown without the blank lines around it. The first line keeps its indentation. */
export function trimBlankLines(markdown: string): string {
  const text = toLf(markdown);
  const first = text.search(/\S/);
  return first < 0 ? '' : text.slice(lineStart(text, first), lineEnd(text, text.trimEnd().length));
}

/**
 * A pure insertion of whole blocks, with a blank line on each side that has a neighbour. They go after the last
 * block that starts before `at`, or at the top of the file if there is none, but never above front matter.
 */
export function insertBlocks(index: BlockIndex, at: number, markdown: string): Splice {
  const { text, blocks } = index;
  const body = trimBlankLines(markdown);
  const position = Math.max(lastStartingBy(blocks, at - 1), blocks[0]?.type === 'yaml' ? 0 : -1);
  const previous = blocks[position];
  const next = blocks[position + 1];
  const from = previous ? lineEnd(text, previous.to) : 0;
  if (body === '') return { from, to: from, insert: '' };

  const between = text.slice(from, next?.from ?? text.length);
  const lineEnds = between.split('\n').length - 1;
  const wanted = next ? 2 : Number(!previous);
  const after = '\n'.repeat(Math.max(0, wanted - lineEnds));
  return { from, to: from, insert: `${previous ? '\n\n' : ''}${body}${after}` };
}
