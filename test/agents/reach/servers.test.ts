import { homedir } from 'node:os';
import { expect, it } from 'vitest';
import { TEST_KEY } from '../../support/model-server';
import { TOOLS } from './notes-server.mjs';
import { httpNotes, loopback, notesStory, reachStory, stdioNotes, use } from './support';

const ALL = TOOLS.map(({ name }) => `mcp__notes__${name}`);

function isRunning({ pid }) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

it('starts a program on first need, again when it dies or its settings change, and ends it with the story', async () => {
  const { settings, logged } = stdioNotes();
  const pasted = (env) => ({
    mcp: {
      servers: {
        mcpServers: { notes: { ...settings, env: { ...settings.env, ...env }, autoApprove: true } },
      },
    },
  });
  const s = await reachStory(pasted({ OWN: '${env:LENT}' }), { env: { LENT: 'lent', OTHER: 'kept' } });
  await s.call('tools');
  await s.run({ agent: 'pacing' });
  expect(logged('started')).toEqual([]);

  process.env.LORELOOM_TEST_API_KEY = TEST_KEY;
  await s
    .ask([use('save', { die: true }), use('search')])
    .finally(() => delete process.env.LORELOOM_TEST_API_KEY);
  expect(s.offered()).toEqual(ALL);
  expect(s.results()).toEqual([
    expect.stringContaining('it stopped'),
    expect.stringContaining('Did search.'),
  ]);
  expect(logged('save')).toHaveLength(1);
  const [first, second] = logged('started');
  expect(first).toMatchObject({ cwd: homedir(), env: { OWN: 'lent' } });
  expect(Object.keys(first.env).filter((name) => /KEY|OTHER|LORELOOM/.test(name))).toEqual([]);

  s.configure(pasted({ OWN: 2 }));
  await s.ask();
  await expect.poll(() => isRunning(second)).toBe(false);
  const third = logged('started')[2];
  expect([third.env.OWN, isRunning(third)]).toEqual(['2', true]);
  await s.story.close();
  expect(logged('started').map(isRunning)).toEqual([false, false, false]);
});

