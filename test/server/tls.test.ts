import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { greet } from '../../src/sharing/server-requests';
import { runCli } from '../support/cli';
import { removeFolder, storyFolder, temporaryFolder } from '../support/folders';
import { programLack, suiteNeeding } from '../support/requirements';
import { storyServer } from '../support/story-server';
import { connect, publish, until } from './clients';
import { serveProcess } from './serve-process';

suiteNeeding('TLS', [programLack('openssl')], () => {
  const folder = temporaryFolder();
  const path = (name) => join(folder, name);
  const pem = (name) => readFileSync(path(name), 'utf8');
  const pair = (name) => ({ cert: pem(`${name}.crt`), key: pem(`${name}.key`) });
  beforeAll(() => {
    const signed = '-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1';
    for (const [name, more] of [['ca'], ['stranger'], ['server', signed], ['client', signed]]) {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
      const line = `req -x509 ${key} -out ${name}.crt -subj /CN=${name} -days 2 ${more ?? ''}`;
      execFileSync('openssl', line.trim().split(' '), { cwd: folder, stdio: 'pipe' });
    }
  });
  afterAll(() => removeFolder(folder));

  it('serves those who trust its certificate', async () => {
    const server = await storyServer({ tls: pair('server') });
    expect(server.url).toMatch(/^wss:/);
    await publish({ ...server, tls: { ca: pem('ca.crt') } }, { draft: { path: 'DRAFT.md', text: 'Night.' } });
    await expect(greet(server)).rejects.toThrow('LORELOOM_TLS_CA');
    await expect(greet({ ...server, url: server.url.replace('wss', 'ws') })).rejects.toThrow(
      'Could not reach',
    );
  });

  it("asks for a client certificate as well as a token, and lets no guest in by the owner's door", async () => {
    const ca = pem('ca.crt');
    const server = await storyServer({ tls: { ...pair('server'), ca } });
    const { token } = await server.invite('read', 'Ray');
    const as = (tls) => ({ url: server.url, token, tls: { ca, ...tls } });
    expect((await greet(as(pair('client')))).peer.name).toBe('Ray');
    await connect(as(pair('client'))).open('draft');
    await expect(greet({ ...as(pair('client')), token: 'wrong' })).rejects.toMatchObject({
      code: 'forbidden',
    });
    for (const tls of [{}, pair('stranger')])
      await expect(greet(as(tls))).rejects.toThrow('LORELOOM_TLS_CERT');

    await expect(greet({ url: server.localUrl, token })).rejects.toMatchObject({ code: 'forbidden' });
    const guest = connect({ url: server.localUrl, token });
    guest.attach('draft');
    await until(() => guest.refusals[0]).toBe('unauthorized');
  });

  it('does not start with files that would leave it open or broken', async () => {
    const faults = [{ ca: '' }, { ca: 'text' }, { cert: '' }, { key: '' }, { key: pem('client.key') }];
    for (const fault of faults) {
      await expect(storyServer({ tls: { ...pair('server'), ...fault } })).rejects.toMatchObject({
        code: 'invalid',
      });
    }
  });

  it('works from the command line', async () => {
    const flags = [
      '--tls-cert',
      path('server.crt'),
      '--tls-key',
      path('server.key'),
      '--tls-ca',
      path('ca.crt'),
    ];
    const { url, token } = await serveProcess(storyFolder({ 'DRAFT.md': 'Night.\n' }), [
      '--port',
      '0',
      ...flags,
    ]);
    const env = {
      LORELOOM_TOKEN: token,
      LORELOOM_TLS_CA: path('ca.crt'),
      LORELOOM_TLS_CERT: path('client.crt'),
      LORELOOM_TLS_KEY: path('client.key'),
    };
    expect((await runCli(['invite', 'Ann', '--url', url], { env })).stdout).toMatch(/^wss:\S+#\w{48}$/m);
  });
});
