import { describe, expect, it } from 'vitest';
import { DRAFT, proposal } from '../../support/agents';
import { statuses } from '../../support/workflows';
import { agentFile, calls, HELD, PLANNER, report, scripted, split, step, tree } from './support';

const PLAN = [step('plan', { agent: 'planner' })];
const planned = (script, { files = {}, ...options } = {}) =>
  scripted(PLAN, script, { files: { ...PLANNER, ...files }, ...options });
const results = (s, task) => s.sent(task).at(-1).toolResults;
const held = (s, task) => expect.poll(() => s.sent(task).at(-1)?.isHeld).toBe(true);

describe('split_goal in a workflow', () => {
  it('refuses wider tools, and gives another agent no tool, file or auto-apply that the splitter lacks', async () => {
    const lore = {
      edits: [{ op: 'appendToSection', file: 'LORE.md', section: [], markdown: 'x' }],
      reason: 'r',
    };
    const s = await planned(
      {
        plan: [
          split([{ task: 'a', tools: ['remember', 'search'] }]),
          split([
            { task: 'a', agent: 'bold' },
            { kind: 'fallback', steps: [{ task: 'b {{input}}', tools: ['outline'] }] },
          ]),
        ],
        a: [calls('propose_edit', lore), { toolCalls: [proposal('blue', 'grey')] }],
      },
      {
        files: {
          'agents/planner.md': agentFile(
            'tools: [outline, search, propose_edit, split_goal]\nfiles: [DRAFT.md]',
          ),
          'agents/bold.md': agentFile('mode: auto-apply\nfiles: [DRAFT.md, LORE.md]'),
          'TOOLS.json': '{"search": false}',
        },
      },
    );
    const run = await s.work({ input: 'secret' });
    expect(results(s, 'plan')[0]).toContain('A step cannot have remember and search');
    expect(results(s, 'plan')[1]).toContain('re: b { {input}}');
    expect(s.sent('a')[0].tools).toEqual(['outline', 'propose_edit', 'report_outcome', 'write_memory']);
    expect(s.sent('b { {input}}')[0].tools).toEqual(['outline', 'report_outcome', 'write_memory']);
    expect(results(s, 'a')[0]).toContain('You may not change LORE.md');
    expect(s.disk()).toBe(DRAFT);
    expect(run.suggestions).toHaveLength(1);
    expect(Object.keys(run.nodes)).toEqual([
      'plan',
      'plan/split',
      'plan/split/1',
      'plan/split/2',
      'plan/split/2/1',
    ]);
    expect(await s.lines(run, 'split')).toEqual(['A sequence of 3 steps, for: Do it']);
  });

  it('tells the splitter of a failure, and of the result once the writer has retried the step', async () => {
    const s = await planned({ plan: [split(['a'])], a: [{ status: 500 }] });
    const run = await s.work();
    expect(results(s, 'plan')[0]).toContain('The steps did not succeed.');
    expect(Object.values(statuses(await s.tell(run, 'plan/split/1', 'retry')))).toEqual([
      'done',
      'done',
      'done',
    ]);
    expect(s.sent('plan').at(-1).text).toContain('re: a');
  });

  it('joins the same subtree when the story was closed in the middle of it', async () => {
    const s = await planned({ plan: [split(['a', 'b'])], b: [HELD] });
    const run = await s.begin();
    await held(s, 'b');
    const again = await s.reopen();
    expect((await again.tell(run, undefined, 'resume')).status).toBe('done');
    expect(s.tasks()).toEqual(['plan', 'a', 'b', 'b', 'plan']);
  });

  it('stops the subtree when the splitter is redirected', async () => {
    const s = await planned({ plan: [split(['a'])], a: [HELD] });
    const run = await s.begin();
    await held(s, 'a');
    const after = await s.tell(run, 'plan', 'redirect', { text: 'Never mind.' });
    expect(statuses(after)).toEqual({ plan: 'done', 'plan/split': 'cancelled', 'plan/split/1': 'cancelled' });
  });
});

