import { expect, test } from 'vitest';
import { listModels, testConnection } from '../../src/models/discovery';
import { TEST_KEY } from '../support/model-server';
import { CHAT, EVERY_PROTOCOL, failureOf, plainServer, setUp } from './support/rounds';

const { signal } = new AbortController();

test.each([
  ['openai', ['gpt-4o', 'o3']],
  ['openai-compatible', ['gpt-4o', 'o3', 'qwen3-32b-instruct']],
  ['anthropic', ['claude-sonnet-4-5', 'claude-haiku-4-5']],
  ['google', ['gemini-2.5-flash']],
  ['ollama', ['llama3.2:latest']],
] as const)('%s lists its chat models', async (provider, names) => {
  const { server, host } = await setUp();
  server.requiredKey = TEST_KEY;
  server.models.openai = [
    'gpt-4o',
    'o3',
    'qwen3-32b-instruct',
    'gpt-image-1',
    'gpt-4o-mini-tts',
    'whisper-1',
    'text-embedding-3-small',
  ];

  expect(await listModels(provider, await host.credentials(provider), signal)).toEqual(names);
});

test.each(['openai', 'anthropic', 'google'] as const)('%s says when the key is wrong', async (provider) => {
  const { server, host } = await setUp();
  server.requiredKey = 'another key';

  expect(await failureOf(listModels(provider, await host.credentials(provider), signal))).toMatchObject({
    kind: 'auth',
  });
});

test.each([
  ['anthropic', 'after_id=a', { data: [{ id: 'a' }], has_more: true, last_id: 'a' }, { data: [{ id: 'b' }] }],
  [
    'google',
    'pageToken=t',
    { models: [{ name: 'models/a' }], nextPageToken: 't' },
    { models: [{ name: 'models/b' }] },
  ],
] as const)('%s is read to its last page', async (provider, cursor, first, second) => {
  const baseUrl = await plainServer((request, response) =>
    response.end(JSON.stringify(request.url?.includes(cursor) ? second : first)),
  );

  expect(await listModels(provider, { apiKey: TEST_KEY, baseUrl }, signal)).toEqual(['a', 'b']);
});

test('an Ollama without models lists none', async () => {
  const baseUrl = await plainServer((_request, response) => response.end('{"object":"list","data":null}'));

  expect(await listModels('ollama', { baseUrl }, signal)).toEqual([]);
});

test('a server that is no model service is reported', async () => {
  const baseUrl = await plainServer((_request, response) => response.end('Hello.'));

  expect(await failureOf(listModels('openai-compatible', { baseUrl }, signal))).toMatchObject({
    kind: 'connection',
  });
});

test('listing can be cancelled', async () => {
  const controller = new AbortController();
  const baseUrl = await plainServer(() => controller.abort('stop'));

  await expect(listModels('ollama', { baseUrl }, controller.signal)).rejects.toBe('stop');
});

test.each(EVERY_PROTOCOL)(
  '%s is tested with one tiny request, which may run out of tokens',
  async (model) => {
    const { server, host } = await setUp();
    server.reply({ finish: 'length' });
    await testConnection(model, host, signal);

    expect(server.requests).toMatchObject([{ tools: [], maxOutputTokens: 16 }]);
  },
);

test('a failed test is not retried', async () => {
  const { server, host } = await setUp({ LORELOOM_RETRIES: '5' });
  server.fail({ status: 503, times: Infinity });

  expect(await failureOf(testConnection(CHAT, host, signal))).toMatchObject({ kind: 'server' });
  expect(server.requests).toHaveLength(1);
});
