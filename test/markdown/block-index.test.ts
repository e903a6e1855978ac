import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlockIndex } from '../../src/markdown/block-index';
import { toLf } from '../../src/markdown/line-ends';
import { MAX_NESTING, parseMarkdown } from '../../src/markdown/parse';
import { corpusSuite } from '../support/requirements';
import {
  failureOf,
  fragment,
  hostileDocument,
  parsedBlocks,
  runs,
  specExamples,
  splicesOf,
  writersDocument,
} from './documents';

function followsEdits(documents: fc.Arbitrary<string>, count: number): void {
  const property = fc.property(documents, fc.array(splicesOf(fragment), { maxLength: 3 }), (text, steps) => {
    let index = BlockIndex.of(text);
    expect(index.blocks, JSON.stringify(text)).toEqual(parsedBlocks(text));
    for (const step of steps) {
      const splices = step(index.text);
      const before = index.text;
      index = index.apply(splices);
      expect(index.blocks, JSON.stringify([before, splices])).toEqual(parsedBlocks(index.text));
    }
  });
  fc.assert(property, runs(count));
}

describe('the block index', () => {
  it('equals a full parse of any lines, through any edits', () => followsEdits(hostileDocument, 700));
  it('equals a full parse of ordinary documents, through any edits', () =>
    followsEdits(writersDocument, 150));

  it('reads a heading by what the rest of the file defines', () => {
    const index = BlockIndex.of('# The [sea][^1]\n\nText.\n');
    const defined = index.apply([
      { from: index.text.length, to: index.text.length, insert: '\n[^1]: Note.\n' },
    ]);
    expect([index, defined].map(({ blocks }) => blocks[0]?.heading?.title)).toEqual([
      'The [sea][^1]',
      'The [sea]',
    ]);
  });

  it.each(['[x]: /\n2. b', '    a\n\n2. b', '\ta\n  - \n-\n'])(
    'follows the parser where a marker starts no list: %j',
    (text) => {
      expect(BlockIndex.of(text).blocks).toEqual(parsedBlocks(text));
    },
  );

  it('leaves private notes out of titles', () => {
    expect(BlockIndex.of('# Ilse %%the heir%% <!-- dies -->').blocks[0]?.heading?.title).toBe('Ilse');
  });

  it('sees lists after a first-line rule that is not front matter', () => {
    expect(BlockIndex.of('---\n\n- a\n').blocks.map(({ type }) => type)).toEqual(['thematicBreak', 'list']);
  });
});

describe('the nesting limit', () => {
  const tooDeep = {
    quotes: '>'.repeat(50_000),
    lists: `${'- '.repeat(50_000)}a`,
    brackets: '['.repeat(50_000),
    images: '![a'.repeat(50_000),
    'one run of emphasis': `${'*'.repeat(50_000)}a${'*'.repeat(50_000)}`,
    'many runs of emphasis': '*a **a '.repeat(50_000),
    'closers with no opener': 'a_ '.repeat(50_000),
  };

  it.each(Object.entries(tooDeep))('refuses %s and names the line', (_, line) => {
    const opening = '# One\n\n';
    const added = [{ from: opening.length, to: opening.length, insert: line }];
    for (const read of [
      () => parseMarkdown(opening + line),
      () => BlockIndex.of(opening + line),
      () => BlockIndex.of(opening).apply(added),
    ]) {
      expect(failureOf(read)).toMatchObject({
        code: 'too_large',
        message: expect.stringContaining('Line 3'),
      });
    }
  });

  it('refuses lists nested by indentation', () => {
    const text = Array.from({ length: 300 }, (_, depth) => `${'  '.repeat(depth)}- a\n`).join('');
    expect(failureOf(() => BlockIndex.of(text))?.message).toContain(`Line ${MAX_NESTING + 1}`);
  });

  it.each([
    `${'>'.repeat(MAX_NESTING)} a`,
    '* '.repeat(300),
    '_'.repeat(500),
    '*a* [b] snake_case '.repeat(300),
    `~~~\n${'['.repeat(500)}\n~~~`,
    '- *a\n'.repeat(300),
  ])('allows what is only long (%#)', (text) => {
    expect(BlockIndex.of(text).blocks).toEqual(parsedBlocks(text));
  });
});

corpusSuite('the block index on the corpus', (corpusDir) => {
  it('equals a full parse of every spec example', () => {
    for (const text of specExamples(corpusDir))
      expect(BlockIndex.of(text).blocks, text).toEqual(parsedBlocks(text));
  });

  it('follows edits to spec examples set end to end', () => {
    const example = fc.constantFrom(...specExamples(corpusDir));
    followsEdits(
      fc.array(example, { maxLength: 4 }).map((parts) => parts.join('\n')),
      300,
    );
  });

  it('equals a full parse of the opening of every novel', () => {
    for (const name of readdirSync(join(corpusDir, 'novels'))) {
      const text = toLf(readFileSync(join(corpusDir, 'novels', name), 'utf8')).slice(1, 60_000);
      expect(BlockIndex.of(text).blocks, name).toEqual(parsedBlocks(text));
    }
  });
});
