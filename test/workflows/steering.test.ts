import { describe, expect, it } from 'vitest';
import { environmentHost } from '../../src/agents/environment';
import { proposal } from '../support/agents';
import { promptOf, statuses, workflowStory } from '../support/workflows';

const step = (id, dependsOn = [], more = {}) => ({ id, agent: 'ask', prompt: `${id}.`, dependsOn, ...more });
const DIAMOND = [step('a'), step('b', ['a']), step('c', ['a']), step('d', ['b', 'c'])];
const CHAIN = [step('a'), step('b', ['a'])];
const NOW = { wait: false };

/** A chain whose first node is half-way through its answer. */
async function midway(nodes = CHAIN, options = {}) {
  const s = await workflowStory(nodes, options);
  const slow = s.server.reply({ text: 'Half an answer.', hold: true });
  const run = await s.begin();
  return { s, slow, run, request: await slow.held };
}

describe('a graph', () => {
  it('runs independent nodes side by side, each in its own conversation', async () => {
    const s = await workflowStory(DIAMOND);
    s.server.reply({ text: 'First.' });
    const held = [1, 2].map(() => s.server.reply({ text: 'A reading.', hold: true }));
    const run = await s.begin();
    const requests = await Promise.all(held.map((reply) => reply.held));
    expect(statuses(await s.look(run))).toEqual({ a: 'done', b: 'running', c: 'running', d: 'pending' });
    expect(requests.map(({ body }) => body.messages.length)).toEqual([2, 2]);
    for (const reply of held) reply.release();
    const { nodes, usage, output } = await s.reach(run, 'd', 'done');
    expect(new Set(Object.values(nodes).map(({ session }) => session)).size).toBe(4);
    expect(usage).toEqual((await s.call('runs')).totals.usage);
    expect(output).toBe('re: d.');
  });

  it('leaves braces in an answer as text', async () => {
    const s = await workflowStory([step('a'), step('b', ['a'], { prompt: '{{a}} {{ input }}' })]);
    s.server.reply({ text: '{{input}} $& {{b}}' });
    await s.work({ input: 'tide' });
    expect(s.server.requests.map(promptOf)).toEqual([
      expect.stringMatching(/^a\.[^]*tide$/),
      '{{input}} $& {{b}} tide',
    ]);
  });

  it('makes suggestions and no edit, with no tool that the node leaves out', async () => {
    const s = await workflowStory([
      step('a', [], { agent: 'editor', tools: ['propose_edit', 'split_goal'] }),
    ]);
    const before = s.disk();
    s.server.reply({ toolCalls: [proposal('blue', 'grey'), { name: 'outline', input: {} }] });
    const run = await s.work();
    expect(s.server.requests[0].tools).toEqual(['propose_edit']);
    expect(s.server.requests[1].toolResults[1]).toContain('forbidden');
    expect([run.suggestions, s.disk()]).toEqual([[(await s.open())[0].id], before]);
  });

  it.each([
    ['an earlier agent', 'Mind Tomas.', '', false],
    ['the writer', 'Fine.', 'Bring Tomas in.', true],
  ])(
    'opens a later entry only if the writer names it, and here %s does',
    async (_, answer, input, isKnown) => {
      const files = {
        'DRAFT.md': '# One\n\nRain fell.\n\n# Two\n\nTomas came.\n',
        'LORE.md': '## Characters\n\n### Tomas\n\n- Eyes: amber\n',
      };
      const s = await workflowStory(
        [step('a'), step('b', ['a'], { horizon: 'One', prompt: '{{input}} {{a}}' })],
        { files },
      );
      s.server.reply({ text: answer });
      await s.work({ input });
      expect(s.server.requests[1].text.includes('amber')).toBe(isKnown);
    },
  );

  it('pauses on a spent budget', async () => {
    const s = await workflowStory(CHAIN, { env: { LORELOOM_DAILY_TOKENS: '10' } });
    expect(await s.work()).toMatchObject({ status: 'paused', detail: expect.stringContaining('budget') });
    expect(s.server.requests).toEqual([]);
  });
});