describe('split_goal in a chat', () => {
  const chat = { agent: 'planner', prompt: 'plan' };
  const runsOf = async (s) => (await s.call('workflowRuns')).runs;

  it('keeps the horizon and the filter, whatever the step’s agent or task', async () => {
    const read = calls('read_section', { file: 'DRAFT.md' });
    const s = await planned(
      {
        plan: [
          split([
            { task: 'Ilse', agent: 'ask' },
            { task: 'b', agent: 'editor' },
          ]),
        ],
        Ilse: [read, calls('read_section', { file: 'notes/n.md' }), calls('lookup_lore', { name: 'Ilse' })],
        b: [{ toolCalls: [proposal('blue', 'grey')] }],
      },
      {
        files: {
          'agents/planner.md': agentFile('tools: [read_section, lookup_lore, propose_edit, split_goal]'),
          'DRAFT.md': `${DRAFT}\nIlse came.\n`,
          'LORE.md': '# Lore\n\n## Characters\n\n### Ilse\n\nShe is the murderer.\n',
          'notes/n.md': 'The butler knows.\n',
        },
      },
    );
    const filter = { field: 'kind', op: 'ne', value: 'note' };
    const run = await s.run({ ...chat, selection: { file: 'DRAFT.md', line: 3 }, filter });
    expect(results(s, 'Ilse')[0]).toContain('Rain fell.');
    expect(s.server.requests.map(({ text }) => text).join()).not.toMatch(/Snow|butler|murderer/);
    expect(run).toMatchObject({ status: 'done', suggestions: [expect.any(String)] });
    expect(run.usage.inputTokens).toBe((await s.call('runs')).totals.usage.inputTokens);
  });

  it('pauses with the agent, joins the same subtree after a restart, and stops with the agent', async () => {
    const s = await planned({ plan: [split(['a', 'b', 'c'])], b: [HELD], c: [HELD] });
    const run = await s.start(chat);
    await held(s, 'b');
    await s.steer(run, 'pause');
    await s.sent('b')[0].closed;
    const [workflow] = await runsOf(s);
    await s.reach(workflow, 'split/2', 'paused');
    const again = await s.reopen();
    await again.steer(run, 'resume');
    await held(s, 'c');
    await again.steer(run, 'stop');
    await s.sent('c')[0].closed;
    await expect.poll(() => runsOf(again)).toMatchObject([{ id: workflow.id, status: 'cancelled' }]);
    expect(s.tasks()).toEqual(['plan', 'a', 'b', 'b', 'c']);
  });

  it('hands back when a step asks the writer, and goes on once they answer', async () => {
    const s = await planned({ plan: [split(['a'])], a: [calls('ask_writer', { question: 'Which?' })] });
    const run = await s.run(chat);
    const [workflow] = await runsOf(s);
    expect(run).toMatchObject({ status: 'paused', detail: expect.stringContaining(workflow.id) });
    await s.tell(workflow, undefined, 'answer', { text: 'The first.' });
    await s.until(run, 'done');
    expect(results(s, 'plan')[0]).toContain('re: a');
  });

  it('pauses when its steps are paused, and resumes them', async () => {
    const s = await planned({ plan: [split(['a'])], a: [HELD] });
    const run = await s.start(chat);
    await held(s, 'a');
    await s.tell((await runsOf(s))[0], undefined, 'pause');
    await s.until(run, 'paused');
    await s.steer(run, 'resume');
    await s.until(run, 'done');
    expect(s.tasks()).toEqual(['plan', 'a', 'a', 'plan']);
  });

  it('counts all its splits against one limit', async () => {
    const unneeded = (count) => split(Array(count).fill('a'), { kind: 'fallback' });
    const s = await planned({ plan: [unneeded(20), unneeded(5)] });
    await s.run(chat);
    expect(results(s, 'plan')[1]).toContain('The limit of 24 steps was reached. Split it into at most 4.');
  });
});

describe('limits', () => {
  const limited = (limits, nodes, script) =>
    scripted(nodes, script, { files: PLANNER, settings: { limits } });

  it('on depth and nodes refuse the split, also for agents side by side', async () => {
    const s = await limited(
      { depth: 1, nodes: 3 },
      [step('p', { agent: 'planner' }), step('q', { agent: 'planner' })],
      {
        p: [split(['a', 'b'])],
        q: [split(['a', 'b'])],
        a: [split(['c'])],
      },
    );
    expect((await s.lines(await s.work(), 'limit')).sort()).toEqual([
      expect.stringMatching(/1 level of splitting.*"depth".*workflows\/test\.json/),
      expect.stringMatching(/3 steps was reached\. Split it into at most 1\./),
    ]);
    expect([s.sent('b').length, s.sent('c').length]).toEqual([1, 0]);
  });

  it('on model calls hold side by side and over a restart, until the writer retries', async () => {
    const later = ['b', 'c', 'd'].map((id) => step(id, { dependsOn: ['ok'] }));
    const s = await limited({ modelCalls: 2 }, [
      step('a'),
      { id: 'ok', kind: 'approval', dependsOn: ['a'] },
      ...later,
    ]);
    let run = await s.work();
    const again = await s.reopen();
    run = await again.tell(run, 'ok', 'approve');
    expect(run.detail).toContain('The limit of 2 model calls was reached. Retry to allow as many again.');
    expect(s.server.requests).toHaveLength(2);
    expect((await again.tell(run, undefined, 'retry')).status).toBe('done');
  });

  it('on a tool refuse the call and let the agent finish', async () => {
    const look = {
      toolCalls: [
        { name: 'outline', input: {} },
        { name: 'outline', input: {} },
      ],
    };
    const s = await limited({ callsPerTool: { outline: 3 } }, [step('a'), step('b')], {
      a: [look],
      b: [look],
    });
    expect((await s.work()).status).toBe('done');
    const refused = [...results(s, 'a'), ...results(s, 'b')].filter((text) =>
      text.includes('3 calls of outline'),
    );
    expect(refused).toHaveLength(1);
  });

  it('on time leave out waiting, drop the request in flight, and allow a retry', async () => {
    const s = await limited(
      { seconds: 0.3 },
      [{ id: 'ok', kind: 'approval' }, step('a', { dependsOn: ['ok'] })],
      {
        a: [HELD, HELD],
      },
    );
    let run = await s.work();
    await new Promise((resolve) => setTimeout(resolve, 350));
    const approved = Date.now();
    run = await s.tell(run, 'ok', 'approve');
    expect(run.detail).toContain('The limit of 0.3 seconds was reached.');
    expect(run.nodes.ok.status).toBe('done');
    expect(run.ended - run.started).toBeGreaterThan(600);
    expect((await s.tell(run, undefined, 'retry')).ended - approved).toBeGreaterThan(450);
    await Promise.all(s.server.requests.map(({ closed }) => closed));
  });
});

it('a team’s coordinator can split its goal, and report for the team as a step', async () => {
  const room = {
    id: 'room',
    kind: 'team',
    agent: 'planner',
    prompt: 'plan',
    members: ['ask'],
    history: 'shared',
  };
  const script = { plan: [split(['a']), report('failed', 'No luck.')] };
  const s = await scripted([tree('fallback', [room, step('b')])], script, { files: PLANNER });
  expect(statuses(await s.work())).toMatchObject({
    't/room': 'failed',
    't/room/split/1': 'done',
    't/b': 'done',
  });
});
