import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { InMemoryTransport } from '@modelcontextprotocol/sdk/inMemory.js';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { HttpSessions, SESSION_LIMITS } from '../../src/gateway/mcp/http-sessions';
import { Session } from '../../src/gateway/mcp/session';
import { authorOf } from '../../src/story/outside/author';
import { agentStory } from '../support/agents';
import { storyFolder } from '../support/folders';
import { gatewayStory } from '../support/gateway';
import { assistant } from '../support/mcp';
import { replace, storyOf } from '../support/story';

const DRAFT = `# Chapter 1

%%
SECRET plan

for this chapter
%%

Elena Voss opened the door. %%SECRET heir%% Rain fell on the quay.

Elena’s blue eyes <!-- SECRET colour --> narrowed.

# Chapter 2

Snow fell on the ferry.
`;
const FILES = {
  'LORE.md':
    '# Lore\n\n## Characters\n\n### Elena Voss\n\n- Aliases: Elena\n- Eyes: green %%SECRET violet%%\n- Knows: [[Nobody Known]] %%[[SECRET link]]%%\n\nSee [[map.png]].\n',
  'CHARACTERS.json':
    '[{"name": "Tomas", "job": "pilot \\u003c!-- SECRET spy --\\u003e", "%%SECRET key%%": "x"}]',
  'OUTLINE.md': '# Plan %%SECRET heading%%\n\nThe ferry leaves.\n',
  'map.png': 'picture',
  'agents/helper.md': '---\nmode: auto-apply\n---\nGUIDANCE about rain.\n',
};
const NAMES = ['outline', 'read', 'search', 'lore', 'context', 'check', 'propose_edit'];

async function connected(s, name?) {
  const [near, far] = InMemoryTransport.createLinkedPair();
  await new Session((call) => s.call('outsideTool', call)).connect(far);
  return assistant(near, name);
}

