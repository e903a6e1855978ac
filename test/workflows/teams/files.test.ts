import { expect, it } from 'vitest';
import { DRAFT, proposal } from '../../support/agents';
import { promptOf, statuses, workflowStory } from '../../support/workflows';
import { call, calls, member, swarm, team } from './room';

const nested = (depth) =>
  depth === 0 ? 'ask' : { kind: 'team', name: 'inner', members: [nested(depth - 1)] };

it('reports what is wrong with a team or a swarm before anything runs', async () => {
  const s = await workflowStory([], { files: { 'agents/showrunner.md': 'Be brief.' } });
  const problemsOf = async (node) => {
    const { problems } = await s.call('checkWorkflow', {
      text: JSON.stringify({ name: 'Test', nodes: [node] }),
    });
    return problems.map((problem) => `${problem.node}: ${problem.message}`).join('\n');
  };
  const many = Array.from({ length: 51 }, (_, at) => member(`m${at}`));
  for (const [node, expected] of [
    [team({ members: ['ask', { agent: 'ask' }] }), /^room: Two members are called “ask”/],
    [team({ members: [{ agent: 'ask', name: 'Ann %%the mole%%' }] }), /^room: .*cannot hold a private note/],
    [swarm({ members: [member('Zoë'), member('zoe\u0308')] }), /^ring: Two members are called/],
    [
      team({ members: [{ kind: 'swarm', name: 'x', members: ['ask', 'nobody'] }] }),
      /^room: .*no agent “nobody”/,
    ],
    [team({ members: [member('ann', { prompt: '{{lost}}' })] }), /^room: Nothing gives \{\{lost\}\}/],
    [team({ members: [nested(3)] }), /^$/],
    [team({ members: [nested(4)] }), /^room: Teams can lie only 4 deep/],
    [team({ members: many }), /^room: There can be only 50 members/],
    [team({ members: [null, 7, { kind: 'team' }, { name: 3 }] }), /^room: /],
    [swarm({ members: ['ask'] }), /^ring: /],
    [swarm({ members: ['ask', member('ann', { final: true })] }), /^ring: .*Remove "final"/],
    [swarm({ loopWindow: 2 }), /^ring: 2 handoffs can never go to 3 members/],
  ])
    expect(await problemsOf(node)).toMatch(expected);

  s.write('---\nmode: sideways\n---\n', 'agents/showrunner.md');
  await expect.poll(() => problemsOf(team())).toMatch(/^room: agents\/showrunner\.md/);
});

it('the Writers’ Room hears its readers side by side, shares their notes, and only suggests', async () => {
  const s = await workflowStory([], { files: { 'agents/showrunner.md': '---\nmodel: openai:boss\n---\n' } });
  const rounds = [
    calls(call('story_editor'), call('character_advocate')),
    calls(call('line_editor', 'Grey the door.')),
    { text: 'Make the door grey.' },
  ];
  s.server.answer('boss', () => rounds.shift());
  s.server.answer((request) => {
    if (!promptOf(request).includes('Grey the door.')) return { text: 'The door is too cheerful.' };
    return request.toolResults.length === 0 ? calls(proposal('blue', 'grey')) : { text: 'Proposed.' };
  });
  const run = await s.work({ file: "Writers' Room", input: 'The opening is flat.' });

  expect(promptOf(s.server.requests[0])).toContain('The opening is flat.');
  expect(s.server.requests[0].tools.filter((name) => name.startsWith('call_'))).toHaveLength(8);
  expect(Object.values(statuses(run))).toEqual(Array(6).fill('done'));
  expect(s.server.requests[4].text).toContain('[Character advocate answered]\nThe door is too cheerful.');
  expect([run.output, run.suggestions.length, await s.live()]).toEqual(['Make the door grey.', 1, DRAFT]);
});
