import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/markdown/apply-edits';
import { BlockIndex } from '../../src/markdown/block-index';
import { readFields } from '../../src/markdown/fields';
import { textOf } from '../../src/markdown/lines';
import { privateRanges } from '../../src/markdown/private-notes';

const fieldsOf = (text: string) => readFields(BlockIndex.of(text), { from: 0, to: text.length });

describe('readFields', () => {
  it.each([
    '- Eyes: green',
    '**Eyes:** green',
    '**Eyes**: green',
    '1. __Eyes:__  green  ',
    'Eyes:: green',
    'Eyes: green %%or grey: who knows%%',
    'A pilot.\nEyes: green\nShe flies.',
    '> [!info]\n> **Eyes:** green',
    '| Trait | Value |\n| - | - |\n| Eyes | green |',
    '| Eyes | green |\n| - | - |',
  ])('reads %j', (text) => {
    expect(
      fieldsOf(text).map(({ key, value, valueRange }) => [key, value, textOf(text, valueRange)]),
    ).toEqual([['Eyes', 'green', 'green']]);
  });

  it.each([
    'She had one rule: never look back.',
    'Elena whispered: run.',
    '胡班寻思：“试往窥之。”',
    'The sign by the harbour gate read: closed',
    'It hung over the\nharbour: grey and low',
    '- He said: “Go.”',
    '> Mara: a sister. — Chapter 3',
    'At 10:30 see https://oss.org',
    '```\nEyes: green\n```',
    '- a\n  ```\n  Eyes: green\n  ```',
    '%%\n\n- Eyes: green\n\n%%',
    '| a | b | c |\n| - | - | - |\n| Eyes | green | x |',
  ])('finds none in %j', (text) => {
    expect(fieldsOf(text)).toEqual([]);
  });

  it('joins wrapped and nested values', () => {
    const text = '- Aliases:\n  - El\n  - the Warden\n- Home: the old\n  mill\n';
    expect(fieldsOf(text).map(({ value }) => value)).toEqual(['El, the Warden', 'the old mill']);
  });
});

describe('privateRanges', () => {
  it.each([
    ['a %%b%% c <!-- d\n\ne --> f', ['%%b%%', '<!-- d\n\ne -->']],
    ['%% a <!-- %% b', ['%% a <!-- %%']],
    ['a\n%% open\n\nb', ['%% open\n\nb']],
    ['a <!-- open\nstill\n\nb', ['<!-- open\nstill']],
    ['100%% sure\n\nb %%note%%', ['%%note%%']],
    ['a %% stray\n\nb %%note%% c', ['%% stray', '%%note%%']],
    ['100%% sure %%note%%', ['%%note%%']],
    ['Age 9%% or ten %%', ['%% or ten %%']],
  ])('in %j', (text, notes) => {
    expect(privateRanges(text).map((range) => textOf(text, range))).toEqual(notes);
  });
});

describe('fields that share a line', () => {
  const set = (body: string, key: string, value: string) =>
    applyEdits(`# A\n\n${body}\n`, [{ op: 'setField', section: ['A'], key, value }]).slice(5, -1);

  it.each([
    '**Eyes:** green | **Age:** 3',
    '**Eyes:** green, **Age:** 3',
    '- **Eyes**: green **Age**: 3',
    '*Eyes:* green · *Age:* 3',
    '**Eyes:** green<br>**Age:** 3',
    '**Eyes:** green — **Age:** 3',
    '**Eyes:** green %%Hair: red%% | **Age:** 3',
    '**Eyes:** green |\n**Age:** 3',
    '- **Eyes:** green\n  | **Age:** 3',
    'Eyes:: green | Age:: 3',
    'Eyes:: green, Age:: 3',
    'Eyes:: green Age:: 3',
    'Eyes:: green [Age:: 3]',
    'Eyes: green | Age: 3',
    '- Eyes: green; Age: 3',
  ])('are read and set one at a time in %j', (line) => {
    expect(fieldsOf(line).map(({ key, value }) => `${key}=${value}`)).toEqual(['Eyes=green', 'Age=3']);
    expect(set(line, 'Eyes', 'blue')).toBe(line.replace('green', 'blue'));
    expect(set(line, 'Age', '4')).toBe(line.replace('3', '4'));
  });

  it.each([
    'dead (from: Chapter 9)',
    '[[Mara|Sister: elder]]',
    '“Run, Tom: now”',
    'Dune, Star Wars: A New Hope',
    'at 10:30, https://oss.org',
    'red | green, **very** green',
  ])('are not found in the value %j', (value) => {
    expect(fieldsOf(`- Note: ${value}`).map((field) => field.value)).toEqual([value]);
  });

  it('may be empty, and are followed by a new field in their style', () => {
    expect(set('**Eyes:** | **Age:** 3', 'Eyes', 'blue')).toBe('**Eyes:** blue | **Age:** 3');
    expect(set('**Eyes:** green | **Age:** 3', 'Hair', 'red')).toBe(
      '**Eyes:** green | **Age:** 3\n**Hair:** red',
    );
  });

  it.each([
    ['blue', 'blue (from: Chapter 2)'],
    ['green', 'green (from: Chapter 2)'],
    ['blue (from: Chapter 5)', 'blue (from: Chapter 5)'],
  ])('keep the chapter that a fact holds from when set to %j', (value, written) => {
    expect(set('- Eyes: green (from: Chapter 2)', 'Eyes', value)).toBe(`- Eyes: ${written}`);
  });
});
