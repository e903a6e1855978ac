import { inspect } from 'node:util';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { listModels } from '../../src/models/discovery';
import { parseModel } from '../../src/models/model-name';
import { TEST_KEY } from '../support/model-server';
import { OPENAI_ERRORS } from './support/provider-errors';
import {
  ANTHROPIC,
  CHAT,
  COMPATIBLE,
  failureOf,
  GOOGLE,
  OLLAMA,
  plainServer,
  pointedAt,
  RESPONSES,
  setUp,
} from './support/rounds';

const NO_KEYS = { OPENAI_API_KEY: '', ANTHROPIC_API_KEY: '', GOOGLE_GENERATIVE_AI_API_KEY: '' };
const everythingIn = (value: unknown) =>
  inspect(value, { depth: null, showHidden: true, maxStringLength: null });

afterEach(() => vi.unstubAllEnvs());

describe.each([CHAT, RESPONSES, ANTHROPIC, GOOGLE])('%s', (model) => {
  test('a key in the process environment is not used', async () => {
    for (const variable of Object.keys(NO_KEYS)) vi.stubEnv(variable, 'sk-from-the-process');
    const { server, start } = await setUp(NO_KEYS);

    expect(await failureOf(start(model).reply)).toMatchObject({
      kind: 'auth',
      message: expect.stringContaining('No API key is set'),
    });
    expect(server.requests).toEqual([]);
  });

  test('the key travels in a header, and is hidden where the writer pasted it', async () => {
    const { server, start } = await setUp();
    server.requiredKey = TEST_KEY;
    server.reply({ text: 'Noted.' });
    const round = start(model, { messages: [{ role: 'user', text: `My key is ${TEST_KEY}.` }] });
    await round.reply;

    expect(server.requests[0]?.path).not.toContain(TEST_KEY);
    expect(everythingIn(round.progress)).toContain('My key is [key].');
    expect(everythingIn(round.progress)).not.toContain(TEST_KEY);
  });

  test.each([
    { status: 401, body: { error: { message: `Bad key ${TEST_KEY}` } } },
    {
      status: 500,
      headers: { 'retry-after': '0', 'x-echo': TEST_KEY },
      body: `${'x'.repeat(390)}${TEST_KEY}`,
    },
    {
      error: {
        type: 'error',
        error: { type: 'invalid_request_error', code: 400, message: `Bad key ${TEST_KEY}` },
      },
    },
    { error: { type: 'message_start', choices: TEST_KEY, candidates: TEST_KEY } },
  ])('a key echoed in answer %# reaches no error or progress', async (answer) => {
    const { server, start } = await setUp({ LORELOOM_RETRIES: '1' });
    server.answer(() => answer);
    const round = start(model);

    expect(everythingIn([await failureOf(round.reply), round.progress])).not.toContain(TEST_KEY.slice(0, 9));
  });

  test.each([302, 307])('a %i redirect is not followed', async (status) => {
    let visits = 0;
    const elsewhere = await plainServer((_request, response) => response.end(String(++visits)));
    const url = await plainServer((_request, response) => {
      response.writeHead(status, { location: `${elsewhere}/v1?key=${TEST_KEY}` }).end();
    });
    const { start, host } = await setUp(pointedAt(url));
    const { provider } = parseModel(model);
    const errors = [
      await failureOf(start(model).reply),
      await failureOf(listModels(provider, await host.credentials(provider), new AbortController().signal)),
    ];

    const refusal = { kind: 'connection', message: expect.stringContaining(elsewhere) };
    expect(errors).toMatchObject([refusal, refusal]);
    expect(everythingIn(errors)).not.toContain(TEST_KEY);
    expect(visits).toBe(0);
  });
});

test.each([COMPATIBLE, OLLAMA])('%s needs no key, and borrows none', async (model) => {
  vi.stubEnv('OPENAI_API_KEY', 'sk-from-the-process');
  const { server, start } = await setUp(NO_KEYS);
  server.reply({ text: 'Yes.' });
  await start(model).reply;

  expect(server.requests[0]?.headers).not.toHaveProperty('authorization');
});

test('the partly starred key that OpenAI quotes is hidden too', async () => {
  const { server, start } = await setUp();
  server.fail(OPENAI_ERRORS.wrongKey);

  expect((await failureOf(start(CHAT).reply)).message).toMatch(/Incorrect API key provided: \[key\]\.$/);
});

test('a key that cannot be a header is refused without being quoted', async () => {
  const { server, start } = await setUp({ OPENAI_API_KEY: 'sk-first-half\nsecond-half' });
  const error = await failureOf(start(CHAT).reply);

  expect(error.kind).toBe('auth');
  expect(everythingIn(error)).not.toContain('half');
  expect(server.requests).toEqual([]);
});
