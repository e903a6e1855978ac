import { readDocx } from '../../src/exchange/docx/read-docx';
import { writeDocx } from '../../src/exchange/docx/write-docx';
import { readManuscript } from '../../src/exchange/markdown/read-manuscript';
import { writeManuscript } from '../../src/exchange/markdown/write-manuscript';
import { pace } from '../../src/lore/pace';
import { BlockIndex } from '../../src/markdown/block-index';
import { descendants, parseMarkdown } from '../../src/markdown/parse';

export const fromMarkdown = async (text) =>
  (await pace(readManuscript([{ file: 'DRAFT.md', index: BlockIndex.of(text) }]))).manuscript;

/** The Markdown that an import makes of the manuscript's export. */
export async function throughDocx(manuscript) {
  const bytes = await writeDocx({ ...manuscript, title: manuscript.title ?? 'Untitled' }, 1);
  return pace(writeManuscript((await readDocx('a.docx', bytes)).manuscript));
}

/** The words that remark sees, from the first paragraph on, without the product's own reader. */
export function wordsOf(markdown) {
  const nodes = parseMarkdown(markdown).children;
  const text = nodes
    .slice(nodes.findIndex(({ type }) => type === 'paragraph'))
    .flatMap((node) => descendants(node))
    .map((node) =>
      ['text', 'code', 'inlineCode'].includes(node.type)
        ? node.value
        : /^(?:emphasis|strong|link|html)$/.test(node.type)
          ? ''
          : ' ',
    );
  return text.join('').match(/\p{sc=Han}|(?:(?!\p{sc=Han})[\p{L}\p{N}])+/gu);
}
