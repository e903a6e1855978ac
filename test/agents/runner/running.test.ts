import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { agentStory, DRAFT, MODELS, proposal } from '../../support/agents';
import { TEST_KEY } from '../../support/model-server';

describe.each(MODELS)('a run on %s', (model) => {
  it('reads the unsaved text, proposes, answers, and ends with one final event', async () => {
    const s = await agentStory();
    (await s.editor()).typeAfter('came.', ' Unsaved hail.');
    const usage = { inputTokens: 1000, outputTokens: 10 };
    s.server.reply({ toolCalls: [{ name: 'read_section', input: { section: ['One'] } }], usage });
    s.server.reply({ toolCalls: [proposal('blue', 'grey')], usage });
    s.server.reply({ text: 'One word.', usage });
    const run = await s.run({ model });

    expect(run).toMatchObject({ status: 'done', text: 'One word.', steps: 3 });
    expect(run.usage).toMatchObject({
      inputTokens: 3000,
      outputTokens: 30,
      estimated: false,
      unpriced: false,
    });
    expect(run.usage.cost).toBeGreaterThan(0);
    expect(s.server.requests[1].toolResults[0]).toContain('Unsaved hail.');
    expect(await s.open()).toMatchObject([{ id: run.suggestions[0], author: 'editor', reason: 'Colder' }]);
    expect(s.disk()).toBe(DRAFT);
    expect([s.finals(run).length, s.events.at(-1).kind]).toEqual([1, 'final']);
    const { steps } = await s.call('steps', { run: run.id });
    expect(steps.map(({ sent }) => sent)).toEqual(s.server.requests.map(({ body }) => body));
  });

  it.each([
    ['a wrong key', { status: 401 }, /key/i],
    [
      'a cut stream',
      { toolCalls: [proposal('blue', 'grey')], text: 'So.', cut: true },
      /cut|broke|ended|dropped/i,
    ],
    [
      'a stalled stream',
      { toolCalls: [proposal('blue', 'grey')], text: 'So.', stall: true },
      /stopped|silent|stall|nothing/i,
    ],
  ])('fails on %s, names the cause and leaves the story untouched', async (_, answer, cause) => {
    const s = await agentStory({ env: { LORELOOM_STALL_SECONDS: 'stall' in answer ? '1' : '60' } });
    s.server.reply(answer);
    const run = await s.run({ model });
    expect(run).toMatchObject({ status: 'failed', error: { message: expect.stringMatching(cause) } });
    expect([s.disk(), await s.open(), s.finals(run).length]).toEqual([DRAFT, [], 1]);
  });
});

