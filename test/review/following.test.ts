import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replace, storyOf } from '../support/story';

const DRAFT = '# One\n\nRain fell. The old door was blue. Nobody came.\n\n# Two\n\nSnow fell.\n';

async function suggested(edit = replace('door was blue', 'door was amber'), draft = DRAFT) {
  const s = await storyOf(draft);
  const editor = await s.editor();
  const { id } = await s.propose(edit);
  const accept = () => s.call('accept', { ids: [id] });
  return { s, editor, id, accept, state: async () => (await s.open())[0].state };
}

describe('a suggestion', () => {
  it('changes nothing, and shows its change word by word', async () => {
    const { s } = await suggested();
    expect(s.disk()).toBe(DRAFT);
    expect(await s.open()).toMatchObject([
      {
        file: 'DRAFT.md',
        reason: 'Tighter',
        state: 'pending',
        hunks: [{ line: 3, before: 'blue', after: 'amber', lead: 'Rain fell. The old door was ' }],
      },
    ]);
  });

  it('follows typing above, before and after it', async () => {
    const { s, editor, accept } = await suggested();
    editor.type(0, 'The door was blue.\n\n');
    editor.typeAfter('The old ', 'oak ');
    editor.typeAfter('oak door was blue', ', once');
    expect((await s.open())[0].hunks[0].line).toBe(5);
    await accept();
    expect(editor.screen).toBe(
      `The door was blue.\n\n${DRAFT.replace('door was blue', 'oak door was amber, once')}`,
    );
  });

  it('follows a change by another program, and a restart', async () => {
    const first = await storyOf(DRAFT);
    const { id } = await first.propose(replace('blue', 'amber'));
    await first.story.close();
    const outside = `# Zero\n\nAll blue.\n\n${DRAFT.replace('Rain', 'Hail').replace('Snow', 'Sleet')}`;
    first.write(outside);
    const second = await first.reopen();
    await second.call('accept', { ids: [id] });
    expect(second.disk()).toBe(outside.replace('was blue', 'was amber'));
  });

  it('follows its paragraph when that is cut and pasted', async () => {
    const paragraph = 'Rain fell all that night. The old door was blue. Nobody came to it before noon.\n\n';
    const { editor, accept, state } = await suggested(undefined, `${paragraph}Middle.\n\n`);
    editor.overtype(paragraph, '');
    expect(await state()).toBe('stale');
    editor.typeAfter('Middle.\n\n', paragraph);
    await accept();
    expect(editor.screen).toBe(`Middle.\n\n${paragraph.replace('blue', 'amber')}`);
  });

  it.each([
    ['a changed word', (editor) => editor.overtype('blue', 'green')],
    ['a word typed inside', (editor) => editor.typeAfter('door was ', 'not ')],
    ['a word made longer', (editor) => editor.typeAfter('blue', 's')],
    ['a deleted sentence', (editor) => editor.overtype('The old door was blue. ', '')],
  ])('goes stale after %s, and cannot apply', async (_, change) => {
    const { editor, accept, state } = await suggested();
    change(editor);
    const typed = editor.screen;
    expect(await state()).toBe('stale');
    await expect(accept()).rejects.toMatchObject({ code: 'stale' });
    expect(editor.screen).toBe(typed);
  });

  it('is whole again when the writer puts the passage back', async () => {
    const { editor, accept } = await suggested();
    editor.overtype('door was blue', '');
    editor.typeAfter('The old ', 'door was blue');
    await accept();
    expect(editor.screen).toBe(DRAFT.replace('blue', 'amber'));
  });

  it('never moves to a twin of its passage', async () => {
    const twin = 'She waited by the window until dark. It was blue. She waited by the window until dawn.\n\n';
    const draft = `# One\n\n${twin}# Two\n\n${twin}`;
    const { editor, state } = await suggested(replace('blue', 'amber', { section: ['One'] }), draft);
    editor.overtype('blue', 'red');
    expect(await state()).toBe('stale');
  });

  it('lands on its own words whatever is typed elsewhere', async () => {
    const keystroke = fc.tuple(
      fc.boolean(),
      fc.nat(),
      fc.constantFrom('', 'x', ' blue ', '\n\n', '😀'),
      fc.nat(3),
    );
    const holds = fc.asyncProperty(fc.array(keystroke, { maxLength: 25 }), async (keystrokes) => {
      const passage = ' door was blue.';
      const { s, editor, accept } = await suggested();
      const sides = DRAFT.split(passage).map((side) => Array.from(side));
      for (const [isAfter, place, insert, deleted] of keystrokes) {
        const side = sides[Number(isAfter)];
        const at = place % (side.length + 1);
        const offset = (isAfter ? sides[0].join('') + passage : '') + side.slice(0, at).join('');
        editor.type(offset.length, insert, side.splice(at, deleted, ...insert).join('').length);
      }
      await accept();
      expect(editor.screen).toBe(`${sides[0].join('')} door was amber.${sides[1].join('')}`);
      await s.story.close();
    });
    await fc.assert(holds, { seed: 11, numRuns: 40 });
  });
});

describe('a suggested paragraph', () => {
  const append = { op: 'appendToSection', section: ['Two'], markdown: 'Then thaw.' };

  it.each([
    ['on in the last line', 'Snow fell.', ' It lay deep.', 'Snow fell. It lay deep.\n\nThen thaw.\n'],
    ['on the line below', 'Snow fell.\n', 'It lay deep.', 'Snow fell.\nIt lay deep.\n\nThen thaw.'],
  ])('never splits what the writer types %s', async (_, after, typed, ending) => {
    const { editor, accept } = await suggested(append);
    editor.typeAfter(after, typed);
    await accept();
    expect(editor.screen).toBe(DRAFT.replace('Snow fell.\n', ending));
  });

  it('goes stale when its section is deleted', async () => {
    const { editor, state } = await suggested(append);
    editor.overtype('\n# Two\n\nSnow fell.\n', '');
    expect(await state()).toBe('stale');
  });
});

describe('a suggestion about a whole section', () => {
  it.each([
    [{ op: 'removeSection', section: ['Two'] }, 'Snow fell.', ' And night.'],
    [{ op: 'removeSection', section: ['One'] }, 'came.', '\n\nA last word.'],
    [{ op: 'moveSection', section: ['One'], after: ['Two'] }, 'Snow fell.', '\n\nA last word.'],
  ])('%j goes stale when the writer adds to the end', async (edit, after, typed) => {
    const { editor, state } = await suggested(edit);
    editor.type(0, '# Zero\n\nFirst.\n\n');
    expect(await state()).toBe('pending');
    editor.typeAfter(after, typed);
    expect(await state()).toBe('stale');
  });
});

describe('a suggested field', () => {
  it('goes stale when the writer adds that field by hand', async () => {
    const edit = { op: 'setField', section: ['Ilse'], key: 'Hair', value: 'red' };
    const { editor, state } = await suggested(edit, '### Ilse\n\n- Eyes: green\n');
    editor.typeAfter('green\n', '- Hair: black\n');
    expect(await state()).toBe('stale');
  });
});
