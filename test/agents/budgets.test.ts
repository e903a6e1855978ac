import { afterEach, describe, expect, it, vi } from 'vitest';
import { agentStory, withAgents } from '../support/agents';

const spend = (inputTokens, more = {}) => ({
  text: 'Done.',
  usage: { inputTokens: inputTokens - 1, outputTokens: 1 },
  ...more,
});
const OUTLINE = { text: '', toolCalls: [{ name: 'outline', input: {} }] };
const budgeted = (budget) => ({ 'agents/editor.md': `---\nbudget: ${budget}\n---\n` });

afterEach(() => void vi.useRealTimers());

describe('a budget', () => {
  it('warns once at 80%, caps the output by what remains, pauses at 100% and resumes when raised', async () => {
    const s = await agentStory({ files: budgeted('{ tokens: 50000 }') });
    for (const tokens of [39_000, 3000, 9000]) s.server.reply(spend(tokens, OUTLINE));
    const run = await s.run();
    expect(run).toMatchObject({
      status: 'paused',
      detail: expect.stringMatching(/50,000 tokens for editor is used up/),
    });
    expect(run.warnings).toEqual([expect.stringMatching(/^84% /)]);
    const caps = s.server.requests.map(({ maxOutputTokens }) => maxOutputTokens);
    expect(caps).toHaveLength(3);
    expect([caps[0], caps[2] < 8000, caps[2] > 2000]).toEqual([8192, true, true]);
    expect((await s.call('runs')).budgets).toEqual([
      { agent: 'editor', unit: 'tokens', used: 51_000, limit: 50_000 },
    ]);

    s.server.answer(() => spend(10));
    expect(await s.run({ agent: 'ask' })).toMatchObject({ status: 'done' });
    s.write(budgeted('{ tokens: 500000 }')['agents/editor.md'], 'agents/editor.md');
    await s.steer(run, 'resume');
    await s.until(run, 'done');
  });

  it('in dollars holds for all agents together, through a restart, until the next day', async () => {
    const first = await agentStory({ env: { LORELOOM_DAILY_DOLLARS: '1' } });
    first.server.answer(() => spend(400_000));
    expect((await first.run()).usage.cost).toBeCloseTo(1);
    const s = withAgents(await first.reopen());
    expect(await s.run({ agent: 'ask' })).toMatchObject({
      status: 'paused',
      detail: expect.stringContaining('$1 for all agents'),
    });
    expect(first.server.requests).toHaveLength(1);

    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 25 * 3600_000, shouldAdvanceTime: true });
    expect(await s.run({ agent: 'ask' })).toMatchObject({ status: 'done' });
    const { totals } = await s.call('runs');
    expect(totals.byAgent.map(({ name, usage }) => [name, usage.inputTokens + usage.outputTokens])).toEqual([
      ['editor', 400_000],
      ['ask', 400_000],
    ]);
  });

  it('is not overshot by retries of an answer that keeps breaking off', async () => {
    const s = await agentStory({ env: { LORELOOM_DAILY_TOKENS: '5000', LORELOOM_RETRIES: '3' } });
    s.server.answer(({ maxOutputTokens }) => ({
      text: 'word'.repeat(maxOutputTokens),
      chunkSize: 500,
      end: maxOutputTokens * 4,
    }));
    expect(await s.run()).toMatchObject({ status: 'paused' });
    expect(s.server.requests).toHaveLength(1);
  });

  it('is not overshot by runs that start together', async () => {
    const s = await agentStory({ env: { LORELOOM_DAILY_TOKENS: '25000' } });
    s.server.answer(({ maxOutputTokens }) => ({
      text: 'Long.',
      usage: { inputTokens: 500, outputTokens: maxOutputTokens },
    }));
    const runs = await Promise.all(Array.from({ length: 8 }, () => s.run()));
    expect(new Set(runs.map(({ status }) => status))).toEqual(new Set(['done', 'paused']));
    expect((await s.call('runs')).budgets[0].used).toBeLessThanOrEqual(25_000);
  });

  it('says that it cannot hold a model whose price is unknown, and marks an estimate', async () => {
    const s = await agentStory({ env: { LORELOOM_DAILY_DOLLARS: '1' } });
    s.server.reply({ text: 'Done.', usage: false });
    const { usage, warnings } = await s.run({ model: 'openai-compatible:home-made' });
    expect([usage, warnings]).toMatchObject([
      { estimated: true, unpriced: true },
      [expect.stringContaining('unknown')],
    ]);
  });

  it('that is not a number is an error, not no limit', async () => {
    const s = await agentStory({ env: { LORELOOM_DAILY_DOLLARS: '1,50' } });
    expect((await s.run()).error.message).toContain('LORELOOM_DAILY_DOLLARS');
    expect(s.server.requests).toEqual([]);
  });
});