describe('a run', () => {
  it.each(['length', 'toolCalls'])(
    'never proposes cut-off arguments that finish with "%s"',
    async (finish) => {
      const s = await agentStory();
      const whole = JSON.stringify(proposal('The door was blue.', 'The door was grey and shut.').input);
      s.server.reply({
        toolCalls: [{ name: 'propose_edit', input: whole.slice(0, whole.indexOf(' and')) }],
        finish,
      });
      s.server.reply({ text: 'Sorry.' });
      await s.run();
      expect(await s.open()).toEqual([]);
      expect(s.server.requests[1].toolResults[0]).toMatch(/cut off/i);
    },
  );

  it('with no model says how to add one, and asks nobody', async () => {
    const s = await agentStory({ env: { LORELOOM_MODEL: undefined } });
    await expect(s.run()).rejects.toThrow('LORELOOM_MODEL');
    expect([s.server.requests, (await s.call('runs')).runs]).toEqual([[], []]);
  });

  it('of a broken agent names the file and asks nobody', async () => {
    const s = await agentStory({ files: { 'agents/editor.md': '---\napiKey: abc\n---\nHello.\n' } });
    await expect(s.run()).rejects.toThrow(/agents\/editor\.md.*apiKey/s);
    expect(s.server.requests).toEqual([]);
  });

  it('takes its instruction, model and history from the request', async () => {
    const s = await agentStory();
    s.server.reply({ text: 'Aye.' });
    const history = [
      { role: 'user', text: 'Call me Skipper.' },
      { role: 'assistant', text: 'Yes, Skipper.' },
    ];
    await s.run({ instruction: 'Speak as a sailor.', model: MODELS[1], history });
    const [{ text, provider }] = s.server.requests;
    expect(provider).toBe('anthropic');
    expect(text).toMatch(/Speak as a sailor\..*Call me Skipper\..*Yes, Skipper\..*Make it colder\./s);
    expect(text).not.toContain('line editor');
  });

  it('stops at its limit of steps, and a retry carries on', async () => {
    const s = await agentStory();
    s.server.reply({ toolCalls: [{ name: 'outline', input: {} }], times: 2 });
    s.server.reply({ text: 'Done.' });
    const run = await s.run({ maxSteps: 2 });
    expect(run).toMatchObject({
      status: 'failed',
      steps: 2,
      error: { message: expect.stringContaining('2 steps') },
    });
    expect(await s.until(await s.steer(run, 'retry'), 'done')).toMatchObject({ text: 'Done.', steps: 1 });
  });

  it('stops at its limit of time', async () => {
    const s = await agentStory();
    s.server.reply({ text: 'Never finished.', stall: true });
    const { status, error } = await s.run({ maxSeconds: 0.3 });
    expect([status, error.message]).toEqual(['failed', expect.stringContaining('0.3 seconds')]);
  });

  it('waits for the earlier run of its conversation, but not for others', async () => {
    const s = await agentStory();
    const slow = s.server.reply({ text: 'First answer.', hold: true });
    const first = await s.start({ session: 'a', prompt: 'First.' });
    await slow.held;
    const second = await s.start({ session: 'a', prompt: 'Second.', agent: 'ask' });
    s.server.reply({ text: 'Elsewhere.' });
    expect(await s.run({ session: 'b' })).toMatchObject({ text: 'Elsewhere.' });
    expect((await s.now(second)).status).toBe('pending');
    s.server.reply({ text: 'Second answer.' });
    slow.release();
    await s.until(second, 'done');
    expect(await s.said(first)).toEqual([
      'user: First.',
      'assistant: First answer.',
      'user: Second.',
      'assistant: Second answer.',
    ]);
  });

  it('sends the writer’s reply to the agent that asked', async () => {
    const s = await agentStory();
    s.server.reply({
      toolCalls: [{ name: 'ask_writer', input: { question: 'How cold?', choices: ['Chilly'] } }],
    });
    const run = await s.run();
    expect(run).toMatchObject({ status: 'waiting', question: { text: 'How cold?', choices: ['Chilly'] } });
    s.server.reply({ text: 'Arctic it is.' });
    expect(await s.call('message', { session: run.session, text: 'Arctic.', agent: 'ask' })).toMatchObject({
      id: run.id,
    });
    await s.until(run, 'done');
    expect(s.server.requests[1].toolResults).toEqual(['Arctic.']);
  });

  it('repeats until its check passes, and no further than the cap', async () => {
    const s = await agentStory();
    const until = { avoids: ['suddenly'], maxWords: 4, attempts: 3 };
    for (const text of ['Suddenly it froze.', 'It froze over in the night.', 'It froze.'])
      s.server.reply({ text });
    expect(await s.run({ until })).toMatchObject({ status: 'done', text: 'It froze.' });
    expect(s.server.requests[2].text).toMatch(/uses “suddenly”.*has 6 words/s);
    s.server.answer(() => ({ text: 'Suddenly.' }));
    expect(await s.run({ until })).toMatchObject({ status: 'failed', steps: 3 });
  });
});

describe('what the writer decides', () => {
  it('reaches the agent with its reason, unless it was undone', async () => {
    const s = await agentStory();
    s.server.reply({ toolCalls: [proposal('blue', 'cerulean')] });
    s.server.answer(() => ({ text: 'Done.' }));
    await s.call('reject', { ids: (await s.run()).suggestions, why: 'Too purple. %%She hates it.%%' });
    await s.run();
    expect(s.server.requests.at(-1).text).toMatch(/cerulean/);
    expect(s.server.requests.at(-1).text).toContain('Too purple.');
    expect(s.server.requests.at(-1).text).not.toContain('hates');
    await s.call('undo');
    await s.run();
    expect(s.server.requests.at(-1).text).not.toContain('cerulean');
  });

  it('about a new entry reaches the lorekeeper too', async () => {
    const s = await agentStory();
    const markdown = '## Places\n\n### The Azure Portal\n\n> The door was blue. — One';
    const edits = [{ op: 'appendToSection', file: 'LORE.md', section: [], markdown }];
    s.server.reply({ toolCalls: [{ name: 'propose_edit', input: { edits, reason: 'A place' } }] });
    s.server.answer(() => ({ text: 'Done.' }));
    await s.call('reject', { ids: (await s.run({ agent: 'lorekeeper' })).suggestions, why: 'Just a door.' });
    await s.run({ agent: 'lorekeeper' });
    expect(s.server.requests.at(-1).text).toContain('The Azure Portal');
    expect(s.server.requests.at(-1).text).toContain('Just a door.');
  });

  it('lets an agent apply its edits at once, in its own files, and Undo takes them back', async () => {
    const files = {
      'agents/editor.md': '---\nmode: auto-apply\nfiles: [DRAFT.md]\n---\n',
      'OUTLINE.md': 'A plan.\n',
    };
    const s = await agentStory({ files });
    const elsewhere = proposal('plan', 'plot');
    elsewhere.input.edits[0].file = 'OUTLINE.md';
    s.server.reply({ toolCalls: [proposal('blue', 'grey'), elsewhere] });
    s.server.reply({ text: 'Done.' });
    await s.run();
    expect([s.disk(), s.disk('OUTLINE.md')]).toEqual([DRAFT.replace('blue', 'grey'), 'A plan.\n']);
    await s.call('undo');
    expect(s.disk()).toBe(DRAFT);
  });

  it('about a preference creates MEMORY.md, which the next run is told', async () => {
    const s = await agentStory();
    s.server.reply({ toolCalls: [{ name: 'remember', input: { preference: 'No semicolons.' } }] });
    s.server.answer(() => ({ text: 'Noted.' }));
    await s.call('accept', { ids: (await s.run()).suggestions });
    expect(s.disk('MEMORY.md')).toBe('- No semicolons.\n');
    await s.run({ agent: 'cowriter' });
    expect(s.server.requests.at(-1).text).toContain('No semicolons.');
  });
});

