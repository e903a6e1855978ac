import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, it } from 'vitest';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';
import { newsOf } from './news';

const DRAFT = 'It was blue.\n';
const PAGE = 4096;

const storeIn = (dir) => join(dir, '.loreloom', 'story.db');
const setAside = (dir) => readdirSync(join(dir, '.loreloom')).filter((name) => name.startsWith('set-aside'));
const filesWithSuggestions = async (s) => (await s.open()).map(({ file }) => file).sort();

/** A story with a suggestion in each of two files. */
async function reviewedStory(options = {}) {
  const s = await storyOf(DRAFT, { 'OUTLINE.md': `A plan.\n\n${'Zebras graze.\n\n'.repeat(2000)}` }, options);
  await s.propose(replace('blue', 'grey'));
  await s.propose(replace('plan', 'plot', { file: 'OUTLINE.md' }));
  return s;
}

function sql(path, statement) {
  const database = new sqlite.Database(path);
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; ${statement}`);
  database.close();
}

function alter(path, change: (bytes: Buffer) => void) {
  const bytes = readFileSync(path);
  change(bytes);
  writeFileSync(path, bytes);
}

function copyOf(dir) {
  const copy = storyFolder({});
  cpSync(dir, copy, { recursive: true });
  return copy;
}

/** Fills the pages that hold the outline's words, bar the first, which it shares with other rows. */
function spoilOutline(bytes) {
  const full = 'Zebras graze.\n\n'.repeat(260);
  for (let at = 0; at < bytes.length; at += PAGE)
    if (bytes.subarray(at, at + PAGE).includes(full)) bytes.fill(0xff, at, at + PAGE);
}

describe('a damaged store is set aside and rebuilt', () => {
  const ALL = /Lost: the timeline, authorship, suggestions and conversations\./;
  it.each([
    ['garbage', (path) => writeFileSync(path, 'Not a database. '.repeat(512)), ALL, []],
    ['empty', (path) => truncateSync(path, 0), ALL, []],
    ['cut to its first page', (path) => truncateSync(path, PAGE), ALL, []],
    ['a header overwritten in part', (path) => alter(path, (bytes) => bytes.fill(0x55, 16, 100)), ALL, []],
    ['a bad list of tables', (path) => alter(path, (bytes) => bytes.fill(0xff, 100, PAGE)), ALL, []],
    [
      'cut short',
      (path) => truncateSync(path, readFileSync(path).length - 5000),
      /Lost: some/,
      expect.arrayContaining(['DRAFT.md']),
    ],
    [
      'bad pages in one file’s state',
      (path) => alter(path, spoilOutline),
      /some suggestions and authorship/,
      ['DRAFT.md'],
    ],
    [
      'a Yjs update that cannot be decoded',
      (path) => sql(path, "UPDATE updates SET data = x'ffffffff' WHERE file = 'DRAFT.md'"),
      /Lost: some suggestions and authorship\. The rest was saved/,
      ['OUTLINE.md'],
    ],
    [
      'a record that is not JSON',
      (path) => sql(path, "UPDATE records SET json = '{\"exi' WHERE key = 'file/DRAFT.md'"),
      /Lost: some checkpoints/,
      ['DRAFT.md', 'OUTLINE.md'],
    ],
    [
      'a missing table',
      (path) => sql(path, 'DROP TABLE events'),
      /Lost: some conversations/,
      ['DRAFT.md', 'OUTLINE.md'],
    ],
  ])('%s', async (_, spoil, loss, kept) => {
    const first = await reviewedStory();
    await first.story.close();
    spoil(storeIn(first.dir));
    const spoiled = readFileSync(storeIn(first.dir));

    const s = await first.reopen();
    const news = newsOf(s);
    expect(await filesWithSuggestions(s)).toEqual(kept);
    expect([await s.live(), await s.live('OUTLINE.md')]).toEqual([DRAFT, s.disk('OUTLINE.md')]);
    const [aside, ...more] = setAside(s.dir);
    expect([news, more]).toEqual([[expect.stringMatching(loss)], []]);
    expect(news[0]).toContain(`.loreloom/${aside}`);
    expect(s.bytes(`.loreloom/${aside}/story.db`).equals(spoiled)).toBe(true);

    await s.edit(replace('It was', 'It is'));
    const again = await s.reopen();
    const later = newsOf(again);
    expect([await again.live(), later]).toEqual(['It is blue.\n', []]);
  });

  it.each([
    ['header', 4],
    ['middle', 20 * PAGE],
  ])('a log that is bad in its %s', async (_, at) => {
    const original = await reviewedStory();
    for (const [from, to] of ['was is', 'is seems', 'seems grew'].map((pair) => pair.split(' ')))
      await original.edit(replace(from, to));
    const dir = copyOf(original.dir);
    alter(`${storeIn(dir)}-wal`, (bytes) => bytes.fill(0x55, at, at + 8));
    const s = await openFolder(dir);
    const news = newsOf(s);
    expect(await s.live()).toBe('It grew blue.\n');
    expect(news).toEqual([expect.stringMatching(/damaged.*Lost: /)]);
    expect(readdirSync(join(dir, '.loreloom', setAside(dir)[0]))).toEqual(['story.db', 'story.db-wal']);
  });

  it('for a guest too, whose command is answered from the new store', async () => {
    const first = await reviewedStory();
    await first.story.close();
    sql(storeIn(first.dir), "UPDATE updates SET data = x'ffffffff' WHERE file = 'OUTLINE.md'");
    const owner = await first.reopen();
    const guest = await openFolder(owner.dir);
    const news = newsOf(guest);
    expect(await filesWithSuggestions(guest)).toEqual(['DRAFT.md']);
    expect(news).toEqual([expect.stringContaining('was damaged')]);
    expect(await filesWithSuggestions(owner)).toEqual(['DRAFT.md']);
  });

  it('and a file that lost updates is no longer shared, so that no co-writer doubles its text', async () => {
    const first = await reviewedStory();
    await first.owned.parts.documents.shared.share('DRAFT.md', 'one');
    await first.story.close();
    sql(storeIn(first.dir), "UPDATE updates SET data = x'ffffffff' WHERE file = 'DRAFT.md'");
    const s = await first.reopen();
    expect([await s.live(), (await s.document()).sharedAs]).toEqual([DRAFT, undefined]);
  });

  it('and the command line says so on stderr, beside its usual result', async () => {
    const s = await reviewedStory();
    await s.story.close();
    writeFileSync(storeIn(s.dir), 'garbage');
    expect(await runCli(['suggestions', s.dir, '--json'])).toEqual({
      status: 0,
      stdout: '{"suggestions":[]}\n',
      stderr: expect.stringMatching(/^Notice: .*was damaged.*set-aside-[^\n]*\n$/),
    });
  });

  it('even if the rebuilding is itself killed', async () => {
    const first = await reviewedStory();
    await first.story.close();
    renameSync(storeIn(first.dir), join(first.dir, '.loreloom', 'rebuilt-2026-01-01T00-00-00-000Z.db'));
    writeFileSync(storeIn(first.dir), 'garbage');
    const s = await first.reopen();
    const news = newsOf(s);
    expect(await s.open()).toHaveLength(2);
    expect(news).toEqual([expect.stringContaining('set-aside-2026-01-01T00-00-00-000Z')]);
  });
});

describe('a deleted store', () => {
  it('is rebuilt, with a notice', async () => {
    const first = await reviewedStory();
    await first.story.close();
    rmSync(storeIn(first.dir));
    const s = await first.reopen();
    const news = newsOf(s);
    expect([await s.live(), await s.open()]).toEqual([DRAFT, []]);
    expect(news).toEqual([expect.stringMatching(/was missing and has been rebuilt.*Lost: the timeline/)]);
  });

  it.each(['.loreloom', '.loreloom/story.db'])(
    'is put back whole if %s goes while the story is open',
    async (name) => {
      const s = await reviewedStory();
      const news = newsOf(s);
      rmSync(join(s.dir, name), { recursive: true });
      await s.edit(replace('It was', 'It is'));
      expect(news).toEqual([expect.stringContaining('has put it back')]);
      expect(await (await openFolder(copyOf(s.dir))).open()).toHaveLength(2);
    },
  );

  it('loses nothing if only its log goes while the story is open', async () => {
    const s = await reviewedStory();
    rmSync(`${storeIn(s.dir)}-wal`);
    await s.live();
    expect(await (await openFolder(copyOf(s.dir))).open()).toHaveLength(2);
  });

  it('is noticed by an owner that is idle', async () => {
    const s = await reviewedStory({ watch: true });
    const news = newsOf(s);
    rmSync(join(s.dir, '.loreloom'), { recursive: true });
    await expect.poll(() => news).toHaveLength(1);
    expect(existsSync(storeIn(s.dir))).toBe(true);
  });

  it('is set aside, and the new one left alone, if another program has made one meanwhile', async () => {
    const first = await reviewedStory();
    const second = await storyOf(DRAFT);
    await second.propose(replace('blue', 'green'));
    rmSync(join(first.dir, '.loreloom'), { recursive: true });
    cpSync(join(second.dir, '.loreloom'), join(first.dir, '.loreloom'), { recursive: true });
    const news = newsOf(first);
    expect(await filesWithSuggestions(first)).toEqual(['DRAFT.md']);
    expect(news).toEqual([expect.stringContaining(setAside(first.dir)[0])]);
  });
});

describe('a copied folder', () => {
  it('keeps what the log holds when it is copied while open, and when the copy ends in half a write', async () => {
    const original = await reviewedStory();
    await original.edit(replace('It was', 'It is'));
    for (const cut of [0, 100]) {
      const dir = copyOf(original.dir);
      const log = `${storeIn(dir)}-wal`;
      truncateSync(log, readFileSync(log).length - cut);
      const copy = await openFolder(dir);
      const news = newsOf(copy);
      await copy.call('accept', { all: true });
      expect([copy.disk(), news]).toEqual(['It is grey.\n', []]);
    }
    expect([original.disk(), (await original.open()).length]).toEqual(['It is blue.\n', 2]);
  });
});

describe('a store from a newer release', () => {
  it.each(['its main file', 'its log alone'])(
    'is refused with no byte changed when %s says so',
    async (where) => {
      const s = await reviewedStory();
      await s.story.close();
      const database = new sqlite.Database(storeIn(s.dir));
      database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 99');
      if (where === 'its main file') database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      database.exec("INSERT INTO records VALUES ('new', '1')");
      const dir = copyOf(s.dir);
      database.close();
      writeFileSync(join(dir, '.loreloom', 'damaged'), '');

      const contents = () =>
        readdirSync(join(dir, '.loreloom'), { withFileTypes: true }).map((entry) => [
          entry.name,
          entry.isFile() && readFileSync(join(dir, '.loreloom', entry.name), 'latin1'),
        ]);
      const before = contents();
      expect(before.map(([name]) => name)).toContain('story.db-wal');
      await expect(openFolder(dir)).rejects.toThrow('newer Loreloom');
      expect(contents()).toEqual(before);
    },
  );
});
