import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Documents } from '../../src/documents/documents';
import { withProcessLock } from '../../src/documents/file-locks';
import { Store } from '../../src/documents/store';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';
import { doomedStory, killedAt, killRepeatedly, LIBRARY } from './kills';
import { newsOf } from './news';

/** Killed after the first of the three files of an edit was saved. */
async function halfEdited() {
  const dir = doomedStory();
  await killedAt(dir, 1, { call: 'renameSync', count: 2 });
  const has = (file) => readFileSync(join(dir, file), 'utf8').includes('Line 1.');
  const edited = () => ['DRAFT.md', 'OUTLINE.md', 'THEMES.md'].map(has);
  expect(edited()).toEqual([true, false, false]);
  return { dir, edited };
}

/** The folder as a kill at this moment would leave it. */
function snapshot(dir) {
  const copy = storyFolder({});
  cpSync(dir, copy, { recursive: true });
  return copy;
}

describe('after a kill', () => {
  it('at seeded moments, the files are whole and every acknowledged edit is there', async () => {
    const tally = await killRepeatedly(8, 1);
    expect(tally.acknowledged).toBeGreaterThan(0);
    expect(tally.halfDone).toBeGreaterThan(0);
  });

  it('an edit is finished, except in a file that has been changed since', async () => {
    const { dir, edited } = await halfEdited();
    writeFileSync(join(dir, 'THEMES.md'), 'All new.\n');
    const s = await openFolder(dir);
    const news = newsOf(s);
    expect([edited(), await s.live('THEMES.md')]).toEqual([[true, true, false], 'All new.\n']);
    expect(news).toEqual([expect.stringMatching(/THEMES\.md has been changed since/)]);
    expect(readdirSync(dir).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  it.each([
    ['before', 'renameSync'],
    ['after', 'rmSync'],
  ])('just %s an accept’s file is saved, the suggestion is accepted and can be undone', async (_, call) => {
    const dir = doomedStory();
    await killedAt(dir, 2, { call, count: 1 });
    const s = await openFolder(dir);
    expect([s.disk().includes('Line 2.'), await s.open()]).toEqual([true, []]);
    await s.call('undo');
    expect(s.disk()).not.toContain('Line 2.');
  });

  it('a note that was moved for a rename which never happened is moved back', async () => {
    const s = await openFolder(doomedStory());
    const rename = { name: 'Elena', to: 'Mara' };
    const { preview } = await s.call('previewRename', rename);
    let copy;
    vi.spyOn(Documents.prototype, 'change').mockImplementationOnce(async () => void (copy = snapshot(s.dir)));
    await s.call('rename', { ...rename, preview });
    expect(readdirSync(join(copy, 'lore'))).toEqual(['Mara.md']);
    await openFolder(copy);
    expect(readdirSync(join(copy, 'lore'))).toEqual(['Elena.md']);
  });

  it('a finished edit is not made again in a file that the writer has put back', async () => {
    const s = await storyOf('It was blue.\n');
    await s.edit(replace('blue', 'grey'));
    const copy = snapshot(s.dir);
    writeFileSync(join(copy, 'DRAFT.md'), 'It was blue.\n');
    expect(await (await openFolder(copy)).live()).toBe('It was blue.\n');
  });

  it('an edit reaches a file that the editor had yet to save', async () => {
    const s = await storyOf('It was blue.\n', { 'OUTLINE.md': 'A plan.\n' });
    const editor = await s.editor();
    let copy;
    vi.spyOn(editor, 'save').mockImplementation(() => (copy = snapshot(s.dir)));
    await s.edit(replace('blue', 'grey'), replace('plan', 'plot', { file: 'OUTLINE.md' }));
    expect(readFileSync(join(copy, 'DRAFT.md'), 'utf8')).toBe('It was blue.\n');
    const after = await openFolder(copy);
    expect([after.disk(), after.disk('OUTLINE.md')]).toEqual(['It was grey.\n', 'A plot.\n']);
  });

  it('a store that names a file outside the story gets nothing written', async () => {
    const outer = storyFolder({ 'story/DRAFT.md': 'Text.\n', 'story/.loreloom/.gitignore': '*\n' });
    const store = await Store.open(join(outer, 'story', '.loreloom'));
    const base = '47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=';
    const splices = [{ from: 0, to: 0, insert: 'New.\n' }];
    store.write(
      'intent/a',
      ['../out.md', 'in.md'].map((file) => ({ file, base, splices })),
    );
    store.write('moving/DRAFT.md', '../taken.md');
    store.close();
    const s = await openFolder(join(outer, 'story'));
    expect([readdirSync(outer), s.disk('in.md')]).toEqual([['story'], 'New.\n']);
  });
});

describe('the lock between processes', () => {
  it('of a killed holder is free at the first try', async () => {
    const dir = storyFolder({ 'DRAFT.md': 'Text.\n' });
    const script = `require(${JSON.stringify(LIBRARY)}).safeUpdateMarkdown(process.argv[1], () => process.kill(process.pid, 'SIGKILL'))`;
    await once(spawn(process.execPath, ['-e', script, join(dir, 'DRAFT.md')]), 'exit');
    const lock = join(dir, '.DRAFT.md.lock');
    expect(readdirSync(lock)).toHaveLength(1);
    let isHeld = false;
    const holding = withProcessLock(lock, 'DRAFT.md', async () => (isHeld = true));
    expect(isHeld).toBe(true);
    await holding;
    expect(existsSync(lock)).toBe(false);
  });

  it('of another computer is respected until it lapses', async () => {
    const lock = join(storyFolder({}), 'lock');
    mkdirSync(lock);
    writeFileSync(join(lock, 'elsewhere-1-a'), '');
    let isHeld = false;
    const holding = withProcessLock(lock, 'DRAFT.md', async () => (isHeld = true));
    expect(isHeld).toBe(false);
    utimesSync(join(lock, 'elsewhere-1-a'), 0, 0);
    expect(await holding).toBe(true);
  });
});
