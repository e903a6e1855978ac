import { describe, expect, it } from 'vitest';
import { storyOf } from '../../support/story';
import { workflowStory } from '../../support/workflows';

const DRAFT = '# Chapter 1\n\nRain fell.\n\n# Chapter 2\n\nSnow fell.\n';
const FILES = {
  'prompts/blurb.md': '---\nabout: {{unseen}}\n---\nA {{tone}} blurb for {{a}}. %%{{private}}%%\n',
  'agents/broken.md': '---\ntools: [flying]\n---\nFly.\n',
};

const step = (id, more = {}) => ({ id, agent: 'ask', prompt: 'Read.', ...more });
const saying = (id, prompt, ...dependsOn) => step(id, { prompt, dependsOn });
const input = (id, more = {}) => ({ id, kind: 'input', ...more });
const each = (nodes, more = {}) => ({ id: 'each', kind: 'forEachChapter', nodes, ...more });
const facts = { id: 'facts', kind: 'extract', prompt: 'Find.', fields: { who: 'Who tells it' } };
const nested = (depth) =>
  depth === 1 ? step('a') : { id: 's', kind: 'sequence', steps: [nested(depth - 1)] };

const SOUND = {
  'a plain chain': [saying('a', '{{input}}'), saying('b', '{{a}}', 'a'), saying('c', '{{ a }} {{b}}', 'b')],
  'ids in any script': [
    step('résumé'),
    step('連続性'),
    saying('3', '{{résumé}} {{連続性}}', 'résumé', '連続性'),
  ],
  'inputs under the reserved names': [input('input'), input('chapter', { type: 'chapter' })],
  'a chapter after its input': [input('which', { type: 'chapter' }), saying('a', '{{chapter}}', 'which')],
  'an outer result in each chapter': [
    step('a'),
    each([saying('b', '{{a}} {{chapter}}')], { dependsOn: ['a'] }),
  ],
  'an outer result in its namesake': [step('a'), each([saying('a', '{{a}}')], { dependsOn: ['a'] })],
  'a horizon filled in for each chapter': [each([step('a')], { horizon: '{{chapter}}' })],
  'a horizon that is yet to be written': [step('a', { horizon: 'Chapter 30' })],
  'a field': [facts, saying('a', '{{facts.who}}', 'facts')],
  'a template': [
    step('a'),
    { id: 't', kind: 'template', template: 'Blurb.md', values: { tone: 'wry' }, dependsOn: ['a'] },
  ],
  'an earlier step of a fallback': [{ id: 'f', kind: 'fallback', steps: [step('a'), saying('b', '{{a}}')] }],
  'braces that are not a variable': [saying('a', 'Answer as {{"ok": true}}.')],
  'eight levels': [nested(8)],
};