describe('the tools of an outside assistant', () => {
  it('reads the story by its real lines, and never a private note', async () => {
    const s = await storyOf(DRAFT, FILES);
    const a = await connected(s);
    const tools = await a.tools();
    expect(tools.map(({ name }) => name)).toEqual(NAMES);
    expect(tools.filter(({ annotations }) => !annotations.readOnlyHint)).toMatchObject([
      { name: 'propose_edit', inputSchema: { required: ['edits', 'reason'] } },
    ]);
    expect(JSON.stringify(tools)).not.toMatch(/read_section|lookup_lore|\$ref|anyOf|oneOf/);

    const calls = [
      ['outline', undefined, '# Chapter 2 (lines 13–15'],
      ['outline', { file: 'OUTLINE.md' }, '# Plan'],
      ['read', { section: ['Chapter 1'] }, '9│ Elena Voss opened the door. Rain fell on the quay.'],
      ['read', { file: 'OUTLINE.md', section: ['Nowhere'] }, 'Error (not_found)'],
      ['search', { query: 'rain quay' }, '[DRAFT.md:9]'],
      ['search', { query: '"secret"' }, 'No matches'],
      ['lore', { name: 'Elena' }, 'Eyes: green'],
      ['lore', { name: 'Tomas' }, 'job: pilot'],
      ['context', { file: 'DRAFT.md', line: 11 }, 'Eyes: green'],
      ['context', {}, 'The ferry leaves.'],
      ['context', { line: 99 }, 'Error (not_found): DRAFT.md has no line 99'],
      ['check', {}, /\[DRAFT\.md:11\] \(trait\) .*blue.*green.*\[LORE\.md:8\]/],
      ['check', { file: 'LORE.md' }, /^Findings: 1\n\[LORE\.md:9\] \(broken-link\).*Nobody Known/],
      ['read', { page: 2 }, 'Error (invalid)'],
      ['accept', { all: true }, 'Error (not_found)'],
    ];
    for (const [tool, input, expected] of calls) {
      const text = await a.use(tool, input);
      expect(text, tool).toMatch(expected);
      expect(text, tool).not.toMatch(/SECRET|GUIDANCE/);
    }
    expect(await a.use('context', { line: 9 })).not.toContain('Snow fell');
    expect(await a.propose(replace('heir', 'x'))).toMatch(/^Error \(not_found\)(?!.*SECRET)/s);
    expect(await a.propose(replace('Rain fell', 'Rain %%x%% fell'))).toMatch(/^Error/);

    const [trait] = (await s.call('check')).findings;
    await s.call('fixFinding', { id: trait.fixes.find(({ title }) => title === 'Mark as intended').id });
    expect(await a.use('check')).not.toContain('(trait)');
  });

  it('only suggests, around the notes, even under the name of an auto-apply agent', async () => {
    const s = await storyOf(DRAFT, FILES);
    const a = await connected(s, 'helper');
    const edit = replace('door. Rain fell', 'gate. Sleet fell');
    expect(await a.propose(edit)).toContain('proposed as suggestion');
    expect(await a.propose(edit)).toContain('left out');
    expect(s.disk()).toBe(DRAFT);
    expect(await s.open()).toMatchObject([{ author: 'helper (outside assistant)', reason: 'Colder' }]);
    await s.call('accept', { all: true });
    expect(s.disk()).toBe(DRAFT.replace('door', 'gate').replace('Rain', 'Sleet'));
    expect((await s.call('authorship')).total.ai).toBe(2);

    await a.propose(replace('Snow', 'Hail'));
    await s.call('reject', { all: true, why: 'It is winter. %%SECRET%%' });
    expect(await a.propose(replace('ferry', 'barge'))).toMatch(
      /rejected your earlier “Colder”, saying: It is winter\.$/,
    );
  });

  it('reaches nothing outside the folder or governing agents, and obeys TOOLS.json', async () => {
    const s = await storyOf(DRAFT, FILES);
    const elsewhere = join(storyFolder({ 'diary.md': 'ELSEWHERE rain\n' }), 'diary.md');
    symlinkSync(elsewhere, join(s.dir, 'diary.md'));
    symlinkSync(join(s.dir, 'agents', 'helper.md'), join(s.dir, 'alias.md'));
    const a = await connected(s);
    for (const file of ['diary.md', elsewhere, '../diary.md', 'agents/helper.md', 'alias.md', 'TOOLS.json']) {
      for (const tool of ['read', 'outline', 'check']) expect(await a.use(tool, { file })).toMatch(/^Error/);
      expect(await a.use('context', { file, line: 1 })).toMatch(/^Error/);
      expect(await a.use('search', { file, query: 'rain' })).not.toMatch(/ELSEWHERE|GUIDANCE/);
      expect(await a.propose({ op: 'appendToSection', file, section: [], markdown: 'More.' })).toMatch(
        /^Error/,
      );
    }
    expect(await a.use('search', { query: 'rain' })).not.toMatch(/ELSEWHERE|GUIDANCE/);
    expect(await s.open()).toEqual([]);

    s.write('{"propose_edit": false, "lookup_lore": false}', 'TOOLS.json');
    expect(await a.propose(replace('Snow', 'Hail'))).toMatch(/^Error \(forbidden\).*propose_edit/);
    for (const tool of ['lore', 'context', 'check'])
      expect((await a.call(tool, {})).structuredContent).toMatchObject({ error: { code: 'forbidden' } });
    expect(await a.use('outline')).toContain('Chapter 1');
    const { items } = (await s.call('doctor')).sections.find(({ title }) => title.includes('MCP'));
    expect(items[0]).toMatchObject({ status: 'ok', detail: 'outline, read, search' });
    s.write('{"search": fals', 'TOOLS.json');
    expect(await a.use('outline')).toMatch(/^Error \(forbidden\): TOOLS\.json, line 1/);
  });

  it('pages a long text, and does not replace a section that changed after it was read', async () => {
    const long = Array.from({ length: 600 }, (_, at) => `Wave ${at} broke on the wall.`).join('\n\n');
    const s = await storyOf(`# One\n\nRain fell.\n\n# Two\n\n${long}\n`);
    const a = await connected(s);
    const fromLine = Number(/"fromLine": (\d+)/.exec(await a.use('read'))[1]);
    expect(await a.use('read', { fromLine })).toContain(`${fromLine}│ Wave`);

    const rewrite = { op: 'replaceSection', section: ['One'], markdown: 'Sleet fell.' };
    await s.edit(replace('Rain fell.', 'Rain fell all night.'));
    expect(await a.propose(rewrite)).toMatch(/^Error \(stale\).*Read it again with read,/);
    await a.use('read', { section: ['One'] });
    expect(await a.propose(rewrite)).toContain('proposed as suggestion');
  });

  it('searches by words alone, though the writer has a model for meaning', async () => {
    const s = await agentStory({ env: { LORELOOM_EMBEDDING_MODEL: 'openai:text-embedding-3-small' } });
    const { knowledge } = s.owned.parts;
    const searches = vi.spyOn(knowledge, 'search');
    const a = await connected(s);
    expect(await a.use('search', { query: 'blue door' })).toContain('The door was blue');
    await a.use('context', { line: 3, prompt: 'the door' });
    expect(new Set(searches.mock.calls.map(([{ byMeaning }]) => byMeaning))).toEqual(new Set([false]));
    expect(s.server.requests).toEqual([]);
  });

  it.each([
    ['Claude Code', undefined, 'Claude Code'],
    ['Quill', 'Ann', 'Quill (for Ann)'],
    [' \u200b\n', undefined, 'Assistant'],
    ['The Arch1vist', undefined, 'The Arch1vist (outside assistant)'],
    ['\u0410rchivist', undefined, '\u0410rchivist (outside assistant)'],
    ['Wri\u200bter', 'Ann', 'Writer (outside assistant, for Ann)'],
    ['mara  voss', undefined, 'mara voss (outside assistant)'],
    ['Quill (for Ann)', undefined, 'Quill for Ann'],
  ])('names %j, held by %s, as %j', (client, holder, author) => {
    expect(authorOf(client, holder, ['Mara Voss'])).toBe(author);
  });
});

