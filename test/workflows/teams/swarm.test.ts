import { describe, expect, it, vi } from 'vitest';
import { MODELS } from '../../support/agents';
import { promptOf, statuses, workflowStory } from '../../support/workflows';
import { call, calls, handOff, member, roomStory, slow, swarm } from './room';

const NAMES = { a: 'ann', b: 'bob', c: 'cat' };
const PAIR = { members: [member('ann'), member('bob')] };

/** Ann begins, the work is handed to each initial in turn, and the last of them ends it. */
async function relay(route, more = {}, message = (at) => `Step ${at}.`) {
  const s = await roomStory(swarm(more));
  for (const name of Object.values(NAMES)) {
    s.server.answer(name, () => {
      const at = s.server.requests.length - 1;
      return at < route.length ? handOff(NAMES[route[at]], message(at)) : { text: 'Finished.' };
    });
  }
  const run = await s.work();
  return { s, run, handoffs: Object.keys(run.nodes).length - 2 };
}

describe('a swarm', () => {
  it.each(MODELS)('hands off with a message and shared context on %s', async (model) => {
    const members = ['Zoë', '编辑'].map((name) => ({ agent: 'ask', name }));
    const s = await workflowStory([swarm({ model, members, prompt: 'Fix it. %%hush%%' })]);
    s.server.reply(handOff('编辑', 'Check the door.', { context: 'It is blue.' }));
    s.server.reply(handOff(' ZOË ', 'Yours again.'));
    s.server.reply({ text: 'Finished.' });
    const run = await s.work();
    expect(Object.keys(run.nodes)).toEqual(['ring', 'ring/zoë', 'ring/编辑', 'ring/zoë-2']);
    expect([run.output, run.nodes['ring/zoë'].output]).toEqual(['Finished.', 'Check the door.']);
    const { text } = s.server.requests[2];
    for (const words of ['Fix it.', 'Check the door.', 'It is blue.', 'Yours again.'])
      expect(text).toContain(words);
    expect(text).not.toContain('hush');
  });

  it('refuses a handoff to nobody, to oneself, or to a second member', async () => {
    const twice = calls(...handOff('bob').toolCalls, ...handOff('cat').toolCalls);
    const s = await roomStory(swarm(), { ann: [handOff('dan'), handOff('Ann'), twice] });
    const run = await s.work();
    expect(s.to('ann')[2].toolResults).toEqual([
      expect.stringContaining('no member “dan”. Hand off to one of: bob, cat.'),
      expect.stringContaining('cannot hand off to yourself'),
    ]);
    expect([run.output, s.order()]).toEqual(['bob is done', 'ann ann ann bob']);
  });

  it('keeps shared context from a member that may not know where it came from', async () => {
    const members = [member('ann'), member('bob', { horizon: 'One' }), member('cat')];
    const script = { ann: [handOff('bob', 'Read it.', { context: 'Snow comes.' })], bob: [handOff('cat')] };
    const s = await roomStory(swarm({ members }), script);
    await s.work();
    expect(s.to('ann')[0].text).toMatch(/bob: .*only as far as “One”/);
    expect(['bob', 'cat'].map((name) => s.to(name)[0].text.includes('Snow comes.'))).toEqual([false, true]);
  });

  it('lets a team’s coordinator hand off for it', async () => {
    const plot = { kind: 'team', name: 'plot', model: 'openai:boss', members: [member('ann')] };
    const s = await roomStory(swarm({ members: [plot, member('bob')] }), {
      boss: [calls(call('ann')), handOff('bob')],
    });
    expect([(await s.work()).output, s.order()]).toEqual(['bob is done', 'boss ann boss bob']);
    expect(s.to('ann')[0].tools).not.toContain('hand_off');
  });
});

