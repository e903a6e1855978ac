import { describe, expect, it } from 'vitest';
import { DRAFT, MODELS, proposal } from '../../support/agents';
import { promptOf, statuses, workflowStory } from '../../support/workflows';
import { call, calls, handOff, member, roomStory, slow, swarm, team } from './room';

const BOTH = calls(call('ann'), call('bob'));

describe('a team', () => {
  it.each(MODELS)('gives %s valid, distinct tools whatever its members are called', async (model) => {
    const names = [
      'Éditeur en chef',
      '编辑',
      '读者',
      'editeur-en-chef',
      'writer',
      '9 lives/2',
      'x'.repeat(90),
    ];
    const members = names.map((name) => ({ agent: 'ask', name }));
    const s = await workflowStory([team({ model, members })]);
    s.server.reply(calls(call('editeur_en_chef'), call('member_3')));
    for (const text of ['Oui.', '好。', 'All agreed.']) s.server.reply({ text });
    const run = await s.work();

    const tools = s.server.requests[0].tools.filter((name) => name.startsWith('call_'));
    expect(new Set(tools).size).toBe(names.length);
    for (const name of tools) expect(name).toMatch(/^[a-z][a-z\d_]{0,63}$/);
    expect(s.server.requests[0].text).toContain('call_member_3 is 读者: Answers questions');
    expect(s.server.requests[3].toolResults).toEqual(['Oui.', '好。']);
    expect(Object.keys(run.nodes)).toEqual(['room', 'room/éditeur-en-chef', 'room/读者']);
    expect(run).toMatchObject({ status: 'done', output: 'All agreed.' });
  });

  it('has one member work at a time, and shows its stream', async () => {
    const s = await roomStory(team(), {
      boss: [BOTH, 'Agreed.'],
      ann: [{ text: 'So far. More.', hold: 'So far.' }],
    });
    const run = await s.begin();
    const ann = await s.held('ann');
    const { nodes } = await s.look(run);
    expect(Object.keys(nodes)).toEqual(['room', 'room/ann']);
    expect(nodes['room/ann'].session).not.toBe(nodes.room.session);
    await expect.poll(async () => (await s.now({ id: nodes['room/ann'].run })).live?.text).toBe('So far.');
    expect(s.order()).toBe('boss ann');
    ann.release();
    await s.reach(run, 'room', 'done');
    expect(s.order()).toBe('boss ann bob boss');
  });

  it('has members work side by side if asked, and reports in the order called', async () => {
    const boss = [calls(call('ann'), { name: 'call_bob', input: {} }, call('bob')), 'Agreed.'];
    const s = await roomStory(team({ parallel: true }), { boss, ann: [slow('A.')], bob: [slow('B.')] });
    const run = await s.begin();
    const [ann, bob] = await Promise.all([s.held('ann'), s.held('bob')]);
    bob.release();
    await s.reach(run, 'room/bob', 'done');
    ann.release();
    await s.reach(run, 'room', 'done');
    expect(s.to('boss')[1].toolResults).toEqual([
      'A.',
      expect.stringContaining('This tool takes task'),
      'B.',
    ]);
    expect(s.server.requests).toHaveLength(4);
  });

  it.each([false, true])('keeps calls on a member within callsPerTool (parallel: %s)', async (parallel) => {
    const boss = [calls(call('bob'), call('ann'), call('ann'), call('ann'), call('bob')), BOTH, 'Agreed.'];
    const s = await roomStory(team({ parallel }), { boss }, { settings: { limits: { callsPerTool: 2 } } });
    const run = await s.work();
    const refused = expect.stringContaining('The limit of 2 calls of call_');
    const [ann, bob] = ['ann is done', 'bob is done'];
    expect(s.to('boss')[2].toolResults).toEqual([bob, ann, ann, refused, bob, refused, refused]);
    expect([run.status, s.to('ann').length, s.to('bob').length]).toEqual(['done', 2, 2]);
  });

  it('gives a member its own prompt and tools, within the team’s, and leaves braces in a task alone', async () => {
    const ann = member('ann', { prompt: 'Read {{input}} coldly.', tools: ['outline', 'lookup_lore'] });
    const node = team({ members: [ann], tools: ['outline', 'search'] });
    const s = await roomStory(node, { boss: [calls(call('ann', 'Is {{input}} {{lost}}?')), 'Agreed.'] });
    await s.work({ input: 'Two' });
    expect(promptOf(s.to('ann')[0])).toBe('Read Two coldly.\n\nIs {{input}} {{lost}}?');
    expect(s.to('ann')[0].tools).toEqual(['outline']);
  });

  it('passes final answers straight on, and does so again when the writer has one redone', async () => {
    const members = [member('ann', { final: true }), member('bob', { final: true })];
    const s = await roomStory(team({ members }), { boss: [BOTH], ann: ['First.', 'Second.'] });
    const run = await s.work();
    expect(run.output).toBe('## ann\n\nFirst.\n\n## bob\n\nbob is done');
    expect((await s.tell(run, 'room/ann', 'retry')).output).toContain('Second.');
    expect(s.order()).toBe('boss ann bob ann');
  });

  it('tells the coordinator of a failure, even a final member’s, and of the answer after a swap', async () => {
    const members = [member('ann', { final: true }), member('bob')];
    const boss = [calls(call('ann')), calls(call('bob')), 'Without Ann.', 'With Ann.'];
    const s = await roomStory(team({ members }), { boss, ann: [{ status: 500 }] });
    let run = await s.work();
    expect(s.to('boss')[1].toolResults[0]).toMatch(/^Error .*ann failed[^]*another member[^]*cause: ./);
    expect(statuses(run)).toEqual({ room: 'done', 'room/ann': 'failed', 'room/bob': 'done' });

    run = await s.tell(run, 'room/ann', 'swapModel', { model: 'openai:cat' });
    expect(promptOf(s.to('boss')[3])).toContain('cat is done');
    expect([run.output, s.order()]).toEqual(['With Ann.', 'boss ann boss bob boss cat boss']);
  });

  it('nests teams and swarms', async () => {
    const inner = {
      kind: 'team',
      name: 'plot',
      model: 'openai:deputy',
      members: [member('ann', { final: true })],
    };
    const ring = { kind: 'swarm', name: 'polish', members: [member('bob'), member('cat')] };
    const s = await roomStory(team({ members: [inner, ring], history: 'shared' }), {
      boss: [calls(call('plot'), call('polish')), 'Agreed.'],
      deputy: [calls(call('ann'))],
      bob: [handOff('cat')],
    });
    const run = await s.work();
    expect(Object.keys(run.nodes).join(' ')).toBe(
      'room room/plot room/plot/ann room/polish room/polish/bob room/polish/cat',
    );
    expect(s.to('boss')[1].toolResults).toEqual(['ann is done', 'cat is done']);
    expect(s.to('cat')[0].text).toMatch(/\[plot answered\]\nann is done[^]*Task for polish/);
    const each = Object.values(run.nodes).map(({ usage }) => usage.outputTokens);
    expect(run.usage.outputTokens).toBeGreaterThan(each[1] + each[3]);
  });

  it('waits while a member asks the writer', async () => {
    const ask = calls({ name: 'ask_writer', input: { question: 'Which door?' } });
    const node = team({ members: [member('ann', { agent: 'continuity' })] });
    const first = await roomStory(node, { boss: [calls(call('ann')), 'Agreed.'], ann: [ask, 'Noted.'] });
    const run = await first.work();
    expect([run.status, run.nodes['room/ann'].question.text]).toEqual(['waiting', 'Which door?']);
    const s = await first.reopen();
    expect((await s.tell(run, undefined, 'answer', { text: 'The blue.' })).status).toBe('done');
    expect([first.to('ann')[1].toolResults, first.order()]).toEqual([['The blue.'], 'boss ann ann boss']);
  });

  it.each([false, true])('refuses calls past its limit (parallel: %s)', async (parallel) => {
    const boss = [
      calls(call('ann')),
      calls(call('bob'), call('ann')),
      'Enough.',
      calls(call('ann')),
      'More.',
    ];
    const s = await roomStory(team({ maxCalls: 2, parallel }), { boss });
    const run = await s.work();
    expect(s.order()).toBe('boss ann boss bob boss');
    expect(s.to('boss')[2].toolResults[2]).toContain('as often as you may');
    expect(statuses(await s.tell(run, 'room', 'redirect', { text: 'Ask again.' }))['room/ann-2']).toBe(
      'done',
    );
  });

  it('has a member only suggest, even an agent that otherwise applies its edits', async () => {
    const files = { 'agents/editor.md': '---\nmode: auto-apply\n---\n' };
    const script = { boss: [calls(call('ann')), 'Agreed.'], ann: [calls(proposal('blue', 'grey')), 'Done.'] };
    const s = await roomStory(team({ members: [member('ann', { agent: 'editor' })] }), script, { files });
    const run = await s.work();
    expect([await s.live(), run.suggestions]).toEqual([DRAFT, (await s.open()).map(({ id }) => id)]);
    expect(run.suggestions).toHaveLength(1);
  });

  it('offers no members in a conversation that goes on after it has ended', async () => {
    const s = await roomStory(team(), { boss: ['Agreed.'] });
    const { session } = (await s.work()).nodes.room;
    await s.run({ session, agent: 'showrunner', model: 'openai:boss' });
    expect(s.to('boss').map(({ tools }) => tools.includes('call_ann'))).toEqual([true, false]);
  });

  it.each([
    ['team', team(), { boss: [BOTH, 'Agreed.'] }, 'boss ann', 'boss ann bob boss'],
    ['swarm', swarm(), {}, 'ann', 'ann bob'],
  ])('or %s is paused by a budget that one member used up', async (kind, node, script, before, after) => {
    const usage = { inputTokens: 60_000, outputTokens: 1 };
    const ann = [{ ...(kind === 'team' ? { text: 'Long.' } : handOff('bob')), usage }];
    const first = await roomStory(node, { ...script, ann }, { env: { LORELOOM_DAILY_TOKENS: '50000' } });
    const run = await first.work();
    expect(run).toMatchObject({
      status: 'paused',
      detail: expect.stringContaining('for all agents is used up'),
    });
    expect((await first.tell(run, undefined, 'resume')).status).toBe('paused');
    expect(first.order()).toBe(before);
    const s = await first.reopen({ env: { ...first.env, LORELOOM_DAILY_TOKENS: '500000' } });
    expect([(await s.tell(run, undefined, 'resume')).status, first.order()]).toEqual(['done', after]);
  });
});

