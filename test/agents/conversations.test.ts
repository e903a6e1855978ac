import { afterEach, describe, expect, it, vi } from 'vitest';
import { agentStory, withAgents } from '../support/agents';

const later = (ms) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });
const isSummary = ({ tools }) => tools.length === 0;

afterEach(() => void vi.useRealTimers());

async function chatting(options) {
  const s = await agentStory(options);
  s.server.answer((request) => ({
    text: isSummary(request) ? `Minutes ${s.server.requests.filter(isSummary).length}.` : 'Yes.',
  }));
  return { ...s, say: (prompt, session = 'talk') => s.run({ agent: 'ask', prompt, session }) };
}

describe('a conversation', () => {
  it('is listed and resumed after a restart, deleted and restored', async () => {
    const first = await chatting();
    await first.say('Who is Mara?');
    await first.call('setState', { session: 'talk', scope: 'user', values: { pen: 'name' } });
    const s = withAgents(await first.reopen());
    await s.until(await s.call('message', { session: 'talk', text: 'And Oren?' }), 'done');
    expect(first.server.requests[1].text).toMatch(/Who is Mara\?.*Yes\..*And Oren\?/s);

    await s.call('deleteConversation', { session: 'talk' });
    const listed = async () => (await s.call('conversations')).conversations;
    expect(await listed()).toMatchObject([
      { session: 'talk', title: 'Who is Mara?', agent: 'ask', deleted: true },
    ]);
    await expect(s.run({ session: 'talk' })).rejects.toThrow('Restore it');
    await s.call('restoreConversation', { session: 'talk' });
    expect(await s.call('conversation', { session: 'talk' })).toMatchObject({
      turns: { length: 4 },
      state: { user: { pen: 'name' } },
    });
  });

  it('drops its oldest exchanges past the event limit, never half of one', async () => {
    const s = await chatting({ env: { LORELOOM_MAX_EVENTS: '5' } });
    s.server.reply({ toolCalls: [{ name: 'outline', input: {} }] });
    await s.say('One.');
    expect(await s.said(await s.say('Two.'))).toEqual(['user: Two.', 'assistant: Yes.']);
  });

  it('expires, with the runs that quote it', async () => {
    const s = await chatting({ env: { LORELOOM_EXPIRE_DAYS: '2' } });
    await s.say('Old.', 'old');
    later(3 * 24 * 3600_000);
    await s.say('New.', 'new');
    expect((await s.call('conversations')).conversations).toMatchObject([{ session: 'new' }]);
    expect((await s.call('runs')).runs).toMatchObject([{ session: 'new' }]);
  });

  it('passes through hooks on append, which change the store, and on read, which do not', async () => {
    let isHiding = true;
    const hooks = {
      onAppend: (message) =>
        message.role === 'user'
          ? { ...message, text: message.text.replace('555-0100', '[phone]') }
          : undefined,
      onRead: (turns) => (isHiding ? turns.slice(-1) : turns),
    };
    const s = await chatting({ plugins: [hooks] });
    await s.say('Forgettable.');
    await s.say('Ring 555-0100.');
    expect(s.server.requests[1].text).toContain('Ring [phone].');
    expect(s.server.requests[1].text).not.toMatch(/Forgettable|555/);
    isHiding = false;
    expect((await s.call('conversation', { session: 'talk' })).turns).toHaveLength(4);
  });
});

describe('a summary', () => {
  const summaryOf = (s) => async () => (await s.call('conversation', { session: 'talk' })).summary;

  it.each([
    ['events', { LORELOOM_SUMMARY_EVENTS: '4' }],
    ['tokens', { LORELOOM_SUMMARY_TOKENS: '10' }],
    ['time', { LORELOOM_SUMMARY_MINUTES: '30' }],
  ])('comes by %s, builds on the last one, and keeps the events', async (_, env) => {
    const s = await chatting({ env });
    for (const [round, prompt] of ['Alpha.', 'Beta.', 'Gamma.'].entries()) {
      await s.say(prompt);
      if (round > 0) await expect.poll(summaryOf(s)).toBe(`Minutes ${round}.`);
      later(3600_000);
    }
    const [, second] = s.server.requests.filter(isSummary);
    const gamma = s.server.requests.findLast((request) => !isSummary(request));
    for (const { text } of [second, gamma])
      expect([/Minutes 1\..*Beta\./s.test(text), text.includes('Alpha.')]).toEqual([true, false]);
    expect((await s.call('conversation', { session: 'talk' })).turns).toHaveLength(6);
  });

  it('is not made below every threshold', async () => {
    const s = await chatting();
    for (const prompt of ['Alpha.', 'Beta.', 'Gamma.']) await s.say(prompt);
    await s.story.close();
    expect(s.server.requests.filter(isSummary)).toEqual([]);
  });

  it('holds no run up, and is dropped if it was cut short', async () => {
    const s = await chatting({ env: { LORELOOM_SUMMARY_EVENTS: '4' } });
    s.server.answer((request) =>
      isSummary(request) ? { text: 'Half of it', finish: 'length', hold: true } : { text: 'Yes.' },
    );
    for (const prompt of ['Alpha.', 'Beta.']) await s.say(prompt);
    await expect.poll(() => s.server.requests.some(({ isHeld }) => isHeld)).toBe(true);
    expect(await s.say('Gamma.')).toMatchObject({ status: 'done' });
    s.server.release();
    expect(await summaryOf(await s.reopen())()).toBeUndefined();
  });
});
