import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FILE_LIST } from '../../src/sharing/protocol';
import { openStory } from '../../src/story/open-story';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { storyServer } from '../support/story-server';
import { connect, fetched, publish, until } from './clients';
import { idOf, serveProcess, typist } from './serve-process';

describe('loreloom serve', () => {
  it('publishes the folder, loses no acknowledged edit to a kill, and returns to the same address', async () => {
    const folder = storyFolder({ 'DRAFT.md': 'Night.\r\n', 'LORE.md': '# Lore\n' });
    const first = await serveProcess(folder);
    expect(first.printed.stdout).not.toContain(first.token);
    const id = await idOf(first, 'DRAFT.md');
    const client = connect(first);
    const draft = await client.open(id);
    expect(draft.text.toJSON()).toBe('Night.\n');
    const typing = typist(draft, 'a');
    await until(() => typing.acknowledged.length).toBeGreaterThan(40);
    await first.end('SIGKILL');
    typing.stop();
    client.close();

    const second = await serveProcess(folder, ['--json'], { LORELOOM_TOKEN: undefined });
    const told = JSON.parse(second.printed.stdout);
    expect(told).toEqual({
      url: first.url,
      httpUrl: first.url.replace('ws', 'http'),
      story: expect.any(String),
      token: expect.stringMatching(/^\w{48}$/),
    });
    const text = (await fetched(told, id)).text.toJSON();
    expect(typing.missingFrom(text)).toEqual([]);
    expect(text).toMatch(/^(?:<a\d+>)+Night\.\n$/);
    expect((await fetched(told, FILE_LIST)).files.size).toBe(2);
    expect([await second.end('SIGINT'), second.printed.stderr]).toEqual([0, '']);
    expect(readFileSync(join(folder, 'DRAFT.md'), 'utf8')).toBe(text.replace('\n', '\r\n'));
  });

  it('takes its story from the owner when its folder is empty, but refuses a folder that is not there', async () => {
    const folder = storyFolder({});
    await expect(serveProcess(join(folder, 'mistyped'), ['--port', '0'])).rejects.toThrow('is not a story');
    const { url, token } = await serveProcess(folder, ['--port', '0']);
    const story = await openStory(storyFolder({ 'DRAFT.md': 'Night.\n' }));
    await story.call('join', { url, token }).finally(() => story.close());
    await expect.poll(() => readFileSync(join(folder, 'DRAFT.md'), 'utf8')).toBe('Night.\n');
  });

  it('starts afresh on an empty database, but never mixes the folder with another story', async () => {
    const folder = storyFolder({ 'DRAFT.md': 'Night.\n' });
    const [elsewhere, here] = [await storyServer(), await storyServer({ folder })];
    await publish(here, { draft: { path: 'DRAFT.md', text: 'Another novel.\n' } });
    await here.stop();
    const story = await openStory(folder);
    await story.call('join', { url: elsewhere.url, token: elsewhere.token }).finally(() => story.close());

    await expect(serveProcess(folder, ['--port', '0'])).rejects.toThrow('holds a different story');
    rmSync(join(folder, '.loreloom', 'server.db'));
    const server = await serveProcess(folder, ['--port', '0']);
    expect((await fetched(server, await idOf(server, 'DRAFT.md'))).text.toJSON()).toBe('Night.\n');
    expect(server.printed.stderr).toContain('has left it');
  });

  it('says where it kept a text that gave way to the shared one', async () => {
    const folder = storyFolder({ 'DRAFT.md': 'Night fell.\n' });
    const here = await storyServer({ folder });
    await publish(here, { draft: { path: 'DRAFT.md', text: 'Night.\n' } });
    await here.stop();
    const { printed } = await serveProcess(folder, ['--port', '0']);
    await until(() => printed.stderr).toContain('Your text is kept in Kept copies/DRAFT.md');
  });

  it('explains wrong usage and a port that is taken', async () => {
    const [folder, { port }] = [storyFolder({ 'DRAFT.md': 'Night.\n' }), await storyServer()];
    const cases = [
      [['--tls-ca', 'ca.crt'], 2, 'both --tls-cert and --tls-key'],
      [['--redis', 'redis://127.0.0.1'], 2, 'needs a PostgreSQL'],
      [['--port', `${port}`], 1, `Port ${port} is in use`],
    ];
    const results = await Promise.all(cases.map(([args]) => runCli(['serve', folder, '--json', ...args])));
    expect(results.map(({ status, stdout }) => [status, JSON.parse(stdout).error.message])).toEqual(
      cases.map(([, status, words]) => [status, expect.stringContaining(words)]),
    );
  });
});

describe('the commands for invitations', () => {
  it('make, list and revoke', async () => {
    const { url, token } = await storyServer();
    const run = (...args) => runCli([...args, '--url', url], { env: { LORELOOM_TOKEN: token } });
    const made = JSON.parse((await run('invite', 'Ann Lee', '--role', 'suggest', '--json')).stdout);
    expect(made).toMatchObject({ name: 'Ann Lee', role: 'suggest', link: `${url}#${made.token}` });
    const [listed, asGuest] = await Promise.all([
      run('invitations'),
      runCli(['invitations', '--url', made.link]),
    ]);
    expect(listed.stdout).toBe(`${made.id}  suggest  Ann Lee\n`);
    expect(asGuest).toMatchObject({ status: 1, stderr: expect.stringContaining('Only the owner') });
    expect((await run('revoke', made.id)).stdout).toBe('Withdrew the invitation for Ann Lee to suggest.\n');
  });
});
