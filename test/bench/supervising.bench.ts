// What following a pass over 365 chapters costs the extension host, and what it sends to the page.
import { expect, it } from 'vitest';
import { chaptersOf, feedOf } from '../support/run-pane';
import { workflowStory } from '../support/workflows';

const NODES = [
  { id: 'each', kind: 'forEachChapter', nodes: [{ id: 'read', agent: 'ask', prompt: 'Read {{chapter}}.' }] },
];

it('follows a pass over 365 chapters', async () => {
  const s = await workflowStory(NODES, { files: { 'DRAFT.md': chaptersOf(365) } });
  s.server.answer(() => ({ text: 'Nothing is amiss here. '.repeat(40), chunkSize: 200 }));
  const sizes = [];
  const { feed } = feedOf(s, (message) => sizes.push(JSON.stringify(message).length));
  await feed.ready();
  const began = performance.now();
  const run = await s.work();
  const seconds = (performance.now() - began) / 1000;
  expect(run.status).toBe('done');
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const [updates, usual, largest] = [sizes.length, median(sizes), Math.max(...sizes)];

  const times = [];
  for (let trial = 0; trial < 21; trial++) {
    const started = performance.now();
    await feed.hear({ type: 'follow', run: run.id });
    times.push(performance.now() - started);
  }
  console.log(
    `${Object.keys(run.nodes).length} nodes in ${seconds.toFixed(1)} s: ${updates} updates, median ${usual} and at most ` +
      `${largest} characters. Reading and comparing the whole run: ${median(times).toFixed(1)} ms`,
  );
  expect(updates / seconds).toBeLessThan(11);
});
