import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dayOf } from '../../src/knowledge/daily/day';
import { BlockIndex } from '../../src/markdown/block-index';
import { withoutNotes } from '../../src/markdown/private-notes';
import { entryOf, placeFor } from '../../src/story/inbox/note-entry';
import { keepWithNext } from '../../src/story/inbox/receipts';
import { storyOf } from '../support/story';

const NOW = new Date(2030, 0, 2, 9, 5);
const DRAFT = '# One\n';
const today = () => `notes/${dayOf(new Date())}.md`;

function added(note, text) {
  const index = BlockIndex.of(note);
  return index.apply([placeFor(index, entryOf({ text }, NOW))]);
}

it('no message can change how the rest of the note reads', () => {
  const marks = [
    '# ',
    '```',
    '---',
    '===',
    '%%',
    '%',
    '100%%',
    '<!--',
    '-->',
    '<pre>',
    '[a]: b',
    '- ',
    '> ',
    '|',
    '\\',
  ];
  const messages = fc.array(fc.constantFrom(...marks, 'word', ' ', '\n', '\n\n', '\r\n', '\t'), {
    maxLength: 14,
  });
  const later = '\n## Later\n\nSeen %%hidden%% seen <!-- hidden --> seen.\n';
  fc.assert(
    fc.property(messages, (pieces) => {
      const sent = `${pieces.join('')}end`;
      const { text } = added('# Monday\n', sent);
      const types = BlockIndex.of(text + later).blocks.map(({ type }) => type);
      expect(types).toEqual(['heading', 'paragraph', 'blockquote', 'heading', 'paragraph']);
      expect(withoutNotes(text + later).endsWith('\n## Later\n\nSeen  seen  seen.\n')).toBe(true);
      expect(text.replace(/[\s>\\]/g, '')).toContain(sent.replace(/[\s>\\]/g, ''));
    }),
    { seed: 7, numRuns: 150 },
  );
});

it('keeps a private note private, even one that was left open', () => {
  expect(added('', 'Mara %%is the heir%% lies').text).toBe('**09:05**\n\n> Mara %%is the heir%% lies\n');
  expect(added('', 'Mara lies %%she is the heir').text).toBe(
    '**09:05**\n\n> Mara lies %%she is the heir %%\n',
  );
});

it('stays out of a fence that the note leaves open, and dates a message from another day', () => {
  expect(added('A\n\n```\ncode\n', 'Idea').text).toBe('A\n\n**09:05**\n\n> Idea\n\n```\ncode\n');
  const time = new Date(2030, 0, 1, 23, 40).getTime();
  expect(entryOf({ text: 'Idea', time, source: 'Web' }, NOW)).toBe(
    '**2030-01-01 23:40**, from Web:\n\n> Idea',
  );
});

it('keeps the note’s own bytes, and adds two copies at once only once', async () => {
  const note = '\ufeff# Monday\r\n\r\nRain.\r\n';
  const s = await storyOf(DRAFT, { [today()]: note });
  const add = () => s.call('addNote', { text: 'One\ntwo', key: 'k' });
  expect((await Promise.all([add(), add()])).map(({ isRepeat }) => isRepeat).sort()).toEqual([false, true]);
  expect(s.disk(today()).replace(/\d\d:\d\d/, 'T')).toBe(`${note}\r\n**T**\r\n\r\n> One\r\n> two\r\n`);
});

it('lands in an unsaved buffer, and leaves it unsaved', async () => {
  const s = await storyOf(DRAFT, { [today()]: 'Rain.\n' });
  const editor = await s.editor(today());
  editor.type(0, 'Cold. ');
  await s.call('addNote', { text: 'Idea' });
  await expect.poll(() => editor.screen).toMatch(/^Cold\. Rain\.\n\n.*\n\n> Idea\n$/);
  expect(s.disk(today())).toBe('Rain.\n');
});

it('takes a message again after it could not be saved', async () => {
  const s = await storyOf(DRAFT);
  writeFileSync(join(s.dir, 'notes'), 'in the way');
  await expect(s.call('addNote', { text: 'Idea', key: 'k' })).rejects.toThrow('notes');
  rmSync(join(s.dir, 'notes'));
  mkdirSync(join(s.dir, 'notes'));
  const { file, isRepeat } = await s.call('addNote', { text: 'Idea', key: 'k' });
  expect([isRepeat, readFileSync(join(s.dir, file), 'utf8')]).toEqual([
    false,
    expect.stringContaining('> Idea'),
  ]);
});

it('keeps only the latest receipts', async () => {
  const s = await storyOf(DRAFT);
  const { store } = s.owned.parts;
  for (let key = 0; key < 5250; key++) keepWithNext(store, String(key), { files: [] });
  await new Promise((resolve) => setTimeout(resolve, 2));
  const { receipt } = await s.call('receipt', { key: 'last', keep: { run: 'r1', files: [] } });
  expect([receipt, store.keysAfter('inbox/').length]).toEqual([{ run: 'r1', files: [] }, 5000]);
});
