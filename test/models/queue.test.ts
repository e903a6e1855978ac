import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { RequestQueue } from '../../src/models/queue';
import { retryAfterMs } from '../../src/models/retry-after';
import { ANTHROPIC, CHAT, failureOf, setUp } from './support/rounds';

describe('the queue', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  function queueOf(count: number, limits: { concurrency?: number; requestsPerMinute?: number }, holdMs = 0) {
    const queue = new RequestQueue('OpenAI');
    queue.hold(holdMs);
    const started: number[] = [];
    const all = { concurrency: 99, requestsPerMinute: Infinity, ...limits };
    for (let index = 0; index < count; index++) {
      void queue.enter(all, new AbortController().signal, () => undefined).then(() => started.push(index));
    }
    const after = async (ms: number) => {
      await vi.advanceTimersByTimeAsync(ms);
      return started;
    };
    return { queue, after, limits: all };
  }

  test('starts requests in order as others leave', async () => {
    const { queue, after } = queueOf(4, { concurrency: 2 });
    expect(await after(0)).toEqual([0, 1]);
    queue.leave();
    expect(await after(0)).toEqual([0, 1, 2]);
  });

  test('starts only so many in any minute', async () => {
    const { after } = queueOf(5, { requestsPerMinute: 2 });
    expect(await after(59_999)).toEqual([0, 1]);
    expect(await after(1)).toEqual([0, 1, 2, 3]);
    expect(await after(60_000)).toEqual([0, 1, 2, 3, 4]);
  });

  test('keeps to the longest hold', async () => {
    const { queue, after } = queueOf(2, {}, 5000);
    queue.hold(1000);
    expect(await after(4999)).toEqual([]);
    expect(await after(1)).toEqual([0, 1]);
  });

  test('leaves no timer behind a request that gave up', async () => {
    const { queue, limits } = queueOf(0, {}, 5000);
    const controller = new AbortController();
    const turn = queue.enter(limits, controller.signal, () => undefined);
    controller.abort('stop');

    await expect(turn).rejects.toBe('stop');
    expect(vi.getTimerCount()).toBe(0);
  });

  test('fails only the request whose listener throws', async () => {
    const { queue, after, limits } = queueOf(2, { concurrency: 1 });
    const turn = queue.enter(limits, new AbortController().signal, () => {
      throw new Error('No view.');
    });

    await expect(turn).rejects.toThrow('No view.');
    queue.leave();
    expect(await after(0)).toEqual([0, 1]);
  });
});

test.each([
  [{ 'retry-after': '7' }, undefined, 7000],
  [{ 'retry-after': '7', 'retry-after-ms': '6500.5' }, undefined, 6501],
  [
    { 'retry-after': 'Wed, 21 Oct 2015 07:28:30 GMT', date: 'Wed, 21 Oct 2015 07:28:00 GMT' },
    undefined,
    30_000,
  ],
  [{ 'retry-after': 'Wed, 21 Oct 2015 07:28:30 GMT' }, undefined, 0],
  [{}, { details: [{ links: [] }, { retryDelay: '37.5s' }] }, 37_500],
  [{ 'retry-after': 'soon' }, undefined, undefined],
  [{ 'retry-after': '-5' }, undefined, undefined],
])('reads the wait in %j and %j', (headers, error, ms) => {
  expect(retryAfterMs(new Headers(headers as Record<string, string>), error)).toBe(ms);
});

test('20 agents stream at once by default', async () => {
  const { server, start } = await setUp();
  server.answer(() => ({ text: 'Half, then the rest.', hold: true }));
  const rounds = Array.from({ length: 20 }, () => start(CHAT));
  await expect.poll(() => server.requests.filter(({ isHeld }) => isHeld).length).toBe(20);
  server.release();

  expect(await Promise.all(rounds.map(({ reply }) => reply))).toHaveLength(20);
  expect(rounds.flatMap((round) => round.events('waiting'))).toEqual([]);
});

test('a request aborted in the queue is never sent, and an aborted stream frees its turn', async () => {
  const { server, start } = await setUp({ LORELOOM_CONCURRENCY: '1' });
  const { held } = server.reply({ text: 'The first.', hold: true });
  server.reply({ text: 'The third.' });
  const first = start(CHAT);
  await held;
  const [second, third] = [start(CHAT), start(CHAT)];
  await expect.poll(() => second.progress).toMatchObject([{ type: 'waiting' }]);

  second.controller.abort('stop');
  await expect(second.reply).rejects.toBe('stop');
  first.controller.abort('stop');
  await expect(first.reply).rejects.toBe('stop');
  expect((await third.reply).message.text).toBe('The third.');
  expect(server.requests).toHaveLength(2);
});

test('a Retry-After holds every request to that provider and no other, until each is aborted', async () => {
  const { server, start } = await setUp({ LORELOOM_RETRIES: '3' });
  server.fail({ status: 429, headers: { 'retry-after': '110' } });
  server.reply({ text: 'From elsewhere.' });
  const limited = start(CHAT);
  await expect.poll(() => limited.events('waiting')[0]?.reason).toContain('Trying again in 110 seconds');
  const next = start('openai:gpt-4o-mini');
  await expect.poll(() => next.events('waiting')[0]?.reason).toContain('OpenAI asked for a pause');

  expect((await start(ANTHROPIC).reply).message.text).toBe('From elsewhere.');
  for (const round of [limited, next]) {
    round.controller.abort('stop');
    await expect(round.reply).rejects.toBe('stop');
  }
  expect(server.requests.map(({ provider }) => provider)).toEqual(['openai', 'anthropic']);
});

test('a very long Retry-After fails at once, says when to come back, and holds nothing', async () => {
  const { server, start } = await setUp({ LORELOOM_RETRIES: '3' });
  server.fail({ status: 429, headers: { 'retry-after': '10800' } });
  server.reply({ text: 'Another model is free.' });

  expect(await failureOf(start(CHAT).reply)).toMatchObject({
    kind: 'rateLimit',
    message: expect.stringContaining('Try again in 3 hours'),
  });
  expect((await start('openai:gpt-4o-mini').reply).finish).toBe('stop');
});

test('an aborted signal sends nothing', async () => {
  const { server, start } = await setUp();
  const round = start(CHAT);
  round.controller.abort('stop');

  await expect(round.reply).rejects.toBe('stop');
  expect([round.progress, server.requests]).toEqual([[], []]);
});
