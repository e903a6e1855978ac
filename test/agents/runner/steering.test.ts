import { setImmediate as tick } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { agentStory, DRAFT, MODELS, proposal } from '../../support/agents';

const OUTLINE = { name: 'outline', input: {} };

/** A run whose model has stopped half way through a proposal. */
async function midSentence(options) {
  const s = await agentStory(options);
  const reply = s.server.reply({
    toolCalls: [proposal('Nobody came.', 'Mara shouted at the gate.')],
    hold: 'shouted at',
  });
  const run = await s.start();
  await expect.poll(async () => (await s.now(run)).live?.edits).toHaveLength(1);
  return { s, run, reply, request: await reply.held };
}

describe('a run in mid-sentence', () => {
  it('shows its edit as a live diff, with nothing proposed yet', async () => {
    const { s, run } = await midSentence();
    const added = async () =>
      (await s.now(run)).live.edits[0]?.parts.find(({ kind }) => kind === 'added')?.text;
    await expect.poll(added).toContain('Mara');
    expect(await s.open()).toEqual([]);
  });

  it('pauses, takes a note, outlasts a rate limit on another model, and keeps its context', async () => {
    const { s, run, request } = await midSentence({ env: { LORELOOM_RETRIES: '2' } });
    expect(await s.steer(run, 'pause')).toMatchObject({ status: 'paused', usage: { estimated: true } });
    await request.closed;
    expect(request.clientClosed).toBe(true);
    expect(await s.steer(run, 'inject', { text: 'Keep Mara silent.' })).toMatchObject({
      queued: ['Keep Mara silent.'],
    });

    s.server.fail({ status: 429, headers: { 'retry-after': '0' }, times: 3 });
    await s.steer(run, 'resume');
    expect((await s.until(run, 'failed')).error.message).toMatch(/limit|too many/i);
    s.server.reply({ toolCalls: [proposal('Nobody came.', 'Mara waited.')] });
    s.server.reply({ text: 'Done.' });
    const next = await s.until(await s.steer(run, 'swapModel', { model: MODELS[1] }), 'done');

    expect(s.server.requests.map(({ provider }) => provider)).toEqual([
      ...Array(4).fill('openai'),
      'anthropic',
      'anthropic',
    ]);
    expect(s.server.requests[4].text).toMatch(/Make it colder\..*Keep Mara silent\./s);
    expect(await s.said(run)).toEqual([
      'user: Make it colder.',
      'user: Keep Mara silent.',
      'assistant: propose_edit',
      'tool: propose_edit',
      'assistant: Done.',
    ]);
    expect([(await s.now(run)).continuedBy, s.finals(run).length, s.finals(next).length]).toEqual([
      next.id,
      1,
      1,
    ]);
    expect(await s.open()).toHaveLength(1);

    s.server.reply({ text: 'Still me.' });
    expect(await s.run({ session: run.session })).toMatchObject({ model: MODELS[1] });
  });

  it('stops, proposing nothing', async () => {
    const { s, run, request } = await midSentence();
    expect(await s.steer(run, 'stop')).toMatchObject({ status: 'cancelled' });
    await request.closed;
    expect([request.clientClosed, await s.open(), s.disk(), s.finals(run).length]).toEqual([
      true,
      [],
      DRAFT,
      1,
    ]);
  });

  it.each([
    [
      'redirect',
      { text: 'No, make it warmer.' },
      { provider: 'openai', text: expect.stringContaining('warmer') },
    ],
    ['swapModel', { model: MODELS[2] }, { provider: 'google' }],
    ['retry', {}, { provider: 'openai' }],
  ])('starts the round again on %s', async (action, more, next) => {
    const { s, run, request } = await midSentence();
    s.server.reply({ text: 'Afresh.' });
    expect(await s.steer(run, action, more)).toMatchObject({ id: run.id });
    expect(await s.until(run, 'done')).toMatchObject({ text: 'Afresh.', suggestions: [] });
    expect([request.clientClosed, s.server.requests[1]]).toMatchObject([true, next]);
  });

  it('takes a message between rounds, never between a call and its result', async () => {
    const { s, run, reply } = await midSentence();
    await s.call('message', { session: run.session, text: 'And shorter.' });
    s.server.reply({ text: 'Done.' });
    reply.release();
    await s.until(run, 'done');
    expect((await s.said(run)).slice(1, 4)).toEqual([
      'assistant: propose_edit',
      'tool: propose_edit',
      'user: And shorter.',
    ]);
  });

  it.each([
    ['the switch', (s) => s.call('setTool', { name: 'propose_edit', enabled: false })],
    ['the file', (s) => s.write('{ "propose_edit": false }', 'TOOLS.json')],
  ])('loses a tool, by %s, before its very next call', async (_, switchOff) => {
    const { s, run, reply } = await midSentence();
    await switchOff(s);
    s.server.reply({ text: 'I cannot.' });
    reply.release();
    await s.until(run, 'done');
    expect(JSON.parse(s.disk('TOOLS.json'))).toEqual({ propose_edit: false });
    expect((await s.call('tools')).tools).toContainEqual(
      expect.objectContaining({ name: 'propose_edit', enabled: false }),
    );
    expect([await s.open(), s.server.requests[1].toolResults[0]]).toEqual([
      [],
      expect.stringContaining('switched off'),
    ]);
    expect(s.server.requests[1].tools).not.toContain('propose_edit');
  });
});

