import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, it } from 'vitest';
import { replace, storyOf } from '../support/story';

async function closedStory() {
  const s = await storyOf('It was blue.\n');
  await s.propose(replace('blue', 'grey'));
  await s.story.close();
  return { ...s, path: join(s.dir, '.loreloom', 'story.db') };
}

describe('the store', () => {
  it('ignores itself in git', async () => {
    expect((await closedStory()).disk('.loreloom/.gitignore')).toBe('*\n');
  });

  it('from a newer release is refused untouched', async () => {
    const s = await closedStory();
    const database = new sqlite.Database(s.path);
    database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 99');
    database.close();
    const before = readFileSync(s.path);
    await expect(s.reopen()).rejects.toThrow('newer Loreloom');
    expect(readFileSync(s.path)).toEqual(before);
  });

  it('when damaged, says what to do and leaves the text alone', async () => {
    const s = await closedStory();
    writeFileSync(s.path, 'not a database, but long enough to be taken for the header of one');
    await expect(s.reopen()).rejects.toThrow(/story\.db.*delete the \.loreloom folder/s);
    expect(s.disk()).toBe('It was blue.\n');
  });

  it('keeps anchors through compaction', async () => {
    const first = await storyOf('It was blue.\n');
    const { id } = await first.propose(replace('blue', 'grey'));
    const editor = await first.editor();
    for (let n = 0; n < 600; n++) editor.type(0, 'x ');
    editor.save();
    const second = await first.reopen();
    await second.call('accept', { ids: [id] });
    expect(second.disk()).toBe(`${'x '.repeat(600)}It was grey.\n`);
  });
});
