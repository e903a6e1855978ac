import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { planAroundNotes, VisibleText, withoutNotes } from '../../src/markdown/around-notes';
import { BlockIndex } from '../../src/markdown/block-index';
import type { Edit } from '../../src/markdown/edit';
import { textOf } from '../../src/markdown/lines';
import { planEdits } from '../../src/markdown/plan-edits';
import { privateRanges } from '../../src/markdown/private-notes';
import { applySplices } from '../../src/markdown/splices';
import { failureOf, hostileDocument, runs } from './documents';

const plan = (text: string, ...edits: Edit[]) => planAroundNotes(BlockIndex.of(text), edits);
const edited = (text: string, ...edits: Edit[]) => applySplices(text, plan(text, ...edits).splices);
const replace = (find: string, fresh: string): Edit => ({ op: 'replaceText', find, with: fresh });

describe('withoutNotes', () => {
  it.each([
    ['She ran %%why?%% home.', 'She ran home.'],
    ['She ran%%why?%% home.', 'She ran home.'],
    ['She %%why?%%ran.', 'She ran.'],
    ['%%why?%% She ran.', 'She ran.'],
    ['She ran. <!-- a --> %%b%%\nOn.', 'She ran.\nOn.'],
    ['A\n\n%%one\n\n# two%%\n\n<!-- three -->\n\nB\n', 'A\n\nB\n'],
    ['- a\n%%n%%\n- b', '- a\n- b'],
    ['A\n\n%%n%%\nB', 'A\n\nB'],
    ['%%n%%\n\n# One', '# One'],
    ['A\n<!-- n -->\n---\nB', 'A\n\n---\nB'],
    ['A\n\n%% never closed\n\nB', 'A'],
  ])('leaves no gap in %j', (text, visible) => {
    expect(withoutNotes(text)).toBe(visible);
  });

  it('numbers visible text by the lines of the real file', () => {
    const visible = VisibleText.of(BlockIndex.of('A\n\n%%x\ny%%\n\nB\n%%z%%\nC'));
    expect(['A', 'B', 'C'].map((word) => visible.lineAt(visible.text.indexOf(word)))).toEqual([1, 6, 8]);
    expect([1, 6, 7, 8].map((line) => visible.text[visible.startOfLine(line)])).toEqual(['A', 'B', 'C', 'C']);
  });
});