describe('steering', () => {
  it('never lets an old copy of a section undo what the writer typed during the run', async () => {
    const s = await agentStory();
    const edits = [{ op: 'replaceSection', file: 'DRAFT.md', section: ['Two'], markdown: 'Snow fell hard.' }];
    s.server.reply({ toolCalls: [{ name: 'read_section', input: { section: ['Two'] } }] });
    const reply = s.server.reply({
      toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'Harder' } }],
      hold: true,
    });
    s.server.reply({ text: 'I will read it again.' });
    const run = await s.start();
    await reply.held;
    (await s.editor()).typeAfter('Snow fell.', ' Mine.');
    reply.release();
    await s.until(run, 'done');
    expect([await s.open(), s.server.requests[2].toolResults[1]]).toEqual([
      [],
      expect.stringContaining('stale'),
    ]);
  });

  it('answers a message that arrives during the last round', async () => {
    const s = await agentStory();
    const last = s.server.reply({ text: 'That is all.', hold: true });
    const run = await s.start();
    await last.held;
    await s.steer(run, 'inject', { text: 'One more thing.' });
    s.server.reply({ text: 'That too.' });
    last.release();
    expect(await s.until(run, 'done')).toMatchObject({ text: 'That too.', queued: [] });
  });

  it('leaves a stopped question fit to carry on from', async () => {
    const s = await agentStory();
    s.server.reply({ toolCalls: [{ name: 'ask_writer', input: { question: 'Why?' } }, OUTLINE] });
    const run = await s.run();
    await s.steer(run, 'stop');
    s.server.reply({ text: 'Very well.' });
    await s.run({ session: run.session, prompt: 'Never mind.' });
    expect(s.server.requests[1].toolResults).toEqual(Array(2).fill(expect.stringContaining('Not done')));
  });

  it('pauses and resumes every run at once', async () => {
    const s = await agentStory();
    s.server.reply({ text: 'Slowly.', hold: true, times: 3 });
    const runs = [await s.start(), await s.start(), await s.start()];
    await expect.poll(() => s.server.requests.filter(({ isHeld }) => isHeld)).toHaveLength(3);
    await s.call('pauseAll');
    expect((await s.call('runs')).runs.map(({ status }) => status)).toEqual(Array(3).fill('paused'));
    s.server.answer(() => ({ text: 'Done.' }));
    await s.call('resumeAll');
    for (const run of runs) await s.until(run, 'done');
    expect((await s.call('runs')).totals).toMatchObject({ done: 3, failed: 0, cancelled: 0 });
  });

  it('in any order gives each run one final event, last, and each call its result', async () => {
    const action = fc.constantFrom(
      'pause',
      'resume',
      'retry',
      'inject',
      'redirect',
      'swapModel',
      'stop',
      'wait',
      'wait',
    );
    const holds = fc.asyncProperty(
      fc.array(fc.tuple(action, fc.nat(40)), { maxLength: 10 }),
      async (actions) => {
        const s = await agentStory();
        s.server.answer(({ toolResults }) =>
          toolResults.length < 4 ? { toolCalls: [OUTLINE, OUTLINE] } : { text: 'Done.' },
        );
        let run = await s.start();
        const sent = [];
        for (const [name, ticks] of actions) {
          for (let n = 0; n < ticks * 10; n++) await tick();
          const more = { swapModel: { model: MODELS[1] }, inject: { text: `Note ${sent.length}.` } };
          const input = more[name === 'redirect' ? 'inject' : name];
          if (input?.text) sent.push(`user: ${input.text}`);
          if (name !== 'wait') run = await s.steer(run, name, input);
        }
        await s.call('resumeAll');
        await expect.poll(async () => (await s.call('runs')).runs.every(({ ended }) => ended)).toBe(true);

        for (const each of (await s.call('runs')).runs) {
          expect(each.status).not.toBe('failed');
          expect([s.finals(each).length, s.events.findLast((event) => event.run === each.id).kind]).toEqual([
            1,
            'final',
          ]);
        }
        const said = await s.said(run);
        const roles = said.map((line) => (line === 'assistant: outline,outline' ? 'C' : line[0])).join('');
        expect(roles).toMatch(/^(?:u|a|Ctt)*$/);
        // Retrying a run that is done repeats its request, so a note may stand twice.
        const wasStopped = actions.some(([name]) => name === 'stop');
        if (!wasStopped)
          expect([...new Set(said.filter((line) => line.startsWith('user: Note')))]).toEqual(sent);
        await s.story.close();
        await s.server.close();
      },
    );
    await fc.assert(holds, { seed: 19, numRuns: 20 });
  });
});
