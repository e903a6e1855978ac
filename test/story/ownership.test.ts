import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { runCli, SHORT_LIVED } from '../support/cli';
import { storyFolder } from '../support/folders';
import { openFolder, replace, storyOf } from '../support/story';

const DRAFT = 'Rain fell.\n\nIt was blue.\n';

const cardOf = (dir) => JSON.parse(readFileSync(join(dir, '.loreloom', 'owner.json'), 'utf8'));
const editByCli = (dir, edit) =>
  runCli(['edit', dir, '--edits', '-'], { input: JSON.stringify([{ file: 'DRAFT.md', ...edit }]) });

describe('one owner per folder', () => {
  it('makes a command in another process act on the unsaved buffer', async () => {
    const s = await storyOf(DRAFT);
    const editor = await s.editor();
    editor.typeAfter('fell.', ' Hail too.');
    expect(await editByCli(s.dir, replace('Hail', 'Snow'))).toMatchObject({ status: 0 });
    expect([editor.screen, s.disk()]).toEqual(['Rain fell. Snow too.\n\nIt was blue.\n', DRAFT]);
  });

  it('gives a guest the owner’s events and error codes', async () => {
    const owner = await storyOf(DRAFT);
    const guest = await openFolder(owner.dir);
    const events = [];
    guest.story.on((event) => events.push(event));
    await owner.edit(replace('blue', 'grey'));
    await expect.poll(() => events).toContainEqual({ type: 'text', file: 'DRAFT.md', by: 'writer' });
    await expect(guest.edit(replace('blue', 'red'))).rejects.toMatchObject({ code: 'not_found' });
  });

  it('passes to a guest when the owner closes', async () => {
    const owner = await storyOf(DRAFT);
    const guest = await openFolder(owner.dir, { watch: true });
    const { id } = await guest.propose(replace('blue', 'grey'));
    await Promise.all([owner.story.close(), guest.call('accept', { ids: [id] })]);
    expect(await guest.live()).toBe('Rain fell.\n\nIt was grey.\n');
    expect((await guest.document()).text).toBe(guest.disk());
  });

  it('applies each of many commands started together exactly once', async () => {
    const dir = storyFolder({ 'DRAFT.md': '# Log\n' });
    const lines = Array.from({ length: 8 }, (_, n) => `Entry ${n}.`);
    const results = await Promise.all(
      lines.map((markdown) => editByCli(dir, { op: 'appendToSection', section: ['Log'], markdown })),
    );
    expect(results.map(({ status }) => status)).toEqual(lines.map(() => 0));
    expect(readFileSync(join(dir, 'DRAFT.md'), 'utf8').trim().split('\n\n').sort()).toEqual([
      '# Log',
      ...lines,
    ]);
  });

  it('is taken over from a killed owner, with all it had acknowledged', async () => {
    const dir = storyFolder({ 'DRAFT.md': DRAFT });
    const script = `require(${JSON.stringify(resolve('dist/index.js'))}).openStory(process.argv[1]).then(async (story) => {
      const edit = (find, to) => [{ op: 'replaceText', file: 'DRAFT.md', find, with: to }];
      await story.call('edit', { edits: edit('Rain', 'Snow') });
      await story.call('propose', { edits: edit('blue', 'grey'), reason: 'Colder' });
      console.log('done');
    })`;
    const child = spawn(process.execPath, [SHORT_LIVED, '-e', script, dir]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    child.kill('SIGKILL');
    await once(child, 'exit');

    const s = await openFolder(dir);
    await s.call('accept', { all: true });
    expect(s.disk()).toBe('Snow fell.\n\nIt was grey.\n');
  });

  it('treats a copy of an open story as a story of its own', async () => {
    const original = await storyOf(DRAFT);
    const dir = storyFolder({});
    cpSync(original.dir, dir, { recursive: true });
    const copy = await openFolder(dir);
    await copy.edit(replace('blue', 'grey'));
    expect([original.disk(), copy.disk()]).toEqual([DRAFT, 'Rain fell.\n\nIt was grey.\n']);
  });

  it('ignores a lock file that was cut short', async () => {
    const first = await storyOf(DRAFT);
    await first.story.close();
    writeFileSync(join(first.dir, '.loreloom', 'owner.json'), '{"sock');
    expect(await (await first.reopen()).live()).toBe(DRAFT);
  });

  it.skipIf(process.platform === 'win32')(
    'listens where only this user can reach, and wants the token',
    async () => {
      const { dir } = await storyOf(DRAFT);
      const { socket } = cardOf(dir);
      const modes = [socket, dirname(socket), join(dir, '.loreloom', 'owner.json')].map(
        (path) => statSync(path).mode,
      );
      expect(modes.map((mode) => mode & 0o077)).toEqual([0, 0, 0]);
      const stranger = new WebSocket('ws://localhost', { createConnection: () => createConnection(socket) });
      await expect(once(stranger, 'open')).rejects.toThrow('socket hang up');
    },
  );
});