describe('a swarm’s limits', () => {
  const ROUND = 'bca'.repeat(20);

  it('allow 20 handoffs and not 21, and a retry carries on with as many again', async () => {
    const { s, run, handoffs } = await relay(ROUND.slice(0, 22));
    expect([run.status, handoffs]).toEqual(['failed', 20]);
    expect(run.nodes.ring.error.message).toMatch(
      /limit of 20 handoffs.*work so far is kept.*Retry.*maxHandoffs/,
    );
    const warned = s.server.requests.map(({ text }) => text.includes('no handoffs left'));
    expect(warned.indexOf(true)).toBe(20);
    expect((await (await s.reopen()).tell(run, 'ring', 'retry')).output).toBe('Finished.');
    expect(s.server.requests).toHaveLength(23);
  });

  it('count exactly, before and after a retry', async () => {
    expect((await relay('bc', { maxHandoffs: 2 })).run.status).toBe('done');
    const { s, run } = await relay(ROUND, { maxHandoffs: 2 });
    expect([(await s.tell(run, undefined, 'retry')).status, s.server.requests.length]).toEqual(['failed', 5]);
  });

  it.each([
    ['bababab', {}, 'done', 7],
    ['babababa', {}, 'failed', 7],
    ['cbababab', {}, 'done', 8],
    ['cbabababa', {}, 'failed', 8],
    ['baba', { loopWindow: 4 }, 'failed', 3],
    ['babab', { loopWindow: 4, loopAgents: 2 }, 'done', 5],
    ['baba', { loopWindow: 3, ...PAIR }, 'done', 4],
  ])('take the route %s with %j as %s', async (route, more, status, made) => {
    const { run, handoffs } = await relay(route, more);
    expect([run.status, handoffs]).toEqual([status, made]);
    if (status === 'failed') expect(run.detail).toMatch(/circles.*only to “bob” and “ann”.*Retry/);
  });

  it('find two members in circles when they repeat themselves, and a retry starts the count again', async () => {
    const { s, run } = await relay('babab', { loopWindow: 4, ...PAIR }, (at) =>
      at % 2 ? 'No, you.' : 'You.',
    );
    expect(run.detail).toContain('its last 4 handoffs repeated the same words');
    expect((await s.tell(run, 'ring', 'retry')).output).toBe('Finished.');
  });

  it('leave the writer free to have the last turn finish', async () => {
    const { s, run } = await relay('bc', { maxHandoffs: 1 });
    const after = await s.tell(run, 'ring/bob', 'redirect', { text: 'Finish.' });
    expect([after.output, s.order()]).toEqual(['Finished.', 'ann bob bob']);
  });

  it('break off a turn when the time is up, with nothing else happening', async () => {
    const s = await roomStory(swarm({ maxSeconds: 0.2 }), { ann: [slow('Half.')] });
    const run = await s.work();
    expect(run.detail).toMatch(/limit of 0.2 seconds during the turn of “ann”.*Retry.*maxSeconds/);
    await Promise.all(s.server.requests.map(({ closed }) => closed));
  });

  it('add up 900 seconds over turns and restarts, less time paused or waiting, and a retry carries on', async () => {
    const now = performance.now.bind(performance);
    let ahead = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => now() + ahead);
    const ask = calls({ name: 'ask_writer', input: { question: 'Which door?' } });
    const members = [member('ann', { agent: 'continuity' }), member('bob')];
    const script = { ann: [ask, { ...handOff('bob'), hold: true }], bob: [slow('Half.')] };
    const first = await roomStory(swarm({ members }), script);
    const run = await first.work();
    ahead += 5_000_000;
    await first.tell(run, undefined, 'answer', { text: 'Blue.', wait: false });
    const ann = await first.held('ann');
    ahead += 400_000;
    ann.release();
    await first.held('bob');
    await first.tell(run, 'ring/bob', 'pause');
    ahead += 5_000_000;
    await first.tell(run, 'ring/bob', 'resume', { wait: false });
    ahead += 400_000;

    const s = await first.reopen();
    await s.tell(run, undefined, 'resume', { wait: false });
    expect((await s.tell(run, 'ring/ann', 'resume', { wait: false })).status).toBe('running');
    ahead += 100_000;
    const failed = await s.tell(run, undefined, 'resume');
    expect(failed.detail).toContain('limit of 900 seconds during the turn of “bob”');
    expect(statuses(failed)).toEqual({ ring: 'failed', 'ring/ann': 'done', 'ring/bob': 'cancelled' });
    s.server.answer('bob', () => ({ text: 'Whole.' }));
    expect([(await s.tell(run, 'ring', 'retry')).output, first.to('ann').length]).toEqual(['Whole.', 2]);
  });
});

describe('steering a swarm', () => {
  it('carries on from a failed turn, after a restart too', async () => {
    const first = await roomStory(swarm(), { ann: [handOff('bob')], bob: [{ status: 500 }] });
    const run = await first.work();
    expect(statuses(run)).toEqual({ ring: 'failed', 'ring/ann': 'done', 'ring/bob': 'failed' });
    const after = await (await first.reopen()).tell(run, 'ring/bob', 'swapModel', { model: 'openai:cat' });
    expect([after.output, first.order()]).toEqual(['cat is done', 'ann bob cat']);
  });

  it('drops the turns that followed from one that is done again', async () => {
    const s = await roomStory(swarm(), { ann: [handOff('bob'), handOff('cat'), 'Alone.'] });
    const run = await s.work();
    expect(Object.keys((await s.tell(run, 'ring/ann', 'retry')).nodes)).toEqual([
      'ring',
      'ring/ann',
      'ring/cat',
    ]);
    const last = await s.tell(run, 'ring/ann', 'retry');
    expect([Object.keys(last.nodes), last.output]).toEqual([['ring', 'ring/ann'], 'Alone.']);
  });

  it('gives the work back when a turn is skipped', async () => {
    const s = await roomStory(swarm(), { ann: [handOff('cat'), 'Without Cat.'], cat: [slow('Half.')] });
    const run = await s.begin();
    await s.held('cat');
    expect((await s.tell(run, 'ring/cat', 'skip')).output).toBe('Without Cat.');
    expect(promptOf(s.to('ann')[1])).toContain('skipped the turn of cat');
  });

  it.each(['redirect', 'inject'])('by %s reaches the turn under way and every later one', async (action) => {
    const second = action === 'redirect' ? handOff('bob') : 'Will do.';
    const s = await roomStory(swarm(), { ann: [{ ...handOff('bob'), hold: true }, second] });
    const run = await s.begin();
    const ann = await s.held('ann');
    await s.tell(run, 'ring', action, { text: 'Keep the rain.', wait: false });
    ann.release();
    await s.reach(run, 'ring', 'done');
    expect([s.to('ann')[1], s.to('bob')[0]].map(promptOf)).toEqual(
      Array(2).fill(expect.stringContaining('Keep the rain.')),
    );
  });
});
