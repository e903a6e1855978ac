import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/index';
import { replace, storyOf } from '../support/story';

const DRAFT = '# One\n\nRain fell. The door was blue. Nobody came.\n\n# Two\n\nSnow fell.\n';
const REWRITE = {
  op: 'replaceSection',
  section: ['One'],
  markdown: 'Cold sleet fell. The door was red. Somebody came.',
};

describe('hunks', () => {
  it('are accepted and rejected one by one, in any order', async () => {
    const changes = [
      ['Rain', 'Cold sleet'],
      ['blue', 'red'],
      ['Nobody', 'Somebody'],
    ];
    const order = fc.shuffledSubarray([1, 2, 3], { minLength: 3 });
    const holds = fc.asyncProperty(order, fc.subarray([1, 2, 3]), async (hunks, wanted) => {
      const s = await storyOf(DRAFT);
      const { id } = await s.propose(REWRITE);
      for (const hunk of hunks)
        await s.call(wanted.includes(hunk) ? 'accept' : 'reject', { ids: [id], hunk });
      expect(s.disk()).toBe(wanted.reduce((text, hunk) => text.replace(...changes[hunk - 1]), DRAFT));
      expect(await s.open()).toEqual([]);

      for (let undone = 0; undone < 3; undone++) await s.call('undo');
      expect(s.disk()).toBe(DRAFT);
      expect(await s.open()).toMatchObject([
        { id, state: 'pending', hunks: [{ id: 1 }, { id: 2 }, { id: 3 }] },
      ]);
      await s.story.close();
    });
    await fc.assert(holds, { seed: 3, numRuns: 20 });
  });

  it('of a move stand or fall together', async () => {
    const s = await storyOf(DRAFT);
    const { id, indivisible } = await s.propose({ op: 'moveSection', section: ['One'], after: ['Two'] });
    expect(indivisible).toBe(true);
    await expect(s.call('accept', { ids: [id], hunk: 1 })).rejects.toThrow('whole');
    expect(s.disk()).toBe(DRAFT);
  });

  it('can be put in the writer’s own words', async () => {
    const s = await storyOf(DRAFT);
    const { id, hunks } = await s.propose(replace('blue', 'red'), {
      op: 'appendToSection',
      section: ['One'],
      markdown: 'Dusk.',
    });
    expect(hunks.map(({ editable }) => editable)).toEqual(['red', 'Dusk.']);
    await s.call('accept', { ids: [id], hunk: 2, text: 'Night.\r\n\r\nDawn.\r\n' });
    await s.call('accept', { ids: [id], text: 'sea green' });
    expect(s.disk()).toBe(DRAFT.replace('blue', 'sea green').replace('came.', 'came.\n\nNight.\n\nDawn.'));
  });

  it('in the writer’s words still cannot swallow a chapter', async () => {
    const s = await storyOf(DRAFT);
    const { id } = await s.propose({ op: 'appendToSection', section: ['One'], markdown: 'Dusk.' });
    await expect(s.call('accept', { ids: [id], text: '```\nletter' })).rejects.toMatchObject({
      code: 'breaks_structure',
    });
    expect([s.disk(), (await s.open()).length]).toEqual([DRAFT, 1]);
  });
});

describe('accepting', () => {
  const source =
    '---\ntitle: Salt\n---\n\n# One\n\nRain fell.\n\n- [ ] Moor the boat\n\n## Ilse\n\n- Eyes: green\n\n' +
    '# Two\n\n| Ship | Port |\n| --- | --- |\n| Tern | Oss |\n\n# Three\n\nEnd.';

  it.each([
    replace('Rain fell.', 'Rain fell.\n\nThen hail.'),
    replace('Rain fell.', ''),
    { op: 'insertAfter', find: 'Rain', markdown: 'Wind.' },
    { op: 'appendToSection', section: ['Three'], markdown: 'Truly.' },
    { op: 'replaceSection', section: ['Two'], markdown: 'No ships.' },
    { op: 'renameHeading', section: ['Two'], to: 'Deux' },
    { op: 'removeSection', section: ['Ilse'] },
    { op: 'moveSection', section: ['One'], after: ['Three'] },
    { op: 'setField', section: ['Ilse'], key: 'Hair', value: 'red' },
    { op: 'setField', section: ['Ilse'], key: 'Eyes', value: 'grey' },
    { op: 'appendTableRow', cells: ['Gull', 'Vey'] },
    { op: 'setTask', find: 'Moor', done: true },
    { op: 'setFrontMatter', key: 'draft', value: 2 },
  ])('a suggested $op gives what the edit gives, and undo takes it back', async (edit) => {
    const s = await storyOf(source);
    const { id } = await s.propose(edit);
    await s.call('accept', { ids: [id] });
    expect(s.disk()).toBe(applyEdits(source, [edit]));
    await s.call('undo');
    expect(s.disk()).toBe(source);
    expect(await s.open()).toMatchObject([{ id, state: 'pending' }]);
  });

  it('all leaves the loser of two rivals open and stale', async () => {
    const s = await storyOf(DRAFT);
    const [snow, first, rival] = [
      await s.propose(replace('Snow', 'Ash')),
      await s.propose(replace('blue', 'red')),
      await s.propose(replace('was blue', 'was gone')),
    ];
    expect(await s.call('accept', { all: true })).toEqual({
      accepted: [first.id, snow.id],
      skipped: [rival.id],
    });
    expect(s.disk()).toBe(DRAFT.replace('blue', 'red').replace('Snow', 'Ash'));
    expect(await s.open()).toMatchObject([{ id: rival.id, state: 'stale' }]);
  });

  it('by id applies none if one is unknown', async () => {
    const s = await storyOf(DRAFT);
    const { id } = await s.propose(replace('blue', 'red'));
    await expect(s.call('accept', { ids: [id, 'nope'] })).rejects.toMatchObject({ code: 'not_found' });
    expect(s.disk()).toBe(DRAFT);
  });

  it('twice at once applies once', async () => {
    const s = await storyOf(DRAFT);
    const { id } = await s.propose({ op: 'appendToSection', section: ['Two'], markdown: 'Thaw.' });
    const outcomes = await Promise.allSettled([1, 2].map(() => s.call('accept', { ids: [id] })));
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(s.disk()).toBe(`${DRAFT}\nThaw.\n`);
  });
});