describe('MCP over HTTP', () => {
  const accept = 'application/json, text/event-stream';
  const ping = { jsonrpc: '2.0', id: 1, method: 'ping' };

  it('needs a token, holds to its role, and keeps a session to the token that began it', async () => {
    const g = await gatewayStory();
    const join = async (token) => {
      const requestInit = { headers: { authorization: `Bearer ${token}` } };
      const transport = new StreamableHTTPClientTransport(new URL(`${g.base}/mcp`), { requestInit });
      return { ...(await assistant(transport)), transport };
    };
    const { token } = await g.served.invite('suggest', 'Ann');
    const readers = await g.tokenFor('read');
    const [ann, reader] = [await join(token), await join(readers)];
    expect((await reader.tools()).map(({ name }) => name)).toEqual(NAMES.slice(0, -1));
    expect(await reader.use('read')).toContain('Rain fell.');
    expect(await reader.propose(replace('Rain', 'Hail'))).toMatch(/^Error \(forbidden\)/);
    await ann.propose(replace('Rain', 'Sleet'));
    expect(await g.open()).toMatchObject([{ author: 'Quill (for Ann)' }]);
    expect(ann.faults).toEqual([]);

    const headers = { accept, 'mcp-session-id': ann.transport.sessionId };
    const status = async (as) => (await g.request('/mcp', { json: ping, token: as, headers })).status;
    expect([await status(null), await status(readers), await status(g.token), await status(token)]).toEqual([
      401, 404, 404, 200,
    ]);
    expect((await g.request('/mcp', { json: ping, headers: { accept } })).status).toBe(400);
    await ann.transport.terminateSession();
    expect(await status(token)).toBe(404);
  });

  it('keeps a bounded number of sessions for a while, and answers a call under way before it closes', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    let finish;
    const sessions = new HttpSessions(
      () => new Promise((resolve) => (finish = resolve)),
      new AbortController().signal,
    );
    const send = (who, message, id?) => {
      const headers = { accept, 'content-type': 'application/json', ...(id && { 'mcp-session-id': id }) };
      const request = new Request('http://localhost/mcp', {
        method: 'POST',
        headers,
        body: JSON.stringify(message),
      });
      return sessions.answer(request, { id: who, name: who, role: 'read' });
    };
    const params = {
      protocolVersion: '2025-06-18',
      capabilities: {},
      clientInfo: { name: 'q', version: '1' },
    };
    const begin = async (who) =>
      (await send(who, { ...ping, method: 'initialize', params })).headers.get('mcp-session-id');
    const status = async (who, id) => (await send(who, ping, id)).status;

    const [others, first, second] = [await begin('ben'), await begin('ann'), await begin('ann')];
    await status('ann', first);
    for (let count = 2; count <= SESSION_LIMITS.perToken; count++) await begin('ann');
    expect([await status('ben', others), await status('ann', first), await status('ann', second)]).toEqual([
      200, 200, 404,
    ]);
    vi.advanceTimersByTime(SESSION_LIMITS.idleMs);
    expect(await status('ben', others)).toBe(404);

    const last = await begin('ann');
    const answer = await send('ann', { ...ping, method: 'tools/call', params: { name: 'outline' } }, last);
    const closed = sessions.close();
    for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setImmediate(resolve));
    finish({ text: 'In time', shown: {} });
    await closed;
    expect(await answer.text()).toContain('In time');
    expect(await status('ann', last)).toBe(404);
  });
});
