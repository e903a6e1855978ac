import { writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { withoutPaths } from '../../src/gateway/errors';
import { Database } from '../../src/server/database';
import { storyFolder } from '../support/folders';
import { gatewayStory } from '../support/gateway';
import { failure, statusOf, wire } from './wire';

const STATUS = '/v1/gateway/status';
const CANCEL = 'POST /v1/gateway/cancel';
const UPLOAD = 'POST /v1/gateway/uploads?name=a.txt';
const JSON_TYPE = { 'content-type': 'application/json' };
const CHUNKED = { 'transfer-encoding': 'chunked' };

describe('tokens', () => {
  it('are needed for every route but /healthz, and for paths that do not exist', async () => {
    const s = await gatewayStory({ env: { LORELOOM_GATEWAY_FAILURES_PER_MINUTE: '1000' } });
    expect(await (await s.request('/healthz', { token: null })).json()).toEqual({ status: 'ok' });
    const routes = s.gateway.routes.filter(({ path }) => path !== '/healthz');
    expect(routes.length).toBeGreaterThan(5);
    for (const { method, path } of [...routes, { method: 'GET', path: '/healthz/../nowhere' }]) {
      for (const token of [null, 'f'.repeat(48)]) {
        const response = await s.request(path, { method: method === 'ALL' ? 'POST' : method, token });
        expect([path, response.status]).toEqual([path, 401]);
      }
    }
    expect(await failure(s.request(STATUS, { token: null }))).toEqual([401, 'unauthorized']);
    expect(await failure(s.request('/nowhere', { token: await s.tokenFor('read') }))).toEqual([
      404,
      'not_found',
    ]);
    const wrongMethod = await s.request('/v1/gateway/cancel');
    expect([wrongMethod.status, wrongMethod.headers.get('allow')]).toEqual([405, 'POST']);
  });

  it("may be any text if they are the owner's", async () => {
    const ownerToken = 'the owner’s token, 100% secret';
    const s = await gatewayStory({ ownerToken });
    expect(await statusOf(s, `GET ${STATUS}`)).toBe(200);
    expect((await s.request(STATUS, { token: encodeURIComponent(ownerToken) })).status).toBe(200);
  });

  it('cannot be guessed at speed, and one bad client shuts no other out', async () => {
    const s = await gatewayStory({ ownerToken: 'short', env: { LORELOOM_GATEWAY_FAILURES_PER_MINUTE: '3' } });
    const guest = await s.tokenFor('read');
    for (let n = 0; n < 5; n++) expect((await s.request(STATUS)).status).toBe(200);
    const guesses = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((n) => s.request(STATUS, { token: `guess${n}` })),
    );
    expect(guesses.map(({ status }) => status).sort()).toEqual([401, 401, 401, 429, 429, 429]);
    expect(await failure(s.request(STATUS))).toEqual([429, 'rate_limited']);
    expect((await s.request(STATUS, { token: 'f'.repeat(48) })).status).toBe(429);
    expect((await s.request(STATUS, { token: guest })).status).toBe(200);
  });

  it('each have a rate and a number of open requests of their own', async () => {
    const env = { LORELOOM_GATEWAY_REQUESTS_PER_MINUTE: '3', LORELOOM_GATEWAY_OPEN_REQUESTS: '1' };
    const s = await gatewayStory({ env });
    const held = wire(s);
    held.head(CANCEL, { ...JSON_TYPE, 'content-length': 20, expect: '100-continue' });
    await expect.poll(held.status).toBe(100);
    expect((await (await s.request(STATUS)).json()).error.message).toContain('open at once');
    held.socket.end();
    await held.closed;
    expect((await s.request(STATUS)).status).toBe(200);
    const refused = await s.request(STATUS);
    expect(await failure(refused)).toEqual([429, 'rate_limited']);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(30);
    expect((await s.request(STATUS, { token: await s.tokenFor('read') })).status).toBe(200);
    expect((await s.request('/healthz')).status).toBe(200);
  });

  it('get a 503 while their database is down, and work again when it is back', async () => {
    const s = await gatewayStory();
    const token = await s.tokenFor('read');
    const broken = vi.spyOn(Database.prototype, 'invitations').mockRejectedValue(new Error('ECONNREFUSED'));
    const down = await s.request(STATUS, { token });
    broken.mockRestore();
    expect([down.status, down.headers.get('retry-after')]).toEqual([503, '5']);
    expect((await down.json()).error).toEqual({
      code: 'unavailable',
      message: expect.stringContaining('database is down'),
    });
    expect((await s.request(STATUS, { token })).status).toBe(200);
  });
});

