import { expect, test } from 'vitest';
import { failures, redoneWith } from '../../src/views/attention';
import { priceOf } from '../../src/extension/workflows/estimate';
import { newsOf } from '../../src/extension/workflows/news';
import { StepNames } from '../../src/views/step-names';
import { chaptersOf, feedOf } from '../support/run-pane';
import { promptOf, workflowStory } from '../support/workflows';

const ask = (id, more = {}) => ({ id, agent: 'ask', prompt: id, ...more });
const each = (nodes, more = {}) => ({ id: 'each', title: 'Each', kind: 'forEachChapter', nodes, ...more });

test('with 365 chapters, a pane is sent only the nodes that change, and a stream rereads none', async () => {
  const s = await workflowStory([each([ask('read')], { atOnce: 1 })], {
    files: { 'DRAFT.md': chaptersOf(365) },
  });
  const first = s.server.reply({ text: 'The first is sound.', hold: 'The first' });
  const second = s.server.reply({
    text: `${'More and more. '.repeat(40)}Last words.`,
    hold: 'Last',
  });
  const run = await s.begin();
  await first.held;
  const sent = [];
  const { feed, pane, calls } = feedOf(s, (message) => sent.push(message));
  await feed.ready();
  expect(Object.keys(sent[0].state.content.nodes)).toHaveLength(367);

  first.release();
  await second.held;
  const glimpse = () => sent.findLast(({ content }) => content?.glimpses)?.content.glimpses['each/2/read'];
  await expect.poll(glimpse).toMatch(/^….{396}Last$/);
  const changed = () => new Set(sent.flatMap(({ nodes }) => nodes?.changed.map(({ path }) => path) ?? []));
  expect([...changed()].sort()).toEqual(['each', 'each/1', 'each/1/read', 'each/2', 'each/2/read']);
  expect(JSON.stringify(sent.map(({ nodes }) => nodes))).not.toContain('is sound');

  const { session, run: id } = (await s.look(run)).nodes['each/2/read'];
  await feed.hear({ type: 'follow', run: run.id });
  calls.length = 0;
  feed.notice({ type: 'run', kind: 'text', run: id, session, delta: ' ' });
  await feed.hear({ type: 'watch' });
  expect(calls).toEqual(['runs']);

  pane.isShowing = false;
  await s.tell(run, undefined, 'stop');
  await feed.show(run.id, 'each/2');
  expect(calls).toEqual(['runs']);
  pane.isShowing = true;
  await feed.ready();
  expect(sent.at(-2).state.content.run.status).toBe('cancelled');
  expect(sent.at(-1)).toEqual({ type: 'show', node: 'each/2' });
});

test('a pane follows a run that needs the writer, but leaves neither a live run nor a clear canvas unasked', async () => {
  const s = await workflowStory([{ id: 'gate', kind: 'approval' }]);
  await s.tell(await s.work(), undefined, 'approve');
  const { feed } = feedOf(s, () => {});
  await feed.ready();
  expect(feed.followed).toBeUndefined();
  const waiting = await s.work();
  await expect.poll(() => feed.followed).toBe(waiting.id);
  await s.work();
  await feed.ready();
  expect(feed.followed).toBe(waiting.id);
  await feed.hear({ type: 'follow' });
  expect(feed.followed).toBeUndefined();
});

test('news names the step where a failure began, and not one that a fallback got round', async () => {
  const down = { model: 'openai:down' };
  const s = await workflowStory(
    [
      { id: 'tree', kind: 'fallback', steps: [ask('a', down), ask('b')] },
      each([ask('read', { ...down, title: 'Read' })]),
      { id: 'gate', title: 'Your say', kind: 'approval', dependsOn: ['each'] },
    ],
    { settings: { name: 'Pass' } },
  );
  s.server.answer('down', () => ({ status: 500 }));
  let run = await s.work({ input: 'all of\nit' });
  expect(failures(run.nodes).map(({ path }) => path)).toEqual(['each/1/read', 'each/2/read']);
  expect(newsOf(run)).toMatchObject([{ level: 'error', node: 'each/1/read' }]);
  expect(newsOf(run)[0].message).toMatch(
    /^Pass \(all of it\) could not finish\. “Each › One › Read” and 1 more failed\. \w/,
  );

  const { runs } = await s.call('runs');
  const steps = await new StepNames().of(s.story, runs, [run]);
  expect(steps[run.nodes['each/2/read'].session]).toEqual({
    run: run.id,
    node: 'each/2/read',
    title: 'Pass › Each › Two › Read',
  });

  run = await s.tell(run, 'each', 'swapModel', { model: 'openai:gpt-4o' });
  expect(newsOf(run)).toMatchObject([
    { message: 'Pass (all of it) is waiting for you at “Your say”.', node: 'gate' },
  ]);
  expect(newsOf(await s.tell(run, 'gate', 'reject'))).toEqual([]);
  await s.tell(run, 'gate', 'retry');
  expect(newsOf(await s.tell(run, 'gate', 'approve'))).toMatchObject([
    { message: 'Pass (all of it) has finished.' },
  ]);
});

test('the steps said to be done again are those that the engine does again', async () => {
  const s = await workflowStory([ask('first'), ask('aside'), each([ask('read')], { dependsOn: ['first'] })]);
  const run = await s.work();
  for (const [path, count] of [
    ['first', 3],
    ['each', 2],
    ['each/1/read', 1],
  ]) {
    const { nodes } = await s.look(run);
    const before = s.server.requests.length;
    await s.tell(run, path, 'retry');
    expect([redoneWith(nodes, nodes[path]).length, s.server.requests.length - before]).toEqual([
      count,
      count,
    ]);
  }
});

test('chapters that share a heading each get a name that leads to their own text', async () => {
  const draft = '# Mara\n\nRain fell.\n\n# Tom\n\nSnow fell.\n\n# Mara\n\nHail fell.\n';
  const nodes = [{ id: 'which', kind: 'input', type: 'chapter' }, ask('read', { dependsOn: ['which'] })];
  const s = await workflowStory(nodes, { files: { 'DRAFT.md': draft } });
  const at = { file: 'DRAFT.md', from: draft.indexOf('Hail'), to: draft.length };
  const { chapters } = await s.call('chapters', { at });
  expect(chapters.map(({ label, isAt }) => [label, isAt])).toEqual([
    ['Mara', false],
    ['Tom', false],
    ['Mara (2)', true],
  ]);
  for (const { label } of chapters) await s.work({ input: label });
  expect(s.server.requests.map((request) => promptOf(request).match(/\w+ fell/g))).toEqual([
    ['Rain fell'],
    ['Snow fell'],
    ['Hail fell'],
  ]);
});

test.each([
  [[0.004, 0.009], [], 'under $0.01'],
  [[0.004, 1.5], [], 'under $0.01 to $1.50'],
  [[0, 0], ['ollama:x'], 'price unknown'],
  [[2, 3], ['ollama:x'], '$2.00 to $3.00 + price unknown'],
])('an estimate of %j with %j unpriced reads "%s"', (cost, unpriced, words) => {
  expect(priceOf({ cost, unpriced })).toBe(words);
});