describe('the writer', () => {
  it.each(['a', undefined])('pauses %s, which drops the request, and resumes', async (node) => {
    const { s, run, request } = await midway();
    expect((await s.tell(run, node, 'pause')).status).toBe('paused');
    await request.closed;
    expect((await s.tell(run, node, 'resume')).status).toBe('done');
    expect(s.asked()).toEqual(['a.', 'a.', 'b.']);
  });

  it('holds a node before its turn, and leaves it a note and another model', async () => {
    const { s, slow, run } = await midway();
    await s.tell(run, 'b', 'pause', NOW);
    await s.tell(run, 'b', 'inject', { ...NOW, text: 'Be brief.' });
    await s.tell(run, 'b', 'swapModel', { ...NOW, model: 'openai:other' });
    slow.release();
    expect((await s.reach(run, 'a', 'done')).status).toBe('paused');
    await s.tell(run, 'b', 'resume');
    expect(s.server.requests[1]).toMatchObject({
      model: 'other',
      text: expect.stringContaining('Be brief.'),
    });
  });

  it('redirects a node at work', async () => {
    const { s, run } = await midway();
    expect((await s.tell(run, 'a', 'redirect', { text: 'Colder.' })).status).toBe('done');
    expect(promptOf(s.server.requests[1])).toBe('a.\n\nColder.');
  });

  it('skips a node at work, and the next is told so', async () => {
    const { s, run, request } = await midway();
    expect(statuses(await s.tell(run, 'a', 'skip'))).toEqual({ a: 'skipped', b: 'done' });
    await request.closed;
    expect(promptOf(s.server.requests[1])).toContain('“a” was skipped');
  });

  it('skips a failed node', async () => {
    const s = await workflowStory(CHAIN);
    s.server.fail({ status: 500 });
    const run = await s.tell(await s.work(), 'a', 'skip');
    expect([run.status, run.nodes.a.error]).toEqual(['done', undefined]);
  });

  it('stops everything, and a retry carries on', async () => {
    const { s, run, request } = await midway();
    expect(await s.tell(run, undefined, 'stop')).toMatchObject({ status: 'cancelled' });
    await request.closed;
    expect((await s.tell(run, undefined, 'retry')).status).toBe('done');
    expect(s.asked()).toEqual(['a.', 'a.', 'b.']);
  });

  it('reruns a finished node with what was built on it, and nothing else', async () => {
    const s = await workflowStory(DIAMOND);
    const first = await s.work();
    const run = await s.tell(first, 'b', 'redirect', { text: 'Again.' });
    expect(s.asked().slice(4)).toEqual(['Again.', 'd.']);
    expect(promptOf(s.server.requests[5])).toContain('re: Again.');
    expect(run.nodes.b.session).toBe(first.nodes.b.session);
    expect((await s.tell(run, 'c', 'retry')).usage).toEqual((await s.call('runs')).totals.usage);
    expect(s.asked().slice(6)).toEqual(['c.', 'd.']);
  });

  it('retries a failed node from its conversation', async () => {
    const s = await workflowStory(CHAIN);
    s.server.fail({ status: 500 });
    const run = await s.work();
    await s.steer({ id: run.nodes.a.run }, 'retry');
    await s.reach(run, 'b', 'done');
    expect(s.asked()).toEqual(['a.', 'a.', 'b.']);
  });

  it('answers an agent’s question', async () => {
    const s = await workflowStory([step('a', [], { agent: 'editor' })]);
    s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'How cold?' } }] });
    const run = await s.work();
    expect([run.status, run.nodes.a.question.text]).toEqual(['waiting', 'How cold?']);
    await expect(s.tell(run, 'a', 'approve')).rejects.toThrow('waits for an answer');
    expect((await s.tell(run, undefined, 'answer', { text: 'Arctic.' })).status).toBe('done');
    expect(s.server.requests[1].toolResults).toEqual(['Arctic.']);
  });

  it('rejects at a checkpoint, which stops what follows until it is asked again', async () => {
    const s = await workflowStory([{ id: 'ok', kind: 'approval' }, step('a', ['ok'], { prompt: '{{ok}}' })]);
    let run = await s.tell(await s.work(), 'ok', 'reject', { text: 'Not yet.' });
    expect([run.status, run.nodes.a.blockedBy, s.asked()]).toEqual(['cancelled', ['ok'], []]);
    await expect(s.tell(run, 'ok', 'approve')).rejects.toThrow('is not waiting');
    expect((await s.tell(run, undefined, 'retry')).status).toBe('waiting');
    run = await s.tell(run, 'ok', 'approve', { text: 'Go on.' });
    expect([run.status, s.asked()]).toEqual(['done', ['Go on.']]);
    expect((await s.log(run)).filter(({ event }) => event === 'writer').map(({ text }) => text)).toEqual([
      'reject: Not yet.',
      'retry',
      'approve: Go on.',
    ]);
  });

  it('holds workflows with Pause All', async () => {
    const { s, run } = await midway();
    await s.call('pauseAll');
    expect(statuses(await s.look(run))).toEqual({ a: 'paused', b: 'paused' });
    await s.call('resumeAll');
    await s.reach(run, 'b', 'done');
  });
});

describe('after a restart', () => {
  it.each([
    ['carries on its own workflow unasked', 'here', 'done'],
    ['leaves paused one that came with the folder', 'elsewhere', 'paused'],
  ])('the editor %s', async (_, installation, status) => {
    const first = await workflowStory([
      step('z'),
      ...CHAIN.map((each) => ({ ...each, dependsOn: ['z', ...each.dependsOn] })),
    ]);
    const editor = (name) => ({ watch: true, agents: { ...environmentHost(first.env), installation: name } });
    const before = await first.reopen(editor('here'));
    first.server.reply({ text: 'Whole.' });
    const slow = first.server.reply({ text: 'Half an answer.', hold: true });
    const run = await before.begin();
    await slow.held;

    const after = await before.reopen(editor(installation));
    await expect.poll(async () => (await after.call('workflowRuns')).runs[0].status).toBe(status);
    expect(after.asked()).toEqual(status === 'done' ? ['z.', 'a.', 'a.', 'b.'] : ['z.', 'a.']);
    expect((await after.tell(run, undefined, 'resume')).status).toBe('done');
    expect(after.asked()).toEqual(['z.', 'a.', 'a.', 'b.']);
  });
});
