import { describe, expect, it } from 'vitest';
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
