import { A2uiMessageProcessor } from '@a2ui/web_core/v0_8';
import { expect, it, onTestFinished, vi } from 'vitest';
import { MODELS, withAgents } from '../support/agents';
import { runCli } from '../support/cli';
import { workflowStory } from '../support/workflows';
import {
  button,
  column,
  drawing,
  field,
  FORM,
  OPENINGS,
  panelStory,
  part,
  repeat,
  SESSION,
  showing,
  surface,
  TABLE,
  text,
  withPanels,
} from './examples';

const actionIn = (message) => JSON.parse(message).userAction;
const lastSaid = (s) => s.server.requests.at(-1).body.messages.at(-1);

it('waits through a restart, and returns the action once, without private notes', async () => {
  const first = await panelStory();
  const { status, question } = await first.make(drawing(FORM, true));
  expect({ status, question }).toMatchObject({
    status: 'waiting',
    question: { choices: [], panels: ['form'] },
  });
  expect(question.text).toContain('Role (Ally / Rival): …\n\nAge (10 to 90): 30');

  const s = withPanels(withAgents(await first.reopen()), first.server);
  const values = { ':name': 'Mara %%the heir', ':past': 'A pilot.<!-- a spy -->', ':role': ['rival'] };
  await Promise.all([s.press('save', values), s.press('save', values)]);
  await s.rest();
  expect(s.server.requests).toHaveLength(2);
  expect(actionIn(s.told())).toEqual({
    name: 'save',
    surfaceId: 'form',
    sourceComponentId: 'save',
    timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
    context: { name: 'Mara ', past: 'A pilot.', role: ['rival'], age: 30, alive: false },
  });
  expect(s.server.requests[1].text).not.toMatch(/the heir|a spy/);
  expect((await s.said({ session: SESSION }))[2]).toMatch(
    /^tool: Add her\nName: Mara %%the heir\n.*\nRole: Rival/,
  );
  expect(await s.panels()).toMatchObject([{ pressed: 'save', values }]);
});

it('takes a press the moment the panel shows as the answer', async () => {
  const s = await panelStory();
  const pressed = new Promise((resolve) =>
    s.story.on(({ kind }) => kind === 'drawn' && resolve(s.press('save'))),
  );
  s.server.reply({ toolCalls: [drawing(FORM, true)] });
  await s.begin();
  await pressed;
  await s.rest();
  expect(actionIn(s.told()).name).toBe('save');
});

it('sends a later press as a message, with the context of its own template item', async () => {
  const s = await panelStory();
  const list = [
    repeat('root', 'row', '/items'),
    column('row', 'note', 'pick'),
    field('note', 'Note'),
    ...button('pick', 'Pick', { who: '/name', all: '.', book: '/book' }),
  ];
  await s.make(
    drawing(surface(list, { book: '%% <!-- Tides', items: { a: { name: 'Mara' }, b: { name: 'Ilya' } } })),
  );
  expect(s.told()).toContain('you will get a message');
  await s.press('pick:b', { ':items:a:note': 'Not this', ':items:b:note': 'This' });
  await s.rest();
  expect(lastSaid(s).role).toBe('user');
  expect(actionIn(lastSaid(s).content)).toMatchObject({
    sourceComponentId: 'pick',
    context: { who: 'Ilya', all: { name: 'Ilya', note: 'This' } },
  });
  expect(lastSaid(s).content).not.toContain('Not this');
  expect((await s.call('runs')).runs[0]).toMatchObject({ agent: 'cowriter', task: 'Pick\nNote: This' });
});

it('checks a press against the panel, and is not hung by a pattern', async () => {
  const s = await panelStory();
  const patterns = [
    field('name', 'Name', { validationRegexp: '^[A-Z]' }),
    field('past', 'Past', { validationRegexp: '^(a+)+$' }),
  ];
  await s.make(drawing([...FORM, ...surface(patterns)], true));
  await expect(s.press('heading')).rejects.toThrow('no button “heading”');
  await expect(s.press('save', {}, { panel: 'other' })).rejects.toMatchObject({ code: 'not_found' });
  await expect(s.press('save', {}, { revision: 0 })).rejects.toMatchObject({ code: 'stale' });
  await expect(s.press('save', { ':secret': 'x' })).rejects.toThrow('no field');
  for (const values of [
    { ':age': 91 },
    { ':role': ['king'] },
    { ':role': ['ally', 'rival'] },
    { ':alive': 'yes' },
  ])
    await expect(s.press('save', values)).rejects.toThrow('cannot hold');
  await expect(s.press('save', { ':name': 'mara' })).rejects.toThrow('“Name” is not in the form');
  expect(s.server.requests).toHaveLength(1);
  await s.press('save', { ':name': 'Mara', ':past': `${'a'.repeat(80)}!` });
  await s.rest();
  expect(actionIn(s.told()).context.name).toBe('Mara');
});