/** The nodes, then the node, the field and the words of their only problem. */
const UNSOUND = {
  'an unknown agent': [[step('a', { agent: 'edtor' })], 'a', 'agent', /no agent “edtor”.*editor/],
  'a broken agent': [[step('a', { agent: 'broken' })], 'a', 'agent', /agents\/broken.md, line 2/],
  'an unknown critic': [[step('a', { critic: 'nobody' })], 'a', 'critic', /no agent “nobody”/],
  'an unknown member': [
    [{ id: 't', kind: 'team', agent: 'ask', prompt: 'Go.', members: ['ask', { agent: 'x' }] }],
    't',
    'members',
    /no agent “x”/,
  ],
  'an unknown tool': [[step('a', { tools: ['serch'] })], 'a', 'tools', /no tool “serch”.*search/],
  'a model with no provider': [[step('a', { model: 'gpt-4o' })], 'a', 'model', /PROVIDER:NAME/],
  'an unknown kind': [
    [{ id: 'a', kind: 'loop', steps: 3 }, saying('b', '{{a}}', 'a')],
    'a',
    'kind',
    /“loop”.*forEachChapter/,
  ],
  'a misspelt key': [[step('a', { depends_on: [] })], 'a', 'depends_on', /Write "dependsOn"/],
  'a key of another kind': [[step('a', { fields: {} })], 'a', 'fields', /The settings are id, .*prompt/],
  'a blank prompt': [[step('a', { prompt: ' ' })], 'a', 'prompt', /Write what this step should do/],
  'text for a list': [[step('a'), step('b', { dependsOn: 'a' })], 'b', 'dependsOn', /must be a list/],
  'no id': [[step('a'), step(undefined)], '#2', 'id', /“id” is missing/],
  'an id with a space': [[step('a b')], 'a b', 'id', /letters, digits/],
  'no node at all': [[null], '#1', undefined, /A step looks like/],
  'a repeated id': [[step('a'), step('a')], 'a', 'id', /Two steps/],
  'an agent called input': [[step('input')], 'input', 'id', /Choose another id/],
  'a text input called chapter': [[input('chapter')], 'chapter', 'id', /Choose another id/],
  'an unknown dependency': [[step('a'), saying('b', 'Go.', 'c')], 'b', 'dependsOn', /“c”.*can wait for a\./],
  'a ring': [
    [saying('a', 'Go.', 'c'), saying('b', 'Go.', 'a'), saying('c', 'Go.', 'b')],
    'a',
    'dependsOn',
    /cycle.*a → c → b → a/,
  ],
  'a node that waits for itself': [[each([saying('a', 'Go.', 'a')])], 'each/a', 'dependsOn', /a → a/],
  'an unknown variable': [
    [step('a'), saying('b', '{{c}}', 'a')],
    'b',
    'prompt',
    /{{c}}.*{{a}} and {{input}}/,
  ],
  'a variable with a space': [[saying('a', '{{first reader}}')], 'a', 'prompt', /no spaces/],
  'a sibling that is not upstream': [
    [step('a'), saying('b', '{{a}}')],
    'b',
    'prompt',
    /add "a" to its dependsOn/,
  ],
  'an outer node that is not upstream': [
    [step('a'), each([saying('b', '{{a}}')])],
    'each/b',
    'prompt',
    /Make “each” wait/,
  ],
  'its own result': [[saying('a', '{{a}}')], 'a', 'prompt', /this very step/],
  'an input that may not be answered yet': [
    [input('topic'), saying('a', '{{input}}')],
    'a',
    'prompt',
    /add "topic"/,
  ],
  'a field that is not extracted': [
    [facts, saying('a', '{{facts.when}}', 'facts')],
    'a',
    'prompt',
    /no field “when”. It has who/,
  ],
  'a field of an agent': [[step('a'), saying('b', '{{a.who}}', 'a')], 'b', 'prompt', /only an extract step/],
  'no fields': [[{ ...facts, fields: {} }], 'facts', 'fields', /nothing to find/],
  'no chapter in scope': [[saying('a', '{{chapter}}')], 'a', 'prompt', /inside a forEachChapter/],
  'a variable in an inherited horizon': [
    [each([step('a'), step('b')], { horizon: '{{x}}' })],
    'each',
    'horizon',
    /{{x}}/,
  ],
  'a horizon that is no chapter': [[step('a', { horizon: 'the duel' })], 'a', 'horizon', /not a chapter/],
  'a last chapter that is not there': [[each([step('a')], { to: '9' })], 'each', 'to', /no chapter “9”/],
  'a later step of a sequence': [
    [{ id: 's', kind: 'sequence', steps: [saying('a', '{{b}}'), step('b')] }],
    's/a',
    'prompt',
    /Move "b" above/,
  ],
  'a step beside it in a parallel': [
    [{ id: 'p', kind: 'parallel', steps: [step('a'), saying('b', '{{a}}')] }],
    'p/b',
    'prompt',
    /side by side/,
  ],
  'a dependency in a tree': [
    [{ id: 's', kind: 'sequence', steps: [step('a'), saying('b', 'Go.', 'a')] }],
    's/b',
    'dependsOn',
    /Remove/,
  ],
  'a missing template': [
    [{ id: 't', kind: 'template', template: 'pitch' }],
    't',
    'template',
    /no “pitch”. It has blurb/,
  ],
  'a variable in a template': [
    [step('a'), { id: 't', kind: 'template', template: 'blurb', dependsOn: ['a'] }],
    't',
    'template',
    /“blurb”.*{{tone}}/,
  ],
  'an input inside another node': [[each([input('x')])], 'each/x', 'kind', /top of the workflow/],
  'an output that governs agents': [
    [{ id: 'o', kind: 'output', file: 'agents/ask.md' }],
    'o',
    'file',
    /Only the writer/,
  ],
  'an output outside the story': [
    [{ id: 'o', kind: 'output', file: '../x.md' }],
    'o',
    'file',
    /not a file inside/,
  ],
  'nine levels': [[nested(9)], 's/s/s/s/s/s/s/s', 'steps', /only 8 deep/],
  'too many nodes': [
    Array.from({ length: 1001 }, (_, at) => step(`n${at}`)),
    undefined,
    'nodes',
    /only 1000 steps/,
  ],
};