describe('a rejected change', () => {
  it('does not return, after typing nearby, a restart, or inside a larger suggestion', async () => {
    const first = await storyOf(DRAFT);
    await first.call('reject', { ids: [(await first.propose(replace('blue', 'red'))).id] });
    await first.edit(replace('The door', 'The oak door'));
    const s = await first.reopen();
    expect(await s.propose(replace('was blue', 'was red'))).toBeUndefined();
    expect((await s.propose(replace('blue', 'red'), replace('Snow', 'Ash'))).hunks).toMatchObject([
      { after: 'Ash' },
    ]);
    expect(await s.propose(replace('blue', 'green'))).toMatchObject({ state: 'pending' });
  });

  it('does not return after a checkout away and back', async () => {
    const s = await storyOf(DRAFT);
    await s.call('reject', { ids: [(await s.propose(replace('blue', 'red'))).id] });
    for (const text of ['Another branch.\n', DRAFT]) {
      s.write(text);
      await s.live();
    }
    expect(await s.propose(replace('blue', 'red'))).toBeUndefined();
  });

  it('that is still open is not suggested twice', async () => {
    const s = await storyOf(DRAFT);
    await s.propose(replace('blue', 'red'));
    expect(await s.propose(replace('blue', 'red'))).toBeUndefined();
  });
});

describe('undo', () => {
  it('keeps what was written since, and works after a restart', async () => {
    const first = await storyOf(DRAFT);
    const { id } = await first.propose(replace('blue', 'red'));
    await first.call('accept', { ids: [id] });
    await first.edit(replace('Rain fell', 'Rain poured down'));
    const s = await first.reopen();
    expect(await s.call('undo')).toEqual({ undone: 'Accept Tighter' });
    expect(s.disk()).toBe(DRAFT.replace('Rain fell', 'Rain poured down'));
    expect(await s.open()).toMatchObject([{ id, state: 'pending' }]);
  });

  it('refuses to remove words that the writer has since made their own', async () => {
    const s = await storyOf(DRAFT);
    const { id } = await s.propose({ op: 'appendToSection', section: ['Two'], markdown: 'Then thaw.' });
    await s.call('accept', { ids: [id] });
    await s.edit(replace('Then thaw', 'Then a slow thaw'));
    await expect(s.call('undo')).rejects.toMatchObject({ code: 'stale' });
    expect(s.disk()).toBe(`${DRAFT}\nThen a slow thaw.\n`);
  });

  it.each(['A wholly different tale.\n', '# One\n\n# Two\n\nSnow fell.\n'])(
    'puts no deleted words into %j',
    async (text) => {
      const s = await storyOf(DRAFT);
      await s.call('accept', { ids: [(await s.propose(replace(' The door was blue.', ''))).id] });
      s.write(text);
      await expect(s.call('undo')).rejects.toMatchObject({ code: 'stale' });
      expect(s.disk()).toBe(text);
    },
  );

  it('by closing without saving reopens what was accepted into the buffer', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    const ids = [(await s.propose(replace('blue', 'red'))).id, (await s.propose(replace('Snow', 'Ash'))).id];
    for (const id of ids) {
      editor.type(0, 'Unsaved.\n\n');
      await s.call('accept', { ids: [id] });
    }
    editor.close();
    await expect.poll(s.open).toMatchObject(ids.map((id) => ({ id, state: 'pending' })));
  });

  it('in the editor reopens the suggestion, and redo closes it', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    const { id } = await s.propose({ op: 'appendToSection', section: ['One'], markdown: 'Dusk.' });
    await s.call('accept', { ids: [id] });
    editor.overtype('\n\nDusk.', '');
    await expect.poll(s.open).toMatchObject([{ id, state: 'pending' }]);
    editor.typeAfter('came.', '\n\nDusk.');
    await expect.poll(s.open).toEqual([]);
  });
});
