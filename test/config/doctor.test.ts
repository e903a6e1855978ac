import { expect, it } from 'vitest';
import { agentStory } from '../support/agents';
import { runCli } from '../support/cli';
import { storyFolder } from '../support/folders';
import { TEST_KEY } from '../support/model-server';

const problemsOf = ({ sections }) =>
  sections.flatMap(({ title, items }) =>
    items.filter(({ status }) => status === 'problem').map(({ detail }) => `${title}: ${detail}`),
  );

it('lists what is registered, and calls no model and shows no key', async () => {
  const s = await agentStory({
    files: { 'TOOLS.json': '{"remember": false}', 'CONFIG.md': '---\ntags: [a]\n---\n' },
  });
  const result = await s.call('doctor');
  const items = result.sections.flatMap(({ items }) => items);
  expect(problemsOf(result)).toEqual([]);
  expect(items).toContainEqual({
    name: 'model',
    status: 'ok',
    detail: '"openai:gpt-4o", from LORELOOM_MODEL',
  });
  expect(items).toContainEqual({ name: 'remember', status: 'note', detail: 'Switched off' });
  expect(items.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['cowriter', 'Revise Chapter', 'CONFIG.md']),
  );
  expect(JSON.stringify(result)).not.toContain(TEST_KEY);
  expect(s.server.requests).toEqual([]);
});

it('names every mistake with its line', async () => {
  const files = {
    'agents/poet.md': '---\nmod: suggest\n---\nRhyme.\n',
    'TOOLS.json': '{\n"serch": false}',
    'CONFIG.md': '---\nmanuscript: [[Book]]\napiKey: sk-secret\n---\n',
    'workflows/loop.json': '{"name": "Loop",\n"nodes": [{"id": "a", "agent": "nobody", "prompt": "Hi"}]}',
  };
  const s = await agentStory({ files, env: { OPENAI_API_KEY: '', LORELOOM_RETRIES: 'many' } });
  const result = await s.call('doctor');
  expect(result.ok).toBe(false);
  expect(problemsOf(result)).toEqual([
    expect.stringMatching(
      /^Story: CONFIG.md, line 3: there is no setting “apiKey”\. The choices are manuscript/,
    ),
    expect.stringMatching(/^Settings: LORELOOM_RETRIES is “many”/),
    expect.stringMatching(/^Models: .*No API key/),
    expect.stringMatching(/^Agents: agents\/poet.md, line 2/),
    expect.stringMatching(/^Tools: TOOLS.json, line 2/),
    expect.stringMatching(/^Workflows: workflows\/loop.json, line 2: .*nobody/),
  ]);
  expect(JSON.stringify(result)).not.toContain('sk-secret');
});

it('counts a mistake in the configuration file once, though it stops other checks', async () => {
  const dir = storyFolder({ 'config.yaml': 'budjet: 1\ngateway:\n  openRequests: lots\n' });
  const s = await agentStory({ env: { LORELOOM_CONFIG: `${dir}/config.yaml` } });
  const result = await s.call('doctor');
  expect(problemsOf(result)).toEqual([
    expect.stringMatching(/^Settings: .*line 1: there is no setting “budjet”/),
    expect.stringMatching(/^Settings: .*line 3: “gateway.openRequests”/),
  ]);
  expect(result.sections.find(({ title }) => title === 'Gateway').items).toMatchObject([
    { status: 'note', detail: expect.stringMatching(/^Not checked/) },
  ]);
});

it('checks the settings on the command line even where there is no story', async () => {
  const dir = storyFolder({ 'config.yaml': '\nbudjet: 1\n' });
  const { status, stdout } = await runCli(['doctor', dir], {
    env: { LORELOOM_CONFIG: `${dir}/config.yaml` },
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^2 problems were found[^]*is not a story[^]*config.yaml, line 2: there is no setting “budjet”/,
  );
});
