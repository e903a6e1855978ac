import { describe, expect, it } from 'vitest';
import { aguiStory } from './client';

const asking = (question) => ({
  toolCalls: [{ name: 'ask_writer', input: { question, choices: ['Grey', 'Black'] } }],
});
const text = (id, words) => ({ id, component: { Text: { text: words } } });
const button = (id, name, context) => ({
  id,
  component: { Button: { child: 'label', action: { name, context } } },
});

const FORM = [
  {
    surfaceUpdate: {
      surfaceId: 'form',
      components: [
        { id: 'root', component: { Column: { children: { explicitList: ['name', 'doors', 'send'] } } } },
        {
          id: 'name',
          component: { TextField: { label: { literalString: 'Name' }, text: { path: '/who/name' } } },
        },
        {
          id: 'doors',
          component: { List: { children: { template: { componentId: 'open', dataBinding: '/doors' } } } },
        },
        text('label', { literalString: 'Go' }),
        button('open', 'open', [{ key: 'door', value: { path: 'colour' } }]),
        button('send', 'save', [
          { key: 'who', value: { path: '/who' } },
          { key: 'kind', value: { literalString: 'character' } },
        ]),
      ],
    },
  },
  {
    dataModelUpdate: {
      surfaceId: 'form',
      contents: [{ key: 'doors', valueString: '[{"colour":"red"},{"colour":"green"}]' }],
    },
  },
  { beginRendering: { surfaceId: 'form', root: 'root' } },
];
const drawing = (wait) => ({
  toolCalls: [
    { name: 'draw_panel', input: { lines: FORM.map((line) => JSON.stringify(line)).join('\n'), wait } },
  ],
});

describe('an interrupt', () => {
  it("carries an agent's question, and the next request answers it", async () => {
    const s = await aguiStory();
    for (const reply of [asking('Which colour?'), asking('And the gate?'), { text: 'Both, then.' }])
      s.server.reply(reply);
    const c = s.client({ token: await s.tokenFor('suggest') });
    const first = await c.say('Repaint the door.');
    expect(first.outcome.interrupts).toMatchObject([
      {
        reason: 'input_required',
        message: 'Which colour?',
        toolCallId: c.of('TOOL_CALL_START')[0].toolCallId,
        metadata: { choices: ['Grey', 'Black'] },
      },
    ]);
    expect(await c.run({ resume: c.resume('resolved') })).toMatchObject({
      type: 'RUN_ERROR',
      code: 'invalid',
    });
    const second = await c.run({ resume: c.resume('resolved', 'Grey') });
    const third = await c.say('Be quick.', { resume: c.resume('resolved', 'Black') });

    expect(c.shown().filter((line) => line !== 'user: Be quick.')).toEqual([
      'user: Repaint the door.',
      'assistant: ask_writer',
      'tool: Grey',
      'assistant: ask_writer',
      'tool: Black',
      'assistant: Both, then.',
    ]);
    expect(s.server.requests[2].text).toContain('Be quick.');
    const spent = [first, second, third].reduce((sum, { usage }) => sum + usage[0].inputTokens, 0);
    expect(spent).toBe((await s.latest()).usage.inputTokens);
  });

  it('is answered in words by a client that knows nothing of interrupts, and can be cancelled', async () => {
    const s = await aguiStory();
    for (const reply of [asking('Which colour?'), asking('Sure?'), { text: 'Something else.' }])
      s.server.reply(reply);
    await s.client().say('Repaint the door.');
    const c = s.client();
    await c.say('Grey');
    expect(s.server.requests[1].toolResults).toEqual(['Grey']);
    const asked = await s.latest();
    await c.say('Never mind.', { resume: c.resume('cancelled') });
    expect(c.of('TOOL_CALL_RESULT')).toMatchObject([{ content: expect.stringContaining('Not done') }]);
    expect([(await s.now(asked)).status, c.streamed()]).toEqual(['cancelled', 'Something else.']);
  });

  it('does not pass on an answer to a question that the writer has answered', async () => {
    const s = await aguiStory();
    for (const reply of [asking('Which colour?'), asking('Burn it down?'), { text: 'Left.' }])
      s.server.reply(reply);
    const c = s.client();
    await c.say('Repaint the door.');
    await s.run({ session: 'agui:thread:thread', prompt: 'Grey' });
    const again = await c.run({ resume: c.resume('resolved', 'Yes') });
    expect(again.outcome.interrupts[0].message).toBe('Burn it down?');
    await s.run({ session: 'agui:thread:thread', prompt: 'No' });
    expect(await c.run({ resume: c.resume('resolved', 'Yes') })).toMatchObject({
      type: 'RUN_ERROR',
      code: 'stale',
    });
    expect((await c.run({ resume: c.resume('cancelled') })).outcome).toEqual({ type: 'cancelled' });
    expect(s.server.requests.at(-1).toolResults).toEqual(['Grey', 'No']);
  });

  it('carries a pause, which the next request resumes without repeating its message', async () => {
    const s = await aguiStory();
    s.server.reply({ text: 'Begun. More.', hold: 'Begun.' });
    s.server.reply({ text: 'Finished.' });
    const c = s.client();
    const ended = c.say('Make it colder.');
    await expect.poll(c.streamed).toBe('Begun.');
    await s.call('pauseAll');
    expect((await ended).outcome.interrupts).toMatchObject([{ reason: 'paused' }]);
    await c.run({ resume: c.resume('resolved') });
    expect(c.shown()).toEqual(['user: Make it colder.', 'assistant: Finished.']);
    expect(await s.said({ session: 'agui:thread:thread' })).toEqual(c.shown());
  });
});

