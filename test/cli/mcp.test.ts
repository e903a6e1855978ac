import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../scripts/programs.mjs';
import { environmentHost } from '../../src/agents/environment';
import { setUpsFor } from '../../src/extension/mcp/set-up';
import { QUICK_CLI, runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { assistant } from '../support/mcp';
import { openFolder, replace } from '../support/story';

const DRAFT = '# One\n\nRain fell.\n';

const started = (...args) =>
  assistant(new StdioClientTransport({ command: process.execPath, args, env: process.env }));
const asEditor = (dir) =>
  openFolder(dir, { watch: true, agents: { ...environmentHost({}), installation: 'here' } });
const line = (id, method, params?) => `${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`;
const HELLO = line(1, 'initialize', {
  protocolVersion: '2025-06-18',
  capabilities: {},
  clientInfo: { name: 'quill', title: 'Quill', version: '1' },
});

it('hands the story to an editor and takes it back, remembering what was read', async () => {
  const dir = storyFolder({ 'DRAFT.md': DRAFT });
  const a = await started(...QUICK_CLI, 'mcp', dir);
  await a.use('read');
  const editor = await asEditor(dir);
  await expect.poll(() => JSON.parse(editor.disk('.loreloom/owner.json')).pid).toBe(process.pid);
  await editor.edit(replace('fell.', 'fell hard.'));
  expect(await a.propose({ op: 'replaceSection', section: ['One'], markdown: 'Dry.' })).toMatch(
    'Error (stale)',
  );
  await a.propose(replace('Rain', 'Sleet'));
  expect(await editor.open()).toMatchObject([{ author: 'Quill' }]);
  await editor.story.close();
  expect(await a.use('read')).toContain('Rain fell hard.');
  expect(a.faults).toEqual([]);
});

it('answers what it was sent, in protocol alone, and leaves when its input ends', async () => {
  const dir = storyFolder({ 'DRAFT.md': DRAFT });
  const input = `${HELLO}not json\n${line(2, 'tools/call', { name: 'read' })}`;
  const { status, stdout, stderr } = await runCli(['mcp', dir], { input });
  expect(status).toBe(0);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((each) => JSON.parse(each)),
  ).toMatchObject([
    {
      id: 1,
      result: { serverInfo: { name: 'loreloom' }, instructions: expect.stringContaining('propose_edit') },
    },
    { id: 2, result: { content: [{ text: expect.stringContaining('Rain fell.') }] } },
  ]);
  expect(stderr).toContain('not understood');
  expect(existsSync(join(dir, '.loreloom', 'owner.json'))).toBe(false);
});

it.skipIf(process.platform === 'win32')('closes the story on SIGTERM', async () => {
  const dir = storyFolder({ 'DRAFT.md': DRAFT });
  const child = spawn(process.execPath, [...QUICK_CLI, 'mcp', dir]);
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.write(HELLO);
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(existsSync(join(dir, '.loreloom', 'owner.json'))).toBe(false);
});

it('serves from the extension’s small program whenever the story is open', async () => {
  const dir = storyFolder({ 'DRAFT.md': DRAFT });
  const a = await started(join(ROOT, 'dist', 'mcp.js'), dir);
  expect(await a.tools()).toHaveLength(7);
  expect(await a.use('read')).toMatch(/^Error \(unavailable\).*open that folder in VS Code/);
  const editor = await asEditor(dir);
  expect(await a.use('read')).toContain('Rain fell.');
  const next = await editor.reopen();
  await a.propose(replace('Rain', 'Sleet'));
  expect(await next.open()).toMatchObject([{ author: 'Quill' }]);
});

it.skipIf(process.platform === 'win32')('gives a set-up line in which any folder name stays one word', () => {
  const launch = { command: '/opt/VS Code/code', args: ['Ann\'s $HOME `book` "2"'], env: { A: '1' } };
  const { text } = setUpsFor(launch, false).find(({ assistant: name }) => name === 'Codex');
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${text}`], { encoding: 'utf8' })
    .trimEnd()
    .split('\n');
  expect(words).toEqual([
    'codex',
    'mcp',
    'add',
    'loreloom',
    '--env',
    'A=1',
    '--',
    launch.command,
    ...launch.args,
  ]);
});
