import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseArguments, parseJson } from '../../../src/agents/tools/arguments';
import { failureOf, runs } from '../../markdown/documents';

const PROSE = 'Mara’s "no" }], isn\'t\n// here, None: ```🌊';
const VALUE = { edits: [{ op: 'replaceText', find: 'a', with: PROSE, done: true }], reason: 'x' };
const JSON_TEXT = JSON.stringify(VALUE);
const single = PROSE.replaceAll("'", "\\'");

const SPELLINGS = [
  JSON_TEXT,
  JSON.stringify(VALUE, null, 2),
  JSON.stringify(JSON_TEXT),
  JSON_TEXT.replace('true}]', 'true,},]').replace(/}$/, ',}'),
  JSON_TEXT.replace('\\n', '\n'),
  JSON_TEXT.replace(/"(\w+)":/g, '$1: '),
  `\`\`\`json\n${JSON_TEXT}\n\`\`\``,
  `{'edits': [{'op': 'replaceText', 'find': 'a', 'with': '${single}', 'done': True}], 'reason': 'x'}`,
];

describe('tool arguments', () => {
  it.each(SPELLINGS)('are read with their prose intact from %j', (input) => {
    expect(parseArguments(input)).toEqual(VALUE);
  });

  it.each(SPELLINGS)('are refused as cut off at every proper prefix of %j', (input) => {
    for (let length = 0; length < input.length; length++) {
      expect(failureOf(() => parseArguments(input.slice(0, length)))?.message).toContain('cut off');
    }
  });

  it.each([
    '{"with": "He said "no" and left"}',
    '{"with": "He said "no", and left", "op": "x"}',
    '{"with": ""Run," she said."}',
    '{"with": "The sign read "Mill", below: "Keep out""}',
    '{"with": "Stop", she: "said"}',
    '{"with": "one" "two"}',
    '{"with": "one" + "two"}',
    '{"with": "It read "} and more"}',
    "{'with': 'It isn't so'}",
    "{'with': 'the boys', Mara said: 'go'}",
    '{"with": "one", "with": "two"}',
    '{"with": bare words}',
    '{"edits": [{"a": 1}, ...]}',
    '{"a": 1}{"a": 2}',
    '[1]',
    `{"a": ${'['.repeat(20_000)}`,
  ])('are refused when in doubt: %#', (input) => {
    expect(failureOf(() => parseArguments(input))?.code).toBe('invalid');
  });

  it('keep a Markdown escape', () => {
    expect(parseArguments(String.raw`{"with": "5 \* 3 \u00e9"}`)).toEqual({ with: '5 \\* 3 é' });
  });

  it('read as JSON.parse does when they are well formed', () => {
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary', maxDepth: 5 }), (json) => {
        expect(parseJson(json)).toEqual(JSON.parse(json));
      }),
      runs(500),
    );
  });

  it('give unescaped prose back whole or not at all', () => {
    // Prose that holds a quoted key and its colon is JSON to any reader, so a colon here follows a word.
    const prose = fc.array(fc.constantFrom('"', "'", ',', ' ', '}', ']', 'no:', 'no', '\n', '{'), {
      maxLength: 10,
    });
    fc.assert(
      fc.property(prose, fc.constantFrom('"', "'"), (pieces, mark) => {
        const input = `{"with": ${mark}${pieces.join('')}${mark}, "op": "x"}`;
        const whole = { with: pieces.join(''), op: 'x' };
        expect(failureOf(() => parseArguments(input)) ? whole : parseArguments(input)).toEqual(whole);
      }),
      runs(3000),
    );
  });
});
