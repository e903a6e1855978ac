import { closeSync, openSync, readdirSync, readFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replace, storyOf } from '../support/story';

const DRAFT = 'Rain fell.\n\nIt was blue.\n';

describe('an unsaved buffer', () => {
  it('is what edits act on, and is not saved for the writer', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    editor.typeAfter('Rain fell.', ' Hail too.');
    await s.edit(replace('Hail', 'Snow'));
    expect(editor.screen).toBe('Rain fell. Snow too.\n\nIt was blue.\n');
    expect([editor.saves, s.disk()]).toEqual([0, DRAFT]);
  });

  it('outranks the disk, until the writer discards it', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    editor.typeAfter('Rain', 's');
    s.write('Another branch.\n');
    expect(await s.live()).toBe('Rains fell.\n\nIt was blue.\n');
    editor.close();
    expect(await s.live()).toBe('Another branch.\n');
  });

  it('is taken as it is when the editor restores it', async () => {
    const s = await storyOf(DRAFT);
    await s.editor('DRAFT.md', { text: `${DRAFT}\nRestored.\n` });
    expect(await s.live()).toBe(`${DRAFT}\nRestored.\n`);
  });

  it('is kept as a copy when the editor never comes back', async () => {
    const first = await storyOf(DRAFT);
    (await first.editor()).typeAfter('blue.', ' Unsaved words.');
    const second = await first.reopen();
    expect([await second.live(), second.disk()]).toEqual([DRAFT, DRAFT]);
    const folder = join(second.dir, '.loreloom', 'unsaved');
    const copies = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    expect(copies).toEqual(['Rain fell.\n\nIt was blue. Unsaved words.\n']);
  });
});

describe('a clean buffer', () => {
  it('takes an edit and is saved', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    await Promise.all([s.edit(replace('blue', 'grey')), s.edit(replace('Rain', 'Snow'))]);
    expect([editor.screen, s.disk()]).toEqual(Array(2).fill('Snow fell.\n\nIt was grey.\n'));
  });

  it('is bypassed when its editor would alter other bytes on saving', async () => {
    const s = await storyOf('Rain fell.\r\n\nIt was blue.\n');
    const editor = await s.editor();
    await s.edit(replace('blue', 'grey'));
    expect([editor.saves, s.disk()]).toEqual([0, 'Rain fell.\r\n\nIt was grey.\n']);
    editor.reload();
    editor.typeAfter('grey', 'ish');
    expect(await s.live()).toBe('Rain fell.\n\nIt was greyish.\n');
  });

  it('gets a bypassed edit after all if typing starts before the reload', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor('DRAFT.md', { tidies: true });
    await s.edit(replace('Rain', 'Sleet'));
    editor.typeAfter('blue', 'r');
    await expect.poll(() => editor.screen).toBe('Sleet fell.\n\nIt was bluer.\n');
    expect([await s.live(), editor.saves]).toEqual([editor.screen, 0]);
  });

  it.each([
    ['before', true],
    ['after', false],
  ])('takes an outside change once, when it reloads %s the story reads it', async (_, reloadsFirst) => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    s.write(`New.\n\n${DRAFT}`);
    if (reloadsFirst) editor.reload();
    expect(await s.live()).toBe(`New.\n\n${DRAFT}`);
    if (!reloadsFirst) editor.reload();
    await s.edit(replace('blue', 'grey'));
    expect([editor.screen, s.disk()]).toEqual(Array(2).fill('New.\n\nRain fell.\n\nIt was grey.\n'));
  });

  it('keeps its text when typing starts while another program is half way through saving', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    s.write('Rain');
    await s.live();
    editor.typeAfter('blue', 'r');
    expect([await s.live(), editor.screen]).toEqual(Array(2).fill('Rain fell.\n\nIt was bluer.\n'));
  });
});