describe('a panel', () => {
  it('goes out as RAW events, and its userAction answers it with only the entries believed', async () => {
    const s = await aguiStory();
    s.server.reply(drawing(true));
    s.server.reply({ text: 'Welcome, Ysolde.' });
    const c = s.client({ agent: 'cowriter', token: await s.tokenFor('suggest') });
    const { outcome } = await c.say('Ask me with a form.');
    expect(
      c
        .of('RAW')
        .map(({ source, event }) => `${source} ${Object.keys(event)}`)
        .sort(),
    ).toEqual(['a2ui beginRendering', 'a2ui dataModelUpdate', 'a2ui surfaceUpdate']);
    expect(outcome.interrupts[0].metadata.panels).toEqual(['form']);

    const context = { who: { name: 'Ysolde %%the heir%%' }, kind: 'forged' };
    const userAction = {
      name: 'save',
      surfaceId: 'form',
      sourceComponentId: 'send',
      timestamp: 'now',
      context,
    };
    const stranger = s.client({ agent: 'cowriter', token: await s.tokenFor('write') });
    expect(await stranger.run({ forwardedProps: { userAction } })).toMatchObject({ code: 'not_found' });
    await c.run({ resume: c.resume('resolved', { userAction }) });
    const heard = JSON.parse(s.server.requests[1].toolResults[0]).userAction.context;
    expect([heard.who.name.trim(), heard.kind, c.streamed()]).toEqual([
      'Ysolde',
      'character',
      'Welcome, Ysolde.',
    ]);
  });

  it("starts a new run if it did not wait, and tells a template's buttons apart", async () => {
    const s = await aguiStory();
    for (const reply of [drawing(false), { text: 'Choose.' }, { text: 'The green one.' }])
      s.server.reply(reply);
    const c = s.client({ agent: 'cowriter' });
    await c.say('Show me doors.');
    const press = (door) => {
      const userAction = { name: 'open', surfaceId: 'form', sourceComponentId: 'open', context: { door } };
      return c.run({ forwardedProps: { userAction } });
    };
    expect(await press('blue')).toMatchObject({
      type: 'RUN_ERROR',
      message: expect.stringContaining('open:1'),
    });
    await press('green');
    expect(s.server.requests[2].text).toContain('"context":{"door":"green"}');
    expect(c.streamed()).toBe('The green one.');
  });
});