describe('Host and Origin', () => {
  it("must be the server's own, or listed", async () => {
    const env = { LORELOOM_GATEWAY_HOSTS: 'Novel.example', LORELOOM_GATEWAY_ORIGINS: 'https://app.example/' };
    const s = await gatewayStory({ env });
    const cases = [
      [{ host: 'localhost:8080' }, 200],
      [{ host: '[::1]:80' }, 200],
      [{ host: 'novel.EXAMPLE.' }, 200],
      [{ host: 'novel.example', origin: 'https://novel.example' }, 200],
      [{ origin: s.base }, 200],
      [{ origin: 'https://app.example' }, 200],
      [{ host: 'rebound.example', origin: 'http://rebound.example' }, 403],
      [{ host: '127.0.0.1.rebound.example' }, 403],
      [{ host: 'rebound.example@localhost' }, 400],
      [{ origin: 'http://127.0.0.1:1' }, 403],
      [{ origin: 'http://app.example' }, 403],
      [{ origin: 'null' }, 403],
    ];
    for (const [headers, status] of cases)
      expect([headers, await statusOf(s, `GET ${STATUS}`, headers)]).toEqual([headers, status]);
    expect(await statusOf(s, 'GET /healthz', { host: 'rebound.example' })).toBe(403);

    const ask = (origin) =>
      s.request(STATUS, {
        method: 'OPTIONS',
        token: null,
        headers: { origin, 'access-control-request-method': 'GET' },
      });
    const answers = [await ask('https://app.example'), await ask('https://other.example')];
    expect(
      answers.map(({ status, headers }) => [status, headers.get('access-control-allow-origin')]),
    ).toEqual([
      [204, 'https://app.example'],
      [403, null],
    ]);
  });

  it('are listed by the doctor, who warns of a page that comes in the clear', async () => {
    const s = await gatewayStory({
      env: { LORELOOM_GATEWAY_ORIGINS: 'http://localhost:3000,http://app.example' },
    });
    const { items } = (await s.call('doctor')).sections.find(({ title }) => title === 'Gateway');
    expect(items.map(({ name, status }) => `${name} ${status}`)).toEqual([
      'limits ok',
      'http://localhost:3000 ok',
      'http://app.example note',
    ]);
  });

  it('follow the configuration file, and keep the last good one', async () => {
    const file = join(storyFolder({ 'config.yaml': '' }), 'config.yaml');
    const s = await gatewayStory({ env: { LORELOOM_CONFIG: file } });
    const status = () => statusOf(s, 'GET /healthz', { host: 'novel.example' });
    expect(await status()).toBe(403);
    writeFileSync(file, 'gateway:\n  hosts: [novel.example]\n');
    expect(await status()).toBe(200);
    writeFileSync(file, 'gateway:\n  hots: [novel.example]\n');
    expect([await status(), await status()]).toEqual([200, 200]);
    expect((await s.request('/mission')).status).toBe(200);
    expect(s.served.warnings).toEqual([expect.stringContaining('line 2')]);
  });
});

