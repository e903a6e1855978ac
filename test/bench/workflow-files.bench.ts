// Checking a large workflow file, and the shipped continuity pass over a very long novel.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusSuite } from '../support/requirements';
import { promptOf, workflowStory } from '../support/workflows';

it.each([200, 1000])('checks a chain of %i nodes that each use the first one’s result', async (length) => {
  const nodes = Array.from({ length }, (_, n) => ({
    id: `n${n}`,
    agent: 'ask',
    ...(n === 0 ? { prompt: 'Begin.' } : { prompt: 'Go on from {{n0}}.', dependsOn: [`n${n - 1}`] }),
  }));
  const s = await workflowStory(nodes);
  const times = [];
  for (let trial = 0; trial < 5; trial++) {
    const started = performance.now();
    expect((await s.call('checkWorkflow', { file: 'test' })).problems).toEqual([]);
    times.push(performance.now() - started);
  }
  console.log(`${length} nodes: checked in ${times.sort((a, b) => a - b)[2].toFixed(0)} ms (median of 5)`);
});

corpusSuite('Whole-Book Continuity Pass', (corpus) => {
  it('reads War and Peace with a finding in every chapter', { timeout: 900_000 }, async () => {
    const draft = readFileSync(join(corpus, 'novels', 'war-and-peace.md'), 'utf8');
    const s = await workflowStory([], { files: { 'DRAFT.md': draft } });
    const finding =
      '- Her eyes are "dark and shining" here [DRAFT.md:1204], but "pale grey" earlier [DRAFT.md:310].\n';
    s.server.answer(() => ({ text: finding.repeat(3) }));
    const started = performance.now();
    const run = await s.work({ file: 'Whole-Book Continuity Pass' });
    expect([run.status, run.suggestions.length]).toEqual(['done', 1]);
    const { requests } = s.server;
    console.log(
      `${requests.length - 1} chapters in ${((performance.now() - started) / 1000).toFixed(1)} s; ` +
        `the report's prompt has ${promptOf(requests.at(-1)).length} characters`,
    );
  });
});