describe('planAroundNotes', () => {
  it.each<[string, Edit, string]>([
    ['She ran %%n%% home fast.', replace('ran home fast', 'ran home'), 'She ran %%n%% home.'],
    ['She ran %%n%% home.', replace('She ran home.', 'He walked away.'), 'He walked %%n%% away.'],
    ['A b. %%n%%\n\nC.', replace('A b.', 'X y! Z.'), 'X y! Z. %%n%%\n\nC.'],
    ['A.\n\n%%n%%\n\nB.\n', replace('A.\n\nB.', 'One two\n\nThree.'), 'One two\n\n%%n%%\n\nThree.\n'],
    ['A.\n\n%%n%%\n\nB.\n', replace('A.\n\nB.', 'A. B.'), 'A. %%n%% B.\n'],
    ['Oh <!-- n --> well.', replace('Oh well.', 'well.'), '<!-- n -->\nwell.'],
    ['A. %%n%%\n', { op: 'insertAfter', find: 'A.', markdown: 'B.' }, 'A. %%n%%\n\nB.\n'],
    ['A.\n\n%% open', { op: 'appendToSection', section: [], markdown: 'B.' }, 'A.\n\nB.\n\n%% open'],
    [
      '# A\n\nOld %%n%% words.\n\n<!-- m -->\n\n# B\n',
      { op: 'replaceSection', section: ['A'], markdown: 'Quite new.' },
      '# A\n\nQuite %%n%% new.\n\n<!-- m -->\n\n# B\n',
    ],
    [
      '# A %%h%%\n\nOld <!-- n --> words.\n\n# B\n',
      { op: 'removeSection', section: ['A'] },
      '%%h%%\n\n<!-- n -->\n\n# B\n',
    ],
    ['***\n\n# B\n\nOld %%n%% words.\n', { op: 'removeSection', section: ['B'] }, '***\n\n%%n%%\n'],
    [
      '%%top%%\n\n# A %%h%%\n\nOne $& %%n%% two.\n\n%%end%%\n\n# B\n\nThree. %%b%%\n',
      { op: 'moveSection', section: ['A'], after: ['B'] },
      '%%top%%\n\n# B\n\nThree. %%b%%\n\n# A %%h%%\n\nOne $& %%n%% two.\n\n%%end%%\n',
    ],
    [
      '# E\n\n- Eyes: green %%n%%\n',
      { op: 'setField', section: ['E'], key: 'Eyes', value: 'grey' },
      '# E\n\n- Eyes: grey %%n%%\n',
    ],
    [
      '# E\n\n- Eyes: %%n%%\n%%- Age: 9%%\n',
      { op: 'setField', section: ['E'], key: 'Age', value: '30' },
      '# E\n\n- Eyes: %%n%%\n%%- Age: 9%%\n- Age: 30\n',
    ],
    ['# A %%n%%\n', { op: 'renameHeading', section: ['A'], to: 'The End' }, '# The End %%n%%\n'],
    ['---\na: 1 %%n%%\n---\n', { op: 'setFrontMatter', key: 'a', value: 2 }, '---\na: 2 %%n%%\n---\n'],
    ['%%n%%\n\nA.\n', { op: 'setFrontMatter', key: 'a', value: 2 }, '---\na: 2\n---\n\n%%n%%\n\nA.\n'],
  ])('keeps the notes of %j in place under %j', (text, edit, result) => {
    expect(edited(text, edit)).toBe(result);
  });

  it('names its targets in the real text', () => {
    const text = '%%a%% She ran %%b%% home. %%c%%';
    const { targets } = plan(text, replace('She ran home.', 'She left.'));
    expect(targets.map((range) => textOf(text, range))).toEqual(['She ran %%b%% home.']);
  });

  it('neither finds nor counts what is in a note', () => {
    const text = '%%the heir\n\n# Twist\n%%\n\nthe heir waits\n\nrain\n\nrain';
    expect(edited(text, replace('the heir', 'she'))).toContain('%%\n\nshe waits');
    expect(failureOf(() => plan(text, replace('Twist', 'x')))?.code).toBe('not_found');
    expect(failureOf(() => plan(text, { op: 'removeSection', section: ['T'] }))?.message).not.toContain(
      'Twist',
    );
    expect(failureOf(() => plan(text, replace('rain', 'x')))?.message).toContain(
      'matches 2 times in the file, on lines 8 and 10.',
    );
  });

  it.each(['a %%mine%% b', 'a <!-- mine --> b', 'a %% b'])('refuses the new text %j', (fresh) => {
    for (const text of ['One two.', 'One two. %%n%% Three.']) {
      expect(failureOf(() => plan(text, replace('two', fresh)))?.code).toBe('forbidden');
    }
  });

  it('refuses new text that would close a note left open', () => {
    const text = 'One <!-- open\n\nTwo.';
    expect(failureOf(() => plan(text, replace('Two', 'Two --> three')))?.code).toBe('forbidden');
  });

  it('says which edit of a list failed', () => {
    expect(failureOf(() => plan('A %%n%% b', replace('A', 'C'), replace('A', 'D')))?.message).toMatch(
      /^Edit 2 of 2 \(replaceText\) failed/,
    );
  });
});

const note = fc.constantFrom(
  '%%SECRET%%',
  '<!-- SECRET w3 -->',
  '%% SECRET\nw5 %%',
  '<!--\n# SECRET\n\nw1\n-->',
);
const inline = fc.oneof(
  { weight: 2, arbitrary: fc.constant('') },
  fc.constantFrom(' %%SECRET w2%%', ' <!-- SECRET -->', '%%SECRET%%'),
);
const block = fc.oneof(
  fc.tuple(inline, inline).map(([a, b]) => `@ and${a} then @.${b}`),
  fc.tuple(inline, note).map(([a, b]) => `@ wraps${a}\n${b}\nonto @.`),
  fc.tuple(inline, inline).map(([a, b]) => `- Eyes: @ grey${a}\n- Hair: red${b}`),
  fc.constant('***'),
  note,
);
const story = fc
  .array(fc.tuple(inline, fc.array(block, { maxLength: 3 })), { minLength: 2, maxLength: 4 })
  .map((sections) => {
    let count = 0;
    const text = sections.map(([mark, blocks], n) => [`# Part${'ABCD'[n]}${mark}`, ...blocks].join('\n\n'));
    return `${text.join('\n\n')}\n`.replace(/@/g, () => `w${count++}x`);
  });
