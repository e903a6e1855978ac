// What the workflow engine costs for each node of a 200-node graph, checkpoints and log included.
import { expect, it } from 'vitest';
import { FILE, workflowStory } from '../support/workflows';

const NODES = 200;
const TARGET_MS = 5;
const earlier = (numbers) => numbers.filter((n) => n >= 0).map((n) => `n${n}`);

const SHAPES = {
  chain: (n) => earlier([n - 1]),
  fan: (n) => earlier(n === NODES - 1 ? Array.from({ length: n }, (_, at) => at) : n > 0 ? [0] : []),
  'ten layers, fully joined': (n) => earlier(Array.from({ length: 20 }, (_, at) => n - (n % 20) - 20 + at)),
};

const graph = (shape, node) =>
  Array.from({ length: NODES }, (_, n) => ({ id: `n${n}`, dependsOn: shape(n), ...node }));

async function timed(work) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

it.each(Object.entries(SHAPES))('schedules a %s of nodes that call no model', async (name, shape) => {
  const s = await workflowStory(graph(shape, { kind: 'output', text: 'Done.' }));
  const times = [];
  for (let trial = 0; trial < 5; trial++)
    times.push(await timed(async () => expect((await s.work()).status).toBe('done')));
  console.log(
    `${name}: ${(median(times) / NODES).toFixed(2)} ms a node; the first run ${(times[0] / NODES).toFixed(2)}`,
  );
  expect(Math.max(...times) / NODES).toBeLessThan(TARGET_MS);
});

it('schedules a chain of agents', async () => {
  const s = await workflowStory(graph(SHAPES.chain, { agent: 'ask', prompt: 'Say {{input}}.' }));
  const alone = async () => {
    for (let n = 0; n < NODES; n++) await s.call('run', { agent: 'ask', prompt: 'Say it.' });
  };
  await alone();

  // From the end of one node's run until the runner is asked for the next.
  const gaps = [];
  let ended;
  const { runner, agents } = s.owned.parts;
  const [start, emit] = [runner.start.bind(runner), agents.emit];
  agents.emit = (event) => {
    if (event.kind === 'final') ended = performance.now();
    emit(event);
  };
  runner.start = (...given) => {
    if (ended && given[0].session) gaps.push(performance.now() - ended);
    return start(...given);
  };
  const [bare, whole] = [[], []];
  for (let trial = 0; trial < 3; trial++) {
    bare.push(await timed(alone));
    ended = undefined;
    whole.push(
      await timed(async () =>
        expect((await s.call('workflow', { file: FILE, input: 'it' })).status).toBe('done'),
      ),
    );
  }
  const mean = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
  const added = (median(whole) - median(bare)) / NODES;
  console.log(
    `chain of agents: ${mean.toFixed(2)} ms from one run's end to the next one's start; ` +
      `${(median(whole) / NODES).toFixed(1)} ms a node in all, ${added.toFixed(2)} ms more than the same runs with no workflow`,
  );
  expect(gaps).toHaveLength(3 * (NODES - 1));
  expect(Math.max(mean, added)).toBeLessThan(TARGET_MS);
});