describe('a save in place', () => {
  const long = `${DRAFT}\n${'And the rain went on falling.\n\n'.repeat(999)}The end.\n`;

  it.each([
    ['that the editor announced', true, true],
    ['that the editor did not announce', true, false],
    ['by another program', false, false],
  ])('%s is never taken for a shorter book', async (_, isOpen, isSaving) => {
    const s = await storyOf(long);
    await s.live();
    const editor = isOpen ? await s.editor() : {};
    editor.isSaving = isSaving;
    const file = openSync(join(s.dir, 'DRAFT.md'), 'w');
    writeSync(file, long.slice(0, 8192));
    const finish = () => (writeSync(file, long.slice(8192)), closeSync(file));
    // An editor finishes one save before it begins the next.
    if (isSaving) editor.save = () => (finish(), s.write(editor.screen));
    else setTimeout(finish, 200);
    await s.edit(replace('blue', 'grey'));
    expect([s.disk(), await s.live()]).toEqual(Array(2).fill(long.replace('blue', 'grey')));
  });

  it('that lands late does not take back what was typed', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    const events = [];
    s.story.on((event) => events.push(event));
    editor.typeAfter('blue', 'r');
    editor.save();
    s.write(DRAFT);
    setTimeout(() => s.write(editor.screen), 200);
    expect(await s.live()).toBe('Rain fell.\n\nIt was bluer.\n');
    expect(events.filter(({ by }) => by === 'disk')).toEqual([]);
  });
});

describe('an edit on its way to the editor', () => {
  it('is not doubled when the editor adds a change of its own', async () => {
    const s = await storyOf(`${DRAFT}    `);
    const trim = { from: DRAFT.length, to: DRAFT.length + 4, insert: '' };
    const editor = await s.editor('DRAFT.md', { meddle: (splices) => [...splices, trim] });
    await s.edit(replace('Rain', 'Cold rain'));
    expect([editor.screen, await s.live()]).toEqual(Array(2).fill('Cold rain fell.\n\nIt was blue.\n'));
  });

  it('fails, with the suggestion still open, when the editor will not take it', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor('DRAFT.md', { readOnly: true });
    const { id } = await s.propose(replace('blue', 'grey'));
    await expect(s.call('accept', { ids: [id] })).rejects.toThrow('would not take the change to DRAFT.md');
    expect([editor.screen, await s.live()]).toEqual([DRAFT, DRAFT]);
    await expect.poll(s.open).toMatchObject([{ id, state: 'pending' }]);
  });

  it('never loses, doubles or moves a keystroke, however the two interleave', async () => {
    const lines = (done) =>
      Array.from({ length: 12 }, (_, n) => `Mark ${n} ${n < done ? 'is done' : 'waits'}.\n\n`);
    const draft = (done, typed) => lines(done).toSpliced(6, 0, `Typed: ${typed}|\n\n`).join('');
    const step = fc.constantFrom(
      'a',
      'é',
      '😀',
      ' ',
      '\n',
      'backspace',
      'edit',
      'deliver',
      'deliver',
      'tick',
      'tick',
    );
    let refusals = 0;

    const holds = fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 160 }), async (steps) => {
      const s = await storyOf(draft(0, ''));
      const editor = await s.editor('DRAFT.md', { slow: true, text: draft(0, '') });
      const [typed, edits] = [[], []];
      for (const next of steps) {
        const cursor = editor.screen.indexOf('|');
        if (next === 'tick') await tick();
        else if (next === 'deliver') editor.deliver(2);
        else if (next === 'edit') {
          const n = edits.length;
          if (n < 12) edits.push(s.edit(replace(`Mark ${n} waits`, `Mark ${n} is done`)));
        } else if (next === 'backspace') {
          const last = typed.pop() ?? '';
          editor.type(cursor - last.length, '', last.length);
        } else {
          typed.push(next);
          editor.type(cursor, next);
        }
      }
      const pump = setInterval(() => editor.deliver(), 0);
      await Promise.all(edits).finally(() => clearInterval(pump));
      editor.deliver();
      refusals += editor.refusals;
      expect([editor.screen, await s.live()]).toEqual(Array(2).fill(draft(edits.length, typed.join(''))));
      await s.story.close();
    });
    await fc.assert(holds, { seed: 7, numRuns: 60 });
    expect(refusals).toBeGreaterThan(0);
  });
});
