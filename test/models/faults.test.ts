import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { describe, expect, test } from 'vitest';
import type { Failure } from '../support/model-server';
import {
  anthropic,
  ANTHROPIC_ERRORS,
  google,
  GOOGLE_ERRORS,
  openai,
  OPENAI_ERRORS,
  RESPONSES_ERRORS,
} from './support/provider-errors';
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

const PROSE = 'The lantern guttered, and Mara said nothing at all.';
const RETRYING = { LORELOOM_RETRIES: '2' };

async function closedPort(): Promise<string> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return `http://127.0.0.1:${port}`;
}

describe.each([
  [CHAT, OPENAI_ERRORS],
  [RESPONSES, RESPONSES_ERRORS],
  [ANTHROPIC, ANTHROPIC_ERRORS],
  [GOOGLE, GOOGLE_ERRORS],
  [COMPATIBLE, OPENAI_ERRORS],
])('%s', (model, errors) => {
  test.each([
    ['wrongKey', 'auth', /did not accept the API key.*ANTHROPIC_API_KEY/],
    ['overflow', 'contextOverflow', /too long for this model\. Select a shorter passage/],
    ['quota', 'quota', /credit or quota is used up\. Check the plan and billing/],
    ['unknownModel', 'unknownModel', /has no such model for you\. Check its spelling/],
  ] as const)('%s names the cause and the next step, and is not retried', async (fault, kind, words) => {
    const { server, start } = await setUp(RETRYING);
    server.fail(errors[fault]);
    const round = start(model);
    const error = await failureOf(round.reply);

    expect(error).toMatchObject({ kind, message: expect.stringMatching(words) });
    expect(error.message).toContain(model);
    expect(server.requests).toHaveLength(1);
    expect(round.events('spent')).toEqual([]);
  });

  test('a refused connection names the address', async () => {
    const url = await closedPort();
    const { start } = await setUp({ ...RETRYING, ...pointedAt(url) });
    const round = start(model);

    expect(await failureOf(round.reply)).toMatchObject({
      kind: 'connection',
      message: expect.stringContaining(`could not be reached at ${url}`),
    });
    expect(round.events('sent')).toHaveLength(1);
  });

  test.each([0, true] as const)('a stream that stalls at %s fails and is closed', async (stall) => {
    const { server, start } = await setUp({ ...RETRYING, LORELOOM_STALL_SECONDS: '0.5' });
    server.reply({ text: PROSE, stall });

    expect(await failureOf(start(model).reply)).toMatchObject({ kind: 'stalled' });
    await expect.poll(() => server.requests).toMatchObject([{ clientClosed: true }]);
  });

  test.each([{ cut: true }, { cut: 0 }, { end: true }, { end: 0 }, { end: PROSE }] as const)(
    'a stream that stops with %o is never a reply',
    async (stop) => {
      const { server, start } = await setUp();
      server.reply({ text: PROSE, ...stop });

      expect(await failureOf(start(model).reply)).toMatchObject({
        kind: 'cut',
        message: expect.stringContaining('cut off'),
      });
    },
  );

  test('a whole tool call without the finish marker is never a reply', async () => {
    const { server, start } = await setUp();
    server.reply({ toolCalls: [{ name: 'search', input: { query: 'Mara' } }], end: '"Mara"}' });

    expect(await failureOf(start(model).reply)).toMatchObject({ kind: 'cut' });
  });

  test('a cut stream is retried from the start, and its tokens are counted', async () => {
    const { server, start } = await setUp(RETRYING);
    server.reply({ text: 'A false start that breaks off.', cut: true, chunkMs: 20 });
    server.reply({ text: PROSE });
    const round = start(model);

    expect((await round.reply).message.text).toBe(PROSE);
    const steps = round.progress.map(({ type }) => type).filter((type) => type !== 'text');
    expect(steps).toEqual(['sent', 'spent', 'waiting', 'sent']);
  });

  test.each(['', PROSE])('an error event in a stream of "%s" is a server failure', async (text) => {
    const { server, start } = await setUp();
    server.reply({ text, error: errors.event });

    expect(await failureOf(start(model).reply)).toMatchObject({
      kind: 'server',
      message: expect.stringMatching(/Details: .*(overloaded|had an error)/i),
    });
  });

  test('a rate limit is waited out', async () => {
    const { server, start } = await setUp(RETRYING);
    server.fail({ ...errors.rateLimit, times: 2 });
    server.reply({ text: PROSE });
    const round = start(model);

    expect((await round.reply).message.text).toBe(PROSE);
    expect(round.events('waiting').map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/rate limit.*1 of 2/),
      expect.stringMatching(/rate limit.*2 of 2/),
    ]);
  });

  test.each([
    ['rateLimit', 'rateLimit'],
    ['overloaded', 'server'],
  ] as const)('%s fails when retries run out', async (fault, kind) => {
    const { server, start } = await setUp(RETRYING);
    server.fail({ headers: { 'retry-after-ms': '1' }, ...errors[fault], times: Infinity });

    expect(await failureOf(start(model).reply)).toMatchObject({
      kind,
      message: expect.stringMatching(/tried 3 times.*switch to another model/),
    });
    expect(server.requests).toHaveLength(3);
  });

  test('a safety stop is no reply, but is paid for', async () => {
    const { server, start } = await setUp(RETRYING);
    server.reply({ text: PROSE, finish: 'filtered', usage: { inputTokens: 90, outputTokens: 12 } });
    const round = start(model);

    expect(await failureOf(round.reply)).toMatchObject({
      kind: 'filtered',
      message: expect.stringContaining('Reword'),
    });
    expect(round.events('spent')).toMatchObject([
      { usage: { inputTokens: 90, outputTokens: 12, estimated: false } },
    ]);
  });
});

