import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { proposal } from '../support/agents';
import { QUICK_CLI, runCli } from '../support/cli';
import { SAVED_AS } from '../support/encodings';
import { storyFolder } from '../support/folders';
import { FILE, promptOf, statuses, workflowStory } from '../support/workflows';

const CHAIN = [
  { id: 'a', agent: 'ask', prompt: 'Read {{input}}' },
  { id: 'b', agent: 'ask', prompt: 'Then {{a}}', dependsOn: ['a'] },
];

async function story(nodes, { isOpen = false, ...options } = {}) {
  const s = await workflowStory(nodes, options);
  if (!isOpen) await s.story.close();
  const run = (args, cwd?) => runCli(['workflow', s.dir, ...args], { env: s.env, cwd });
  const json = async (args, cwd?) => {
    const { status, stdout } = await run([...args, '--json'], cwd);
    return { exit: status, ...JSON.parse(stdout) };
  };
  return { ...s, run, json };
}

describe('workflow', () => {
  it('runs a file from anywhere, and gives each node’s status and output', async () => {
    const s = await story([]);
    const elsewhere = storyFolder({
      'mine.json': SAVED_AS['UTF-16LE'](JSON.stringify({ name: 'Mine', nodes: CHAIN })),
    });
    expect(
      await s.json(['mine.json', '--input', 'this', '--model', 'openai:other'], elsewhere),
    ).toMatchObject({
      exit: 0,
      status: 'done',
      nodes: {
        a: { status: 'done', output: 're: Read this' },
        b: { status: 'done', output: 're: Then re: Read this' },
      },
    });
    expect(s.server.requests.map(({ model }) => model)).toEqual(['other', 'other']);
  });

  it('warns when a prompt’s {{input}} is left empty', async () => {
    const s = await story(CHAIN);
    expect((await s.run([FILE, '--dry-run'])).stderr).toContain('no --input was given');
    expect((await s.run([FILE, '--dry-run', '--input', 'this'])).stderr).toBe('');
  });

  it('names the nodes at fault, and calls no model', async () => {
    const s = await story([...CHAIN, { id: 'c', agent: 'nobody', prompt: 'Go.', dependsOn: ['c'] }]);
    expect(await s.json([FILE])).toEqual({
      exit: 1,
      error: { code: 'invalid', message: expect.stringMatching(/“c”.*“nobody”[^]*“c”.*cycle/) },
    });
    expect(s.server.requests).toEqual([]);
  });

  it('plans without calling a model or keeping a run', async () => {
    const s = await story(CHAIN, { isOpen: true });
    const [plan, shown] = await Promise.all([
      s.json([FILE, '--dry-run']),
      s.run(['revise-chapter', '--dry-run']),
    ]);
    expect(plan).toMatchObject({
      exit: 0,
      status: 'pending',
      nodes: {
        b: { status: 'pending', output: '', agent: 'ask', tools: expect.arrayContaining(['search']) },
      },
    });
    expect(shown.stdout).toMatch(
      /Editor .*editor on openai:gpt-4o\n.*propose_edit[^]*In all: \d+.* model calls.*\$\d/,
    );
    expect([s.server.requests, await s.call('workflowRuns')]).toEqual([[], { runs: [] }]);
  });

  it('carries Revise Chapter past a failed reader and its checkpoint', async () => {
    const s = await story([]);
    s.server.answer((request) => {
      const prompt = promptOf(request);
      if (prompt.includes('for pace') && request.model !== 'other') return { status: 400 };
      const isToEdit = prompt.startsWith('Revise') && request.toolResults.length === 0;
      return isToEdit ? { toolCalls: [proposal('blue', 'grey')] } : { text: 'Well \x1b[2Jread.' };
    });
    const failed = await s.json(['Revise Chapter', '--input', 'One']);
    expect(failed).toMatchObject({
      exit: 1,
      status: 'failed',
      error: { message: expect.stringContaining('Pacing reader') },
      nodes: {
        continuity: { status: 'done' },
        editor: { status: 'pending', output: '', blockedBy: ['pacing'] },
      },
    });

    const swapped = await s.run(['--run', failed.run, '--retry', 'pacing', '--model', 'openai:other']);
    expect(swapped.status).toBe(0);
    expect(swapped.stderr).toMatch(/done +Pacing reader\n[^]*waiting Your review\n$/);
    expect(swapped.stdout).toMatch(new RegExp(`grey[^]*--run ${failed.run} --approve`));
    expect(s.asked().filter((line) => line.includes('continuity'))).toHaveLength(1);

    const approved = await s.run(['--run', failed.run, '--approve']);
    expect([approved.status, approved.stdout]).toEqual([
      0,
      expect.stringMatching(/^Well \ufffd\[2Jread[^]*Chapter: done/),
    ]);
    expect((await s.run(['--run', failed.run, '--log'])).stdout).toMatch(
      /pacing writer: swapModel[^]*review writer: approve/,
    );
  });

  it('works through the program that owns the story: inputs, answers and the list', async () => {
    const inputs = ['x', 'y', 'z'].map((id) => ({ id, kind: 'input' }));
    const s = await story(
      [...inputs, { id: 'all', kind: 'output', text: '{{x}} {{y}} {{z}}', dependsOn: ['x', 'y', 'z'] }],
      { isOpen: true },
    );
    const { run, ...waiting } = await s.json([join(s.dir, FILE), '--set', 'y=a=b']);
    expect([waiting.exit, statuses(waiting)]).toEqual([
      0,
      { x: 'waiting', y: 'done', z: 'waiting', all: 'pending' },
    ]);
    await s.tell({ id: run }, 'x', 'answer', { text: 'first' });
    expect(await s.json(['--run', run, '--step', 'z', '--answer', 'last'])).toMatchObject({
      output: 'first a=b last',
    });
    expect((await runCli(['workflows', s.dir])).stdout).toMatch(
      new RegExp(`^Test workflows/test.json[^]*${run} +done`),
    );
  });

  it('rejects, skips, stops and exports', async () => {
    const asks = [
      { id: 'first', kind: 'approval' },
      { id: 'second', kind: 'approval', dependsOn: ['first'] },
    ];
    const s = await story(asks, { isOpen: true });
    const { id } = await s.work();
    expect((await s.json(['--run', id, '--reject', 'No.'])).nodes.first).toMatchObject({
      status: 'cancelled',
      output: 'No.',
    });
    expect(statuses(await s.json(['--run', id, '--skip', 'first']))).toEqual({
      first: 'skipped',
      second: 'waiting',
    });
    expect(await s.json(['--run', id, '--stop'])).toMatchObject({ exit: 0, status: 'cancelled' });
    s.write('Mine.', 'AGENTS.md');
    await s.run([FILE, '--export']);
    expect([s.disk('AGENTS.md'), s.disk('AGENTS-2.md')]).toEqual([
      'Mine.',
      expect.stringContaining('# Test'),
    ]);
  });

  it('refuses flags that do not go together', async () => {
    const misuses = [
      [],
      [FILE, '--approve'],
      ['--run', 'w1', '--approve', '--stop'],
      ['--run', 'w1', '--model', 'openai:x'],
    ];
    const results = await Promise.all(misuses.map((args) => runCli(['workflow', storyFolder({}), ...args])));
    expect(results.map(({ status }) => status)).toEqual([2, 2, 2, 2]);
  });

  it.skipIf(process.platform === 'win32')('follows no link out of the story', async () => {
    const s = await story([]);
    const elsewhere = storyFolder({ 'mine.json': JSON.stringify({ name: 'Mine', nodes: CHAIN }) });
    symlinkSync(join(elsewhere, 'mine.json'), join(s.dir, 'link.json'));
    expect(await s.json(['link.json'])).toMatchObject({ exit: 1, error: { code: 'forbidden' } });
  });

  it.skipIf(process.platform === 'win32').each([
    ['SIGINT', ['--retry']],
    ['SIGKILL', []],
  ])('is carried on after %s, with nothing done twice', async (signal, flags) => {
    const s = await story(CHAIN);
    s.server.reply({ text: 'First.' });
    const slow = s.server.reply({ text: 'Slowly does it.', hold: true });
    const child = spawn(process.execPath, [...QUICK_CLI, 'workflow', s.dir, FILE], {
      env: { ...process.env, ...s.env, NO_COLOR: '1' },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let progress = '';
    child.stderr.on('data', (text) => (progress += text));
    await slow.held;
    await expect.poll(() => progress).toMatch(/done +a\nworking b\n/);
    child.kill(signal);
    expect(await once(child, 'close')).toEqual(signal === 'SIGINT' ? [1, null] : [null, signal]);
    const { runs } = JSON.parse((await runCli(['workflows', s.dir, '--json'])).stdout);
    expect(runs).toMatchObject([{ status: signal === 'SIGINT' ? 'cancelled' : 'paused' }]);
    expect(await s.json(['--run', runs[0].id, ...flags])).toMatchObject({
      exit: 0,
      status: 'done',
      nodes: { a: { output: 'First.' } },
    });
    expect(s.asked().filter((line) => line.startsWith('Read'))).toHaveLength(1);
  });
});
