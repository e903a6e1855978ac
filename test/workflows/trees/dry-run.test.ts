import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FILE } from '../../support/workflows';
import { PLANNER, scripted, step, tree } from './support';

const GRAPH = [
  { id: 'last', kind: 'input', type: 'chapter' },
  { id: 'each', kind: 'forEachChapter', to: '{{last}}', dependsOn: ['last'], nodes: [step('read')] },
  tree(
    'fallback',
    [step('a', { agent: 'editor', critic: 'critic' }), step('b', { model: 'openai:unheard-of' })],
    {
      tools: ['outline', 'search', 'propose_edit'],
    },
  ),
];
const OTHERS = [
  step('plan', { agent: 'planner' }),
  {
    id: 'room',
    kind: 'team',
    prompt: 'Talk.',
    members: ['editor', { kind: 'swarm', name: 'pair', members: ['ask', 'cowriter'] }],
  },
];
const files = { ...PLANNER, 'TOOLS.json': '{"search": false}' };

const contentsOf = (dir) =>
  readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => [name, readFileSync(join(parentPath, name)).toString('base64')]);

test('a dry run lists every kind of step, with no request and no write', async () => {
  const env = { LORELOOM_EMBEDDING_MODEL: 'openai:text-embedding-3-small' };
  const s = await scripted([...GRAPH, ...OTHERS], {}, { files, env });
  // Reading a file for the first time enters it in the story's history, whatever the command.
  await s.call('workflows');
  await s.call('tools');
  const again = await s.reopen();
  const before = contentsOf(s.dir);
  const { nodes, estimate, notes } = await again.call('planWorkflow', { file: FILE });
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(contentsOf(s.dir)).toEqual(before);
  expect(s.server.requests).toEqual([]);

  expect(Object.keys(nodes).join(' ')).toBe(
    'last each each/1 each/1/read each/2 each/2/read t t/a t/b plan room',
  );
  expect(nodes['t/a']).toMatchObject({
    agent: 'editor',
    model: 'openai:gpt-4o',
    tools: ['outline', 'propose_edit'],
    helpers: [{ agent: 'critic', tools: ['outline'] }],
  });
  expect(nodes.room.helpers.map(({ agent }) => agent)).toEqual(['editor', 'ask', 'cowriter']);
  expect(nodes.t.estimate.modelCalls).toEqual([1, 18]);
  expect(nodes.plan.estimate.modelCalls).toEqual([1, 106]);
  expect(nodes['t/b'].estimate.cost).toEqual([0, 0]);
  expect(estimate.unpriced).toEqual(['openai:unheard-of']);
  expect(notes[1]).toContain('openai:unheard-of, whose price is not known');
});

test('its steps, tools and range are those of the real run', async () => {
  const s = await scripted(GRAPH, {}, { files });
  s.server.answer(({ body }) => {
    const inputTokens = Math.ceil(JSON.stringify([body.messages, body.tools]).length / 4);
    return { text: 'Done.', usage: { inputTokens, outputTokens: 300 } };
  });
  const plan = await s.call('planWorkflow', { file: FILE, input: 'One' });
  const run = await s.work({ input: 'One' });
  expect(Object.keys(plan.nodes)).toEqual(Object.keys(run.nodes));
  expect(s.sent('read')[0].tools).toEqual(plan.nodes['each/1/read'].tools);
  const used = { tokens: run.usage.inputTokens + run.usage.outputTokens, cost: run.usage.cost };
  for (const [name, amount] of Object.entries(used)) {
    expect(amount).toBeGreaterThan(plan.estimate[name][0]);
    expect(amount).toBeLessThan(Math.min(plan.estimate[name][1], 2 * plan.estimate[name][0]));
  }
  await expect(s.call('planWorkflow', { file: FILE, input: 'Ninety' })).rejects.toThrow(
    'no chapter “Ninety”',
  );
});
