import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/markdown/apply-edits';
import type { Edit } from '../../src/markdown/edit';
import { failureOf } from './documents';

const NOTE = '%%\n# Cut\n\nsecret\n%%';
const TEXT = `# A\n\na\n\n${NOTE}\n\n# B\n\nb\n`;
const append = (markdown: string): Edit => ({ op: 'appendToSection', section: ['A'], markdown });
const replace = (find: string, fresh: string): Edit => ({ op: 'replaceText', find, with: fresh });

describe('a heading in a private note', () => {
  it.each<[Edit, string]>([
    [{ op: 'removeSection', section: ['A'] }, '# B\n\nb\n'],
    [append('new'), `# A\n\na\n\n${NOTE}\n\nnew\n\n# B\n\nb\n`],
    [{ op: 'moveSection', section: ['A'], after: ['B'] }, `# B\n\nb\n\n# A\n\na\n\n${NOTE}\n`],
  ])('does not end a section for %j', (edit, result) => {
    expect(applyEdits(TEXT, [edit])).toBe(result);
  });

  it('names no section', () => {
    expect(failureOf(() => applyEdits(TEXT, [{ op: 'removeSection', section: ['Cut'] }]))?.code).toBe(
      'not_found',
    );
  });
});

describe('the bounds of a note', () => {
  it.each<[string, Edit]>([
    ['# A\n\na\n\n# B\n\nb\n\n%%\nsecret\n%%\n', append('%% open')],
    ['# A\n\na\n\n# B\n\nb\n', append('%%')],
    ['# A\n\na\n\n%%\n# B\n\nb\n', append('new')],
    ['one two three\n', replace('one', 'one <!--')],
    ['one %%secret words%% two\n', replace('one %%secret', 'one')],
    ['one %%secret words%% two\n', replace('secret', 'secret%%')],
    [
      '# A %%why\n\nsecret%%\n\n# B\n\n%%\nlater\n%%\n',
      { op: 'replaceSection', section: ['A'], markdown: 'new' },
    ],
    ['# A\n\n**Eyes:** green | **Age:** 3\n', { op: 'setField', section: ['A'], key: 'Eyes', value: '%%x' }],
  ])('in %j cannot be moved by %j', (text, edit) => {
    expect(failureOf(() => applyEdits(text, [edit]))?.code).toBe('breaks_structure');
  });

  it.each<[string, Edit, string]>([
    ['one two three %%n%%\n', replace('one two', '%%one two%%'), '%%one two%% three %%n%%\n'],
    ['one %%two%% three\n', replace('%%two%%', 'two'), 'one two three\n'],
    ['one %%two%% three\n', replace('two', 'four'), 'one %%four%% three\n'],
    ['# A\n\na %%n%%', append('%%m%%'), '# A\n\na %%n%%\n\n%%m%%'],
    ['a %%x\n\ny%%\n\nb\n', { op: 'insertAfter', find: 'a', markdown: 'new' }, 'a %%x\n\ny%%\n\nnew\n\nb\n'],
    ['a %%x\n\ny%%\n\nb\n', { op: 'insertAfter', find: 'x', markdown: 'new' }, 'a %%x\n\nnew\n\ny%%\n\nb\n'],
  ])('in %j allow %j', (text, edit, result) => {
    expect(applyEdits(text, [edit])).toBe(result);
  });
});
