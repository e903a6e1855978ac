// The client applies the rules itself. This server is plain Hocuspocus, which passes on whatever it is given.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Server } from '@hocuspocus/server';
import { expect, it, onTestFinished } from 'vitest';
import { FILE_LIST, filesOf } from '../../src/sharing/protocol';
import { coWriter } from '../support/co-writers';
import { storyFolder } from '../support/folders';

async function lawlessServer(entries, presence?) {
  const welcome = { type: 'welcome', story: 'story', peer: { id: 'guest', name: 'Ben', role: 'write' } };
  const server = new Server({
    address: '127.0.0.1',
    port: 0,
    quiet: true,
    stopOnSignals: false,
    async onLoadDocument({ documentName, document }) {
      if (documentName !== FILE_LIST)
        return void document.getText('text').insert(0, `Text of ${documentName}.\n`);
      entries.forEach((entry, id) => filesOf(document).set(String(id), entry));
      if (presence) document.awareness.setLocalState(presence);
    },
    connected: async ({ connection }) => connection.sendStateless(JSON.stringify(welcome)),
    onStateless: async ({ connection, payload }) =>
      connection.sendStateless(JSON.stringify({ ...JSON.parse(payload), type: 'flushed' })),
  });
  await server.listen();
  onTestFinished(() => server.destroy());
  return { url: `ws://127.0.0.1:${server.address.port}` };
}

it('writes no file outside the story, in a hidden place or of another kind, and holds every spelling of agents/', async () => {
  const outer = storyFolder({});
  const refused = [
    ...['../out.md', 'notes/../../out.md', join(outer, 'out.md'), '..\\out.md', 'a\0.md', ''],
    ...[
      '.loreloom/a.md',
      '.vscode/settings.json',
      'node_modules/a.md',
      'run.sh',
      'agents./a.md',
      'AGENTS~1/a.md',
    ],
  ];
  const governing = ['AGENTS/a.md', '\u017fkills/a/SKILL.md', 'config.MD', 'prompts\u200b/a.md'];
  const paths = ['DRAFT.md', ...refused, ...governing];
  const server = await lawlessServer([...paths.map((path) => ({ path })), 'no entry', { path: 7 }]);
  const ben = await coWriter(server, 'token', join(outer, 'story'));
  const { state, waiting } = await ben.join();

  expect(state).toBe('connected');
  expect(readdirSync(outer)).toEqual(['story']);
  expect(readdirSync(ben.dir).sort()).toEqual(['.loreloom', 'DRAFT.md']);
  expect(readdirSync(join(ben.dir, '.loreloom'))).not.toContain('a.md');
  expect(waiting.map(({ file }) => file).sort()).toEqual(governing.sort());
  expect(ben.told).toEqual(refused.map(() => expect.stringContaining('was left out')));
});

it('shows a co-writer’s agent by one plain line, and drops positions that make no sense', async () => {
  const server = await lawlessServer([{ path: 'DRAFT.md' }], {
    peer: { id: 'other', name: 'Cai', role: 'write' },
    writer: { file: '0', selections: 'everywhere' },
    agents: [{ run: 'r', name: 'a\n\x1b[2J\u202eb', file: '0', selections: [[[1, 99], null]] }],
  });
  const ben = await coWriter(server, 'token');
  await ben.join();
  await expect
    .poll(async () => (await ben.call('presence')).peers)
    .toMatchObject([
      { name: 'Cai', selections: [] },
      { name: 'a [2J b, for Cai', selections: [] },
    ]);
});
