import { describe, expect, it } from 'vitest';
import { checkSchema } from '../../../src/agents/definitions/check-schema';
import { listAgents, loadAgent, shippedAgentText } from '../../../src/agents/definitions/load';
import { MemoryStory } from '../tools/memory-story';

const SHIPPED = ['cowriter', 'editor', 'lorekeeper', 'continuity', 'pacing', 'ask', 'critic', 'showrunner'];
const storyWith = (files: Record<string, string> = {}) =>
  new MemoryStory({ 'DRAFT.md': 'Rain.\n', ...files });

describe('the shipped agents', () => {
  it('all load, and only suggest', async () => {
    expect(await listAgents(storyWith())).toEqual(
      SHIPPED.map((name) => ({ name, description: expect.stringMatching(/\w/), mode: 'suggest' })),
    );
  });

  it.each(['ask', 'continuity'])('give %s no tool that writes', async (name) => {
    const { tools } = await loadAgent(storyWith(), name);
    expect(tools.filter((tool) => ['propose_edit', 'remember'].includes(tool))).toEqual([]);
  });

  it.each(SHIPPED)('stay the same when %s is copied into the story', async (name) => {
    const copied = storyWith({ [`agents/${name}.md`]: shippedAgentText(name) ?? 'missing' });
    expect(await loadAgent(copied, name)).toEqual(await loadAgent(storyWith(), name));
  });

  it.each(['pacing', 'critic', 'showrunner'])(
    'leave a writer’s own %s as any other of theirs',
    async (name) => {
      const story = storyWith({ [`agents/${name}.md`]: 'Be harsh.', 'agents/poet.md': 'Be harsh.' });
      expect(await loadAgent(story, name)).toEqual({ ...(await loadAgent(story, 'poet')), name });
    },
  );

  it('are listed when a name is unknown', async () => {
    expect(shippedAgentText('constructor')).toBeUndefined();
    await expect(loadAgent(storyWith({ 'agents/poet.md': 'Rhyme.' }), '../x')).rejects.toMatchObject({
      code: 'not_found',
      message: expect.stringContaining(`${SHIPPED.join(', ')}, poet`),
    });
  });
});

describe('an agent file', () => {
  it('defines an agent, without its private notes', async () => {
    const text = `---
description: Rhymes. %%SECRET%%
model: ollama:llama3.2:3b
tools: search, propose_edit
budget: { tokens: 1000, dollars: 0.5 }
files: "chapters/{a,b}.md, DRAFT.md"
%% mode: suggest %%
mode: auto-apply
evidence: true
maxSteps: 4
maxSeconds: 30
maxOutputTokens: 500
until: { proposes: true, maxWords: 40 }
---
Write verse. <!-- SECRET -->
`;
    expect(await loadAgent(storyWith({ 'Agents/Poet.MD': text }), 'POET')).toEqual({
      name: 'poet',
      description: 'Rhymes.',
      instructions: 'Write verse.',
      model: 'ollama:llama3.2:3b',
      tools: ['search', 'propose_edit'],
      budget: { tokens: 1000, dollars: 0.5 },
      files: ['chapters/{a,b}.md', 'DRAFT.md'],
      mode: 'auto-apply',
      needsEvidence: true,
      maxSteps: 4,
      maxSeconds: 30,
      maxOutputTokens: 500,
      until: { proposes: true, maxWords: 40 },
    });
  });

  it('inherits what it leaves out, and is read live', async () => {
    const story = storyWith();
    const shipped = await loadAgent(story, 'lorekeeper');
    story.write('agents/lorekeeper.md', '---\nmodel: openai:x\n---\n');
    expect(await loadAgent(story, 'lorekeeper')).toEqual({ ...shipped, model: 'openai:x' });
    story.write('agents/lorekeeper.md', 'Be brief.');
    expect(await loadAgent(story, 'lorekeeper')).toEqual({ ...shipped, instructions: 'Be brief.' });
  });

  it.each([
    ['apiKey: sk-SECRET', 3, /“apiKey” is not a setting.*never come from the story folder/],
    ['baseUrl: https://SECRET.invalid', 3, /never come from the story folder/],
    ['apiKey: "sk-SECRET', 4, /not valid YAML/],
    ['colour: red', 3, /The settings are description, model, tools/],
    ['__proto__: 1', 3, /is not a setting/],
    ['tools:\n  - search\n  - shell', 5, /no tool “shell”.*outline, read_section/],
    ['tools: search, shell', 3, /no tool “shell”/],
    ['tools:', 3, /“tools” has a value/],
    ['%%a\nb%%\nmode: auto', 5, /suggest or auto-apply/],
    ['model: gpt', 3, /PROVIDER:NAME/],
    ['model: https://SECRET.invalid', 3, /PROVIDER:NAME/],
    ['budget:\n  tokens: 5\n  dollars: -1', 5, /“budget.dollars”/],
    ['budget:\n  euros: 1', 4, /no part “euros”/],
    ['files: [../other.md]', 3, /inside the story folder/],
    ['files: **/x.md', 3, /quotation marks/],
    ['maxSteps: 0', 3, /1 or more/],
    ['until: { minWords: 9, maxWords: 2 }', 3, /minWords is more than maxWords/],
    ['description: twice', 3, /unique/],
  ])('with %j is refused at its line', async (setting, line, cause) => {
    const story = storyWith({ 'agents/editor.md': `---\ndescription: x\n${setting}\n---\nEdit.\n` });
    await expect(loadAgent(story, 'editor')).rejects.toMatchObject({ code: 'invalid' });
    const { problem = '', file } = (await listAgents(story))[1] ?? {};
    expect(file).toBe('agents/editor.md');
    expect(problem).toMatch(new RegExp(`^agents/editor.md, line ${line}: `));
    expect(problem).toMatch(cause);
    expect(problem).not.toContain('SECRET');
  });

  it.each<[string, Record<string, string>, RegExp]>([
    ['editor', { 'agents/editor.md': '---\nmode: suggest\nEdit.' }, /line 1: .*between two lines/],
    ['editor', { 'agents/editor.md': '\n---\ntools: []\n---\n' }, /line 2: .*first line/],
    ['editor', { 'agents/editor.md': '---\n- a\n---\n' }, /key: value/],
    ['poet', { 'agents/poet.md': '---\nmode: suggest\n---\n%%later%%' }, /no instructions/],
    ['poet', { 'agents/poet.md': 'A', 'agents/Poet.md': 'B' }, /both define/],
    ['writer', { 'agents/writer.md': 'A' }, /Rename the file/],
  ])('for %s as %j is refused', async (name, files, cause) => {
    await expect(loadAgent(storyWith(files), name)).rejects.toThrow(cause);
  });

  it('that may not be read does not give way to the shipped agent', async () => {
    const story = storyWith();
    story.barred.add('agents/editor.md');
    await expect(loadAgent(story, 'editor')).rejects.toMatchObject({ code: 'forbidden' });
  });
});

it('refuses a check with an unknown part or no end', () => {
  const passes = (check: unknown) => checkSchema.safeParse(check).success;
  expect([{ avoids: ['very'] }, { avoid: ['very'] }, { attempts: 1000 }].map(passes)).toEqual([
    true,
    false,
    false,
  ]);
});