describe('bodies', () => {
  it('over the limit get 413 unread, or as soon as they pass it', async () => {
    const s = await gatewayStory({ env: { LORELOOM_GATEWAY_UPLOAD_MEGABYTES: '2' } });
    const clients = [
      [CANCEL, 1],
      [UPLOAD, 2],
    ].flatMap(([line, megabytes]) => {
      const [stated, asking, chunked] = [wire(s), wire(s), wire(s)];
      const over = megabytes * 2 ** 20 + 1;
      stated.head(line, { ...JSON_TYPE, 'content-length': over });
      asking.head(line, { ...JSON_TYPE, 'content-length': over, expect: '100-continue' });
      chunked.head(line, { ...JSON_TYPE, ...CHUNKED });
      chunked.chunk('x'.repeat(over));
      return [stated, asking, chunked];
    });
    for (const heard of await Promise.all(clients.map(({ closed }) => closed)))
      expect(heard).toMatch(/^HTTP\/1.1 413 [^]*"code":"too_large".*at most [12] MB/);
    const whole = { method: 'POST', headers: JSON_TYPE, body: 'x'.repeat(8_000_000) };
    expect(await failure(s.request('/v1/gateway/cancel', whole))).toEqual([413, 'too_large']);
    const atLimit = { ...whole, body: '{"conversation":"a"}'.padEnd(2 ** 20) };
    expect((await s.request('/v1/gateway/cancel', atLimit)).status).toBe(200);
  });

  it('that are not right get an error that says why', async () => {
    const s = await gatewayStory();
    const cases = [
      ['{"run":', JSON_TYPE, 400, 'Malformed JSON'],
      ['', JSON_TYPE, 400, 'Malformed JSON'],
      ['{}', JSON_TYPE, 400, 'Name a conversation or a run'],
      ['{"run":1}', JSON_TYPE, 400, 'run: '],
      ['{"run":"r","all":true}', JSON_TYPE, 400, '"all"'],
      [Buffer.from('{"run":"é"}', 'latin1'), JSON_TYPE, 400, 'UTF-8'],
      ['{}', { 'content-type': 'text/plain' }, 415, 'application/json'],
      ['{}', { ...JSON_TYPE, 'content-encoding': 'gzip' }, 415, 'Content-Encoding'],
    ];
    for (const [body, headers, status, words] of cases) {
      const response = await s.request('/v1/gateway/cancel', { method: 'POST', body, headers });
      expect([response.status, await response.json()]).toEqual([
        status,
        { error: { code: 'invalid', message: expect.stringContaining(words) } },
      ]);
    }
  });

  it('and headers that come too slowly are cut off, but an upload that keeps coming is not', async () => {
    const s = await gatewayStory({
      limits: { unauthenticatedMs: 500 },
      env: { LORELOOM_GATEWAY_STALL_SECONDS: '1' },
    });
    const [headers, body, stalled, stranger, invitation, steady] = Array.from({ length: 6 }, () => wire(s));
    headers.socket.write('GET /healthz HTTP/1.1\r\nx-slow: ');
    body.head(CANCEL, { ...JSON_TYPE, 'content-length': 1000 });
    stalled.head(UPLOAD, { 'content-length': 1000 });
    stranger.head('GET /healthz', { authorization: null, 'content-length': 1000 });
    const authorization = `Bearer ${Buffer.from(s.token).toString('base64url')}`;
    invitation.head('POST /invitations', { authorization, 'content-length': 1000 });
    steady.head(UPLOAD, CHUNKED);
    const slow = [headers, body, stalled, stranger, invitation];
    let chunks = 0;
    for (; slow.some(({ socket }) => !socket.destroyed); chunks++) {
      for (const { socket } of slow) socket.write('x');
      steady.chunk('Rain. '.repeat(200));
      await sleep(50);
    }
    steady.chunk('');
    await expect.poll(steady.heard).toContain(`"bytes":${chunks * 1200}`);
    expect([headers, body, stalled].map((client) => client.status())).toEqual([408, 408, 408]);
    expect(chunks).toBeLessThan(200);
  });
});

it('cuts off a client that stops reading, and keeps none of its requests', async () => {
  const env = { LORELOOM_GATEWAY_STALL_SECONDS: '0.8', LORELOOM_GATEWAY_OPEN_REQUESTS: '3' };
  const s = await gatewayStory({ env });
  const usage = { inputTokens: 0, outputTokens: 0, cost: 0 };
  const run = { id: 'r', session: 'c', agent: 'ask', status: 'done', suggestions: [], usage, started: 0 };
  // The first answer is larger than a socket's buffers, and two more wait behind it.
  vi.spyOn(s.story, 'call').mockResolvedValueOnce({ runs: [{ ...run, text: 'Rain. '.repeat(2_500_000) }] });
  const deaf = wire(s);
  deaf.socket.pause();
  for (let n = 0; n < 3; n++) deaf.head(`GET ${STATUS}`);
  const status = async () => (await s.request('/nowhere')).status;
  await expect.poll(status, { interval: 10 }).toBe(429);
  await expect.poll(status).toBe(404);
  const again = [wire(s), wire(s), wire(s)];
  for (const client of again) client.head(CANCEL, { 'content-length': 9, expect: '100-continue' });
  await expect.poll(() => again.map((client) => client.status())).toEqual([100, 100, 100]);
});

it("shows none of the server's paths", () => {
  const root = join(homedir(), 'My Books', 'novel');
  const cases = [
    [`Could not save ${join(root, 'research', 'a.pdf')}.`, `Could not save ${join('research', 'a.pdf')}.`],
    [`${root} is gone.`, 'the story folder is gone.'],
    [`open '${join(tmpdir(), 'loreloom-upload-x', 'a.pdf')}'`, "open 'a.pdf'"],
    ['/etc/loreloom/config.yaml, line 2', 'config.yaml, line 2'],
    ['C:\\Users\\ann\\config.yaml', 'config.yaml'],
    ['http://localhost:1/var/x and notes/tmp/a.md', 'http://localhost:1/var/x and notes/tmp/a.md'],
  ];
  expect(cases.map(([message]) => withoutPaths(message, root))).toEqual(cases.map(([, shown]) => shown));
});
