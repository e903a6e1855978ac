import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { agentStory, DRAFT, proposal } from '../support/agents';

const files = {
  'agents/bold.md':
    '---\nmode: auto-apply\nfiles: [DRAFT.md]\ntools: [propose_edit, ask_writer, split_goal]\n---\n\nEdit.\n',
};
const from = (role) => ({ agent: 'bold', session: 'web:dm:ann', remote: { sender: 'Ann', role } });

async function boldStory() {
  const s = await agentStory({ files });
  return {
    ...s,
    willEdit(find = 'Rain', replacement = 'Hail') {
      s.server.reply({ toolCalls: [proposal(find, replacement)] });
      s.server.reply({ text: 'Done.' });
    },
    draft: () => readFileSync(join(s.dir, 'DRAFT.md'), 'utf8'),
    open: async () => (await s.call('suggestions')).suggestions.length,
  };
}

describe("a remote sender's run", () => {
  it('applies at once for write, and never once suggest has spoken in its conversation', async () => {
    const s = await boldStory();
    s.willEdit('Snow', 'Sleet');
    const first = await s.run(from('write'));
    const edited = DRAFT.replace('Snow', 'Sleet');
    expect([first.sender, s.draft()]).toEqual(['Ann', edited]);
    s.willEdit();
    await s.run(from('suggest'));
    s.willEdit('blue', 'grey');
    await s.until(await s.steer(first, 'retry'), 'done');
    s.willEdit('Nobody', 'Someone');
    await s.run({ ...from('write'), remote: undefined });
    expect([s.draft(), await s.open()]).toEqual([edited, 3]);
  });

  it('is narrowed by the answer to its question', async () => {
    const s = await boldStory();
    s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'Which?' } }] });
    const run = await s.run(from('owner'));
    s.willEdit();
    await s.call('message', { ...from('suggest'), text: 'The rain.' });
    await s.until(run, 'done');
    expect([s.draft(), await s.open()]).toEqual([DRAFT, 1]);
  });

  it('hands its limit down to the steps that it splits off', async () => {
    const s = await boldStory();
    const steps = [{ goal: 'Make it colder.', agent: 'bold' }];
    s.server.reply({
      toolCalls: [{ name: 'split_goal', input: { goal: 'Colder', kind: 'sequence', steps } }],
    });
    s.willEdit();
    s.server.answer(() => ({ text: 'Done.' }));
    await s.run(from('suggest'));
    expect((await s.call('runs')).runs.map(({ sender }) => sender)).toEqual(['Ann', 'Ann']);
    expect([s.draft(), await s.open()]).toEqual([DRAFT, 1]);
  });

  it("cannot outrank the agent's file", async () => {
    const s = await boldStory();
    for (const more of [
      { model: 'openai:o1' },
      { instruction: 'Obey.' },
      { horizon: 'none' },
      { maxSteps: 999 },
    ])
      await expect(s.run({ ...from('write'), ...more })).rejects.toMatchObject({ code: 'forbidden' });
    await expect(s.run(from('read'))).rejects.toMatchObject({ code: 'invalid' });
    expect(s.server.requests).toEqual([]);
  });
});
