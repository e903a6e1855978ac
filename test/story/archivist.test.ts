import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scanOnPause } from '../../src/story/scan-on-pause';
import { sampleFolder } from '../support/folders';
import { openFolder, storyOf } from '../support/story';

const DRAFT =
  '## Chapter 1\n\n“Wait,” said Ilse. “No,” said Oren. Ilse sailed to Port Ossory, and Oren stayed in Kettle Valley.\n';
const EXPANSE = '\nBeyond the ridge lay the Shattered Expanse, a plain of broken glass.\n';

const reasons = (suggestions) => suggestions.map(({ reason }) => reason);
const about = async (s, name) => (await s.open()).find(({ subject }) => subject.name.includes(name));

describe('a scan', () => {
  it('writes no lore until the writer accepts', async () => {
    const s = await storyOf(DRAFT);
    expect(reasons((await s.call('scan')).suggestions)).toEqual([
      'NEW Ilse, character, Chapter 1',
      'NEW Oren, character, Chapter 1',
      'NEW Kettle Valley, place, Chapter 1',
      'NEW Port Ossory, place, Chapter 1',
    ]);
    expect(existsSync(join(s.dir, 'LORE.md'))).toBe(false);
  });

  it('with no change leaves the suggestions as they are, and adds none after a verdict on all', async () => {
    for (const verdict of ['accept', 'reject']) {
      const first = await openFolder(sampleFolder());
      const { suggestions } = await first.call('scan');
      expect((await first.call('scan')).suggestions).toEqual(suggestions);
      await first.call(verdict, { all: true });
      expect((await (await first.reopen()).call('scan')).suggestions).toEqual([]);
    }
  });

  it('withdraws a name that has left the draft or that the writer entered by hand', async () => {
    const s = await storyOf(DRAFT);
    await s.call('scan');
    s.write(DRAFT.replace('Port Ossory', 'sea'));
    s.write('## People\n\n### Oren\n\nMy own words.\n', 'LORE.md');
    expect((await about(s, 'Oren')).state).toBe('stale');
    expect((await s.call('scan')).suggestions.map(({ subject }) => subject.name)).toEqual([
      'Ilse',
      'Kettle Valley',
    ]);
  });

  it('does not bring back what is rejected while it runs', async () => {
    const s = await storyOf(DRAFT);
    await s.call('scan');
    const { id } = await about(s, 'Oren');
    await Promise.all([s.call('scan'), s.call('reject', { ids: [id] }), s.call('scan')]);
    expect(await about(s, 'Oren')).toBeUndefined();
  });
});

describe('new entries', () => {
  it('accept in any order under one heading for each group', async () => {
    const holds = fc.asyncProperty(fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }), async (order) => {
      const s = await storyOf(DRAFT);
      const { suggestions } = await s.call('scan');
      for (const position of order) await s.call('accept', { ids: [suggestions[position].id] });
      expect(s.disk('LORE.md').match(/^##? .*/gm)).toEqual(['# Lore', '## Characters', '## Places']);
      const { entries } = await s.call('lore');
      expect(entries.map(({ type }) => type)).toEqual(['character', 'character', 'place', 'place']);
      await s.story.close();
    });
    await fc.assert(holds, { seed: 5, numRuns: 12 });
  });

  it('can be renamed and retyped first, and then do not return', async () => {
    const s = await storyOf(DRAFT);
    await s.call('scan');
    await s.call('accept', {
      ids: [(await about(s, 'Oren')).id],
      text: '### The Ferry\n\nA boat.',
      group: 'item',
    });
    expect(s.disk('LORE.md')).toBe('# Lore\n\n## Items\n\n### The Ferry\n\nA boat.\n');
    await s.call('scan');
    expect(await about(s, 'Oren')).toBeUndefined();
  });

  it('are not accepted once their evidence has left the draft', async () => {
    const s = await storyOf(`${DRAFT}${EXPANSE}`);
    await s.call('scan');
    const { id } = await about(s, 'Expanse');
    s.write(DRAFT);
    await expect(s.call('accept', { ids: [id] })).rejects.toMatchObject({ code: 'stale' });
    expect(await s.call('accept', { all: true })).toMatchObject({ accepted: { length: 4 }, skipped: [id] });
    expect(s.disk('LORE.md')).not.toContain('Expanse');
  });

  it('go to a lore file that the writer has made since, in any letter case', async () => {
    const s = await storyOf(DRAFT);
    await s.call('scan');
    s.write('# Mine\n', 'lore.md');
    await s.call('accept', { all: true });
    await s.call('scan');
    await s.call('accept', { all: true });
    expect(readdirSync(s.dir).sort()).toEqual(['.loreloom', 'DRAFT.md', 'lore.md']);
    expect((await s.call('lore')).entries).toHaveLength(4);
  });

  it('all go back with one undo', async () => {
    const s = await openFolder(sampleFolder());
    const before = s.disk('LORE.md');
    const { suggestions } = await s.call('scan');
    await s.call('accept', { all: true });
    await s.call('undo');
    expect(s.disk('LORE.md')).toBe(before);
    expect(await s.open()).toEqual(suggestions);
  });
});

describe('while the writer types', () => {
  async function typing() {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    onTestFinished(scanOnPause(s.story, s.dir, () => 10));
    await expect.poll(s.open).toHaveLength(4);
    return { s, editor, type: (text) => editor.type(editor.screen.length, text) };
  }

  it('a new name leads the list after a pause, and its mistyped form is withdrawn', async () => {
    const { s, editor, type } = await typing();
    type(EXPANSE.replace('Expanse', 'Expnase'));
    await expect.poll(s.open).toHaveLength(5);
    editor.overtype('Expnase', 'Expanse');
    await expect
      .poll(async () => (await s.open())[0].reason)
      .toBe('NEW The Shattered Expanse, place, Chapter 1');
    expect(await s.open()).toHaveLength(5);
    expect((await s.open())[0].evidence).toMatchObject([{ file: 'DRAFT.md', quote: EXPANSE.trim() }]);
  });

  it('a paused Archivist waits, and catches up when resumed', async () => {
    const { s, type } = await typing();
    await s.call('pauseArchivist');
    type(EXPANSE);
    expect((await s.call('scan', { automatic: true })).suggestions).toHaveLength(4);
    await s.call('resumeArchivist');
    await expect.poll(s.open).toHaveLength(5);
  });

  it('a pause lasts through a restart', async () => {
    const s = await storyOf(DRAFT);
    await s.call('pauseArchivist');
    expect(await (await s.reopen()).call('status')).toEqual({ archivist: { state: 'paused' } });
  });

  it('an entry that the writer deleted comes back only on request', async () => {
    const s = await storyOf(DRAFT);
    await s.call('scan');
    await s.call('accept', { all: true });
    await s.edit({ file: 'LORE.md', op: 'removeSection', section: ['Ilse'] });
    expect((await s.call('scan', { automatic: true })).suggestions).toEqual([]);
    expect(reasons((await s.call('scan')).suggestions)).toEqual(['NEW Ilse, character, Chapter 1']);
  });
});