it('warns once of each server that is missing or broken, with no secret, and goes on', async () => {
  const [locked, gone, good] = await Promise.all([
    loopback((_, response) => response.writeHead(401).end('sesame-1234')),
    loopback(() => {}),
    httpNotes(),
  ]);
  gone.close();
  const servers = {
    missing: { command: 'loreloom-no-such-program' },
    broken: {
      command: process.execPath,
      args: ['-e', 'console.error("Error: bad key " + process.env.KEY)'],
      env: { KEY: 'sesame-1234' },
    },
    locked: { url: locked.url, headers: { Authorization: 'Bearer sesame-1234' } },
    gone: { url: gone.url },
    old: { type: 'sse', url: good.url },
    unset: { url: good.url, headers: { Key: '${input:key}' } },
    off: { command: 'loreloom-no-such-program', disabled: true },
    notes: { type: 'http', url: good.url, autoApprove: true },
  };
  const s = await reachStory({ mcp: { servers } });
  const { status, warnings } = await s.ask([use('save'), use('search')]);
  expect([status, s.offered()]).toEqual(['done', ALL]);
  expect(
    warnings.map((each) => /“(\w+)” cannot be used: (.*)\. The agent/.exec(each).slice(1).join(': ')).sort(),
  ).toEqual([
    'broken: it stopped, saying “Error: bad key …”',
    'gone: its address could not be reached',
    'locked: it answered with the status 401, so its headers need a valid token',
    'missing: its command, or its folder, was not found',
    'old: it is set to the older SSE transport, and needs a Streamable HTTP address',
    'unset: its settings use ${input:key}, which is not a variable that is set',
  ]);
  expect(locked.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer sesame-1234']);

  const checkup = await s.call('doctor');
  const { items } = checkup.sections.find(({ title }) => title === 'More tools');
  expect(items.filter(({ status }) => status === 'problem')).toHaveLength(6);
  expect(items).toContainEqual({ name: 'mcp__notes', status: 'ok', detail: 'save, search, wait, give' });
  expect(JSON.stringify(checkup)).not.toContain('sesame');
});

it('goes on without a server that is slow to start, and can be stopped while it waits for one', async () => {
  const silent = await loopback(() => {});
  const s = await reachStory({ mcp: { servers: { slow: { url: silent.url } }, startSeconds: 0.05 } });
  expect(await s.ask([{ name: 'outline', input: {} }])).toMatchObject({
    status: 'done',
    warnings: [expect.stringContaining('“slow” cannot be used: it has not started after 0.05 seconds')],
  });
  s.configure({ mcp: { servers: { slow: { url: `${silent.url}/other` } } } });
  const run = await s.start({ agent: 'researcher' });
  await expect.poll(() => silent.requests.map(({ url }) => url)).toContain('/other');
  expect((await s.steer(run, 'stop')).status).toBe('cancelled');
});

it('joins an HTTP server again that has forgotten its session, follows its list, and leaves it', async () => {
  const tools = [...TOOLS];
  const s = await notesStory({}, { tools });
  const run = await s.ask([use('save')]);
  s.notes.sessions.clear();
  await s.answer(run, 'Allow');
  expect([s.notes.calls.length, s.notes.sessions.size]).toEqual([1, 1]);

  tools.push({ name: 'fresh', inputSchema: { type: 'object' } });
  await expect
    .poll(async () => {
      await s.notes.servers.at(-1).sendToolListChanged();
      return (await s.call('tools')).tools.at(-1).name;
    })
    .toBe('mcp__notes__fresh');
  await s.story.close();
  expect(s.notes.requests.map(({ method }) => method)).toContain('DELETE');
});

it('bounds results and their time, describes what is not text, and keeps private notes back', async () => {
  const s = await notesStory({ autoApprove: true });
  const content = [
    { type: 'image', data: 'AAAA'.repeat(1024), mimeType: 'image/png' },
    { type: 'resource', resource: { uri: 'file:///DRAFT.md', text: 'Rain. %%She is the heir.%%' } },
    { type: 'resource_link', uri: 'notes://1', name: 'Tides' },
  ];
  const inputs = [
    { repeat: 50_000 },
    { content },
    { content: [], structuredContent: { n: 1 } },
    { repeat: 2_200_000 },
  ];
  await s.ask([...inputs.map((input) => use('give', input)), use('save')]);
  const [long, mixed, data, flood, after] = s.results();
  expect(long.length).toBeLessThan(16_500);
  expect(long).toContain('Cut short: it had 249999 characters');
  expect(mixed).toMatch(/image, image\/png, 3 KB.*Rain\..*Tides, notes:\/\/1/s);
  expect(mixed).not.toMatch(/heir|AAAA/);
  expect(data).toContain('{"n":1}');
  expect(flood).toContain('more than 10 MB');
  expect(after).toContain('Did save.');

  s.configure({ mcp: { servers: { notes: { url: s.notes.url, autoApprove: true, timeout: 0.05 } } } });
  await s.ask([use('wait')]);
  expect(s.results()[0]).toContain('did not answer in time');
});

it('has switches for all servers, one server and one tool, which hold even for a call that was allowed', async () => {
  const s = await notesStory(
    {},
    { files: { 'TOOLS.json': '{"mcp__theirs": false, "mcp__theirs__x": true}' } },
  );
  const shown = async () => {
    const { tools, problem } = await s.call('tools');
    expect(problem).toBeUndefined();
    return tools.flatMap(({ name, enabled }) =>
      /^mcp|^fetch/.test(name) ? (enabled ? '' : '-') + name : [],
    );
  };
  expect(await shown()).toEqual(['mcp', 'mcp__notes']);
  const run = await s.ask([use('save')]);
  await s.call('setTool', { name: ALL[0], enabled: false });
  expect(await shown()).toEqual(['mcp', 'mcp__notes', `-${ALL[0]}`, ...ALL.slice(1)]);
  await s.answer(run, 'Allow');
  expect([s.offered(), s.notes.calls]).toEqual([ALL.slice(1), []]);
  expect(s.results()[0]).toContain(`switched off ${ALL[0]}`);

  for (const name of ['mcp__notes', 'mcp']) {
    await s.call('setTool', { name, enabled: false });
    await s.ask();
    expect([s.offered(), (await shown()).at(-1)]).toEqual([[], `-${name}`]);
    await s.call('setTool', { name, enabled: true });
  }
  s.write('{"mcp__notes": "false"}', 'TOOLS.json');
  await s.ask();
  expect(s.server.requests.at(-1).tools).toEqual([]);
});

it('names the line of a mistake in a server’s settings', async () => {
  const s = await reachStory({ mcp: { servers: { notes: { command: 'x', argz: [] } } } });
  expect((await s.call('tools')).problem).toMatch(/line 6: “mcp.servers” has an unknown key “notes.argz”/);
});
