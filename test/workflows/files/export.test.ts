import { expect, it } from 'vitest';
import { descendants, parseMarkdown } from '../../../src/markdown/parse';
import { storyOf } from '../../support/story';

const DRAFT = '# One\n\nRain fell.\n';

async function exported(workflow, files = {}) {
  const s = await storyOf(DRAFT, files);
  return s.disk((await s.call('exportWorkflow', { file: 'test', text: JSON.stringify(workflow) })).file);
}

it('gives the steps in the order in which they run, with who does what', async () => {
  const members = ['editor', { kind: 'swarm', name: 'Pair', role: 'Argues', members: ['ask', 'pacing'] }];
  const nodes = [
    { id: 'room', kind: 'team', agent: 'ask', prompt: 'Discuss.', members, dependsOn: ['try'] },
    {
      id: 'try',
      title: 'Two ways',
      kind: 'fallback',
      steps: [
        { id: 'blurb', kind: 'template', template: 'blurb', values: { tone: 'wry' } },
        {
          id: 'facts',
          kind: 'extract',
          prompt: 'Find.',
          fields: { pace: { choices: ['slow', 'brisk'] } },
          tools: [],
        },
      ],
    },
  ];
  const text = await exported(
    { name: 'Pitch', nodes },
    { 'prompts/blurb.md': 'A {{tone}} blurb. %%She dies.%%' },
  );
  expect(text.match(/^#.*/gm)).toEqual([
    '# Pitch',
    '## Steps',
    '### 1. Two ways',
    '#### 1.1. blurb',
    '#### 1.2. facts',
    '### 2. room',
    '## Agents',
  ]);
  for (const part of [
    'tried in order, until one succeeds',
    '```text\nA {{tone}} blurb.\n```',
    '- Tools: none\n- Fields:\n  - `pace` (text; one of slow, brisk)',
    '- Waits for: Two ways (step 1)\n- Coordinator: ask',
    '- Members:\n  - **editor**\n  - **Pair**, a swarm: Argues\n    - Members:\n      - **ask**\n      - **pacing**',
    '- **pacing**: Reads for pace',
  ])
    expect(text).toContain(part);
  expect(text).not.toContain('She dies');
});

it('keeps text as text', async () => {
  const odd = '<img src=x> ![a](b) *c*\n# d\n````\n';
  const node = { id: 'a', title: odd, agent: 'ask', prompt: odd, until: { avoids: [odd] } };
  const parts = descendants(
    parseMarkdown(await exported({ name: odd, description: `# ${odd}`, nodes: [node] })),
  );
  expect(parts.filter(({ type }) => ['html', 'image', 'link', 'emphasis'].includes(type))).toEqual([]);
  expect(parts.filter(({ type }) => type === 'heading')).toHaveLength(4);
  expect(parts.filter(({ type }) => type === 'code')).toMatchObject([{ value: odd.trim() }]);
});

it('never replaces a file, even when asked twice at once', async () => {
  const s = await storyOf(DRAFT, { 'agents.md': 'Mine.', 'AGENTS-3.md': 'Mine too.' });
  const results = await Promise.all([1, 2].map(() => s.call('exportWorkflow', { file: 'Revise Chapter' })));
  expect(results.map(({ file }) => file).sort()).toEqual(['AGENTS-2.md', 'AGENTS-4.md']);
  expect([s.disk('agents.md'), s.disk('AGENTS-3.md')]).toEqual(['Mine.', 'Mine too.']);
});
