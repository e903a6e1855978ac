import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../../../scripts/programs.mjs';
import { proposal } from '../../support/agents';
import { promptOf, statuses, workflowStory } from '../../support/workflows';

const DRAFT = '# Chapter 1\n\nThe door was blue.\n\n# Chapter 2\n\nSnow fell on the green door.\n';
const OUTLINE =
  '# Outline\n\n## Chapter 3\n\nMara crosses the ice.\n\n## Chapter 4\n\nThe ferryman is her father.\n';

const story = (files = {}) =>
  workflowStory([], { files: { 'DRAFT.md': DRAFT, 'OUTLINE.md': OUTLINE, ...files } });
const toolsOf = ({ body }) => body.tools.map((tool) => tool.function.name);
const sent = ({ body }) => JSON.stringify(body);

describe('the shipped workflows', () => {
  it('are all offered, with no problem', async () => {
    const shipped = (await (await story()).call('workflows')).workflows.filter(({ isShipped }) => isShipped);
    const files = readdirSync(join(ROOT, 'media', 'workflows')).map((name) => `workflows/${name}`);
    expect(shipped.map(({ file }) => file).sort()).toEqual(files.sort());
    expect(shipped.flatMap(({ problems }) => problems)).toEqual([]);
  });

  it('Revise Chapter gives the editor both readers’ notes, and waits for the writer', async () => {
    const s = await story();
    s.server.answer((request) => {
      if (!promptOf(request).startsWith('Revise'))
        return { text: `Notes ${promptOf(request).match(/for \w+/)}` };
      return request.toolResults.length === 0
        ? { toolCalls: [proposal('green', 'blue')] }
        : { text: 'Dear writer' };
    });
    const run = await s.work({ file: 'Revise Chapter', input: '2' });
    expect(statuses(run)).toMatchObject({ editor: 'done', review: 'waiting', letter: 'pending' });
    const [first, second, editor] = s.server.requests;
    expect([first, second].flatMap(toolsOf)).not.toContain('propose_edit');
    expect(promptOf(editor)).toMatch(
      /^Revise Chapter 2[^]*Notes for continuity[^]*Notes for pace[^]*Snow fell/,
    );
    expect(await s.tell(run, undefined, 'approve')).toMatchObject({ status: 'done', output: 'Dear writer' });
    expect([(await s.open()).length, s.disk()]).toEqual([1, DRAFT]);
  });

  it('Draft From Outline writes a chapter that is not there yet, and knows no later one', async () => {
    const s = await story();
    const markdown = '# Chapter 3\n\nThe ice held.';
    const edits = [{ op: 'insertAfter', file: 'DRAFT.md', find: 'Snow fell on the green door.', markdown }];
    s.server.reply({ toolCalls: [{ name: 'read_section', input: { file: 'OUTLINE.md' } }] });
    s.server.reply({ text: 'One scene, on the ice.' });
    s.server.reply({ toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'The crossing' } }] });
    const run = await s.work({ file: 'Draft From Outline', input: '3' });
    expect(run.nodes.review.question.text).toContain('One scene, on the ice.');
    const done = await s.tell(run, undefined, 'approve', { text: 'By night.' });
    expect(done.status).toBe('done');
    const { requests } = s.server;
    expect(promptOf(requests[2])).toMatch(/One scene, on the ice[^]*By night/);
    for (const request of requests) expect(sent(request)).toContain('Mara crosses the ice');
    expect(requests.map(sent).join()).not.toContain('ferryman');
    await s.call('accept', { ids: done.suggestions });
    expect(s.disk()).toBe(`${DRAFT}\n${markdown}\n`);
  });

  it('Whole-Book Continuity Pass keeps each chapter’s notes short, and suggests one report', async () => {
    const s = await story();
    s.server.answer((request) => {
      const prompt = promptOf(request);
      if (prompt.startsWith('Read Chapter 1')) return { text: 'None' };
      if (prompt.startsWith('Read Chapter 2')) return { text: 'On and on. '.repeat(50) };
      return { text: prompt.startsWith('Write the continuity report') ? 'One slip.' : 'Blue, then green.' };
    });
    const run = await s.work({ file: 'Whole-Book Continuity Pass' });
    expect(promptOf(s.server.requests.at(-1))).toContain(
      '## Chapter 1\n\nNone\n\n## Chapter 2\n\nBlue, then green.',
    );
    await s.call('accept', { ids: run.suggestions });
    expect([run.status, s.disk('notes/continuity-report.md')]).toEqual([
      'done',
      '# Continuity report\n\nOne slip.\n',
    ]);
  });
});
