import { describe, expect, test, vi } from 'vitest';
import {
  ANTHROPIC,
  CHAT,
  COMPATIBLE,
  EVERY_PROTOCOL,
  GOOGLE,
  OLLAMA,
  RESPONSES,
  setUp,
} from './support/rounds';

const PROSE = 'The lantern guttered. “Stay,” said Elena, and 雨 fell on the harbour.';
const CUT_JSON = '{"query": "the lantern gutte';

describe.each(EVERY_PROTOCOL)('%s', (model) => {
  test('streams text, after showing what it sent', async () => {
    const { server, start } = await setUp();
    server.reply({ text: PROSE });
    const round = start(model);

    expect(await round.reply).toMatchObject({ message: { text: PROSE, toolCalls: [] }, finish: 'stop' });
    expect(round.streamed()).toBe(PROSE);
    expect(round.events('text').length).toBeGreaterThan(1);
    expect(round.progress[0]).toEqual({ type: 'sent', body: server.requests[0]?.body });
    expect(round.events('spent')).toEqual([]);
    expect(server.requests).toMatchObject([{ tools: ['search'], maxOutputTokens: 500, clientClosed: false }]);
    expect(server.requests[0]?.text).toContain('You edit fiction.');
  });

  test('returns tool calls in order, with distinct ids', async () => {
    const { server, start } = await setUp();
    const toolCalls = ['Mara', 'Elena'].map((query) => ({ id: 'same', name: 'search', input: { query } }));
    server.reply({ text: 'Looking.', toolCalls });
    const round = start(model);
    const { message, finish } = await round.reply;

    expect(finish).toBe('toolCalls');
    expect(message.toolCalls.map(({ input }) => input)).toEqual(['{"query":"Mara"}', '{"query":"Elena"}']);
    expect(new Set(message.toolCalls.map(({ id }) => id)).size).toBe(2);
    for (const { id, input } of message.toolCalls) {
      const deltas = round.events('toolInput').filter((event) => event.id === id);
      expect(deltas.map(({ delta }) => delta).join('')).toBe(input);
    }
  });

  test.each([
    ['length', CUT_JSON, 'length'],
    ['toolCalls', CUT_JSON, 'toolCalls'],
    ['stop', CUT_JSON, 'toolCalls'],
    ['toolCalls', '{"query": "Mara"}, "limit": 3}', 'toolCalls'],
    ['toolCalls', "{query: 'Mara',}", 'toolCalls'],
  ])('under the finish reason %s, leaves %s as written', async (finish, input, expected) => {
    const { server, start } = await setUp();
    server.reply({ toolCalls: [{ name: 'search', input }], finish, chunkSize: 1 });

    expect(await start(model).reply).toMatchObject({ finish: expected, message: { toolCalls: [{ input }] } });
  });

  test('tells a call without arguments from one that was cut before them', async () => {
    const { server, start } = await setUp();
    server.reply({ toolCalls: [{ name: 'outline', input: '' }] });
    server.reply({ toolCalls: [{ name: 'search', input: '' }], finish: 'length' });

    expect((await start(model).reply).message.toolCalls).toMatchObject([{ input: '{}' }]);
    expect((await start(model).reply).message.toolCalls).toMatchObject([{ input: '' }]);
  });

  test('keeps reasoning out of the text', async () => {
    const { server, start } = await setUp();
    server.reply({ reasoning: 'She should hesitate.', text: PROSE });
    const round = start(model);

    expect((await round.reply).message.text).toBe(PROSE);
    expect(round.streamed()).toBe(PROSE);
  });

  test('an abort closes the socket, reports what was spent and rejects with its reason', async () => {
    const { server, start } = await setUp({ LORELOOM_RETRIES: '3' });
    const { held } = server.reply({ text: PROSE, hold: 'guttered.' });
    const round = start(model);
    const request = await held;
    await expect.poll(() => round.streamed()).toBe('The lantern guttered.');
    const reason = { paused: true };
    round.controller.abort(reason);

    await expect(round.reply).rejects.toBe(reason);
    await request.closed;
    expect(server.requests).toMatchObject([{ clientClosed: true }]);
    expect(round.events('spent')).toMatchObject([{ usage: { outputTokens: 6, estimated: true } }]);
  });

  test('an abort before any answer closes the socket and spends nothing', async () => {
    const { server, start } = await setUp();
    server.answer(() => new Promise(() => undefined));
    const round = start(model);
    await expect.poll(() => server.requests.length).toBe(1);
    round.controller.abort('stop');

    await expect(round.reply).rejects.toBe('stop');
    await expect.poll(() => server.requests[0]?.clientClosed).toBe(true);
    expect(round.events('spent')).toEqual([]);
  });

  test('estimates usage that is not reported, and says so', async () => {
    const { server, start } = await setUp();
    server.reply({ text: 'x'.repeat(400), usage: false });
    const { usage } = await start(model).reply;

    expect(usage).toMatchObject({ outputTokens: 100, estimated: true });
    expect(usage.inputTokens).toBeGreaterThan(10);
  });

  test('writes nothing to the console', async () => {
    const spies = (['log', 'info', 'warn', 'error'] as const).map((level) => vi.spyOn(console, level));
    const { server, start } = await setUp();
    server.reply({ text: PROSE });
    await start(model, { maxOutputTokens: 1_000_000 }).reply;

    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
  });
});

