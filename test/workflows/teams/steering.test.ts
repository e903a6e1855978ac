import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { promptOf, statuses, FILE } from '../../support/workflows';
import { meddle } from './meddling';
import { call, calls, roomStory, slow, team } from './room';

const BOTH = calls(call('ann'), call('bob'));

/** Bob has answered, and the coordinator is waiting for Ann. */
async function midway(script = {}) {
  const s = await roomStory(team({ parallel: true }), {
    boss: [BOTH, 'Agreed.'],
    ann: [slow('Half.'), 'Whole.'],
    ...script,
  });
  const begun = await s.begin();
  const ann = await s.held('ann');
  await expect.poll(async () => (await s.look(begun)).nodes['room/bob'].ended).toBeDefined();
  return { s, ann, run: await s.look(begun) };
}

const DONE = { room: 'done', 'room/ann': 'done', 'room/bob': 'done' };

describe('steering a member', () => {
  it.each([
    ['redirect', { text: 'Shorter.' }, 'Whole.'],
    ['retry', {}, 'Whole.'],
    ['swapModel', { model: 'openai:cat' }, 'cat is done'],
    ['skip', {}, expect.stringContaining('The writer called off this task for ann')],
    ['stop', {}, expect.stringContaining('The writer called off this task for ann')],
  ])('by %s touches no other', async (action, more, result) => {
    const { s, run, ann } = await midway();
    expect((await s.tell(run, 'room/ann', action, more)).status).toBe('done');
    await ann.closed;
    expect(s.to('boss').map(({ toolResults }) => toolResults)).toEqual([[], [result, 'bob is done']]);
    expect(s.to('bob')).toHaveLength(1);
  });

  it('that failed, before the coordinator has heard, gives it only the new answer', async () => {
    const { s, run, ann } = await midway({
      bob: [{ status: 500 }],
      boss: [BOTH, calls(call('bob')), 'Agreed.'],
    });
    await s.tell(run, 'room/bob', 'swapModel', { model: 'openai:cat', wait: false });
    ann.release();
    await s.reach(run, 'room', 'done');
    expect(s.to('boss').at(-1).toolResults).toEqual(['Half.', 'cat is done', 'cat is done']);
    expect([s.to('boss').length, promptOf(s.to('boss')[2])]).toEqual([3, 'Fix the middle.']);
  });
});

describe('no member runs twice', () => {
  it.each(['room/ann', 'room', undefined])('over a pause of %s and a restart', async (node) => {
    const { s: first, run } = await midway();
    expect((await first.tell(run, node, 'pause')).status).toBe('paused');
    const s = await first.reopen();
    expect(statuses(await s.tell(run, node, 'resume'))).toEqual(DONE);
    expect(['boss', 'ann', 'bob'].map((model) => first.to(model).length)).toEqual([2, 2, 1]);
    expect((await s.call('runs')).runs).toHaveLength(3);
  });

  it('when the coordinator alone is paused, retried or swapped, and makes its call again', async () => {
    const { s, run, ann } = await midway({ other: ['Agreed.'] });
    for (const action of ['pause', 'resume', 'retry']) await s.steer({ id: run.nodes.room.run }, action);
    await s.steer({ id: run.nodes.room.run }, 'swapModel', { model: 'openai:other' });
    ann.release();
    expect(statuses(await s.reach(run, 'room', 'done'))).toEqual(DONE);
    expect([s.server.requests.length, s.to('other')[0].toolResults]).toEqual([4, ['Half.', 'bob is done']]);
  });

  it('after a kill between a member’s answer and its delivery', async () => {
    const first = await roomStory(team(), { boss: [BOTH, 'Agreed.'] });
    await first.story.close();
    const script = `
      const aroundTool = (call, next) => next(call).then(() => process.kill(process.pid, 'SIGKILL'));
      require(${JSON.stringify(resolve('dist/index.js'))})
        .openStory(process.argv[1], { plugins: [{ aroundTool }] })
        .then((story) => story.call('workflow', { file: ${JSON.stringify(FILE)} }));`;
    const child = spawn(process.execPath, ['-e', script, first.dir], {
      env: { ...process.env, ...first.env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    expect([(await once(child, 'exit'))[1], first.order()]).toEqual(['SIGKILL', 'boss ann']);

    const s = await first.reopen();
    const [run] = (await s.call('workflowRuns')).runs;
    expect(statuses(await s.tell(run, undefined, 'resume'))).toEqual(DONE);
    expect(first.order()).toBe('boss ann bob boss');
  });
});

describe('no member works for nobody', () => {
  it.each([
    ['team is redirected', (s, run) => s.tell(run, 'room', 'redirect', { text: 'Drop it.' }), 'done'],
    ['team is stopped', (s, run) => s.tell(run, 'room', 'stop'), 'cancelled'],
    ['team is skipped', (s, run) => s.tell(run, 'room', 'skip'), 'skipped'],
    ['coordinator is stopped', (s, run) => s.steer({ id: run.nodes.room.run }, 'stop'), 'cancelled'],
    [
      'paused coordinator is redirected',
      async (s, { nodes }) => {
        await s.steer({ id: nodes.room.run }, 'pause');
        await s.steer({ id: nodes.room.run }, 'redirect', { text: 'Drop it.' });
      },
      'done',
    ],
  ])('once the %s', async (_, act, room) => {
    const { s, run, ann } = await midway({ boss: [BOTH, slow('Dropped.')] });
    const acted = act(s, run);
    await ann.closed;
    if (room === 'done') (await s.held('boss')).release();
    await acted;
    expect(statuses(await s.reach(run, 'room', room))).toEqual({ ...DONE, room, 'room/ann': 'cancelled' });
  });

  it('and what was finished is not lost to a coordinator that is stopped and retried', async () => {
    const { s, run } = await midway();
    await s.tell(run, 'room', 'stop');
    expect((await s.tell(run, 'room', 'retry')).status).toBe('done');
    expect(s.to('boss')[1].text).toMatch(/before you were interrupted[^]*\[bob answered\]\nbob is done/);
  });
});

it('words for a step that has not begun reach each agent that comes to work in it, once', async () => {
  const each = { id: 'each', kind: 'forEachChapter', nodes: [team()], dependsOn: ['gate'] };
  const s = await roomStory([{ id: 'gate', kind: 'approval' }, each], { boss: ['Agreed.'] });
  const run = await s.work();
  await s.tell(run, 'each', 'inject', { text: 'Keep the rain.' });
  await s.tell(run, 'gate', 'approve');
  expect(s.to('boss').map((request) => promptOf(request).match(/Keep the rain/g)?.length)).toEqual([1, 1]);
});

it.each([118])('a workflow finishes soundly after random steering and restarts (seed %i)', (seed) =>
  meddle(seed, 60),
);
