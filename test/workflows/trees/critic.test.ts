import { describe, expect, it, test } from 'vitest';
import { proposal } from '../../support/agents';
import { statuses } from '../../support/workflows';
import { calls, HELD, scripted, step } from './support';

const CRITIC = 'The agent editor was asked:';
const edit = (word) => ({ toolCalls: [proposal('blue', word)] });
const verdict = (approve, reason = 'Fine.') => calls('give_verdict', { approve, reason });
const judged = (script) =>
  scripted([step('a', { agent: 'editor', critic: 'critic', horizon: 'One' })], script);

describe('a critic', () => {
  it('sends its reason back, and lets through only what it approves', async () => {
    const s = await judged({
      a: [calls('outline', {}), edit('puce'), edit('grey')],
      [CRITIC]: [calls('read_section', { file: 'DRAFT.md' }), verdict(false, 'Too lurid.'), verdict(true)],
    });
    const run = await s.work();
    expect(statuses(run)).toEqual({ a: 'done', 'a/critic': 'done', 'a/critic-2': 'done' });
    expect(s.sent('a').at(-1).toolResults[1]).toContain('Too lurid.');
    expect(JSON.stringify(await s.open())).not.toContain('puce');
    expect(run.suggestions).toHaveLength(1);
    expect(s.sent(CRITIC)[1].text).toMatch(/puce[^]*Rain fell/);
    expect(s.sent(CRITIC)[1].text).not.toContain('Snow');
    expect(await s.lines(run, 'critic')).toEqual([
      'Refused propose_edit: Too lurid.',
      'Approved propose_edit: Fine.',
    ]);
  });

  it('fails the step at its third refusal, or when it fails itself', async () => {
    const s = await judged({
      a: ['a', 'b', 'c', 'd'].map(edit),
      [CRITIC]: [verdict(false), verdict(false), verdict(false, 'Still no.'), { status: 500 }],
    });
    const run = await s.work();
    expect(run.detail).toMatch(/refused 3 times in a row.*Still no\./);
    expect((await s.tell(run, 'a', 'retry')).detail).toContain(
      'Its critic failed, so propose_edit was not done.',
    );
    expect(await s.open()).toEqual([]);
  });

  it('pauses with its agent, and can be skipped', async () => {
    const s = await judged({ a: [edit('grey')], [CRITIC]: [HELD, HELD] });
    const run = await s.begin();
    await expect.poll(() => s.sent(CRITIC)[0]?.isHeld).toBe(true);
    const agent = { id: (await s.look(run)).nodes.a.run };
    await s.steer(agent, 'pause');
    await s.reach(run, 'a/critic', 'paused');
    await s.steer(agent, 'resume');
    await expect.poll(() => s.sent(CRITIC)[1]?.isHeld).toBe(true);
    const after = await s.tell(run, 'a/critic', 'skip');
    expect(statuses(after)).toEqual({ a: 'done', 'a/critic': 'skipped' });
    expect(after.suggestions).toHaveLength(1);
  });
});

test('reflection holds each action back once, and the log has every call', async () => {
  const s = await scripted(
    [step('a', { agent: 'editor', reflect: true })],
    { a: [edit('puce'), edit('grey'), edit('red')] },
    { settings: { limits: { callsPerTool: 2 } } },
  );
  const run = await s.work();
  expect(
    s
      .sent('a')
      .at(-1)
      .toolResults.map((text) => text.slice(0, 12)),
  ).toEqual(['Not done yet', 'DRAFT.md: pr', 'Not done yet']);
  const held = 'model tool reflection result';
  expect(
    (await s.log(run))
      .filter(({ node }) => node === 'a')
      .map(({ event }) => event)
      .join(' '),
  ).toBe(`started ${held} model tool result ${held} model done`);
});

test('a long log keeps its start and its end, and counts what it dropped', async () => {
  const s = await scripted([{ id: 'ok', kind: 'approval' }]);
  const run = await s.work();
  const before = (await s.log(run)).length;
  const workflow = s.owned.parts.workflows.find(run.id);
  for (let number = 0; number < 10_600; number++) workflow.log({ event: 'tool', text: String(number) });
  const log = await s.log(run);
  expect(log).toHaveLength(before + 10_600 - 1000 + 1);
  expect([log[0].event, log.at(-1).text]).toEqual(['started', '10599']);
  expect(log[200]).toMatchObject({
    event: 'dropped',
    text: expect.stringMatching(/^1000 lines.*: 1000 tool\.$/),
  });
  expect(Number(log[201].text) - Number(log[199].text)).toBe(1001);
});
