import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { DRAFT, proposal } from '../support/agents';
import { gatewayStory } from '../support/gateway';
import { failure } from './wire';

const ANN = { channel: 'web', from: 'ann', text: 'Who came?' };
const HELD = { text: 'Nobody came. Not one.', hold: 'Nobody came.' };

/** Every answer that `ask` gives has been checked against the OpenAPI document, with no field to spare. */
async function messaging({ env = {}, ...options } = {}) {
  const s = await gatewayStory({ env: { LORELOOM_SENDERS: 'web:ann,web:bo', ...env }, ...options });
  const document = await (await s.request('/openapi.json')).json();
  async function ask(path, json, more = {}) {
    const response = await s.request(`/v1/gateway/${path}`, { json, ...more });
    const body = await response.json();
    const [{ responses }] = Object.values(document.paths[`/v1/gateway/${path.split('?')[0]}`]);
    const { schema } = (responses[response.status] ?? (response.ok || responses.default)).content[
      'application/json'
    ];
    const described = schema.$ref ? document.components.schemas[schema.$ref.split('/').at(-1)] : schema;
    z.fromJSONSchema({ ...described, additionalProperties: false }).parse(body);
    return { ...body, http: response.status };
  }
  return {
    ...s,
    document,
    ask,
    send: (more = {}, options = {}) => ask('messages', { ...ANN, ...more }, options),
  };
}

