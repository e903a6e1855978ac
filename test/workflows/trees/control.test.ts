import fc from 'fast-check';
import { describe, expect, it, test } from 'vitest';
import { promptOf, statuses } from '../../support/workflows';
import { HELD, report, scripted, step, taskOf, tree } from './support';

const NO = report('failed', 'No such scene.');
const abc = [step('a'), step('b'), step('c')];

describe('a sequence', () => {
  it('hands work on, stops at a reported failure, and carries on when that step is retried', async () => {
    const s = await scripted([tree('sequence', abc)], { b: [NO] });
    let run = await s.work({ input: 'the storm' });
    expect(statuses(run)).toEqual({ t: 'failed', 't/a': 'done', 't/b': 'failed', 't/c': 'pending' });
    expect(run.detail).toContain('No such scene.');
    expect(promptOf(s.sent('a')[0])).toContain('the storm');
    run = await s.tell(run, 't/b', 'swapModel', { model: 'openai:gpt-4o-mini' });
    expect(run).toMatchObject({ status: 'done', output: 're: c' });
    expect(s.tasks()).toEqual(['a', 'b', 'b', 'c']);
    expect(promptOf(s.sent('c')[0])).toMatch(/re: a[^]*re: b/);
    await s.tell(run, 't/b', 'retry');
    expect(s.tasks().slice(4)).toEqual(['b', 'c']);
  });

  it('ends when a step inside it meets its goal, and goes on if the writer asks for a later step', async () => {
    const steps = [tree('fallback', [step('a')], { id: 'f' }), step('b'), step('c')];
    const s = await scripted([tree('sequence', steps, { goal: 'Find {{input}}' })], {
      a: [report('goal_met', 'Found.')],
    });
    const run = await s.work({ input: 'the key' });
    expect(run.output).toBe('Found.');
    expect(statuses(run)).toMatchObject({ t: 'done', 't/b': 'skipped', 't/c': 'skipped' });
    expect(s.sent('a')[0].text).toContain('Find the key');
    expect((await s.tell(run, 't/b', 'retry')).output).toBe('re: c');
  });

  it('takes any kind as a step, and outlasts closing', async () => {
    const each = { id: 'each', kind: 'forEachChapter', nodes: [step('a')] };
    const s = await scripted([
      tree('sequence', [{ id: 'ok', kind: 'approval' }, each, { id: 'out', kind: 'output' }]),
    ]);
    const run = await s.work();
    const again = await s.reopen();
    expect((await again.tell(run, undefined, 'reject')).status).toBe('cancelled');
    expect((await again.tell(run, undefined, 'retry')).status).toBe('waiting');
    expect((await again.tell(run, undefined, 'approve')).output).toBe('## One\n\nre: a\n\n## Two\n\nre: a');
  });
});

test('a fallback takes the first success, is told why the others failed, and keeps it over a failed retry', async () => {
  const s = await scripted([tree('fallback', abc)], { a: [NO, { status: 500 }] });
  let run = await s.work();
  expect(statuses(run)).toEqual({ t: 'done', 't/a': 'failed', 't/b': 'done', 't/c': 'skipped' });
  expect(promptOf(s.sent('b')[0])).toContain('No such scene.');
  run = await s.tell(run, 't/a', 'retry');
  expect(run.output).toBe('re: b');
  expect((await s.tell(run, 't/a', 'retry')).output).toBe('re: a');
  expect(s.tasks()).toEqual(['a', 'b', 'a', 'a']);
});

describe('a parallel', () => {
  it('decides without the last vote, and takes that up again when a voter changes its mind', async () => {
    const s = await scripted([tree('parallel', abc)], { a: [HELD], b: [{ text: 'Yes.' }, NO], c: [HELD] });
    let run = await s.begin();
    await expect.poll(() => s.server.requests.filter(({ isHeld }) => isHeld)).toHaveLength(2);
    s.sent('a')[0].release();
    run = await s.reach(run, 't', 'done');
    await s.sent('c')[0].closed;
    expect(run.nodes['t/c'].status).toBe('skipped');
    expect(await s.lines(run, 'vote')).toContain('Passed: 2 for, 0 against, with 1 not waited for.');
    run = await s.tell(run, 't/b', 'retry');
    expect(statuses(run)).toEqual({ t: 'done', 't/a': 'done', 't/b': 'failed', 't/c': 'done' });
    expect(s.sent('a')).toHaveLength(1);
  });

  it('fails on a tie, which skipping a voter breaks', async () => {
    const s = await scripted([tree('parallel', [step('a'), { id: 'b', kind: 'approval' }])]);
    let run = await s.tell(await s.work(), 't/b', 'reject');
    expect(run.nodes.t.error.message).toContain('1 for, 1 against, and a tie fails');
    run = await s.tell(run, 't/b', 'skip');
    expect(run).toMatchObject({ status: 'done', output: 're: a' });
  });
});

test('trees nested at random come to what their rules say', async () => {
  const { node } = fc.letrec((self) => ({
    node: fc.record({
      kind: fc.constantFrom('sequence', 'fallback', 'parallel'),
      steps: fc.array(fc.oneof({ maxDepth: 2 }, fc.boolean(), self('node')), { minLength: 1, maxLength: 3 }),
    }),
  }));
  const specOf = (each, at) =>
    typeof each === 'boolean'
      ? step(`s${at}`, { prompt: String(each) })
      : tree(each.kind, each.steps.map(specOf), { id: `s${at}`, memory: false });
  const passes = (each) => {
    if (typeof each === 'boolean') return each;
    const ayes = each.steps.filter(passes).length;
    return (
      ayes > { sequence: each.steps.length - 1, fallback: 0, parallel: each.steps.length / 2 }[each.kind]
    );
  };
  const trees = fc.sample(node, { seed: 6, numRuns: 10 });
  const s = await scripted(trees.map(specOf));
  s.server.answer((request) => (taskOf(request) === 'true' ? { text: 'Yes.' } : NO));
  const run = await s.work();
  expect(trees.map((_, at) => run.nodes[`s${at}`].status === 'done')).toEqual(trees.map(passes));
  expect(new Set(trees.map(passes)).size).toBe(2);
});