test.each([
  [CHAT, (2000 * 2.5 + 8000 * 1.25 + 1000 * 10) / 1e6, false],
  [ANTHROPIC, (2000 * 3 + 8000 * 0.3 + 1000 * 15) / 1e6, false],
  [GOOGLE, (2000 * 0.3 + 8000 * 0.03 + 1000 * 2.5) / 1e6, false],
  ['openai:gpt-5.3-codex', (2000 * 1.75 + 8000 * 0.175 + 1000 * 14) / 1e6, false],
  [OLLAMA, 0, false],
  [COMPATIBLE, 0, true],
])('%s prices cached input at its discount and reasoning as output', async (model, cost, unpriced) => {
  const { server, start } = await setUp();
  const usage = { inputTokens: 10_000, cachedTokens: 8000, outputTokens: 1000, reasoningTokens: 900 };
  server.reply({ text: PROSE, usage });

  expect((await start(model).reply).usage).toEqual({
    inputTokens: 10_000,
    outputTokens: 1000,
    cost: expect.closeTo(cost, 9),
    estimated: false,
    unpriced,
  });
});

test('an interrupted Anthropic answer counts the input that was reported at its start', async () => {
  const { server, start } = await setUp();
  server.reply({ text: PROSE, end: true, usage: { inputTokens: 7777, outputTokens: 1 } });
  const round = start(ANTHROPIC);

  await expect(round.reply).rejects.toMatchObject({ kind: 'cut' });
  expect(round.events('spent')).toMatchObject([{ usage: { inputTokens: 7777, estimated: true } }]);
});

test('openai speaks Chat Completions to another address, and asks Responses to store nothing', async () => {
  const { server, start } = await setUp();
  server.answer(() => ({ text: 'Yes.' }));
  await start('openai:gpt-5').reply;
  await start(RESPONSES, { maxOutputTokens: 3 }).reply;

  expect(server.requests).toMatchObject([
    { path: '/v1/chat/completions' },
    { path: '/v1/responses', body: { store: false, max_output_tokens: 16, tools: [{ strict: false }] } },
  ]);
});

test('a held answer goes on when released', async () => {
  const { server, start } = await setUp();
  const scripted = server.reply({
    toolCalls: [{ name: 'search', input: { query: 'the lantern' } }],
    hold: 'the',
  });
  const round = start(CHAT);
  await expect.poll(() => round.streamed('toolInput')).toBe('{"query":"the');
  scripted.release();

  expect((await round.reply).message.toolCalls).toMatchObject([{ input: '{"query":"the lantern"}' }]);
});

test('Google gets a choice of shapes as anyOf', async () => {
  const { server, start } = await setUp();
  server.reply({ text: 'Yes.' });
  const shapes = [{ type: 'string' }, { type: 'number' }];
  const schema = { type: 'object', properties: { value: { oneOf: shapes } } };
  await start(GOOGLE, { tools: [{ name: 'set', description: 'Sets a field.', schema }] }).reply;

  expect(JSON.stringify(server.requests[0]?.body.tools)).toContain(
    JSON.stringify({ value: { anyOf: shapes } }),
  );
});
