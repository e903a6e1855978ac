import type { Nodes, Root } from 'mdast';
import { remark } from 'remark';
import remarkFrontmatter from 'remark-frontmatter';
import remarkGfm from 'remark-gfm';
import { LoreloomError } from '../errors';
import { matchFrom } from './lines';
import { checkNesting } from './nesting';
import type { Range } from './splices';

export { MAX_NESTING, MAX_STRAY_MARKS } from './nesting';

const INLINE_CONSTRUCTS = [
  'attention',
  'autolink',
  'characterReference',
  'codeText',
  'emailAutolink',
  'gfmFootnoteCall',
  'gfmPotentialFootnoteCall',
  'htmlText',
  'labelEnd',
  'labelStartImage',
  'labelStartLink',
  'protocolAutolink',
  'strikethrough',
  'wwwAutolink',
];

const plain = remark().use(remarkGfm).freeze();
const withFrontMatter = plain().use(remarkFrontmatter).freeze();
const blocksOnly = plain()
  .data('micromarkExtensions', [{ disable: { null: INLINE_CONSTRUCTS } }])
  .freeze();

/** Parses GFM with YAML front matter. Throws `too_large` on nesting past the limit. */
export function parseMarkdown(text: string): Root {
  checkNesting(text);
  // Front matter that never closes would stop the parser from seeing any list or quote after it.
  return parseWith(frontMatterEnd(text) === undefined ? plain : withFrontMatter, text);
}

/**
 * The blocks of a stretch that starts on a line outside any block, positioned in `text` by offset.
 * Inline markup is left as text.
 */
export function parseBlocks(text: string, { from, to }: Range): Root {
  checkNesting(text, from, to);
  // The added line stops the parser from dropping a U+FEFF as a byte-order mark.
  const tree = parseWith(blocksOnly, `\n${text.slice(from, to)}`);
  for (const { position } of descendants(tree)) {
    if (!position) continue;
    position.start = { ...position.start, offset: (position.start.offset ?? 0) + from - 1 };
    position.end = { ...position.end, offset: (position.end.offset ?? 0) + from - 1 };
  }
  return tree;
}

/** The end of the closing `---`, if the text opens with front matter. */
export function frontMatterEnd(text: string): number | undefined {
  const closer = /^---[ \t]*\n/.test(text) ? matchFrom(/\n---[ \t]*(?=\n|$)/g, text, 3) : null;
  return closer ? closer.index + closer[0].length : undefined;
}

export function rangeOf(node: Nodes): Range {
  return { from: node.position?.start.offset ?? 0, to: node.position?.end.offset ?? 0 };
}

/** A node and all below it, in reading order. */
export function descendants(node: Nodes, found: Nodes[] = []): Nodes[] {
  found.push(node);
  if ('children' in node) for (const child of node.children) descendants(child, found);
  return found;
}

function parseWith(processor: { parse(text: string): Root }, text: string): Root {
  try {
    return processor.parse(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new LoreloomError('too_large', 'The text is nested too deeply to read.', { cause: error });
  }
}
