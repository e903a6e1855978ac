// A writer who steers a workflow at random while its models stall, fail and ask questions, and who then lets it finish.
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect } from 'vitest';
import { statuses, workflowStory } from '../../support/workflows';
import { call, calls, handOff, member, swarm, team } from './room';

const INNER = {
  kind: 'team',
  name: 'plot',
  model: 'openai:deputy',
  members: [member('cat', { final: true })],
};
const NODES = [
  team({
    parallel: true,
    history: 'shared',
    members: [member('ann', { agent: 'continuity' }), member('bob'), INNER],
  }),
  { id: 'each', kind: 'forEachChapter', atOnce: 1, nodes: [swarm({ prompt: 'Polish {{chapter}}.' })] },
  { id: 'review', kind: 'approval', dependsOn: ['room'] },
  {
    id: 'tree',
    kind: 'sequence',
    dependsOn: ['review'],
    steps: [team({ id: 'pair', members: [member('cat')] }), { id: 'then', agent: 'ask', prompt: 'Then.' }],
  },
  { id: 'last', agent: 'ask', prompt: 'Sum up: {{room}} {{each}}', dependsOn: ['tree', 'each'] },
];

const OF_RUN = ['pause', 'resume', 'stop', 'retry', 'redirect', 'inject', 'swapModel'];
const OF_NODE = [...OF_RUN, 'resume', 'retry', 'skip', 'approve', 'reject', 'answer'];
const LAST_WORD = 'Keep the rain.';
const ASK = calls({ name: 'ask_writer', input: { question: 'Which door?' } });

const isOver = ({ status }) => ['done', 'failed', 'skipped', 'cancelled'].includes(status);

function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(999_999)), { seed, numRuns: 1000 });
  let at = 0;
  const roll = (sides) => rolls[at++ % rolls.length] % sides;
  return { roll, pick: (items) => items[roll(items.length)] };
}

/** Every answer is different, so that a stale one can be told from a fresh one. */
function replyTo({ tools, toolResults, text }, number) {
  if (toolResults.length === 0 && tools.includes('call_ann'))
    return calls(call('ann'), call('bob'), call('plot'));
  if (toolResults.length === 0 && tools.includes('call_cat')) return calls(call('cat'));
  if (text.includes('You are ann, one of') && !text.includes('skipped the turn'))
    return handOff('bob', `<${number}>`);
  return { text: `<${number}>` };
}

async function meddleOnce(s, run, { roll, pick }, number, trail, sidelined) {
  const nodes = Object.values((await s.look(run)).nodes);
  const node = roll(6) === 0 ? undefined : pick(roll(2) ? nodes : nodes.filter((each) => !isOver(each)));
  const isOfRun = node?.run !== undefined && roll(4) === 0;
  const action = pick(isOfRun ? OF_RUN : OF_NODE);
  const more = {
    ...(['redirect', 'inject', 'answer'].includes(action) && { text: `Word ${number}.` }),
    ...(action === 'swapModel' && { model: 'openai:other' }),
  };
  if (isOfRun) sidelined.add(node.session);
  trail.push(`${action} ${isOfRun ? 'the run of ' : ''}${node?.path ?? 'all'} (${node?.status})`);
  const done = isOfRun
    ? s.steer({ id: node.run }, action, more)
    : s.tell(run, node?.path, action, { ...more, wait: false });
  await done.catch((error) => {
    expect(['invalid', 'ambiguous', 'not_found'], error.stack).toContain(error.code);
    trail.pop();
  });
}

/** Does what the workflow asks for until it is done. */
async function seeThrough(s, begun, trail) {
  for (let round = 0; round < 12; round++) {
    const rested = s.tell(begun, undefined, 'resume');
    const run = await Promise.race([rested, delay(30_000, undefined, { ref: false })]);
    expect(run, 'It comes to rest').toBeDefined();
    if (run.status === 'done') return run;
    const askers = Object.values(run.nodes).filter(({ question }) => question);
    trail.push(`then ${run.status}: ${askers.map(({ path }) => path)}`);
    for (const { path, kind } of askers.slice(0, 1))
      await s.tell(run, path, kind === 'approval' ? 'approve' : 'answer', { text: 'Yes.', wait: false });
    if (askers.length === 0 && run.status !== 'paused')
      await s.tell(run, undefined, 'retry', { wait: false });
  }
  throw new Error('It never finished.');
}

