import { describe, expect, it } from 'vitest';
import { promptOf, statuses, workflowStory } from '../support/workflows';

const BOOK = '# Title\n\n## Chapter 1\n\nRain.\n\n## Chapter 2\n\nSnow.\n\n## Chapter 3\n\nThaw.\n';
const files = { 'DRAFT.md': BOOK };

describe('an input', () => {
  const NODES = [
    { id: 'topic', kind: 'input' },
    { id: 'mood', kind: 'input', default: 'grim' },
    { id: 'length', kind: 'input', question: 'How long?' },
    {
      id: 'all',
      kind: 'output',
      text: '{{input}} {{mood}} {{length}}',
      dependsOn: ['topic', 'mood', 'length'],
    },
  ];

  it('takes what it is given, else its default, else asks', async () => {
    const s = await workflowStory(NODES);
    expect((await s.work({ input: 'tide', values: { length: 'short' } })).output).toBe('tide grim short');
    const run = await s.work({ input: 'tide' });
    expect(run.nodes.length.question.text).toBe('How long?');
    expect((await s.tell(run, 'length', 'answer', { text: 'long' })).output).toBe('tide grim long');
  });

  it('refuses a chapter that the book lacks, and offers the real ones on a retry', async () => {
    const which = { id: 'which', kind: 'input', type: 'chapter' };
    const edit = { id: 'edit', agent: 'editor', prompt: 'In {{chapter}}.', dependsOn: ['which'] };
    const s = await workflowStory([which, edit], { files });
    let run = await s.work({ input: '9' });
    expect(run.nodes.which.error.message).toContain('It has Chapter 1, Chapter 2 and Chapter 3.');
    run = await s.tell(run, 'which', 'retry');
    expect(run.nodes.which.question.choices).toEqual(['Chapter 1', 'Chapter 2', 'Chapter 3']);
    await s.tell(run, 'which', 'answer', { text: 'ch. two' });
    expect(promptOf(s.server.requests[0])).toMatch(/^In Chapter 2\.[^]*Snow\./);
    expect(s.server.requests[0].text).not.toContain('Thaw');
  });
});

it('chapters that share a heading are told apart', async () => {
  const which = { id: 'which', kind: 'input', type: 'chapter' };
  const s = await workflowStory(
    [which, { id: 'edit', agent: 'editor', prompt: '{{which}}', dependsOn: ['which'] }],
    {
      files: { 'DRAFT.md': '# Mara\n\nRain.\n\n# Tom\n\nSnow.\n\n# Mara\n\nThaw.\n' },
    },
  );
  const run = await s.work();
  expect(run.nodes.which.question.choices).toEqual(['Mara', 'Tom', 'Mara (2)']);
  await s.tell(run, 'which', 'answer', { text: 'Mara (2)' });
  expect(promptOf(s.server.requests[0])).toMatch(/^Mara \(2\)[^]*Thaw\./);
});

it('a template is filled from prompts/, without its settings or private notes', async () => {
  const text = '\ufeff---\r\nabout: tone\r\n---\r\nMake {{input}} {{tone}}.%%secret {{x}}%%\r\n';
  const s = await workflowStory(
    [
      { id: 'plain', kind: 'template', template: 'tone', values: { tone: 'like {{input}}' } },
      { id: 'asked', kind: 'template', template: 'tone.md', values: { tone: 'cold' }, agent: 'ask' },
    ],
    { files: { 'Prompts/Tone.md': text } },
  );
  const { nodes } = await s.work({ input: 'it' });
  expect([nodes.plain.output, nodes.asked.output]).toEqual(['Make it like it.', 're: Make it cold.']);
});

describe('an extraction', () => {
  const fields = {
    who: 'The narrator',
    age: { type: 'number' },
    mood: { choices: ['grim', 'glad'] },
    places: { type: 'list' },
    alive: { type: 'boolean', optional: true },
  };
  const NODES = [
    { id: 'facts', kind: 'extract', prompt: 'Read.', fields },
    {
      id: 'say',
      kind: 'output',
      text: '{{facts.who}} {{facts.age}}{{facts.alive}}\n{{facts.places}}',
      dependsOn: ['facts'],
    },
  ];
  const give = (input) => ({ toolCalls: [{ name: 'give_fields', input }] });

  it.each(['openai:gpt-4o', 'anthropic:claude-sonnet-4-5', 'google:gemini-2.5-flash'])(
    'sends prose and wrong values back to %s, and ends with the first right ones',
    async (model) => {
      const s = await workflowStory(NODES);
      s.server.reply({ text: 'She is Mara.' });
      s.server.reply(give({ who: 'Mara', age: 'old', mood: 'sad', places: [] }));
      s.server.reply(give({ who: 'Mara', age: '19', mood: 'grim', places: ['Quay', 'Mill'] }));
      const run = await s.work({ model });
      expect(run.output).toBe('Mara 19\n- Quay\n- Mill');
      expect(s.server.requests).toHaveLength(3);
      expect(s.server.requests[2].toolResults[0]).toMatch(/age[^]*mood/);
    },
  );

  it('fails when the model never gives them', async () => {
    const s = await workflowStory(NODES);
    expect((await s.work()).nodes.facts.error.message).toContain('give_fields was not called');
  });
});

describe('for each chapter', () => {
  const each = (more = {}) => [
    {
      id: 'pass',
      kind: 'forEachChapter',
      nodes: [{ id: 'read', agent: 'editor', prompt: '{{chapter}}' }],
      ...more,
    },
  ];

  it('works in every written chapter, knows nothing later, and reruns only the one that failed', async () => {
    const s = await workflowStory(each({ atOnce: 1 }), { files });
    s.server.reply({ text: 'Fine.' });
    s.server.fail({ status: 500 });
    let run = await s.work();
    expect(statuses(run)).toMatchObject({
      pass: 'failed',
      'pass/1': 'done',
      'pass/2/read': 'failed',
      'pass/3': 'done',
    });
    expect(s.server.requests[0].text).not.toContain('Snow');
    await s.edit({ op: 'replaceText', find: 'Rain.', with: 'Rain.\n\n## Interlude\n\nFog.' });
    run = await s.tell(run, undefined, 'retry');
    expect(s.asked()).toEqual(['Chapter 1', 'Chapter 2', 'Chapter 3', 'Chapter 2']);
    expect(run.output).toBe(
      '## Chapter 1\n\nFine.\n\n## Chapter 2\n\nre: Chapter 2\n\n## Chapter 3\n\nre: Chapter 3',
    );
  });

  it('keeps to its range and to so many at once', async () => {
    const s = await workflowStory(each({ from: '{{input}}', atOnce: 1 }), { files });
    const slow = s.server.reply({ text: 'Half an answer.', hold: true });
    const run = await s.begin({ input: '2' });
    await slow.held;
    expect(statuses(await s.look(run))).toEqual({
      pass: 'running',
      'pass/1': 'running',
      'pass/1/read': 'running',
      'pass/2': 'pending',
    });
    expect(s.asked()).toEqual(['Chapter 2']);
  });
});

it('an output is only suggested for its file, which need not exist', async () => {
  const s = await workflowStory([
    { id: 'report', kind: 'output', text: 'All {{input}}.', file: 'notes/report.md' },
  ]);
  const run = await s.work({ input: 'well' });
  expect(() => s.disk('notes/report.md')).toThrow('ENOENT');
  await s.call('accept', { ids: run.suggestions });
  expect(s.disk('notes/report.md')).toBe('All well.\n');
});
