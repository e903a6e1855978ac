import fc from 'fast-check';
import { toString } from 'mdast-util-to-string';
import { describe, expect, it } from 'vitest';
import { diffText, diffWords } from '../../src/markdown/diff';
import { escapeInline } from '../../src/markdown/escape';
import { spliceKeepingLineEnds, toLf } from '../../src/markdown/line-ends';
import { parseMarkdown } from '../../src/markdown/parse';
import {
  applySplices,
  composeSplices,
  invertSplices,
  mapOffset,
  type Splice,
} from '../../src/markdown/splices';
import { fragment, runs, splicesOf } from './documents';

const textOf = (...units: string[]): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });
const letters = textOf('a', 'b', 'c', '\n');
const shown = (text: string, splices: Splice[]): string =>
  applySplices(
    text,
    splices.map((splice) => ({
      ...splice,
      insert: `[${text.slice(splice.from, splice.to)}>${splice.insert}]`,
    })),
  );

describe('splices', () => {
  it('compose and invert', () => {
    const property = fc.property(letters, splicesOf(letters), splicesOf(letters), (text, one, two) => {
      const first = one(text);
      const middle = applySplices(text, first);
      const second = two(middle);
      expect(applySplices(text, composeSplices(first, second))).toBe(applySplices(middle, second));
      expect(applySplices(middle, invertSplices(text, first))).toBe(text);
    });
    fc.assert(property, runs(1000));
  });

  it('map offsets to the side asked for', () => {
    const splices = [
      { from: 1, to: 1, insert: 'xx' },
      { from: 3, to: 5, insert: 'y' },
    ];
    const mapped = (side: 'left' | 'right'): number[] =>
      [0, 1, 3, 4, 5].map((at) => mapOffset(at, splices, side));
    expect(mapped('left')).toEqual([0, 1, 5, 5, 6]);
    expect(mapped('right')).toEqual([0, 3, 5, 6, 6]);
  });
});

describe('diffs', () => {
  it('give the new text and never split a character', () => {
    const prose = textOf('a', 'word', ' ', '\n', '. ', '😀', '😁', '🈀', '雨', 'e\u0301');
    const property = fc.property(prose, prose, fc.constantFrom(1, 1, 90), (one, two, times) => {
      const [before, after] = [one.repeat(times), two.repeat(times)];
      for (const splices of [diffText(before, after), diffWords(before, after)]) {
        expect(applySplices(before, splices)).toBe(after);
        expect(shown(before, splices).isWellFormed()).toBe(true);
      }
    });
    fc.assert(property, runs(300));
  });

  it.each([
    ['She won’t walk home.', 'She can’t walk homeward.', 'She [won’t>can’t] walk [home>homeward].'],
    ['天下大勢', '天下小勢', '天下[大>小]勢'],
    [
      'Grey rain fell on the silent harbour.',
      'Bright banners rose on every tower.',
      '[Grey rain fell on the silent harbour>Bright banners rose on every tower].',
    ],
  ])('show a reader whole words: %s', (before, after, expected) => {
    expect(shown(before, diffWords(before, after))).toBe(expected);
  });

  it.each(['\n\n', ' '])('stay small for scattered changes in a long text joined by %j', (joint) => {
    const before = Array.from({ length: 20_000 }, (_, line) => `Night ${line} was cold.`).join(joint);
    const splices = diffText(before, before.replaceAll('0 was cold', '0 was bold'));
    expect(splices.map(({ from, to, insert }) => before.slice(from, to) + insert)).toEqual(
      Array(2000).fill('cb'),
    );
  });
});

describe('line ends', () => {
  it('never change what the splices mean', () => {
    const property = fc.property(textOf('a', '\n', '\r', '\r\n'), splicesOf(letters), (raw, splicesFor) => {
      const splices = splicesFor(toLf(raw));
      expect(toLf(spliceKeepingLineEnds(raw, splices))).toBe(applySplices(toLf(raw), splices));
    });
    fc.assert(property, runs(2000));
  });

  it('stay on untouched lines, and new lines copy their neighbour', () => {
    const splices = [1, 3, 7].map((at) => ({ from: at, to: at, insert: '\nx' }));
    expect(spliceKeepingLineEnds('a\r\nb\nc\rd', splices)).toBe('a\r\nx\r\nb\nx\nc\rd\rx');
  });
});

describe('escapeInline', () => {
  it('reads back as the same text', () => {
    const piece = fc.oneof(
      fragment,
      fc.constantFrom('*', '_', '`', '~', '&amp;', '![', '](x)', '<', ' ', 'www.a.org'),
    );
    const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      const text = pieces.join('');
      const { children } = parseMarkdown(escapeInline(text));
      expect(children.map((node) => [node.type, toString(node)])).toEqual(text ? [['paragraph', text]] : []);
    });
    fc.assert(property, runs(1000));
  });

  it.each(['snake_case and 2 * 3', '[[Old_Town]] & [sic]', '“No!” - 1. a < b #1', 'C:\\books'])(
    'leaves %s alone',
    (text) => {
      expect(escapeInline(text)).toBe(text);
    },
  );
});
