import { describe, expect, it } from 'vitest';
import { loadAgent } from '../../../src/agents/definitions/load';
import { switchSplices, toolSwitches } from '../../../src/agents/tools/switches';
import { toolSpecs } from '../../../src/agents/tools/toolbox';
import { applySplices } from '../../../src/markdown/splices';
import { failureOf } from '../../markdown/documents';
import { MemoryStory } from './memory-story';

describe('TOOLS.json', () => {
  it('takes effect before the very next call', async () => {
    const story = new MemoryStory({ 'DRAFT.md': 'Rain.' });
    expect((await story.call('search', { query: 'rain' })).isError).toBe(false);
    story.write('tools.json', '{"search": false, "other": 1, /* why */}');
    expect((await story.call('search', { query: 'rain' })).output).toMatch(
      /^Error \(forbidden\).*switched off search/,
    );
    const specs = await toolSpecs(await loadAgent(story, 'ask'), story);
    expect(specs.map(({ name }) => name)).toEqual(['outline', 'read_section', 'lookup_lore', 'load_skill']);
  });

  it('reports a misspelt name with the choices, and obeys the rest', async () => {
    const text = '{"$schema": "x", "search": false,\n"propose_edits": false}';
    const story = new MemoryStory({ 'DRAFT.md': 'Rain.', 'TOOLS.json': text });
    const { tools, problem } = await toolSwitches(story);
    expect(tools.filter(({ enabled }) => !enabled).map(({ name }) => name)).toEqual(['search']);
    expect(problem).toMatch(/line 2: no tool is called “propose_edits”, .*The tools are .*propose_edit,/);
    expect((await story.call('search', { query: 'rain' })).output).toContain('switched off search');
  });

  it.each([
    ['{\n"search": false', /line 2: this is not valid JSON/],
    ['["search"]', /must look like/],
    ['{\n\n"search": "false"}', /line 3: "search" must be true or false/],
  ])('as %j switches every tool off and says why', async (text, why) => {
    const story = new MemoryStory({ 'DRAFT.md': 'Rain.', 'TOOLS.json': text });
    const { tools, problem } = await toolSwitches(story);
    expect(new Set(tools.map(({ enabled }) => enabled))).toEqual(new Set([false]));
    expect(problem).toMatch(why);
    expect((await story.call('outline', {})).output).toMatch(why);
    expect(failureOf(() => switchSplices(text, 'search', true))?.code).toBe('invalid');
  });

  it.each([
    ['', '{\n  "search": false\n}\n'],
    ['// mine', '// mine\n{\n  "search": false\n}\n'],
    ['{}', '{"search": false}'],
    ['{ "a": 1 }', '{ "a": 1, "search": false }'],
    ['{\n\t"a": 1 // one, two\n}\n', '{\n\t"a": 1, // one, two\n\t"search": false\n}\n'],
    ['{\n  "a": 1 /* x */,\n}', '{\n  "a": 1 /* x */,\n  "search": false\n}'],
    ['{"search": true, /* x */ "search": true}', '{"search": false, /* x */ "search": false}'],
  ])('as %j keeps all else when a switch moves', (text, result) => {
    expect(applySplices(text, switchSplices(text, 'search', false))).toBe(result);
  });

  it('takes no switch for an unknown tool', () => {
    expect(failureOf(() => switchSplices('{}', 'toString', false))?.message).toContain(
      'outline, read_section',
    );
  });
});

describe('the toolbox', () => {
  const story = new MemoryStory({ 'DRAFT.md': 'Rain.' });

  it('describes every tool and field in schemas that any provider takes', async () => {
    const specs = await toolSpecs({ ...(await loadAgent(story, 'editor')), needsEvidence: true }, story);
    type Schema = { type: string; description?: string; properties?: Record<string, Schema>; items?: Schema };
    const check = (schema: Schema): void => {
      expect(['type', 'description', 'properties', 'required', 'items', 'enum']).toEqual(
        expect.arrayContaining(Object.keys(schema)),
      );
      for (const field of Object.values(schema.properties ?? {})) {
        expect(field.description).toMatch(/\w/);
        check(field);
      }
      if (schema.items) check(schema.items);
    };
    expect(specs).toHaveLength(8);
    for (const { schema } of specs) check(schema as Schema);
  });

  it.each([
    ['propose_edit', '{}', /forbidden.*ask does not have the tool/],
    ['constructor', '{}', /not_found.*You may use outline/],
    ['search', '{"query": "ra', /invalid.*cut off/],
    ['search', '{"q": "rain"}', /invalid.*This tool takes query/],
    ['read_section', '{"file": "../x.md"}', /not_found.*DRAFT.md/],
  ])('answers %s %s with an error to act on', async (name, input, error) => {
    expect(await story.call(name, input, 'ask')).toEqual({
      isError: true,
      output: expect.stringMatching(error),
    });
  });

  it('passes a question on to the writer', async () => {
    expect(
      await story.call('ask_writer', { question: 'Who?', choices: '["Mara", "", "Mara"]' }),
    ).toMatchObject({
      question: { text: 'Who?', choices: ['Mara'] },
    });
  });
});
