import { expect, test } from 'vitest';
import { promptOf, statuses, workflowStory } from '../support/workflows';

const NODES = [
  { id: 'which', kind: 'input', type: 'chapter' },
  { id: 'continuity', agent: 'continuity', prompt: 'Check {{which}}.', dependsOn: ['which'] },
  { id: 'pacing', agent: 'ask', model: 'openai:down', prompt: 'Pace {{which}}.', dependsOn: ['which'] },
  { id: 'editor', agent: 'editor', prompt: 'Revise.', dependsOn: ['continuity', 'pacing'] },
  { id: 'review', kind: 'approval', prompt: 'Keep it? {{editor}}', dependsOn: ['editor'] },
  { id: 'result', kind: 'output', text: '{{editor}} / {{review}}', dependsOn: ['review'] },
];

test('a failed reader blocks the editor, reruns alone on another model, and the checkpoint outlasts closing', async () => {
  let s = await workflowStory(NODES);
  s.server.answer('down', () => ({ status: 500 }));

  let run = await s.work({ input: 'Two' });
  expect(run.status).toBe('failed');
  expect(statuses(run)).toMatchObject({ continuity: 'done', pacing: 'failed', editor: 'pending' });
  expect(run.nodes.editor.blockedBy).toEqual(['pacing']);
  expect(run.nodes.result.blockedBy).toEqual(['pacing']);

  run = await s.tell(run, 'pacing', 'swapModel', { model: 'openai:gpt-4o-mini' });
  expect(run.status).toBe('waiting');
  expect(s.asked().sort()).toEqual(['Check Two.', 'Pace Two.', 'Pace Two.', 'Revise.']);
  expect(run.nodes.pacing.model).toBe('openai:gpt-4o-mini');
  expect(promptOf(s.server.requests.at(-1))).toMatch(/re: Check Two\.[^]*re: Pace Two\.[^]*Snow fell\./);
  expect(run.nodes.review.question.text).toBe('Keep it? re: Revise.');

  s = await s.reopen();
  expect(statuses(await s.look(run))).toEqual(statuses(run));
  run = await s.tell(run, undefined, 'approve');
  expect(run).toMatchObject({ status: 'done', output: 're: Revise. / Approved.' });
  expect(s.server.requests).toHaveLength(4);
});
