import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { toString } from 'mdast-util-to-string';
import { LoreloomError } from '../../src/errors';
import type { Block } from '../../src/markdown/block-index';
import { parseMarkdown, rangeOf } from '../../src/markdown/parse';
import { withoutNotes } from '../../src/markdown/private-notes';
import type { Splice } from '../../src/markdown/splices';

/** Seeded and short. LORELOOM_FUZZ=N runs N times as many cases, on a new seed. */
export function runs(count: number): { numRuns: number; seed?: number } {
  const factor = Number(process.env.LORELOOM_FUZZ);
  return factor ? { numRuns: count * factor } : { numRuns: count, seed: 1869 };
}

export function specExamples(corpusDir: string): string[] {
  const examples = ['commonmark-0.31.2', 'gfm-0.29', 'gfm-extensions'].flatMap(
    (name) =>
      JSON.parse(readFileSync(join(corpusDir, 'markdown', `${name}.json`), 'utf8')) as { markdown: string }[],
  );
  return [...new Set(examples.map(({ markdown }) => markdown))];
}

export function parsedBlocks(text: string): Block[] {
  return parseMarkdown(text).children.map((node) => {
    const block = { ...rangeOf(node), type: node.type };
    if (node.type !== 'heading') return block;
    const title = withoutNotes(toString(node, { includeHtml: false })).trim();
    return { ...block, heading: { depth: node.depth, title } };
  });
}

export function failureOf(work: () => unknown): LoreloomError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof LoreloomError) return error;
    throw error;
  }
}

// prettier-ignore
const OPENINGS = [
  '', '', '', '', '', '', ' ', '  ', '   ', '    ', '\t', '> ', '>', '> > ', '- ', '- ', '* ', '+ ', '1. ', '2. ', '1) ',
  '  - ', '-   ', '# ', '## ', '[^n]: ',
];
// prettier-ignore
const CONTENTS = [
  '', '', '', '', '', 'Rain fell.', 'Rain fell.', '“Go,” she said. ', '*soft* light', '_a_ b  ', '--Non.', '1805 came', '雨が降る',
  '---', '===', '***', '-', '#', '#tag', '```', '```js', '~~~', '<!--', '-->', '<!-- x -->', '<div>', '</div>', '<pre>',
  '</pre>', '<b>', 'a | b', '| a | b |', '- | -', '|---|---|', ':-', '[x]: /url', '[x]:', '"title"', '[x]', '[^n]',
  '[[Oss]] road', '- [ ] task', 'end ##', '\\', '\u00a0', '😀',
];

/** Lines of every kind in any order, to find where two readers of Markdown disagree. */
export const hostileDocument = fc
  .tuple(
    fc.array(
      fc.tuple(
        fc.constantFrom(...OPENINGS),
        fc.constantFrom(...CONTENTS),
        fc.constantFrom('\n', '\n', '\n\n'),
      ),
      { maxLength: 12 },
    ),
    fc.constantFrom('', '', 'End', '- a', '  '),
  )
  .map(([lines, end]) => lines.flat().join('') + end);

export const fragment = fc.constantFrom(
  ...OPENINGS,
  ...CONTENTS,
  '\n',
  '\n',
  '\n\n',
  'word',
  '\n# H\n',
  '\n---\n',
);

// prettier-ignore
const BLOCKS = [
  '# One', '## Two ##', 'Three\n=====', '### The *old* gate', 'Rain fell on the old\nbridge at dusk.', '“I won’t,” she said.  \nHe left.',
  'See [[Old_Town]] &amp; the \\*star\\* by __night__.', 'A [map](/m "Map") and `code` at www.oss.org today.', '* * *',
  '> Quoted and\n> wrapped _words_ here.', '> [!note]\n> - in\n> - side\n>\n> more', '+ one\n+ two\n  wrapped\n    + inner',
  '1. first\n2. second\n\n   again', '- [ ] mend\n- [x] **sail** on', '| Ship | Port |\n|:--|--:|\n| Tern | Oss |', 'a | b\n--- | ---\nc | d',
  '~~~\n# code\n~~~', '<!-- private -->', '[^n]: A note\n    on two lines.',
];

/** Well-formed blocks in the styles that writers use. */
export const writersDocument = fc
  .tuple(
    fc.constantFrom('', '', '---\ntitle: Salt # draft\n---\n\n'),
    fc.array(fc.tuple(fc.constantFrom(...BLOCKS), fc.constantFrom('\n\n', '\n\n', '\n\n\n')), {
      minLength: 1,
      maxLength: 7,
    }),
    fc.constantFrom('\n', ''),
  )
  .map(([matter, blocks, end]) => matter + blocks.flat().slice(0, -1).join('') + end);

/** Gives valid splices for a text of any length. */
export function splicesOf(insert: fc.Arbitrary<string>): fc.Arbitrary<(text: string) => Splice[]> {
  return fc
    .array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 2, 5, 20), insert), { maxLength: 3 })
    .map((parts) => (text) => {
      let end = 0;
      return parts
        .map(([at, length, insert]) => ({ at: at % (text.length + 1), length, insert }))
        .sort((a, b) => a.at - b.at)
        .map(({ at, length, insert }) => {
          const from = Math.max(at, end);
          end = Math.min(text.length, from + length);
          return { from, to: end, insert };
        });
    });
}
