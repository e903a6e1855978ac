import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { environmentHost } from '../../../src/agents/environment';
import { agentStory, DRAFT, proposal, withAgents } from '../../support/agents';
import { SHORT_LIVED } from '../../support/cli';
import { openFolder } from '../../support/story';

const append = (markdown) => ({
  name: 'propose_edit',
  input: { edits: [{ op: 'appendToSection', file: 'DRAFT.md', section: ['Two'], markdown }], reason: 'More' },
});

/** Kills the process after the first tool call has done its work, before its result is stored. */
async function killedInToolCall(files = {}) {
  const s = await agentStory({ files });
  await s.story.close();
  s.server.reply({ toolCalls: [append('Thaw.'), proposal('blue', 'grey')] });
  const script = `
    const aroundTool = (call, next) => next(call).then(() => process.kill(process.pid, 'SIGKILL'));
    require(${JSON.stringify(resolve('dist/index.js'))})
      .openStory(process.argv[1], { plugins: [{ aroundTool }] })
      .then((story) => story.call('run', { agent: 'editor', prompt: 'More.' }));`;
  const child = spawn(process.execPath, [SHORT_LIVED, '-e', script, s.dir], {
    env: { ...process.env, ...s.env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'exit');
  s.server.reply({ text: 'Done.' });
  return { ...withAgents(await openFolder(s.dir, { env: s.env })), server: s.server };
}

describe('after a restart', () => {
  it('a caller hears the question of the run ahead, and then the answer to its own request', async () => {
    const first = await agentStory();
    const slow = first.server.reply({ text: 'Half an answer.', hold: true });
    await first.start({ session: 's' });
    await slow.held;
    const s = withAgents(await first.reopen());
    first.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'How cold?' } }] });
    expect(await s.run({ session: 's', prompt: 'Go on.' })).toMatchObject({
      question: { text: 'How cold?' },
    });
    for (const text of ['Arctic, then.', 'Going on.']) first.server.reply({ text });
    expect(await s.run({ session: 's', prompt: 'Arctic.' })).toMatchObject({
      task: 'Go on.',
      text: 'Going on.',
    });
  });

  it.each([
    ['suggests', {}, DRAFT, 2],
    [
      'applies at once',
      { 'agents/editor.md': '---\nmode: auto-apply\n---\n' },
      `${DRAFT.replace('blue', 'grey')}\nThaw.\n`,
      0,
    ],
  ])('a killed run that %s makes its pending calls, and none twice', async (_, files, text, open) => {
    const s = await killedInToolCall(files);
    const [run] = (await s.call('runs')).runs;
    expect(run).toMatchObject({ status: 'paused', detail: expect.stringContaining('Interrupted') });
    await s.steer(run, 'resume');
    expect((await s.until(run, 'done')).suggestions).toHaveLength(2);
    expect([s.disk(), (await s.open()).length, s.server.requests.length]).toEqual([text, open, 2]);
  });

  it.each([
    ['carries on its own run unasked', 'here', 'done'],
    ['leaves paused a run that came with the folder', 'elsewhere', 'paused'],
  ])('the editor %s', async (_, installation, status) => {
    const first = await agentStory();
    const editor = (name) => ({ watch: true, agents: { ...environmentHost(first.env), installation: name } });
    const before = withAgents(await first.reopen(editor('here')));
    const slow = first.server.reply({ text: 'Half an answer.', hold: true });
    const run = await before.start();
    await slow.held;
    await before.steer(run, 'inject', { text: 'Be brief.' });

    first.server.reply({ text: 'Whole.' });
    const after = withAgents(await before.reopen(editor(installation)));
    await after.until(run, status);
    const rest = status === 'done' ? ['user: Be brief.', 'assistant: Whole.'] : [];
    expect(await after.said(run)).toEqual(['user: Make it colder.', ...rest]);
  });
});