it.each(MODELS)('offers three openings on %s', async (model) => {
  const s = await panelStory({ env: { LORELOOM_MODEL: model } });
  const { question } = await s.make(showing(OPENINGS));
  expect(question.choices).toEqual(['Use this: The storm', 'Use this: The letter', 'Use this: The bell']);
  expect(s.server.requests[0].tools).toEqual(expect.arrayContaining(['show_panel', 'draw_panel']));
  const [{ root }] = await s.panels();
  await s.press(root.children[1].children[0].children[2].children[0].key, {}, { panel: 'openings' });
  await s.rest();
  expect(s.server.requests[1].text).toContain('{"button":"Use this","card":"The letter"}');
});

it('appends, replaces, removes and toasts, in messages that A2UI’s own client accepts', async () => {
  const s = await panelStory();
  const client = new A2uiMessageProcessor();
  const after = async (...calls) => {
    await s.make(...calls);
    for (const { messages = [] } of s.heard.splice(0)) client.processMessages(messages);
    const panels = await s.panels();
    expect([...client.getSurfaces().keys()].sort()).toEqual(panels.map(({ id }) => id).sort());
    return Object.fromEntries(panels.map(({ id, text }) => [id, text]));
  };
  const table = { type: 'table', columns: ['Who', 'Age'], rows: [['A|B\nC', 30], [null]] };
  const stat = { type: 'stat', title: 'Words', value: 12 };
  expect(
    await after(
      showing({ op: 'append', id: 'a', blocks: [table] }),
      showing({ op: 'append', id: 'a', blocks: JSON.stringify(stat) }),
    ),
  ).toEqual({
    a: '| Who    | Age |\n| ------ | --- |\n| A\\|B C | 30  |\n|        |     |\n\nWords\n\n**12**',
  });
  const toast = (words) => showing({ op: 'toast', text: words });
  expect(
    await after(showing({ op: 'replace', id: 'a', text: 'New', wait: true }), toast('One'), toast('Two')),
  ).toEqual({ a: 'New', toast: 'Two' });
  await after(drawing(FORM), drawing(surface([part('root', 'Card', { child: 'heading' })])));
  const gone = drawing([{ deleteSurface: { surfaceId: 'toast' } }]);
  expect(await after(showing({ op: 'remove', id: 'a' }), gone)).toEqual({ form: '**A new character**' });
});

it('draws once when a call is made again after a pause', async () => {
  let isFirst = true;
  const aroundTool = async (call, next, run) => {
    const result = await next(call);
    if (!isFirst) return result;
    isFirst = false;
    void s.steer(run, 'pause').then(() => s.steer(run, 'resume'));
    await s.until(run, 'paused');
    throw new Error('Interrupted');
  };
  const s = await panelStory({ plugins: [{ aroundTool }] });
  await s.make(showing({ op: 'append', id: 'a', text: 'Once' }));
  await s.rest();
  expect(await s.panels()).toMatchObject([{ text: 'Once' }]);
});

it('goes with a deleted conversation, returns with it, and is erased when it expires', async () => {
  const s = await panelStory({ env: { LORELOOM_EXPIRE_DAYS: '1' } });
  await s.make(drawing(surface([text('root', 'Hello')])));
  await s.call('deleteConversation', { session: SESSION });
  expect(await s.panels()).toEqual([]);
  await s.call('restoreConversation', { session: SESSION });
  expect(await s.panels()).toHaveLength(1);

  expect(s.owned.parts.store.keysAfter('panels/')).toEqual([SESSION]);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 2 * 86_400_000 });
  onTestFinished(() => void vi.useRealTimers());
  await s.call('conversations');
  expect(s.owned.parts.store.keysAfter('panels/')).toEqual([]);
});

it('does not draw what a stranger’s store holds, unless it is sound', async () => {
  const first = await panelStory();
  await first.make(drawing(FORM), drawing(surface([text('root', 'Sound')], undefined, 'b')));
  const { store } = first.owned.parts;
  const kept = store.read(`panels/${SESSION}`);
  kept.panels[0].surface.components[1] = column('heading', 'root');
  store.write(`panels/${SESSION}`, kept);
  const s = withPanels(await first.reopen(), first.server);
  expect(await s.panels()).toMatchObject([{ text: 'Sound' }]);
});

it('holds up a workflow step until the writer presses', async () => {
  const s = await workflowStory([{ id: 'ask', agent: 'cowriter', prompt: 'Ask.' }]);
  s.server.reply({ toolCalls: [drawing(FORM, true)] });
  const run = await s.work();
  expect(run.nodes.ask.status).toBe('waiting');
  await s.call('pressPanel', { session: run.nodes.ask.session, panel: 'form', button: 'save' });
  await s.reach(run, 'ask', 'done');
});

it('is text on the command line, and is answered in words', async () => {
  const s = await panelStory();
  s.server.reply({
    toolCalls: [showing({ op: 'append', text: 'Look\u001b[2J', blocks: [TABLE] }), showing(OPENINGS)],
  });
  const { stdout } = await runCli(['run', s.dir, 'editor', 'Show me.', '--session', SESSION], { env: s.env });
  expect(stdout).toContain('Look\ufffd[2J');
  expect(stdout).toContain('| Four    | The harbour master | 2,215 |');
  expect(stdout.match(/\*\*The letter\*\*\n\nMara had read/g)).toHaveLength(1);
  await s.call('message', { session: SESSION, text: 'The second, but colder' });
  await s.rest();
  expect(s.told()).toBe('The second, but colder');
});
