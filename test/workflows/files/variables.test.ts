import fc from 'fast-check';
import { expect, it } from 'vitest';
import { workflowStory } from '../../support/workflows';

const RUNS = Number(process.env.LORELOOM_WORKFLOW_RUNS ?? 10);

// Few names, so that nodes often hide one another. Each chapter's share of a run has a number for its id.
const IDS = ['a', 'b', 'c', '1'];
const VARIABLES = [...IDS, ...IDS.map((id) => `${id}.who`), 'input', 'chapter', 'first'].map(
  (name) => `{{${name}}}`,
);
const ALL = VARIABLES.join(' ');

const listOf = (node) =>
  fc.uniqueArray(
    fc
      .tuple(fc.constantFrom(...IDS), fc.subarray([...IDS, 'first']), node)
      .map(([id, dependsOn, rest]) => ({ id, dependsOn, ...rest })),
    { minLength: 1, maxLength: 3, selector: ({ id }) => id },
  );

const nodeAt = (depth) =>
  fc.oneof(
    fc.constant({ kind: 'output', text: ALL }),
    fc.constant({ kind: 'template', template: 'one', values: { own: ALL } }),
    fc.constant({ kind: 'extract', prompt: `Find. ${ALL}`, fields: { who: 'Who' } }),
    ...(depth === 0
      ? []
      : [
          listOf(nodeAt(depth - 1)).map((nodes) => ({ kind: 'forEachChapter', atOnce: 1, nodes })),
          fc.record({
            kind: fc.constantFrom('sequence', 'fallback', 'parallel'),
            steps: listOf(nodeAt(depth - 1)),
          }),
        ]),
  );

/** Keeps the links that lead to an earlier node of a graph. */
function linked(nodes, isGraph = true) {
  return nodes.map((node, at) => ({
    ...node,
    dependsOn: node.dependsOn?.filter((id) => isGraph && nodes.slice(0, at).some((each) => each.id === id)),
    ...(node.nodes && { nodes: linked(node.nodes) }),
    ...(node.steps && { steps: linked(node.steps, false) }),
  }));
}

it('a workflow that uses every variable that the check allows has a value for each', async () => {
  const s = await workflowStory([], { files: { 'prompts/one.md': '{{own}}' } });
  s.server.answer(() => ({ toolCalls: [{ name: 'give_fields', input: { who: 'Mara' } }] }));
  const kept = new Set();
  const firsts = fc.constantFrom(
    [],
    [{ id: 'first', kind: 'input' }],
    [{ id: 'first', kind: 'input', type: 'chapter' }],
  );
  const outer = { id: '1', kind: 'extract', prompt: 'Find.', fields: { who: 'Who' } };
  const inner = {
    id: 'a',
    kind: 'forEachChapter',
    atOnce: 1,
    dependsOn: ['1'],
    nodes: [{ id: 'b', kind: 'output', text: ALL }],
  };
  const property = fc.asyncProperty(firsts, listOf(nodeAt(2)), async (first, nodes) => {
    let text = JSON.stringify({ name: 'Test', nodes: linked([...first, ...nodes]) });
    for (;;) {
      const { problems } = await s.call('checkWorkflow', { text });
      if (problems.length === 0) break;
      for (const { from, to } of problems.toReversed()) {
        expect(VARIABLES).toContain(text.slice(from, to));
        text = text.slice(0, from) + text.slice(to);
      }
    }
    for (const variable of VARIABLES) if (text.includes(variable)) kept.add(variable);
    const run = await s.work({ text, input: 'Two' });
    expect(Object.values(run.nodes).flatMap(({ error }) => error?.message ?? [])).toEqual([]);
    expect(run.status).toBe('done');
  });
  await fc.assert(property, { seed: 6, numRuns: RUNS, examples: [[[], [outer, inner]]] });
  expect([...kept]).toEqual(expect.arrayContaining(['{{a}}', '{{1.who}}', '{{chapter}}', '{{first}}']));
});
