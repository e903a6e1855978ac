import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { composeAll, undoOf } from '../../src/history/delta';
import { differencesOf } from '../../src/history/differences';
import { Line } from '../../src/history/line';
import { planRevert } from '../../src/history/revert';
import { summaryOf } from '../../src/history/summary';
import type { NewRow } from '../../src/history/version-store';
import { diffText } from '../../src/markdown/diff';
import { applySplices } from '../../src/markdown/splices';

/** Each character is its own mark in capitals, so a mark that slips is seen. */
const part = (text, from, to, insert) => {
  const removed = text.slice(from, to);
  return { from, to, insert, removed, marks: removed.toUpperCase() };
};
const between = (before, after) =>
  diffText(before, after).map(({ from, to, insert }) => part(before, from, to, insert));

function lineOf(start) {
  const rows = new Set<NewRow>();
  let [id, text] = [0, start];
  const line = new Line(
    'DRAFT.md',
    { text, steps: 0 },
    { nextId: () => ++id, changed: (row) => rows.add(row) },
  );
  return {
    line,
    text: () => text,
    rows: () => (line.summarise(), [...rows]),
    type(author, from, insert, deleted = 0) {
      const delta = [part(text, from, Math.min(text.length, from + deleted), insert)];
      text = applySplices(text, delta);
      line.type({ author, kind: 'peer', reason: 'Typing' }, delta);
    },
  };
}

describe('stretches of typing', () => {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
  afterEach(() => void vi.useRealTimers());

  it('are one for each of two people who type at once in one paragraph', () => {
    const l = lineOf('Rain fell. Snow fell.');
    for (const [at, key] of [...' and it was cold'].entries()) {
      l.type('Ana', 9 + at, key);
      l.type('Ben', l.text().length - 1, ' far into spring'[at]);
      vi.advanceTimersByTime(200);
    }
    expect(l.text()).toBe('Rain fell and it was cold. Snow fell far into spring.');
    expect(l.rows().map(({ about }) => `${about.author} ${about.summary}`)).toEqual([
      'Ana +4 words',
      'Ben +3 words',
    ]);
  });

  it('end at a pause, sooner after someone else has typed, and before a long deletion', () => {
    const l = lineOf('So ');
    const steps: [number, string][] = [
      [0, 'Ana'],
      [29_000, 'Ana'],
      [31_000, 'Ana'],
      [1000, 'Ben'],
      [11_000, 'Ana'],
    ];
    for (const [pause, author] of steps) {
      vi.advanceTimersByTime(pause);
      l.type(author, l.text().length, 'word '.repeat(20));
    }
    l.type('Ana', 403, '', 100);
    expect(l.rows().map(({ about }) => about.summary)).toEqual([
      '+40 words',
      '+20 words',
      '+20 words',
      '+20 words',
      '−20 words',
    ]);
  });

  it('lead to the live text and back, each with its typist’s own letters, however they interleave', () => {
    const key = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(), fc.nat(3), fc.nat(3), fc.nat(6000));
    const start = 'the quick gown of the vixen';
    const property = fc.property(fc.array(key, { maxLength: 60, size: 'max' }), (keys) => {
      const l = lineOf(start);
      for (const [author, at, length, deleted, pause] of keys) {
        vi.advanceTimersByTime(pause);
        l.type(author, at % (l.text().length + 1), author.repeat(length), deleted);
      }
      let text = start;
      for (const { about, delta } of l.rows()) {
        for (const { from, to, insert, removed, marks } of delta) {
          expect([removed, marks]).toEqual([text.slice(from, to), removed.toUpperCase()]);
          expect(insert.replaceAll(about.author, '')).toBe('');
        }
        text = applySplices(text, delta);
      }
      expect([text, l.line.seal()]).toEqual([l.text(), l.text()]);
      expect(applySplices(text, undoOf(composeAll(l.rows().map(({ delta }) => delta))))).toBe(start);
    });
    fc.assert(property, { seed: 5, numRuns: 150 });
  });
});

it.each([
  ['One.\n', 'One.\n\nTwo.\n\nThree.\n', '+2 paragraphs'],
  ['One.\n\nTwo.\n', 'Two.\n', '−1 paragraph'],
  ['', 'One.\n', '+1 paragraph'],
  ['It was very, very late.', 'It was late.', '−2 words'],
  ['A cat sat.', 'A cats sat.', '1 word changed'],
  ['The grey door.', 'The green door, ajar.', '+2 −1 words'],
  ['She left', 'She left.', 'punctuation or spacing'],
  ['雨。', '雨が降る。', '+3 words'],
])('sums up %j to %j as %s', (before, after, summary) => {
  expect(summaryOf(between(before, after), before)).toBe(summary);
});

it('gives the changed lines of two texts', () => {
  expect(differencesOf('One.\n\nTwo.\n\nThree.\n', 'Zero.\nOne.\n\nTwo.\n\nThree, four.\n')).toEqual([
    { line: 1, before: 'One.', after: 'Zero.\nOne.' },
    { line: 6, before: 'Three.', after: 'Three, four.' },
  ]);
});

describe('a revert', () => {
  /** Reverts the step to the second text. */
  function reverted(...texts) {
    const steps = texts
      .slice(1)
      .map((text, at) => ({ delta: between(texts[at], text), isReverted: at === 0 }));
    const { restorations, touched } = planRevert(texts.at(-1), steps);
    return [
      applySplices(texts.at(-1), restorations),
      ...touched.map(({ from, to }) => texts.at(-1).slice(from, to)),
    ];
  }

  it.each([
    [['A grey door.', 'A green door.', 'A very green old door.'], ['A very grey old door.']],
    [
      ['A grey door.', 'A green door.', 'A greenish door.'],
      ['A greenish door.', 'greenish'],
    ],
    [
      ['A grey door.', 'A green door.', 'A Green door.'],
      ['A Green door.', 'Green'],
    ],
    [
      ['A big door.', 'A door.', 'A small door.'],
      ['A small door.', 'small '],
    ],
    [['A grey door.', 'A green door.', 'A grey door.'], ['A grey door.']],
    [['A grey door.', 'A green door.', 'Gone.', 'A green door. Yes.'], ['A grey door. Yes.']],
    [
      ['One.', 'One.\n\nTwo ran.', 'One.\n\nTwo men ran.'],
      ['One.\n\nTwo men ran.', '\n\nTwo men ran.'],
    ],
  ])('of the first step of %j gives %j', (texts, expected) => {
    expect(reverted(...texts)).toEqual(expected);
  });

  it('of any steps gives the text that the other steps alone would have made', () => {
    const step = fc.tuple(fc.nat(7), fc.boolean());
    const property = fc.property(fc.array(step, { maxLength: 14 }), (changes) => {
      const words = [...'abcdefgh'].map((letter) => letter.repeat(3));
      const expected = [...words];
      // Each word belongs either to the reverted steps or to the others.
      const steps = changes.map(([at, grows], serial) => {
        const before = words.join(', ');
        words[at] = `${grows ? `${words[at]} ` : ''}${'ijklmnopqrstuvwxyz'[serial].repeat(4)}`;
        if (at % 2 === 0) expected[at] = words[at];
        return { delta: between(before, words.join(', ')), isReverted: at % 2 === 1 };
      });
      const { restorations, touched } = planRevert(words.join(', '), steps);
      expect([applySplices(words.join(', '), restorations), touched]).toEqual([expected.join(', '), []]);
      for (const { insert, marks } of restorations) expect(marks).toBe(insert.toUpperCase());
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