async function checker() {
  const s = await storyOf(DRAFT, FILES);
  const text = async (text) => (await s.call('checkWorkflow', { text })).problems;
  return { text, nodes: (nodes) => text(JSON.stringify({ name: 'Test', nodes })) };
}

describe('checking a workflow', () => {
  it('passes what can run', async () => {
    const check = await checker();
    for (const [name, nodes] of Object.entries(SOUND))
      expect.soft(await check.nodes(nodes), name).toEqual([]);
  });

  it('names the node, the field, the cause and the fix', async () => {
    const check = await checker();
    for (const [name, [nodes, node, key, words]] of Object.entries(UNSOUND)) {
      const found = (await check.nodes(nodes)).map((each) => [each.node, each.key, each.message]);
      expect.soft(found, name).toEqual([[node, key, expect.stringMatching(words)]]);
    }
  });

  it('marks each problem where it is typed, whatever else is wrong with the node', async () => {
    const text = [
      '\ufeff{ "name": "Test", "nodes": [ // Mine',
      '  { "id": "a", "agent": "edtor", "colour": "red",',
      '    "prompt": "Use {{b}} well." },',
      '  { "id": "c", "agent": "ask", "prompt": "One.", "prompt": "Two." },',
      '  { "id": "d", "agent": "ask" },',
      ']}',
    ].join('\r\n');
    const problems = await (await checker()).text(text);
    expect(problems.map(({ line, from, to }) => [line, text.slice(from, to)])).toEqual([
      [2, '"edtor"'],
      [2, '"colour"'],
      [3, '{{b}}'],
      [4, '"prompt"'],
      [5, '"d"'],
    ]);
  });

  it.each([
    ['', 1, /empty/],
    ['[]', 1, /A workflow looks like/],
    ['{\n"name": "A"\n"nodes": []}', 3, /comma is missing/],
    ['{\n“name”: "A"}', 2, /straight quotation marks/],
    ['{"name": "A\nB"}', 1, /Write \\n/],
    ['['.repeat(100_000), 1, /Too many brackets/],
    [' '.repeat(1_000_001), 1, /too large/],
  ])('explains text that is no workflow (%#)', async (text, line, words) => {
    expect(await (await checker()).text(text)).toMatchObject([
      { line, message: expect.stringMatching(words) },
    ]);
  });

  it('refuses keys and endpoints without repeating them', async () => {
    const problems = await (
      await checker()
    ).nodes([
      step('a', { apiKey: 'sk-secret', baseUrl: 'secret.example', model: 'openai://secret.example' }),
    ]);
    expect(problems.map(({ message }) => /never come from the story folder/.test(message))).toEqual([
      true,
      true,
      true,
    ]);
    expect(JSON.stringify(problems)).not.toContain('secret');
  });

  it('reports everything at once, and starts nothing', async () => {
    const s = await workflowStory([step('fine'), step('a', { agent: 'x' }), saying('b', '{{y}}', 'b')]);
    await expect(s.work()).rejects.toMatchObject({
      code: 'invalid',
      message: expect.stringMatching(
        /test.json has 3 problems.\n.*“a”.*agent.*\n.*“b”.*{{y}}.*\n.*“b”.*cycle/,
      ),
    });
    await expect(s.work({ file: 'Revise Chapter', values: { chaptr: '1' } })).rejects.toThrow(
      'has no input “chaptr”. It has chapter.',
    );
    expect([s.server.requests, await s.call('workflowRuns')]).toEqual([[], { runs: [] }]);
  });
});