describe('a member’s history', () => {
  const told = async (more, script = {}, options = {}) => {
    const s = await roomStory(team(more), { boss: [BOTH, 'Agreed.'], ...script }, options);
    expect((await s.work()).status).toBe('done');
    return s;
  };

  it.each([
    [{}, false],
    [{ history: 'shared' }, true],
  ])('with %j holds the work so far: %s', async (more, isShared) => {
    const { text } = (await told(more)).to('bob')[0];
    const heard = ['Fix the middle.', 'Task for ann.', 'ann is done'].map((words) => text.includes(words));
    expect(heard).toEqual([isShared, isShared, isShared]);
  });

  it('leaves out those called side by side with it', async () => {
    const script = {
      boss: [BOTH, calls(call('ann')), 'Agreed.'],
      bob: [{ ...calls({ name: 'outline', input: {} }), hold: true }, 'bob is done'],
    };
    const s = await roomStory(team({ history: 'shared', parallel: true }), script);
    const run = await s.begin();
    await s.reach(run, 'room/ann', 'done');
    (await s.held('bob')).release();
    await s.reach(run, 'room', 'done');
    expect(s.to('bob')[1].text).not.toContain('ann is done');
    expect(s.to('ann')[1].text).toMatch(/ann is done[^]*bob is done/);
  });

  const NARROW = {
    'agents/narrow.md': '---\nhorizon: none\nfilter: { field: kind, op: eq, value: draft }\n---\nRead.\n',
  };
  it.each([
    ['a later chapter', {}, { horizon: 'One' }, false],
    ['the same chapters', { horizon: 'One' }, { horizon: 'One' }, true],
    ['other sources', {}, { agent: 'narrow' }, false],
    ['the same sources', { agent: 'narrow' }, { agent: 'narrow' }, true],
  ])('holds an answer that drew on %s only if it may know them', async (_, ann, bob, isHeard) => {
    const members = [member('ann', ann), member('bob', bob)];
    const s = await told({ history: 'shared', members }, {}, { files: NARROW });
    const { text } = s.to('bob')[0];
    expect(text.includes('ann is done')).toBe(isHeard);
    // The coordinator knows everything, and is warned about the one thing that it says directly.
    expect(text).not.toMatch(/Task for ann|Fix the middle/);
    expect(text).toContain('Some of the work is left out');
    expect(s.to('boss')[0].text).toMatch(
      /call_bob is .*(only as far as “One”|only some of the story's sources)/,
    );
  });

  it('leaves out what a far-sighted member passed on through a short-sighted team', async () => {
    const far = member('ann', { horizon: 'none', final: true });
    const inner = { kind: 'team', name: 'plot', horizon: 'One', model: 'openai:deputy', members: [far] };
    const members = [inner, member('bob', { horizon: 'One' })];
    const script = { boss: [calls(call('plot'), call('bob')), 'Agreed.'], deputy: [calls(call('ann'))] };
    const s = await told({ history: 'shared', members }, script);
    expect(s.to('bob')[0].text).not.toContain('ann is done');
  });

  it.each([
    ['the coordinator', 'Fix the middle.', false],
    ['the writer', 'Bring Odile in sooner.', true],
  ])(
    'takes in the lore of someone yet to appear only at the writer’s word: named by %s',
    async (_, prompt, isKnown) => {
      const files = {
        'DRAFT.md': '# One\n\nRain fell.\n\n# Two\n\nOdile came.\n',
        'LORE.md': '## Characters\n\n### Odile\n\n- Secret: the poisoner\n',
      };
      const boss = [calls(call('ann', 'What of Odile?')), 'Agreed.'];
      const s = await told({ prompt, members: [member('ann', { horizon: 'One' })] }, { boss }, { files });
      expect(s.to('ann')[0].text.includes('the poisoner')).toBe(isKnown);
    },
  );

  it('holds no private note, nor do the tools', async () => {
    const members = [
      member('ann', { role: 'Plot. %%hush%%' }),
      member('bob', { prompt: 'Be kind. <!-- hush -->' }),
    ];
    const s = await told(
      { history: 'shared', members, prompt: 'Fix it. %%hush%%' },
      { ann: ['Up 5 %% or so'] },
    );
    expect(JSON.stringify(s.server.requests.map(({ body }) => body))).not.toContain('hush');
    expect(s.to('bob')[0].text).toMatch(/Fix it\.[^]*Up 5[^]*Be kind\./);
  });

  it('drops the oldest answers when it grows long, and keeps the request', async () => {
    const ann = ['1', '2', '3', '4', '5'].map((n) => ({
      text: `answer ${n} ${'word '.repeat(2000)}`,
      chunkSize: 20_000,
    }));
    const boss = [calls(...ann.map(() => call('ann')), call('bob')), 'Agreed.'];
    const { text } = (await told({ history: 'shared' }, { boss, ann })).to('bob')[0];
    expect(text.match(/answer \d/g)).toEqual(['answer 3', 'answer 4', 'answer 5']);
    expect(text).toMatch(/Fix the middle[^]*lack of room/);
  });
});
