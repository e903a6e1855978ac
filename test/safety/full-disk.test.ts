import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import * as Y from 'yjs';
import { ROOT } from '../../scripts/programs.mjs';
import { StagedWrite } from '../../src/documents/staged-write';
import { Store } from '../../src/documents/store';
import { CLI } from '../support/cli';
import { storyFolder } from '../support/folders';
import { suiteNeeding } from '../support/requirements';
import { replace, storyOf } from '../support/story';
import { LIBRARY } from './kills';

const run = promisify(execFile);

const canMount = spawnSync('unshare', ['-Urm', 'mount', '-t', 'tmpfs', 'none', '/mnt']).status === 0;
const lack = {
  what: 'Linux with user namespaces, to mount a small disk of its own',
  install: 'sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0',
  optional: true,
};

suiteNeeding('a real disk', [canMount ? undefined : lack], () => {
  it('that is full or read-only gives clear errors, keeps the text, and is never taken for damage', async () => {
    const script = join(ROOT, 'test', 'safety', 'cramped-writer.mjs');
    const { stdout } = await run('unshare', ['-Urm', process.execPath, script, LIBRARY, storyFolder({})]);
    const text = 'Rain fell. It was blue.\n';
    const textFull = 'unavailable: Could not save DRAFT.md: the disk is full. Free some space and try again.';
    const storeFull = expect.stringMatching(/story\.db.*the disk is full\. Free some space/);
    expect(JSON.parse(stdout)).toMatchObject({
      edit: { outcome: textFull, text },
      accept: { outcome: textFull, text },
      propose: { outcome: storeFull, text },
      roomForTextOnly: {
        outcome: 'done',
        text: 'Hail fell. It was blue.\n',
        news: expect.arrayContaining([storeFull]),
      },
      roomAgain: { outcome: 'done', text: 'Hail fell. It is blue.\n' },
      open: { outcome: expect.stringContaining('the disk is full') },
      readOnly: { outcome: expect.stringContaining('the disk is read-only') },
      atLast: { outcome: 'done', text: 'Hail came. It is grey.\n', news: [] },
      files: ['.loreloom', '.loreloom/.gitignore', '.loreloom/README.txt', '.loreloom/story.db', 'DRAFT.md'],
    });
  });

  it('on which the store may not be written says so, and is not taken for damage', async () => {
    const s = await storyOf('It was blue.\n');
    await s.propose(replace('blue', 'grey'));
    await s.story.close();
    chmodSync(join(s.dir, '.loreloom', 'story.db'), 0o444);
    // In a namespace with no user mapped, even an administrator has only the owner's rights.
    const env = { ...process.env, TMPDIR: storyFolder({}) };
    const refusal = run('unshare', ['-U', process.execPath, CLI, 'accept', s.dir, '--all'], { env });
    await expect(refusal).rejects.toThrow(/story\.db.*you do not have permission/);
    expect(readdirSync(join(s.dir, '.loreloom'))).toEqual(['.gitignore', 'README.txt', 'story.db']);
    chmodSync(join(s.dir, '.loreloom', 'story.db'), 0o644);
    expect(await (await s.reopen()).open()).toHaveLength(1);
  });
});

describe('an edit that cannot be saved', () => {
  it('is taken back from the files that it had reached, and its suggestions open again', async () => {
    const s = await storyOf('It was blue.\n', { 'OUTLINE.md': 'A plan.\n' });
    await s.propose(replace('blue', 'grey'), replace('plan', 'plot', { file: 'OUTLINE.md' }));
    const { publish } = StagedWrite.prototype;
    vi.spyOn(StagedWrite.prototype, 'publish')
      .mockImplementationOnce(publish)
      .mockImplementationOnce(() => {
        throw new Error('Another program is holding it.');
      });
    await expect(s.call('accept', { all: true })).rejects.toThrow('holding it');
    const texts = [s.disk(), await s.live(), s.disk('OUTLINE.md'), await s.live('OUTLINE.md')];
    expect(texts).toEqual(['It was blue.\n', 'It was blue.\n', 'A plan.\n', 'A plan.\n']);
    await expect.poll(s.open).toHaveLength(2);
    await s.call('accept', { all: true });
    expect([s.disk(), s.disk('OUTLINE.md')]).toEqual(['It was grey.\n', 'A plot.\n']);
  });

  it('because another program saved while the store was written is made on top of that', async () => {
    const s = await storyOf('It was blue.\n');
    await s.live();
    vi.spyOn(Store.prototype, 'writeWithNext').mockImplementationOnce(() => s.write('It was blue. More.\n'));
    await s.edit(replace('blue', 'grey'));
    expect([s.disk(), await s.live()]).toEqual(['It was grey. More.\n', 'It was grey. More.\n']);
  });

  it('names the real cause when the file also lacks a co-writer’s change', async () => {
    const s = await storyOf('It was blue.\n');
    const { shared } = s.owned.parts.documents;
    await shared.share('DRAFT.md', 'one');
    const peer = new Y.Doc();
    Y.applyUpdate(peer, Y.encodeStateAsUpdate((await s.document()).doc));
    peer.getText('text').insert(0, 'Rain. ');
    const full = vi.spyOn(StagedWrite, 'prepare').mockRejectedValue(new Error('The disk is full.'));
    await shared.receive('DRAFT.md', 'one', [Y.encodeStateAsUpdate(peer)], { kind: 'peer' });
    await expect(s.edit(replace('blue', 'grey'))).rejects.toThrow('The disk is full.');
    full.mockRestore();
    await s.edit(replace('blue', 'grey'));
    expect(s.disk()).toBe('Rain. It was grey.\n');
  });
});
