import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BlockIndex } from '../../src/markdown/block-index';
import { insertBlocks } from '../../src/markdown/blocks';
import type { Edit } from '../../src/markdown/edit';
import { textOf } from '../../src/markdown/lines';
import { planEdits } from '../../src/markdown/plan-edits';
import { sectionsOf } from '../../src/markdown/sections';
import { applySplices } from '../../src/markdown/splices';
import { corpusSuite } from '../support/requirements';
import {
  failureOf,
  fragment,
  hostileDocument,
  parsedBlocks,
  runs,
  specExamples,
  writersDocument,
} from './documents';

const STORY =
  '---\na: 1\n---\n\n# One\n\nRain fell all night.\n\n- Eyes: green\n\n# Two\n\n| a |\n| - |\n| b |\n';

describe('planEdits', () => {
  it.each<[Edit, string[]]>([
    [{ op: 'insertAfter', find: 'fell all', markdown: 'x' }, ['fell all']],
    [{ op: 'appendToSection', section: ['One'], markdown: 'x' }, ['# One']],
    [
      { op: 'moveSection', section: ['One'], after: ['Two'] },
      ['# One\n\nRain fell all night.\n\n- Eyes: green', '# Two'],
    ],
    [{ op: 'setField', section: ['One'], key: 'Eyes', value: 'x' }, ['# One', '- Eyes: green']],
    [{ op: 'appendTableRow', cells: ['c'] }, ['| a |']],
    [{ op: 'setFrontMatter', key: 'b', value: 2 }, ['---\na: 1\n---']],
  ])('names what %j relies on', (edit, passages) => {
    expect(planEdits(BlockIndex.of(STORY), [edit]).targets.map((range) => textOf(STORY, range))).toEqual(
      passages,
    );
  });

  it('gives word-level splices and targets in the original coordinates', () => {
    const { splices, targets } = planEdits(BlockIndex.of(STORY), [
      { op: 'renameHeading', section: ['One'], to: 'The First' },
      { op: 'replaceText', find: 'Rain fell all night', with: 'Snow fell all day' },
    ]);
    expect(splices.map((splice) => `${textOf(STORY, splice)}>${splice.insert}`)).toEqual([
      'One>The First',
      'Rain>Snow',
      'night>day',
    ]);
    expect(targets.map((range) => textOf(STORY, range))).toEqual(['# One', 'Rain fell all night']);
  });

  it('changes nothing outside the passage or section, in ordinary documents', () =>
    staysInside(writersDocument, 500));
  it('changes nothing outside the passage or section, in any lines', () => staysInside(hostileDocument, 500));
});

corpusSuite('planEdits on the spec examples', (corpusDir) => {
  it('changes nothing outside the passage or section', () =>
    staysInside(fc.constantFrom(...specExamples(corpusDir)), 500));
});

describe('insertBlocks', () => {
  it.each([
    ['', 0, 'x\n'],
    ['a\n', 0, 'x\n\na\n'],
    ['a', 1, 'a\n\nx'],
    ['a\n\nb\n', 3, 'a\n\nx\n\nb\n'],
    ['---\n---\na', 0, '---\n---\n\nx\n\na'],
  ])('into %j at %i', (text, at, expected) => {
    expect(applySplices(text, [insertBlocks(BlockIndex.of(text), at, 'x')])).toBe(expected);
  });
});

function staysInside(documents: fc.Arbitrary<string>, count: number): void {
  const words = fc.array(fragment, { maxLength: 4 }).map((parts) => parts.join(''));
  const property = fc.property(documents, fc.nat(), fc.nat(), words, (text, choice, at, markdown) => {
    const index = BlockIndex.of(text);
    const sections = sectionsOf(index);
    const owner = sections[at % sections.length];
    const section = owner?.path ?? [];
    const from = at % (text.length + 1);
    const passage = { from, to: Math.min(text.length, from + 9) };
    const whole = { from: 0, to: text.length };
    const inSection = owner ?? whole;
    const choices: [Edit, typeof whole][] = [
      [{ op: 'replaceText', find: textOf(text, passage), with: markdown }, passage],
      [{ op: 'appendToSection', section, markdown }, owner ? { from: owner.to, to: owner.to } : whole],
      [{ op: 'replaceSection', section, markdown }, inSection],
      [{ op: 'renameHeading', section, to: markdown }, owner?.heading ?? whole],
      [{ op: 'setField', section, key: 'Eyes', value: markdown }, inSection],
      [{ op: 'appendTableRow', section, cells: [markdown] }, inSection],
      [{ op: 'moveSection', section, after: sections[0]?.path ?? [] }, whole],
    ];
    const chosen = choices[choice % choices.length];
    fc.pre(chosen !== undefined && !failureOf(() => planEdits(index, [chosen[0]])));
    const [edit, range] = chosen;
    const plan = planEdits(index, [edit]);
    expect(
      plan.splices.filter((splice) => splice.from < range.from || splice.to > range.to),
      JSON.stringify(edit),
    ).toEqual([]);
    expect(applySplices(text, plan.splices)).toBe(plan.index.text);
    expect(plan.index.blocks).toEqual(parsedBlocks(plan.index.text));
  });
  fc.assert(property, runs(count));
}
