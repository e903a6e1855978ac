import { cpSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, it, vi } from 'vitest';
import * as Y from 'yjs';
import { Database } from '../../src/server/database';
import { startServer } from '../../src/server/server';
import { FILE_LIST } from '../../src/sharing/protocol';
import { greet, listInvitations } from '../../src/sharing/server-requests';
import { storyFolder } from '../support/folders';
import { storyServer } from '../support/story-server';
import { connect, fetched, publish, until } from './clients';

const DRAFT = { draft: { path: 'DRAFT.md', text: 'It was night.' } };

function inDatabase(folder, query) {
  const database = new sqlite.Database(join(folder, '.loreloom', 'server.db'));
  try {
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    return database.all(query);
  } finally {
    database.close();
  }
}

describe('a server', () => {
  it('tells a client who it is, and relays changes both ways', async () => {
    const server = await storyServer();
    const { draft } = await publish(server, DRAFT);
    const { id, token } = await server.invite('write', 'Ann');
    const ann = connect({ url: server.url, token, name: 'Not Ann' });
    const list = await ann.open(FILE_LIST);
    const peer = { id, name: 'Ann', role: 'write' };
    expect(list.messages).toEqual([{ type: 'welcome', story: server.story, peer }]);
    expect(list.files.toJSON()).toEqual({ draft: { path: 'DRAFT.md' } });

    const hers = await ann.open('draft');
    hers.text.insert(0, 'Ann: ');
    draft.text.insert(13, ' Dark.');
    await until(() => [hers.text.toJSON(), draft.text.toJSON()]).toEqual(
      Array(2).fill('Ann: It was night. Dark.'),
    );
    await until(() => hers.provider.unsyncedChanges).toBe(0);
    expect(server.url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+$/);
    expect(server.warnings).toEqual([]);
  });

  it('keeps its identity, text and invitations over a restart, and takes in what was typed meanwhile', async () => {
    const server = await storyServer();
    await publish(server, DRAFT);
    const { token } = await server.invite('write');
    const guest = connect({ url: server.url, token, story: server.story });
    const draft = await guest.open('draft');
    await server.stop();
    await until(() => draft.provider.synced).toBe(false);
    for (const letter of 'Offline. ') draft.text.insert(draft.text.length - 13, letter);
    await server.start({ ownerToken: 'another' });
    await draft.durable();

    expect((await greet({ url: server.url, token })).story).toBe(server.story);
    const { text } = await fetched({ url: server.url, token: 'another' }, 'draft');
    expect(text.toJSON()).toBe('Offline. It was night.');
    await expect(greet(server)).rejects.toMatchObject({ code: 'forbidden' });
  });

  it('asks again for an update that never arrived, before it calls a later one durable', async () => {
    const server = await storyServer();
    const { draft } = await publish(server, DRAFT);
    // Its provider does not send what has itself as the origin.
    draft.doc.transact(() => draft.text.insert(0, 'Lost. '), draft.provider);
    draft.text.insert(6, 'Sent. ');
    await draft.durable();
    expect((await fetched(server, 'draft')).text.toJSON()).toBe('Lost. Sent. It was night.');
  });

  it('merges nothing from a client of the story that used to be at this address', async () => {
    const server = await storyServer();
    const client = connect(server);
    const draft = await client.open('draft');
    draft.text.insert(0, 'The first story.');
    await draft.durable();
    await server.stop();
    await server.start({ folder: storyFolder({}) });
    await until(() => client.refusals).toContain('other_story');
    expect((await fetched(server, 'draft')).text.toJSON()).toBe('');
  });

  it('compacts a long log and loses nothing', async () => {
    const server = await storyServer();
    const { draft, owner } = await publish(server, DRAFT);
    const compactions = vi.spyOn(Database.prototype, 'compact');
    for (let n = 0; n < 700; n++) draft.text.insert(n % 7, String(n % 10));
    await draft.durable();
    await until(() => compactions.mock.settledResults).toHaveLength(1);
    draft.text.insert(0, 'Later. ');
    await draft.durable();
    owner.close();
    await server.stop();
    expect(inDatabase(server.folder, 'SELECT 1 FROM loreloom_updates').length).toBeLessThan(210);
    await server.start();
    const again = await fetched(server, 'draft');
    expect(again.text.toJSON()).toBe(draft.text.toJSON());
    expect(Y.encodeStateVector(again.doc)).toEqual(Y.encodeStateVector(draft.doc));
  });

  it('acknowledges and relays nothing while its disk is full, and everything afterwards', async () => {
    const server = await storyServer();
    const { draft, owner } = await publish(server, DRAFT);
    const neighbour = await connect(server).open('draft');
    // SQLite gives the error of a full disk when a file would pass this size.
    const queries = vi.spyOn(sqlite.Database.prototype, 'all');
    await listInvitations(server);
    const path = join(server.folder, '.loreloom', 'server.db');
    const database = queries.mock.contexts.find((one) => one.get('PRAGMA database_list').file === path);
    database.exec('PRAGMA max_page_count = 1');
    draft.text.insert(0, 'Long. '.repeat(9999));
    await until(() => owner.closes.length).toBeGreaterThan(2);
    expect([owner.closes[0].reason, neighbour.text.length]).toEqual(['unavailable', 13]);
    expect(server.warnings[0]).toMatch(/server\.db.*disk is full/);

    database.exec('PRAGMA max_page_count = 100000');
    await draft.durable();
    await until(() => neighbour.text.length).toBe(draft.text.length);
  });

  it('takes 400 files and a 3 MB chapter on one connection', async () => {
    const server = await storyServer();
    const notes = Array.from({ length: 400 }, (_, n) => [`n${n}`, { path: `lore/${n}.md`, text: `# ${n}` }]);
    const novel = 'All happy families. '.repeat(170_000);
    const { owner } = await publish(server, {
      ...Object.fromEntries(notes),
      draft: { path: 'DRAFT.md', text: novel },
    });
    expect(owner.closes).toEqual([]);
    expect((await fetched(server, FILE_LIST)).files.size).toBe(401);
    expect((await fetched(server, 'draft')).text.toJSON() === novel).toBe(true);
  });
});