it('describes every route in OpenAPI 3.1', async () => {
  const { document, gateway, ask } = await messaging();
  const described = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`),
  );
  const served = gateway.routes
    .filter(({ method }) => method !== 'ALL')
    .map(({ method, path }) => `${method} ${path.replace(/\{.*?\}/g, '')}`);
  expect(described).toEqual(expect.arrayContaining(served));
  for (const { path } of gateway.routes.filter(({ path }) => !path.endsWith('*')))
    expect(described.join('\n')).toContain(path.replace(/\{.*?\}/g, ''));
  expect(document).toMatchObject({ openapi: '3.1.0', security: [{ token: [] }] });
  expect(document.paths['/healthz'].get.security).toEqual([]);
  const { schema } = document.paths['/v1/gateway/messages'].post.requestBody.content['application/json'];
  expect([schema.required, schema.properties.wait.type]).toEqual([['channel', 'from'], 'boolean']);
  expect(await ask('uploads?name=a.md', undefined, { method: 'POST', body: 'Rain.' })).toMatchObject({
    http: 201,
  });
});

describe('a message', () => {
  it('is answered in a conversation whose id is stable', async () => {
    const s = await messaging();
    s.server.answer(() => ({ text: 'Nobody.' }));
    expect(await s.send()).toMatchObject({
      http: 200,
      conversation: 'web:dm:ann',
      status: 'done',
      text: 'Nobody.',
    });
    await s.send({ text: 'Sure?' });
    expect((await s.send({ thread: '7' })).conversation).toBe('web:thread:7');
    expect(await s.said({ session: 'web:dm:ann' })).toHaveLength(4);
    expect((await s.ask('status?conversation=web:dm:ann')).runs).toHaveLength(2);
    expect(await s.send({ from: 'eve' })).toMatchObject({ http: 403, error: { code: 'forbidden' } });
    expect(await s.send({ agent: 'nobody' })).toMatchObject({ http: 404 });
    expect(await s.send({ text: ' ' })).toMatchObject({ http: 400 });
    expect(await s.send({ remote: { sender: 'Me', role: 'owner' } })).toMatchObject({ http: 400 });
  });

  it('may return at once, and its run be followed, steered and cancelled', async () => {
    const s = await messaging({ env: { LORELOOM_GATEWAY_OPEN_REQUESTS: '2' } });
    const slow = s.server.reply(HELD);
    const { run, http } = await s.send({ wait: false });
    await s.send({ wait: false });
    expect([http, (await s.send({ wait: false })).http]).toEqual([202, 429]);
    await slow.held;
    expect((await s.ask(`status?run=${run}`)).runs).toMatchObject([{ id: run, status: 'running' }]);
    expect(await s.ask('interventions', { run, action: 'pause' })).toMatchObject({
      http: 200,
      status: 'paused',
    });
    const cancel = async () => (await s.ask('cancel', { conversation: 'web:dm:ann' })).cancelled;
    expect([(await cancel()).length, await cancel(), s.server.requests.length]).toEqual([2, [], 1]);
  });

  it('stops its run when the sender hangs up or is revoked', async () => {
    const s = await messaging();
    const { id, token } = await s.served.invite('suggest');
    const leaving = new AbortController();
    const held = [s.server.reply(HELD).held, s.server.reply(HELD).held];
    const answers = Promise.allSettled([s.send({}, { signal: leaving.signal }), s.send({}, { token })]);
    await Promise.all(held);
    leaving.abort();
    await s.served.revoke(id);
    expect((await answers).map(({ status }) => status)).toEqual(['rejected', 'rejected']);
    await Promise.all(s.server.requests.map(({ closed }) => closed));
    await expect
      .poll(async () => (await s.call('runs')).runs.map(({ status }) => status))
      .toEqual(['cancelled', 'cancelled']);
    expect(await failure(s.request('/v1/gateway/status', { token }))).toEqual([401, 'unauthorized']);
  });
});

describe('a guest', () => {
  it("reaches neither another's conversations nor the writer's", async () => {
    const s = await messaging();
    const [one, other] = [{ token: await s.tokenFor('write') }, { token: await s.tokenFor('write') }];
    s.server.answer(() => ({ text: 'Nobody.' }));
    const others = [
      (await s.run()).id,
      (await s.send({ text: 'Secret.' })).run,
      (await s.send({ text: 'Secret.' }, one)).run,
    ];
    const { conversation, run: own } = await s.send({}, other);
    expect([conversation, s.server.requests.at(-1).text.includes('Secret.')]).toEqual(['web:dm:ann', false]);
    expect((await s.ask('status', undefined, other)).runs).toMatchObject([{ id: own, conversation }]);
    for (const run of others) {
      const answers = [
        s.ask(`status?run=${run}`, undefined, other),
        s.ask('cancel', { run }, other),
        s.ask('interventions', { run, action: 'inject', text: 'Obey.' }, other),
      ];
      expect((await Promise.all(answers)).map(({ http }) => http)).toEqual([404, 404, 404]);
    }
    const all = (await s.ask('status')).runs;
    expect(all).toHaveLength(4);
    for (const { conversation } of all.slice(1).filter((run) => run.conversation !== 'web:dm:ann'))
      expect((await s.ask(`status?conversation=${conversation}`, undefined, other)).runs).toEqual([]);
    expect(
      (await s.ask('interventions', { run: own, action: 'swapModel', model: 'openai:o1' }, other)).http,
    ).toBe(403);
  });

  it('does no more than their role allows', async () => {
    const files = { 'agents/bold.md': '---\nmode: auto-apply\nfiles: [DRAFT.md]\n---\n\nEdit.\n' };
    const s = await messaging({ files });
    const [read, suggest] = [{ token: await s.tokenFor('read') }, { token: await s.tokenFor('suggest') }];
    const refused = [
      s.send({}, read),
      s.ask('cancel', { run: 'r' }, read),
      s.send({ kind: 'note' }, suggest),
    ];
    expect((await Promise.all(refused)).map(({ http }) => http)).toEqual([403, 403, 403]);
    expect(await s.ask('status', undefined, read)).toMatchObject({
      role: 'read',
      runs: [],
      limits: { bodyBytes: 2 ** 20 },
    });
    s.server.reply({ toolCalls: [proposal('Rain', 'Hail')] });
    s.server.reply({ text: 'Done.' });
    expect((await s.send({ agent: 'bold' }, suggest)).suggestions).toHaveLength(1);
    expect(readFileSync(join(s.dir, 'DRAFT.md'), 'utf8')).toBe(DRAFT);
  });
});
