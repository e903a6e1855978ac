import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { agentStory, DRAFT, proposal } from '../support/agents';
import { QUICK_CLI, runCli } from '../support/cli';

async function closedStory() {
  const s = await agentStory();
  await s.story.close();
  const run = (...args) => runCli(['run', s.dir, ...args], { env: s.env });
  return { ...s, run, json: async (...args) => JSON.parse((await run(...args, '--json')).stdout) };
}

describe('run', () => {
  it('gives the status, text, usage and suggestions', async () => {
    const s = await closedStory();
    const usage = { inputTokens: 100, outputTokens: 5 };
    s.server.reply({ toolCalls: [proposal('blue', 'grey')], usage });
    s.server.reply({ text: 'One word.', usage });
    expect(await s.json('editor', 'Colder.', '--model', 'openai-compatible:local')).toMatchObject({
      status: 'done',
      text: 'One word.',
      usage: { inputTokens: 200, outputTokens: 10 },
      suggestions: [{ file: 'DRAFT.md', author: 'editor', reason: 'Colder', state: 'pending' }],
    });
    expect(s.disk()).toBe(DRAFT);
  });

  it('carries a question and its answer from one command to the next', async () => {
    const s = await closedStory();
    s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'How cold?' } }] });
    expect(await s.json('editor', 'Colder.', '--session', 'mine')).toMatchObject({
      status: 'waiting',
      text: 'How cold?',
    });
    s.server.reply({ text: 'Very \x1b[2Jwell.' });
    const { status, stdout } = await s.run('editor', 'Arctic.', '--session', 'mine');
    expect([status, s.server.requests[1].toolResults]).toEqual([0, ['Arctic.']]);
    expect(stdout).toMatch(/^Very \ufffd\[2Jwell\.\n.*tokens, \$0\.\d+\. Carry on with --session mine/);
  });

  it('exits 1 with the cause when the model fails or there is none', async () => {
    const s = await closedStory();
    s.server.fail({ status: 401 });
    const failed = await s.run('ask', 'Who?', '--json');
    expect([failed.status, JSON.parse(failed.stdout)]).toMatchObject([
      1,
      { status: 'failed', error: { message: expect.stringMatching(/key/) } },
    ]);
    const none = await runCli(['run', s.dir, 'ask', 'Who?'], { env: { LORELOOM_MODEL: undefined } });
    expect(none).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--model') });
  });

  it.skipIf(process.platform === 'win32')(
    'works in the owner’s process with its own key, and Ctrl+C stops it there',
    async () => {
      const s = await agentStory({ env: { OPENAI_API_KEY: 'the-owners-key', LORELOOM_MODEL: undefined } });
      const slow = s.server.reply({ text: 'Slowly does it.', hold: true });
      const env = { ...process.env, ...s.server.env, LORELOOM_MODEL: 'openai:gpt-4o' };
      const child = spawn(process.execPath, [...QUICK_CLI, 'run', s.dir, 'ask', 'Who?'], { env });
      onTestFinished(() => void child.kill('SIGKILL'));
      expect((await slow.held).headers.authorization).toContain(s.server.env.OPENAI_API_KEY);
      child.kill('SIGINT');
      expect(await once(child, 'exit')).toEqual([1, null]);
      expect((await s.call('runs')).runs).toMatchObject([{ status: 'cancelled' }]);
    },
  );
});
