import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { describe, expect, it } from 'vitest';
import { readJson } from '../../src/extension/builder/editing/json-text';
import { mergeTyping } from '../../src/extension/builder/editing/typing';

function rewriteJson(text, mutate) {
  const { value, written } = readJson(text);
  mutate(value);
  return written();
}

describe('rewriting a JSON text', () => {
  it.each([
    ['a value', '{ "a" :1.50, "b": 2 }', (v) => (v.b = 3), '{ "a" :1.50, "b": 3 }'],
    [
      'a word',
      '{"a": "caf\\u00e9 \\/ tea"}',
      (v) => (v.a = 'café / "milk"'),
      '{"a": "caf\\u00e9 \\/ \\"milk\\""}',
    ],
    ['a key on one line', '{ "a": 1 }', (v) => (v.b = [1, 2]), '{ "a": 1, "b": [1, 2] }'],
    [
      'a key among tabs',
      '{\n\t"a": 1\n}',
      (v) => (v.b = { c: 1 }),
      '{\n\t"a": 1,\n\t"b": {\n\t\t"c": 1\n\t}\n}',
    ],
    ['a key after a comment', '{\n  "a": 1 // one\n}', (v) => (v.b = 2), '{\n  "a": 1, // one\n  "b": 2\n}'],
    ['a trailing comma', '[\n  1,\n  2,\n]', (v) => v.push(3), '[\n  1,\n  2,\n  3,\n]'],
    ['spaced items', '[\n  1,\n\n  2\n]', (v) => v.push(3), '[\n  1,\n\n  2,\n\n  3\n]'],
    [
      'items on a line each',
      '[\n  { "a": 1 }\n]',
      (v) => v.push({ a: 2 }),
      '[\n  { "a": 1 },\n  { "a": 2 }\n]',
    ],
    ['a list of only a comment', '[\n  // none\n]', (v) => v.push(1), '[\n  1\n  // none\n]'],
    ['the first item gone', '["a", "b"]', (v) => v.shift(), '["b"]'],
    ['the last item gone', '[\n  1, // one\n  2\n]', (v) => v.pop(), '[\n  1 // one\n]'],
    ['every item gone', '[\n  1\n]', (v) => v.pop(), '[]'],
    ['a commented item gone', '[\n  // Readers\n  1,\n  2\n]', (v) => v.shift(), '[\n  // Readers\n  2\n]'],
    [
      'a move',
      '[\n  // A\n  {}, // a\n  [] // b\n]',
      (v) => v.reverse(),
      '[\n  [], // b\n  // A\n  {} // a\n]',
    ],
    ['a key given twice', '{"a": 1, "a": 2}', (v) => (v.a = 3), '{"a": 1, "a": 3}'],
    ['an odd key', '{"__proto__": 1, "2": 1, "1": 1}', (v) => (v[1] = 2), '{"__proto__": 1, "2": 1, "1": 2}'],
  ])('changes only %s', (_, before, mutate, after) => {
    expect(rewriteJson(before, mutate)).toBe(after);
  });

  it('gives the value asked for and keeps every comment, however the text is laid out', () => {
    const gap = fc.constantFrom('', ' ', '\n', '\n\t', ' // @, "x"\n', '/* @, ] */', '\n  // @\n  ', '\n\n');
    const list = fc.array(fc.tuple(gap, gap, fc.constantFrom('1', '"a"', '{}', '[ 2 ]', 'null')), {
      maxLength: 5,
    });
    const edits = fc.array(
      fc.tuple(fc.constantFrom('add', 'remove', 'move', 'set'), fc.nat(5), fc.jsonValue({ maxDepth: 2 })),
    );
    fc.assert(
      fc.property(list, gap, fc.boolean(), fc.boolean(), edits, (items, end, isObject, hasComma, steps) => {
        const parts = items.map(
          ([lead, trail, value], at) => lead + (isObject ? `"k${at}": ` : '') + value + trail,
        );
        const inside = parts.join(',') + (hasComma && items.length > 0 ? ',' : '') + end;
        let comments = 0;
        const text = (isObject ? `{${inside}}` : `[${inside}]`).replaceAll('@', () => `note${comments++}.`);
        const mutate = (value) => {
          for (const [action, at, next] of steps) {
            if (isObject && action === 'remove') delete value[`k${at}`];
            else if (isObject) value[`k${at}`] = structuredClone(next);
            else if (action === 'move') value.push(...value.splice(at, 1));
            else
              value.splice(
                at,
                action === 'add' ? 0 : 1,
                ...(action === 'remove' ? [] : [structuredClone(next)]),
              );
          }
        };
        const expected = parse(text, [], { allowTrailingComma: true });
        mutate(expected);
        const result = rewriteJson(text, mutate);
        expect(JSON.parse(JSON.stringify(readJson(result)))).toEqual({
          value: JSON.parse(JSON.stringify(expected)),
        });
        expect(result.match(/note\d+\./g)?.sort()).toEqual(text.match(/note\d+\./g)?.sort());
        expect(rewriteJson(text, () => {})).toBe(text);
      }),
      { seed: 6, numRuns: Number(process.env.LORELOOM_RUNS ?? 200) },
    );
  });
});

describe('typing in a text that changed meanwhile', () => {
  it.each([
    ['Read it.', 'Read it slowly.', 'First, read it.', 'First, read it slowly.'],
    ['Read it now.', 'Read it.', 'Read all of it now.', 'Read all of it.'],
    ['Cut the dull part.', 'Cut the part.', 'Cut the dumb part.', 'Cut the dumb part.'],
    ['', 'Mine', 'Theirs ', 'Theirs Mine'],
  ])('keeps both sides of %j', (was, typed, now, merged) => {
    expect(mergeTyping(was, typed, now)).toBe(merged);
  });
});