const INVALID = 'invalid_request_error';

test.each<[string, string, Failure]>([
  [CHAT, 'quota', openai(429, 'billing', 'credit_balance_exhausted', 'You have no credits remaining.')],
  [CHAT, 'quota', openai(429, 'billing', 'project_spend_limit_exceeded', 'Limit reached.')],
  [
    CHAT,
    'contextOverflow',
    openai(
      429,
      'tokens',
      'rate_limit_exceeded',
      'Request too large for gpt-4o on tokens per min (TPM): Limit 30000, Requested 41000.',
    ),
  ],
  [
    CHAT,
    'auth',
    openai(
      403,
      'request_forbidden',
      'unsupported_country_region_territory',
      'Country, region, or territory not supported',
    ),
  ],
  [CHAT, 'filtered', openai(400, INVALID, 'invalid_prompt', 'Invalid prompt: your prompt was flagged.')],
  [CHAT, 'request', openai(400, INVALID, 'invalid_value', 'max_tokens is too large: 90000.')],
  [CHAT, 'server', { status: 502, body: '<html><h1>502 Bad Gateway</h1></html>' }],
  [CHAT, 'connection', { status: 404, body: '404 page not found' }],
  [
    CHAT,
    'connection',
    { status: 200, headers: { 'content-type': 'text/html' }, body: '<p>Log in to the Wi-Fi' },
  ],
  [CHAT, 'connection', { status: 200, body: { choices: [{ message: { content: 'Not streamed.' } }] } }],
  [ANTHROPIC, 'quota', anthropic(402, 'billing_error', 'There is an issue with your payment.')],
  [
    ANTHROPIC,
    'quota',
    anthropic(400, INVALID, 'You have reached your specified workspace API usage limits.'),
  ],
  [
    ANTHROPIC,
    'quota',
    anthropic(429, 'rate_limit_error', 'Limit reached.', { error_code: 'enforced_spend_limit_reached' }),
  ],
  [
    ANTHROPIC,
    'contextOverflow',
    anthropic(413, 'request_too_large', 'Request exceeds the maximum allowed number of bytes.'),
  ],
  [GOOGLE, 'rateLimit', google(429, 'RESOURCE_EXHAUSTED', 'Resource has been exhausted (e.g. check quota).')],
  [
    GOOGLE,
    'quota',
    google(
      400,
      'FAILED_PRECONDITION',
      'Gemini API free tier is not available in your country. Please enable billing on your project.',
    ),
  ],
  [GOOGLE, 'auth', google(403, 'PERMISSION_DENIED', 'Your API key was reported as leaked.')],
  [
    OLLAMA,
    'unknownModel',
    openai(404, 'api_error', null, 'model "llama3.2:3b" not found, try pulling it first'),
  ],
  [
    OLLAMA,
    'request',
    openai(400, 'api_error', null, 'registry.ollama.ai/library/gemma2:2b does not support tools'),
  ],
  [
    COMPATIBLE,
    'contextOverflow',
    openai(400, 'exceed_context_size_error', null, 'the request exceeds the available context size'),
  ],
  [
    COMPATIBLE,
    'rateLimit',
    openai(
      429,
      'tokens',
      'rate_limit_exceeded',
      'Rate limit reached. Need more tokens? Upgrade at /settings/billing',
    ),
  ],
  [COMPATIBLE, 'quota', { status: 200, body: { error: { code: 402, message: 'Insufficient credits' } } }],
  [
    COMPATIBLE,
    'request',
    { status: 422, body: { detail: [{ input: 'She flagged down a cab. Her credit balance was nil.' }] } },
  ],
])('%s fails as %s on %j', async (model, kind, failure) => {
  const { server, start } = await setUp();
  server.fail(failure);
  const error = await failureOf(start(model).reply);

  expect(error.kind).toBe(kind);
  expect(error.message).not.toMatch(/<html|undefined|\[object/);
});

test.each([
  [ANTHROPIC, 'model_context_window_exceeded', 'contextOverflow'],
  [GOOGLE, 'RECITATION', 'filtered'],
  [GOOGLE, 'PROHIBITED_CONTENT', 'filtered'],
  [GOOGLE, 'MALFORMED_FUNCTION_CALL', 'server'],
  [GOOGLE, 'OTHER', 'cut'],
  [COMPATIBLE, 'insufficient_system_resource', 'server'],
])('%s with the finish reason %s fails as %s', async (model, finish, kind) => {
  const { server, start } = await setUp();
  server.reply({ text: PROSE, finish });

  expect(await failureOf(start(model).reply)).toMatchObject({
    kind,
    message: expect.stringContaining(finish),
  });
});

test.each([
  [GOOGLE, 'filtered', { promptFeedback: { blockReason: 'PROHIBITED_CONTENT' } }],
  [CHAT, 'filtered', { choices: [{ index: 0, delta: { refusal: 'I cannot.' }, finish_reason: 'stop' }] }],
  [
    RESPONSES,
    'contextOverflow',
    {
      type: 'error',
      sequence_number: 2,
      error: {
        type: INVALID,
        code: 'context_length_exceeded',
        message: 'Your input exceeds the context window of this model.',
      },
    },
  ],
  [ANTHROPIC, 'rateLimit', { type: 'error', error: { type: 'rate_limit_error', message: 'Rate limited' } }],
  [OLLAMA, 'server', { error: 'llama runner process has terminated' }],
])('%s fails as %s on the lone event %j', async (model, kind, event) => {
  const { server, start } = await setUp();
  server.reply({ error: event });

  expect(await failureOf(start(model).reply)).toMatchObject({ kind });
});

test('a server that never answers has stalled', async () => {
  const { server, start } = await setUp({ LORELOOM_STALL_SECONDS: '0.2' });
  server.answer(() => new Promise(() => undefined));

  expect(await failureOf(start(CHAT).reply)).toMatchObject({ kind: 'stalled' });
});

test('a connection dropped before any answer is retried', async () => {
  let attempts = 0;
  const url = await plainServer((request) => {
    attempts++;
    request.resume().on('end', () => request.socket.destroy());
  });
  const { start } = await setUp({ LORELOOM_RETRIES: '1', ...pointedAt(url) });

  expect(await failureOf(start(CHAT).reply)).toMatchObject({ kind: 'connection' });
  expect(attempts).toBe(2);
});

test('a stream labelled as JSON is still read', async () => {
  const { server, start } = await setUp();
  const event = { choices: [{ index: 0, delta: { content: 'Ja, “så”.' }, finish_reason: 'eos' }] };
  server.fail({ status: 200, body: `data: ${JSON.stringify(event)}\n\n` });

  expect(await start(COMPATIBLE).reply).toMatchObject({ message: { text: 'Ja, “så”.' }, finish: 'stop' });
});
