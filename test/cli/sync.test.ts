import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { QUICK_CLI, runCli } from '../support/cli';
import { coWriter, filesIn, sharedStory } from '../support/co-writers';
import { storyFolder } from '../support/folders';
import { programLack, suiteNeeding } from '../support/requirements';
import { storyServer } from '../support/story-server';

const DRAFT = '# One\n\nElena crossed the yard. The gate was shut.\n';

async function served(files) {
  const server = await storyServer();
  const ada = await coWriter(server, server.token, files);
  await ada.join();
  const invitation = await server.invite('write', 'Ben');
  const env = { LORELOOM_TOKEN: invitation.token };
  const sync = (dir, ...flags) => runCli(['sync', dir, '--url', server.url, '--once', ...flags], { env });
  return { server, ada, invitation, env, sync };
}

it('shows how a copy differs and what is held, and takes a decision', async () => {
  const { ada, sync } = await served({ 'DRAFT.md': DRAFT, 'agents/critic.md': 'Be \x1b[2Jkind.\n' });
  const dir = storyFolder({ 'DRAFT.md': DRAFT.replace('shut', 'open') });
  const { status, stdout } = await sync(dir);
  expect(status).toBe(0);
  expect(stdout).toContain('The gate was [-open-]{+shut+}.');
  expect(stdout).toContain('{+Be \ufffd[2Jkind.');
  expect(filesIn(dir)).toEqual({ 'DRAFT.md': DRAFT });

  const [held, copy] = [/--theirs (h\w+)/, /--mine (k\w+)/].map((pattern) => pattern.exec(stdout)[1]);
  const decided = await sync(dir, '--theirs', held, '--mine', copy, '--json');
  expect(JSON.parse(decided.stdout)).toMatchObject({ state: 'connected', files: 2, unsent: [], waiting: [] });
  await ada.sync();
  expect(ada.disk()).toContain('open');
  expect(filesIn(dir)).toEqual(ada.files());
});

it('fills a missing folder, keeps it in step, and fails when the invitation is revoked', async () => {
  const { server, ada, invitation, env } = await served({ 'DRAFT.md': DRAFT });
  const dir = join(storyFolder({}), 'new', 'story');
  const child = spawn(process.execPath, [...QUICK_CLI, 'sync', dir, '--url', server.url], {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill());
  let said = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  await expect.poll(() => said).toContain('In step with');
  expect(filesIn(dir)).toEqual({ 'DRAFT.md': DRAFT });
  writeFileSync(join(dir, 'OUTLINE.md'), 'A plan.\n');
  await expect.poll(() => ada.files()['OUTLINE.md']).toBe('A plan.\n');

  const closed = once(child, 'close');
  await server.revoke(invitation.id);
  expect((await closed)[0]).toBe(1);
  expect(said).toContain('withdrawn this invitation');
  expect(said).not.toContain(invitation.token);
});

it('fails at once when the server is not there', async () => {
  const { server, sync } = await served({ 'DRAFT.md': DRAFT });
  await server.stop();
  const { status, stdout } = await sync(storyFolder({ 'DRAFT.md': DRAFT }), '--json');
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, 'unavailable']);
});

suiteNeeding('sync over TLS', [programLack('openssl')], () => {
  it('needs the server’s authority and a client certificate, by flag or environment', async () => {
    const folder = storyFolder({});
    const [crt, key] = ['own.crt', 'own.key'].map((name) => join(folder, name));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=own -days 2';
    const names = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', crt];
    execFileSync('openssl', [...request.split(' '), ...names], { stdio: 'pipe' });
    const cert = readFileSync(crt, 'utf8');
    const server = await storyServer({ tls: { cert, key: readFileSync(key, 'utf8'), ca: cert } });
    const sync = (flags, env = {}) =>
      runCli(['sync', storyFolder({ 'DRAFT.md': DRAFT }), '--url', server.url, '--once', ...flags], {
        env: { LORELOOM_TOKEN: server.token, ...env },
      });
    const own = ['--tls-cert', crt, '--tls-key', key];
    const results = await Promise.all([
      sync(own),
      sync(['--tls-ca', crt]),
      sync(own, { LORELOOM_TLS_CA: crt }),
    ]);
    expect(results.map(({ status }) => status)).toEqual([1, 1, 0]);
    expect(results[0].stderr).toContain('certificate');
  });
});

it('fails, and says why, if a file cannot take the shared text', async () => {
  const { server, ada, ben, invitation } = await sharedStory({ 'DRAFT.md': 'Café.\n' });
  ben.put('DRAFT.md', Buffer.from('Café.\n', 'latin1'));
  await ben.story.close();
  ada.put('DRAFT.md', 'Café ж.\n');
  await ada.sync();
  const { status, stdout } = await runCli(['sync', ben.dir, '--url', server.url, '--once', '--json'], {
    env: { LORELOOM_TOKEN: invitation.token },
  });
  expect([status, JSON.parse(stdout).error.message]).toEqual([1, expect.stringContaining('as UTF-8')]);
});