const section = fc.constantFrom(['PartA'], ['PartB'], ['PartC']);
const markdown = fc.constantFrom(
  '',
  'New.',
  'New and then old.\n\nMore 100',
  '- item\n- Eyes: grey',
  '## Sub\n\n***',
);
const editOf = fc.oneof(
  fc.record({ op: fc.constantFrom('replaceSection', 'appendToSection'), section, markdown }),
  fc.record({ op: fc.constant('removeSection'), section }),
  fc.record({ op: fc.constant('moveSection'), section, after: section }),
  fc.record({ op: fc.constant('renameHeading'), section, to: fc.constant('New name') }),
  fc.record({
    op: fc.constant('setField'),
    section,
    key: fc.constantFrom('Eyes', 'Age'),
    value: fc.constant('9'),
  }),
  { weight: 3, arbitrary: fc.record({ start: fc.nat(), length: fc.integer({ min: 1, max: 14 }), markdown }) },
);

function concrete(visible: string, edit: typeof editOf extends fc.Arbitrary<infer T> ? T : never): Edit {
  if ('op' in edit) return edit as Edit;
  const words = visible.match(/\S+\s*/g) ?? ['x'];
  const start = edit.start % words.length;
  return replace(
    words
      .slice(start, start + edit.length)
      .join('')
      .trim(),
    edit.markdown,
  );
}

const notesOf = (text: string) => privateRanges(text).map((range) => textOf(text, range));
const headingsOf = (index: BlockIndex) =>
  index.blocks.flatMap(({ heading }) => heading?.title.replace(/\s+/g, ' ') ?? []);
const squeezed = (text: string) => text.replace(/\s+/g, '');

describe('any edit around any notes', () => {
  it('does to the visible text what it would do with no notes there, and leaves every note untouched', () => {
    fc.assert(
      fc.property(story, editOf, (text, seed) => {
        const visible = BlockIndex.of(withoutNotes(text));
        const edit = concrete(visible.text, seed);
        const expected = failureOf(() => planEdits(visible, [edit]));
        const failure = failureOf(() => plan(text, edit));
        expect(failure?.code).toBe(expected?.code);
        expect(failure?.message ?? '').not.toContain('SECRET');
        if (failure) return;

        const { splices, index } = plan(text, edit);
        const wanted = planEdits(visible, [edit]).index;
        expect(index.text).toBe(applySplices(text, splices));
        expect(squeezed(withoutNotes(index.text))).toBe(squeezed(wanted.text));
        expect(headingsOf(VisibleText.of(index).index)).toEqual(headingsOf(wanted));
        expect(notesOf(index.text).sort()).toEqual(notesOf(text).sort());
        if (edit.op === 'moveSection') return;
        const touched = privateRanges(text).filter((n) =>
          splices.some((s) => s.from < n.to && s.to > n.from),
        );
        expect(touched).toEqual([]);
      }),
      runs(300),
    );
  });

  it('keeps the notes or refuses, however odd the Markdown and its marks', () => {
    const marks = fc.constantFrom('%%', '<!--', '-->', '\n%% ', '5%%', '%%x%%', '\n\n<!-- x -->\n\n');
    fc.assert(
      fc.property(
        hostileDocument,
        fc.array(fc.tuple(fc.nat(), marks), { maxLength: 4 }),
        editOf,
        (base, added, seed) => {
          const text = added.reduce((sofar, [at, mark]) => {
            const characters = [...sofar];
            return characters.toSpliced(at % (characters.length + 1), 0, mark).join('');
          }, base);
          const edit = concrete(withoutNotes(text), seed);
          const result = failureOf(() => plan(text, edit)) ? text : edited(text, edit);
          expect(notesOf(result).sort()).toEqual(notesOf(text).sort());
        },
      ),
      runs(300),
    );
  });
});
