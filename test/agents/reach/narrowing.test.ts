import { expect, it } from 'vitest';
import { httpNotes, notesStory, reachStory, use } from './support';

const agentFile = (tools) => `---\ntools: [${tools}]\n---\n\nFind things out.\n`;

it('gives an agent the servers and tools that its file names, and starts no other', async () => {
  const [notes, maps] = [await httpNotes(), await httpNotes()];
  const files = { 'agents/researcher.md': agentFile('mcp__notes__search, mcp__theirs') };
  const s = await reachStory(
    { mcp: { servers: { notes: { url: notes.url }, maps: { url: maps.url } } } },
    { files },
  );
  expect((await s.ask([use('save')])).status).toBe('done');
  expect([s.offered(), notes.calls, maps.requests]).toEqual([['mcp__notes__search'], [], []]);

  const counts = {};
  for (const agent of ['ask', 'cowriter', 'editor']) {
    await s.run({ agent });
    counts[agent] = s.offered().length;
  }
  expect(counts).toEqual({ ask: 8, cowriter: 8, editor: 0 });
});

it('gives the step of a split no more than the agent that split has', async () => {
  const files = { 'agents/lead.md': agentFile('split_goal, mcp__notes__search') };
  const s = await notesStory({}, { files });
  const steps = [{ task: 'Look it up.', agent: 'researcher' }];
  await s.ask([{ name: 'split_goal', input: { goal: 'Know', kind: 'sequence', steps } }], { agent: 'lead' });
  const step = s.server.requests[1];
  expect(step.text).toContain('Look it up.');
  expect(step.tools.filter((name) => name.startsWith('mcp'))).toEqual(['mcp__notes__search']);
});

it('counts the calls of all servers together against a workflow’s limit', async () => {
  const s = await notesStory(
    { autoApprove: true },
    { files: { 'agents/researcher.md': agentFile('mcp__notes') } },
  );
  const nodes = [{ id: 'a', agent: 'researcher', prompt: 'Look.', tools: ['mcp'] }];
  s.server.reply({ toolCalls: [use('save'), use('search')] });
  await s.call('workflow', {
    file: 'w.json',
    text: JSON.stringify({ name: 'W', limits: { callsPerTool: { mcp: 1 } }, nodes }),
  });
  expect(s.results()).toEqual([
    expect.stringContaining('Did save.'),
    expect.stringContaining('1 call of mcp'),
  ]);
});
