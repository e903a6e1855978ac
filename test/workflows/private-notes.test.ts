import { expect, it } from 'vitest';
import { promptOf, workflowStory } from '../support/workflows';

const ask = (id, prompt, more = {}) => ({ id, agent: 'ask', prompt, ...more });
const sent = (s) => JSON.stringify(s.server.requests.map(({ body }) => body));

it.each(['Half %% open', 'Half\n\n%% open', 'Half <!-- open', 'Half\n\n<!-- open'])(
  'an answer of %j hides nothing of the next prompt, and bares no note in it',
  async (text) => {
    const prompt = '{{a}} Keep this. %%The heir.%% And this. <!-- The heir. --> Also {{input}}.';
    const s = await workflowStory([ask('a', 'Go.'), ask('b', prompt, { dependsOn: ['a'] })]);
    s.server.reply({ text });
    const run = await s.work({ input: 'mine' });
    expect(run.nodes.a.output).toBe(text);
    expect(promptOf(s.server.requests[1]).replace(/\s+/g, ' ')).toBe('Half Keep this. And this. Also mine.');
  },
);

it('one reader’s stray mark does not hide the other readers', async () => {
  const s = await workflowStory(
    [
      { id: 'all', kind: 'forEachChapter', atOnce: 1, nodes: [ask('read', '{{chapter}}')] },
      ask('report', 'Sum up.', { dependsOn: ['all'] }),
    ],
    { files: { 'DRAFT.md': '## Chapter 1\n\nRain.\n\n## Chapter 2\n\nSnow.\n' } },
  );
  s.server.reply({ text: 'Wet.\n\n%% open' });
  s.server.reply({ text: 'Too cold.' });
  await s.work();
  expect(promptOf(s.server.requests[2])).toContain('Too cold.');
});

it('an extraction sends no note in its fields, whatever they are called', async () => {
  const fields = {
    who: 'The narrator %%the heir%%',
    mood: { choices: ['grim <!-- the heir -->', 'glad'] },
    constructor: { optional: true },
  };
  const s = await workflowStory([{ id: 'facts', kind: 'extract', prompt: 'Read.', fields }]);
  s.server.reply({ toolCalls: [{ name: 'give_fields', input: { who: 'Mara', mood: 'grim' } }] });
  const run = await s.work();
  expect(JSON.parse(run.output)).toEqual({ who: 'Mara', mood: 'grim' });
  expect(sent(s)).toContain('The narrator');
  expect(sent(s)).not.toContain('the heir');
});
