import { expect, it } from 'vitest';
import type { Step } from '../../src/agents/run';
import type { Mission } from '../../src/views/agent-messages';
import { browserSuite } from '../support/requirements';
import { ASKING, FAILED, mission, run, usage, useAgentPages } from './agent-examples';
import { inspect } from './panel-page';
import { THEMES } from './themes';

const SENT = {
  model: 'gpt-4o',
  messages: [
    {
      role: 'system',
      content: `You are a fiction editor. ${'Keep the writer’s voice. '.repeat(40)}The end.`,
    },
    { role: 'user', content: 'Give this scene more tension' },
  ],
};

const STEPS: Step[] = [
  { number: 1, model: 'openai:gpt-4o', started: 0, problem: 'OpenAI is limiting your requests.' },
  {
    number: 2,
    model: 'openai:gpt-4o',
    started: 0,
    sent: SENT,
    reply: { role: 'assistant', text: 'Done.', toolCalls: [{ id: 'a', name: 'outline', input: '{}' }] },
    usage: usage(),
  },
];

const RUNS = [
  run({ detail: 'Writing a suggestion' }),
  { ...ASKING, id: 'r2', session: 'c2', task: 'Draft the bell scene' },
  { ...FAILED, id: 'r3', usage: usage({ cost: 0, unpriced: true, estimated: true }) },
  run({ id: 'r4', status: 'done', suggestions: ['s2'] }),
];

browserSuite('Mission Control', () => {
  const open = useAgentPages<Mission>('mission', { width: 1050, height: 800 });

  it('shows totals and budgets, and marks what is estimated or has no price', async () => {
    const { page } = await open(mission(RUNS));
    expect(await page.locator('.figure').allInnerTexts()).toEqual([
      '2',
      '75%',
      '≈ 91,310 tokens',
      '≈ $1.25 + price unknown',
    ]);
    expect(await page.locator('[data-run="r3"] .run-usage').innerText()).toBe(
      '≈ 4,510 tokens · price unknown',
    );
    expect(await page.getByRole('table', { name: 'By model' }).getByRole('cell').allInnerTexts()).toEqual([
      '≈ $0.0136',
      'price unknown',
    ]);
    expect(await page.locator('.budget .notice').allInnerTexts()).toEqual(['80% used']);
  });

  it('steers one of twenty runs while they all change', async () => {
    const twenty = (tokens: number) =>
      Array.from({ length: 20 }, (_, n) => run({ id: `r${n}`, usage: usage({ outputTokens: tokens }) }));
    const { page, button, change, post, takeSent } = await open(mission(twenty(0)));
    const row = page.locator('[data-run="r7"]');
    await row.getByRole('button', { name: 'Redirect' }).click();
    for (const [tokens, letter] of [...'Slower'].entries()) {
      await change({ runs: twenty(tokens) });
      await page.keyboard.type(letter);
    }
    await page.keyboard.press('Enter');
    await post({ type: 'heard', box: 'r7', text: 'Slower' });
    expect(await page.getByRole('textbox').count()).toBe(0);
    await row.getByRole('button', { name: 'Pause' }).click();
    await button('Pause All').click();
    await change({ runs: [run({ status: 'paused' }), RUNS[1]] });
    await button('Resume All').click();
    await page.getByRole('textbox', { name: 'Your answer' }).fill('She guesses');
    await button('Send').click();
    expect(await takeSent()).toEqual([
      { type: 'say', box: 'r7', text: 'Slower', to: { as: 'redirect', run: 'r7' } },
      { type: 'control', run: 'r7', action: 'pause' },
      { type: 'pauseAll' },
      { type: 'resumeAll' },
      { type: 'say', box: 'r2', text: 'She guesses', to: { as: 'message', session: 'c2' } },
    ]);
  });

  it('shows what each step sent, in words and as JSON', async () => {
    const { page, button, change, takeSent } = await open(mission([run()]), { theme: 'light' });
    await button('What was sent (2 steps)').click();
    expect(await takeSent()).toEqual([{ type: 'inspect', run: 'r1' }]);
    await change({ inspected: { run: 'r1', steps: STEPS } });
    await page.getByText('Step 1').click();
    await page.getByText('This request has not left your computer.').waitFor();
    await page.getByText('Step 2').click();
    await button('Show all').click();
    expect(await page.locator('.stretch p').allInnerTexts()).toEqual([
      ...SENT.messages.map(({ content }) => content),
      'model: "gpt-4o"',
      'Done.\n\nUses outline: {}',
    ]);
    await page.getByText('The exact request, as JSON').click();
    expect(JSON.parse(await page.locator('pre').innerText())).toEqual(SENT);
    expect(await inspect(page, 'mission-steps')).toEqual({ faults: [], overflow: 0 });
  });

  it('lists workflow runs, and leads from a task to its step', async () => {
    const workflows = ['done', 'done', 'failed', 'done', 'waiting'].map((status, n) => ({
      ...{ id: `w${n}`, name: 'Revise Chapter', input: `Chapter ${n}`, status, started: 0 },
      ended: status === 'waiting' ? undefined : 1,
    }));
    const workflowSteps = { c1: { run: 'w4', node: 'editor', title: 'Revise Chapter › Editor' } };
    const { page, button, takeSent } = await open(mission([run(), RUNS[1]], { workflows, workflowSteps }));
    await button('Show earlier workflows (1)').waitFor();
    await page.getByRole('button', { name: /Chapter 4.*Waiting for you/ }).click();
    await button('Revise Chapter › Editor').click();
    expect(await takeSent()).toEqual([
      { type: 'showWorkflow', run: 'w4' },
      { type: 'showWorkflow', run: 'w4', node: 'editor' },
    ]);
    expect(await inspect(page, 'mission-workflows')).toEqual({ faults: [], overflow: 0 });
  });

  it('fits and passes axe in every theme, and when empty', async () => {
    const { page, show, setTheme } = await open(mission(RUNS));
    for (const [position, theme] of THEMES.entries()) {
      await setTheme(theme);
      await page.setViewportSize({ width: position < 2 ? 1050 : 400, height: 800 });
      expect(await inspect(page, `mission-${theme}`)).toEqual({ faults: [], overflow: 0 });
    }
    const nothing = usage({ inputTokens: 0, outputTokens: 0, cost: 0 });
    const totals = { done: 0, failed: 0, cancelled: 0, usage: nothing, byAgent: [], byModel: [] };
    await show(mission([], { totals, budgets: [] }));
    expect(await inspect(page, 'mission-empty')).toEqual({ faults: [], overflow: 0 });
  });
});
