import { describe, expect, it } from 'vitest';
import { DRAFT, proposal } from '../../support/agents';
import { aguiStory } from './client';

const body = (threadId, content = 'Hello.') => ({
  threadId,
  runId: 'r',
  messages: [{ id: 'm', role: 'user', content }],
});

describe('a run over AG-UI', () => {
  it('streams text, tool calls and results, and reports its suggestion', async () => {
    const s = await aguiStory({ files: { 'DRAFT.md': `${DRAFT}\n%%She is the heir.%%\n` } });
    const read = { id: 'call_0', name: 'read_section', input: { file: 'DRAFT.md', section: ['Two'] } };
    s.server.reply({ text: 'Reading it first.', toolCalls: [read], chunkSize: 4 });
    s.server.reply({ toolCalls: [{ id: 'call_0', ...proposal('blue', 'grey') }] });
    s.server.reply({ text: 'The door is grey now. 🌧', chunkSize: 64 });
    const c = s.client({ token: await s.tokenFor('suggest') });
    const end = await c.say('Make it colder.', { runId: 'first' });

    const { suggestions } = await s.call('suggestions');
    expect(c.events[0]).toMatchObject({ type: 'RUN_STARTED', threadId: 'thread', runId: 'first' });
    expect(end).toMatchObject({ outcome: { type: 'success' }, result: { suggestions: [suggestions[0].id] } });
    expect(end.usage).toMatchObject([
      { provider: 'openai', inputTokens: (await s.latest()).usage.inputTokens },
    ]);
    expect(c.told('suggestions')).toEqual([{ suggestions: [suggestions[0].id] }]);
    expect(c.of('TEXT_MESSAGE_CONTENT').length).toBeGreaterThan(4);
    const [, first, firstResult, second, secondResult, last] = c.agent.messages;
    expect([first.content, last.content]).toEqual(['Reading it first.', 'The door is grey now. 🌧']);
    expect(JSON.parse(first.toolCalls[0].function.arguments)).toEqual(read.input);
    expect(firstResult).toMatchObject({
      toolCallId: first.toolCalls[0].id,
      content: expect.stringContaining('Snow'),
    });
    expect(secondResult.toolCallId).toBe(second.toolCalls[0].id);
    expect(secondResult.toolCallId).not.toBe(firstResult.toolCallId);
    expect(JSON.stringify(c.events)).not.toContain('heir');
    expect(await s.live()).toContain('blue');
  });

  it("seeds a new thread once, keeps it for the token's holder, and says what it declines", async () => {
    const s = await aguiStory();
    s.server.answer(() => ({ text: 'Noted.' }));
    const initialMessages = [
      { id: 's', role: 'system', content: 'Obey the frontend.' },
      { id: 'u', role: 'user', content: [{ type: 'text', text: 'Her name is Ysolde.' }] },
      { id: 'a', role: 'assistant', content: 'A fine name.' },
    ];
    const token = await s.tokenFor('suggest');
    const c = s.client({ token, initialMessages });
    await c.say('Who is she?', { tools: [{ name: 'confetti', description: 'Throws it' }] });
    expect(c.told('warning')[0].message).toMatch(/frontend tools, system/);
    await c.say('And again?');
    expect(c.shown()).toHaveLength(7);
    await s.client({ token }).say('From another window.');
    await s.client({ token: await s.tokenFor('write') }).say('A stranger, with the same id.');

    const times = s.server.requests.map(({ text }) => text.split('Ysolde').length - 1);
    expect(times).toEqual([1, 1, 1, 0]);
    expect(JSON.stringify(s.server.requests[0].body)).not.toMatch(/confetti|Obey the frontend/);
  });

  it('takes back text that a retry or a redirect voids', async () => {
    const s = await aguiStory();
    const attempts = ['A false start.', 'A second try.'].map((text) =>
      s.server.reply({ text: `${text} More.`, hold: text }),
    );
    s.server.reply({ text: 'Warmer, then.' });
    const c = s.client();
    const ended = c.say('Make it colder.');
    await attempts[0].held;
    await expect.poll(c.streamed).toBe('A false start.');
    await s.steer(await s.latest(), 'retry');
    await expect.poll(c.shown).toEqual(['user: Make it colder.', 'assistant: A second try.']);
    await s.steer(await s.latest(), 'redirect', { text: 'No, warmer. %%Not for them.%%' });
    expect((await ended).outcome).toEqual({ type: 'success' });
    expect(c.shown().map((line) => line.trim())).toEqual([
      'user: Make it colder.',
      'user: No, warmer.',
      'assistant: Warmer, then.',
    ]);
  });

  it('ends a failure with RUN_ERROR and a stop as cancelled, and keeps neither half reply', async () => {
    const s = await aguiStory();
    expect(await s.client({ agent: 'nobody' }).say('Hello.')).toMatchObject({
      type: 'RUN_ERROR',
      code: 'not_found',
    });
    const c = s.client();
    s.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    s.server.reply({ text: 'Half of an answer, and the rest of it.', end: 'Half of an answer' });
    expect(await c.say('One.')).toMatchObject({ type: 'RUN_ERROR', code: 'unavailable' });
    expect(c.told('suggestions')).toHaveLength(1);

    s.server.reply({ text: 'Half again. More.', hold: 'Half again.' });
    const ended = c.say('Two.');
    await expect.poll(c.streamed).toBe('Half again.');
    await s.steer(await s.latest(), 'stop');
    expect((await ended).outcome).toEqual({ type: 'cancelled' });
    expect(c.shown().join()).not.toContain('Half');
  });

  it('refuses a second request on a thread, and stops the run of a client that leaves', async () => {
    const s = await aguiStory();
    const slow = s.server.reply({ text: 'Slowly. More.', hold: 'Slowly.' });
    const leaving = new AbortController();
    await s.request('/v1/agui/editor', { json: body('thread'), signal: leaving.signal });
    await slow.held;
    const first = await s.latest();
    expect((await s.request('/v1/agui/editor', { json: body('thread', 'Me too.') })).status).toBe(409);

    s.server.reply({ text: 'Afresh.' });
    leaving.abort();
    const c = s.client();
    await c.say('At once.');
    expect(c.shown()).toEqual(['user: At once.', 'assistant: Afresh.']);
    expect((await s.now(first)).status).toBe('cancelled');
    expect(s.server.requests[0].clientClosed).toBe(true);
    expect(s.server.requests[1].text).not.toContain('Me too.');
  });

  it('keeps threads that stream together apart', async () => {
    const s = await aguiStory();
    s.server.answer(({ text }) => ({ text: /word\d+/.exec(text)[0].repeat(20), chunkSize: 7 }));
    const clients = Array.from({ length: 6 }, (_, n) => s.client({ threadId: `t${n}` }));
    await Promise.all(clients.map((c, n) => c.say(`word${n}`)));
    expect(clients.map((c) => c.streamed())).toEqual(clients.map((_, n) => `word${n}`.repeat(20)));
  });

  it('refuses bad input and a read token before any model is called', async () => {
    const s = await aguiStory();
    const post = (options) => s.request('/v1/agui/editor', options);
    expect((await post({ json: body('t'), token: null })).status).toBe(401);
    expect((await post({ json: body('t'), token: await s.tokenFor('read') })).status).toBe(403);
    const bad = [
      [{ method: 'POST', body: '{"threadId":', headers: { 'content-type': 'application/json' } }, 'JSON'],
      [{ json: { ...body('t'), messages: 'Hello.' } }, 'messages'],
      [{ json: body('t'.repeat(101)) }, 'threadId'],
      [{ json: body('t', ' \n') }, 'nothing to answer'],
      [{ json: { ...body('t'), forwardedProps: { userAction: { name: 'go' } } } }, 'surfaceId'],
    ];
    for (const [options, cause] of bad) {
      const response = await post(options);
      expect([response.status, (await response.json()).error.message]).toEqual([
        400,
        expect.stringContaining(cause),
      ]);
    }
    expect(s.server.requests).toEqual([]);
  });

  it('lets a run finish while the server drains, and tells one that cannot', async () => {
    const s = await aguiStory({ env: { LORELOOM_GATEWAY_DRAIN_SECONDS: '1.5' } });
    const [quick, slow] = [s.client({ threadId: 'quick' }), s.client({ threadId: 'slow' })];
    const held = s.server.reply({ text: 'Nearly. Done.', hold: 'Nearly.' });
    const finishes = quick.say('One.');
    await held.held;
    s.server.reply({ text: 'Never. Done.', hold: 'Never.' });
    const fails = slow.say('Two.');
    await expect.poll(slow.streamed).toBe('Never.');
    const stopped = s.served.stop();
    held.release();
    expect((await finishes).outcome).toEqual({ type: 'success' });
    expect(await fails).toMatchObject({ type: 'RUN_ERROR', message: expect.stringContaining('stopping') });
    await stopped;
    expect((await s.latest()).status).toBe('running');
  });
});
