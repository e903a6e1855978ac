import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { closeLevels } from '../../src/exchange/divisions';
import { linesOf } from '../../src/exchange/manuscript';
import { writeManuscript } from '../../src/exchange/markdown/write-manuscript';
import { pace } from '../../src/lore/pace';
import { toLf } from '../../src/markdown/line-ends';
import { corpusSuite } from '../support/requirements';
import { fromMarkdown, throughDocx, wordsOf } from './round-trip';

const PIECES = [
  ...[
    'tide',
    'Éa',
    '海',
    '🌊',
    '12',
    '1.',
    '1)',
    'x',
    ' ',
    ' ',
    ' ',
    '\n',
    '\u00a0',
    '“',
    '”',
    '.',
    '—',
    '!',
    ':',
  ],
  ...['*', '**', '_', '`', '```', '~', '~~', '#', '>', '-', '---', '+', '=', '|', '\\', '&', '&amp;', '$'],
  ...['%', '%%', '<', '<!--', '-->', '<b>', '[', ']', '[[', ']]', '(', ')', '[^1]', '[ ]', '[!a]'],
  ...['www.a.org', 'https://a.org/a_b', 'a@b.org'],
];
const sometimes = fc.nat(3).map((n) => n === 0);
const span = fc.record({
  text: fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
  italic: sometimes,
  bold: sometimes,
  struck: fc.nat(9).map((n) => n === 0),
});
const spans = fc
  .tuple(fc.array(span, { maxLength: 4 }), fc.array(span, { maxLength: 2 }))
  .map(([before, after]) => [...before, { text: 'word' }, ...after]);
const block = fc.oneof(
  fc.record({ kind: fc.constantFrom('paragraph', 'paragraph', 'quotation'), spans }),
  fc.record({ kind: fc.constant('heading'), level: fc.constant(1), spans }),
  fc.record({
    kind: fc.constant('item'),
    level: fc.nat(2),
    number: fc.option(fc.nat(11), { nil: undefined }),
    spans,
  }),
  fc.record({
    kind: fc.constant('table'),
    rows: fc.array(fc.tuple(spans, spans), { minLength: 1, maxLength: 2 }),
  }),
);
const manuscript = fc
  .tuple(fc.array(block, { minLength: 1, maxLength: 6 }), spans, spans)
  .map(([blocks, cited, note]) => ({
    title: 'Salt',
    contact: [],
    blocks: [...blocks, { kind: 'paragraph', spans: [{ text: 'a' }, { text: '', footnote: 0 }, ...cited] }],
    footnotes: [[note]],
  }))
  .map((book) => {
    const copy = structuredClone(book);
    closeLevels(copy.blocks);
    return copy;
  });

/** Every character but white space, with its emphasis. */
function characters({ blocks, footnotes }) {
  return [...blocks.flatMap(linesOf), ...footnotes.flat()].map((line) =>
    line
      .map(({ text, italic, bold, struck, footnote }) =>
        footnote === undefined
          ? text
              .replace(/\s/g, '')
              .replace(/./gu, `$&${italic ? 'ⁱ' : ''}${bold ? 'ᵇ' : ''}${struck ? 'ˢ' : ''}`)
          : '†',
      )
      .join(''),
  );
}

it('writes any text as Markdown that reads back the same', async () => {
  const property = fc.asyncProperty(manuscript, async (book) => {
    expect(characters(await fromMarkdown(await pace(writeManuscript(book))))).toEqual(characters(book));
  });
  await fc.assert(property, { seed: 8, numRuns: 80 });
}, 60_000);

it('keeps every character and its emphasis through export and import', async () => {
  const property = fc.asyncProperty(manuscript, async (book) => {
    expect(characters(await fromMarkdown(await throughDocx(book)))).toEqual(characters(book));
  });
  await fc.assert(property, { seed: 8, numRuns: 20 });
}, 60_000);

corpusSuite('a real novel', (corpus) => {
  it('keeps every word through export and import', async () => {
    const text = toLf(readFileSync(join(corpus, 'novels', 'the-wonderful-wizard-of-oz.md'), 'utf8'));
    const book = await fromMarkdown(text);
    expect(book).toMatchObject({ title: 'The Wonderful Wizard of Oz', author: 'L. Frank Baum' });
    expect(wordsOf(await throughDocx(book)).join(' ')).toBe(
      `Year 1900 1 The Cyclone ${wordsOf(text).join(' ')}`,
    );
  }, 60_000);
});