/** With nothing after it to undo it, the writer's last word must reach a model. Returns whether it is owed. */
async function haveLastWord(s, run, { pick }, trail) {
  const { nodes } = await s.look(run);
  const isLive = (node) => !node || (node.status !== 'skipped' && isLive(nodes[node.parent]));
  // Work that failed or was stopped inside a team may never be called for again.
  const node = pick(Object.values(nodes).filter((each) => isLive(each) && !each.path.startsWith('room/')));
  const action = pick(['redirect', 'inject']);
  trail.push(`last word: ${action} ${node?.path} (${node?.status})`);
  if (!node || node.status === 'waiting') return false;
  return s.tell(run, node.path, action, { text: LAST_WORD, wait: false }).then(
    () => true,
    (error) => void expect(error.code).toBe('invalid'),
  );
}

function checkRequests(requests) {
  for (const { body } of requests) {
    const made = body.messages.flatMap(({ tool_calls = [] }) => tool_calls.map(({ id }) => id));
    expect(
      body.messages.flatMap(({ tool_call_id }) => tool_call_id ?? []),
      'Each call has one result',
    ).toEqual(made);
  }
}

async function checkEnding(s, run, sidelined) {
  const nodes = Object.values(run.nodes);
  expect(
    nodes.filter((node) => !isOver(node)),
    'Every step has ended',
  ).toEqual([]);
  const atWork = async () =>
    (await s.call('runs')).runs.filter((each) => !isOver(each) && !sidelined.has(each.session));
  await expect.poll(atWork, { timeout: 5000, message: 'Nobody is still at work' }).toEqual([]);

  const heardBy = async ({ session }) => JSON.stringify((await s.call('conversation', { session })).turns);
  const { last, room, each } = run.nodes;
  for (const { status, output } of last.status === 'done' ? [room, each] : [])
    for (const answer of status === 'done' ? (output.match(/<\d+>/g) ?? []) : [])
      expect(await heardBy(last), 'The last step built on the latest work').toContain(answer);
  if (room.status !== 'done') return;
  const members = nodes.filter(({ parent }) => parent === 'room');
  const called = (await s.said(room)).filter((line) => /^tool: call_/.test(line));
  expect(members.length, 'No call ran a member twice').toBeLessThanOrEqual(called.length);
  const told = s.server.requests.filter(({ tools }) => tools.includes('call_ann')).map(({ text }) => text);
  for (const { status, output, path } of members)
    if (status === 'done')
      expect(
        told.some((text) => text.includes(output)),
        `The coordinator heard ${path}`,
      ).toBe(true);
}

export async function meddle(seed, moves) {
  let s = await workflowStory(NODES);
  const { server } = s;
  const [writer, models] = [dice(seed), dice(seed + 1e6)];
  const [trail, problems] = [[], []];
  const listen = () => s.story.on((event) => event.type === 'problem' && problems.push(event.message));
  let isCalm = false;
  server.answer((request) => {
    const luck = isCalm ? 9 : models.roll(10);
    if (luck === 0) return { status: 500 };
    if (luck === 1 && request.tools.includes('ask_writer') && !request.tools.includes('call_cat')) return ASK;
    return { ...replyTo(request, server.requests.length), hold: luck < 6 || undefined };
  });
  listen();
  const run = await s.begin();
  // The writer may go on talking in a finished step's conversation, which is then no part of the workflow.
  const sidelined = new Set();
  try {
    for (let move = 0; move < moves; move++) {
      const kind = writer.roll(20);
      if (kind === 0) {
        trail.push('restart');
        s = await s.reopen();
        listen();
      } else if (kind < 10) {
        server.release();
        await delay(writer.roll(40));
      } else await meddleOnce(s, run, writer, move, trail, sidelined);
    }
    isCalm = true;
    const isOwed = await haveLastWord(s, run, writer, trail);
    server.release();
    await checkEnding(s, await seeThrough(s, run, trail), sidelined);
    checkRequests(server.requests);
    if (isOwed)
      expect(
        server.requests.some(({ text }) => text.includes(LAST_WORD)),
        'The last word was heard',
      ).toBe(true);
    expect(problems).toEqual([]);
  } catch (error) {
    const log = (await s.log(run)).map(
      ({ node, event, text }) => `${node ?? ''} ${event} ${text.slice(0, 40)}`,
    );
    const story = [`Seed ${seed}`, ...trail, JSON.stringify(statuses(await s.look(run))), ...log.slice(-15)];
    throw new Error(`${error.message}\n${story.join('\n')}`, { cause: error });
  }
}