describe('what must stay private', () => {
  it('a note reaches no model, and survives the rewrite around it', async () => {
    const draft = '# One\n\nRain fell. %%Quillon did it.%% The door was blue.\n';
    const lore = '## Places\n\n### Door\n\n- Key: lost <!-- Quillon has it -->\n';
    const s = await agentStory({
      files: { 'DRAFT.md': draft, 'LORE.md': lore, 'THEMES.md': 'Guilt. %%Quillon%%\n' },
    });
    const rewrite = {
      op: 'replaceSection',
      file: 'DRAFT.md',
      section: ['One'],
      markdown: 'Snow fell. The door was grey.',
    };
    s.server.reply({
      toolCalls: [
        { name: 'read_section', input: { file: 'DRAFT.md' } },
        { name: 'search', input: { query: 'did it' } },
        { name: 'lookup_lore', input: { name: 'Door' } },
        { name: 'propose_edit', input: { edits: [rewrite], reason: 'Colder' } },
      ],
    });
    s.server.reply({ text: 'Done.' });
    await s.run({ selection: { file: 'DRAFT.md', from: draft.indexOf('Quillon'), to: draft.length } });
    expect(s.server.requests[1].toolResults.filter((result) => result.startsWith('Error'))).toEqual([]);
    expect(JSON.stringify(s.server.requests.map(({ body }) => body))).not.toContain('Quillon');
    await s.call('accept', { all: true });
    expect(s.disk()).toBe('# One\n\nSnow fell. %%Quillon did it.%% The door was grey.\n');
  });

  it.each([
    'She left. %%fix this\n\nMore prose.\n\n%%\nSECRET\n%%\n\nEnd.',
    'A. %%fix\n\nB. %%SECRET she is\nthe heir%% C.',
    'A. %%fix\n\nB. %%SECRET%% C.\n\nD. %%fix too',
    'A. %% fix\n\nB. %% SECRET %% C.\n\nD. %% fix too',
    'A. %%fix this. B went. %%SECRET%% C.',
    'A.\n\n%%\nfix\n\nB.\n\n%%\nSECRET\n\nSECRET\n%%\n',
    'It was 1984%% SECRET she\nis the heir %% and cold.',
  ])('a note stays hidden among doubtful marks in %j', async (draft) => {
    const s = await agentStory({ files: { 'DRAFT.md': draft } });
    s.server.reply({ toolCalls: [{ name: 'read_section', input: {} }] });
    s.server.reply({ text: 'Done.' });
    await s.run();
    expect(s.server.requests[1].toolResults[0]).toContain(draft.slice(0, 2));
    expect(s.server.requests[1].text).not.toContain('SECRET');
  });

  it('a key is in no event, result or stored file, even when the provider echoes it', async () => {
    const s = await agentStory();
    s.server.fail({ status: 401, body: { error: { message: `Incorrect API key provided: ${TEST_KEY}` } } });
    const run = await s.run();
    const shown = JSON.stringify([run, s.events, await s.call('steps', { run: run.id })]);
    await s.story.close();
    const files = readdirSync(s.dir, { recursive: true }).map((name) => join(s.dir, name));
    const stored = files
      .filter((path) => statSync(path).isFile())
      .map((path) => readFileSync(path, 'latin1'));
    expect(s.server.requests[0].headers.authorization).toContain(TEST_KEY);
    expect([shown, ...stored].filter((text) => text.includes(TEST_KEY))).toEqual([]);
  });

  it.each(['../outside.md', '.loreloom/story.db', 'agents/editor.md', 'TOOLS.json'])(
    'an agent cannot change %s',
    async (file) => {
      const s = await agentStory({ files: { 'agents/editor.md': 'Be brief, blue.\n', 'TOOLS.json': '{}' } });
      const call = proposal('blue', 'grey');
      call.input.edits[0].file = file;
      s.server.reply({ toolCalls: [call] });
      s.server.reply({ text: 'Sorry.' });
      await s.run();
      expect([await s.open(), s.server.requests[1].toolResults[0]]).toEqual([
        [],
        expect.stringContaining('forbidden'),
      ]);
    },
  );
});