describe("a server's folder", () => {
  it('is served by one server at a time', async () => {
    const { folder } = await storyServer();
    await expect(startServer({ folder, ownerToken: 't' })).rejects.toThrow('already being shared');
  });

  it('is free again after a start that failed', async () => {
    const { port } = await storyServer();
    const folder = storyFolder({});
    await expect(startServer({ folder, ownerToken: 't', port })).rejects.toThrow(`Port ${port} is in use`);
    expect((await storyServer({ folder })).port).not.toBe(port);
  });

  it('has a port of its own, and says so when it has to take another', async () => {
    const server = await storyServer({ port: undefined });
    await server.stop();
    const other = await storyServer({ port: server.port });
    const displaced = await storyServer({ folder: server.folder, port: undefined });
    expect(displaced.warnings).toEqual([expect.stringContaining(`usual port, ${server.port}, is taken`)]);
    await Promise.all([other.stop(), displaced.stop()]);
    expect((await storyServer({ folder: server.folder, port: undefined })).url).toBe(server.url);
  });

  it('keeps its invitations when moved, but not when copied', async () => {
    const server = await storyServer({ folder: join(storyFolder({ 'a/DRAFT.md': '' }), 'a') });
    await server.invite('write');
    await server.stop();
    const [moved, copied] = [join(server.folder, '..', 'moved'), storyFolder({})];
    cpSync(server.folder, copied, { recursive: true });
    renameSync(server.folder, moved);

    expect(await listInvitations(await storyServer({ folder: moved }))).toHaveLength(1);
    const copy = await storyServer({ folder: copied });
    expect(await listInvitations(copy)).toEqual([]);
    expect(copy.warnings).toEqual([expect.stringContaining('is a copy')]);
  });

  it('is refused untouched if its database is damaged or from a newer release', async () => {
    const server = await storyServer();
    await server.stop();
    const path = join(server.folder, '.loreloom', 'server.db');
    inDatabase(server.folder, 'UPDATE loreloom_story SET format = 2');
    const newer = readFileSync(path);
    await expect(server.start()).rejects.toThrow('newer Loreloom');
    expect(readFileSync(path).equals(newer)).toBe(true);

    writeFileSync(path, 'Not a database. '.repeat(500));
    await expect(server.start()).rejects.toThrow(/\.loreloom\/server\.db.*move it away/);
    expect(readFileSync(path, 'utf8')).toBe('Not a database. '.repeat(500));
  });
});
