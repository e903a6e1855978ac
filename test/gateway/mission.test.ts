import { expect, it, onTestFinished, vi } from 'vitest';
import { gatewayStory } from '../support/gateway';

async function signIn(s, token = s.token, headers = {}) {
  const answer = await s.request('/mission/session', { method: 'POST', token, headers });
  const given = answer.headers.get('set-cookie') ?? '';
  const request = (path, { headers = {}, ...more } = {}) =>
    s.request(path, { token: null, headers: { cookie: given.split(';')[0], ...headers }, ...more });
  const status = async (path, more?) => (await request(path, more)).status;
  return { answer, given, request, status };
}

/** A page's stream, as the text that has come so far. */
async function listen(browser) {
  const reader = (await browser.request('/mission/events')).body.getReader();
  const stream = { text: '', page: '', ended: undefined };
  stream.ended = (async () => {
    for (let read = await reader.read(); !read.done; read = await reader.read())
      stream.text += Buffer.from(read.value).toString();
  })();
  await expect.poll(() => stream.text).toContain('"to":"mission"');
  stream.page = /"page":"([^"]+)"/.exec(stream.text)[1];
  return stream;
}

it('gives a cookie that opens only the page, from its own origin, until it ends', async () => {
  const s = await gatewayStory();
  const own = { origin: s.base };
  const form = await s.request('/mission', { token: null });
  expect([form.status, await form.text()]).toEqual([401, expect.stringContaining('Sign In')]);
  expect(form.headers.get('content-security-policy')).toMatch(/^default-src 'none';(?!.*unsafe)/);
  for (const path of ['/mission/events', '/mission/assets/browser.js'])
    expect((await s.request(path, { token: null })).status).toBe(401);

  const browser = await signIn(s);
  expect(browser.given).toMatch(
    /^loreloom-\d+=[\w-]{43}; Max-Age=43200; Path=\/; HttpOnly; SameSite=Strict$/,
  );
  expect(await browser.status('/mission')).toBe(200);
  expect(await browser.status('/mission/assets/cli.js')).toBe(404);
  expect(await browser.status('/mcp', { json: {}, headers: own })).toBe(401);
  expect(await browser.status('/mission/session', { method: 'POST', headers: own })).toBe(403);
  for (const headers of [{ 'sec-fetch-site': 'same-site' }, { referer: 'http://127.0.0.1:1/' }])
    expect(await browser.status('/mission/events', { headers })).toBe(401);
  expect(await browser.status('/mission/session', { method: 'DELETE' })).toBe(401);

  const stream = await listen(browser);
  expect(await browser.status('/mission/session', { method: 'DELETE', headers: own })).toBe(204);
  await stream.ended;
  expect(await browser.status('/mission')).toBe(401);

  const many = [];
  for (let count = 0; count < 11; count++) many.push(await signIn(s));
  expect([await many[0].status('/mission'), await many[1].status('/mission')]).toEqual([401, 200]);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 12 * 3600_000);
  onTestFinished(() => clock.mockRestore());
  expect(await many[1].status('/mission')).toBe(401);
});

it('keeps runs for the owner, and takes only the requests on its list', async () => {
  const s = await gatewayStory();
  const headers = { origin: s.base };
  for (const role of ['read', 'suggest'])
    expect((await signIn(s, await s.tokenFor(role))).answer.status).toBe(403);

  const owner = await signIn(s);
  const stream = await listen(owner);
  const ask = (browser, request, page = stream.page) =>
    browser.status('/mission/requests', { json: { page, request }, headers });
  const invitation = await s.served.invite('write');
  const guest = await signIn(s, invitation.token);
  expect([await guest.status('/mission'), await guest.status('/mission/events')]).toEqual([200, 403]);
  expect(await ask(guest, { type: 'pauseAll' })).toBe(403);
  await s.served.revoke(invitation.id);
  expect(await guest.status('/mission')).toBe(401);

  for (const request of [
    { type: 'revertRun', run: 'a' },
    { type: 'accept', all: true },
    { type: 'say', text: 'Go', to: { as: 'request', agent: 'editor', withSelection: false } },
    { type: 'steer', run: 'a', steering: { action: 'retry', wait: true } },
    null,
  ])
    expect(await ask(owner, request)).toBe(400);
  expect(await ask(owner, { type: 'pauseAll' }, 'a page that has closed')).toBe(404);

  const look = (file) => ask(owner, { type: 'look', sight: { kind: 'passage', file, line: 3 } });
  await look('DRAFT.md');
  await expect.poll(() => stream.text).toContain('"cited":"Rain fell. The door was blue. Nobody came."');
  await look('../DRAFT.md');
  await expect.poll(() => stream.text).toContain('"phase":"failed"');
  await s.served.stop();
  await stream.ended;
});
