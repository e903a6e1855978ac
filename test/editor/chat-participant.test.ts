import { expect, it } from 'vitest';
import { storyFolder } from '../support/folders';
import { lentModel } from '../support/lent-model';
import { modelServer } from '../support/model-server';
import { promptsOf } from '../support/prompts';
import { editorSuite } from '../support/requirements';
import { sitDown } from '../support/writer';

const ROAD = '# The Road\n\nThe mule would not move.\n\nIlse hid the letter in her boot.\n';

async function atTheChat() {
  const [model, server] = [await lentModel(), await modelServer()];
  const env = { ...server.env, LORELOOM_MODEL: '' };
  const dir = storyFolder({ 'chapters/01 The Road.md': ROAD });
  const w = await sitDown(dir, { ...model.options, env });
  const guest = await w.guest();
  await w.command('Open Chat');
  const chat = w.page.locator('.interactive-session');
  await chat.getByText('Quill').waitFor();
  return {
    ...w,
    ...promptsOf(w.page),
    model,
    server,
    chat,
    response: chat.locator('.interactive-response').last(),
    runs: async () => (await guest.call('runs', {})).runs,
    async say(text: string) {
      await chat.locator('.interactive-input-editor').click();
      await w.page.keyboard.press('Control+A');
      await w.page.keyboard.insertText(`@loreloom ${text} `);
      await w.page.keyboard.press('Enter');
    },
    async finished() {
      await chat.locator('.chat-response-loading').waitFor({ state: 'detached' });
    },
  };
}

type Writer = Awaited<ReturnType<typeof atTheChat>>;

async function aQuestionStreamsAndCites(w: Writer) {
  let release = () => {};
  w.model.reply({ call: 'search', input: { query: 'letter' } });
  w.model.reply(
    'She keeps it **in her boot**, and tells nobody that it is there. ',
    new Promise<void>((resolve) => (release = resolve)),
    'See [chapters/01 The ',
    'Road.md:5], not [../secret.md:1]. ![x](http://127.0.0.1:1/x.png) [Run](command:loreloom.acceptAll) ',
    '<img src="x"> http:',
    '//127.0.0.1:1/page The end.',
  );
  await w.say('Where is the letter?');
  await w.response.locator('strong', { hasText: 'in her boot' }).waitFor();
  release();
  await w.response.getByText('The end.').waitFor();
  await w.finished();
  await w.screenshot('participant');

  const answer = w.response.locator('.rendered-markdown');
  expect(await answer.locator('a').allInnerTexts()).toEqual([expect.stringContaining('01 The Road.md:5')]);
  expect(await answer.locator('img').count()).toBe(0);
  expect(await w.response.innerText()).toContain('[Run](command:loreloom.acceptAll) <img src="x">');
  await answer.locator('a').click();
  await w.page
    .locator('.statusbar')
    .getByText(/^Ln 5,/)
    .waitFor();

  const [first, second] = w.model.requests;
  expect(first.tools).toContain('search');
  expect(first.tools).not.toContain('propose_edit');
  expect(first.modelOptions).toEqual({ max_tokens: expect.any(Number) });
  const [call, result] = second.messages.slice(-2);
  expect(call).toMatchObject({ role: 'assistant', parts: [{ call: 'search', input: { query: 'letter' } }] });
  expect(result).toEqual({
    role: 'user',
    parts: [{ id: call.parts[0].id, result: expect.stringContaining('in her boot') }],
  });
  expect(await w.runs()).toMatchObject([
    { agent: 'ask', model: 'vscode:lender/quill', status: 'done', usage: { estimated: true } },
  ]);
}

async function theNextMessageAnswersTheAgent(w: Writer) {
  const edits = [{ op: 'replaceText', find: 'her boot', with: 'her sleeve' }];
  w.model.reply({ call: 'ask_writer', input: { question: 'Hide it where?', choices: ['Sleeve', 'Hat'] } });
  await w.say('/editor Hide it somewhere else');
  await w.response.getByText('Hide it where?').waitFor();
  await w.finished();
  await w.screenshot('participant-question');
  expect(JSON.stringify(w.model.requests.at(-1))).toContain('Where is the letter?');

  w.model.reply({ call: 'propose_edit', input: { edits, reason: 'A better hiding place' } });
  w.model.reply('It is in her sleeve now.');
  await w.say('In her sleeve');
  await w.response.getByRole('button', { name: 'Review 1 Suggestion' }).click();
  await (await w.card('A better hiding place')).waitFor();
  await w.screenshot('participant-suggestion');
  expect(w.model.requests.at(-2)?.messages.at(-1)?.parts).toMatchObject([
    { result: expect.stringContaining('In her sleeve') },
  ]);
  const runs = await w.runs();
  expect([runs.map(({ agent }) => agent), runs[0].session]).toEqual([['editor', 'ask'], runs[1].session]);
  expect([w.disk('chapters/01 The Road.md'), await w.toasts.count()]).toEqual([ROAD, 0]);
}

async function cancellingStopsTheRun(w: Writer) {
  w.model.reply('Let me think about that mule for a good long while. ', new Promise(() => {}));
  await w.say('Why will the mule not move?');
  await w.response.getByText('Let me think').waitFor();
  await w.chat.getByRole('button', { name: /^Cancel/ }).click();
  await expect.poll(async () => (await w.runs())[0].status).toBe('cancelled');
  await expect.poll(() => w.model.requests.at(-1)?.isCancelled).toBe(true);
}

async function refusalsNameTheirCause(w: Writer) {
  const refusals = [
    [{ fail: 'NoPermissions' }, 'is not allowed to use this model'],
    [{ fail: 'Blocked' }, 'has blocked further requests'],
    [{ fail: 'NotFound' }, 'does not offer this model now'],
    [{ fail: 'ChatQuotaExceeded' }, 'Your allowance for this model is used up'],
    [{ fail: 'Error', message: 'Message exceeds token limit.' }, 'too long for this model'],
    [{ fail: 'Error', message: 'Response too long.' }, 'cut short by the limit'],
  ] as const;
  for (const [failure, explanation] of refusals) {
    w.model.reply(failure);
    await w.say('And now?');
    await w.response.getByText(explanation).first().waitFor();
    await w.finished();
  }
}

async function theDefaultModelComesFirst(w: Writer) {
  await w.command('Set Up Model');
  await w.row(/VS Code model.*1 model, no key needed/).click();
  w.model.reply('OK');
  await w.row('vscode:lender/quill').click();
  await w.dismiss('Agents will use vscode:lender/quill');

  await w.command('Set Up Model');
  await w.row(/Google.*Key in the environment/).click();
  await w.row('Use what is in the environment').click();
  w.server.reply({ text: 'OK' });
  await w.row('google:gemini-2.5-flash').click();
  await w.dismiss('Agents will use google:gemini-2.5-flash');
  w.server.reply({ text: 'Gemini here.' });
  await w.say('Who is speaking?');
  await w.response.getByText('Gemini here.').waitFor();
}

editorSuite('the chat participant', () => {
  it('answers, asks, suggests and stops, on a model that another extension lends', async () => {
    const w = await atTheChat();
    await aQuestionStreamsAndCites(w);
    await theNextMessageAnswersTheAgent(w);
    await cancellingStopsTheRun(w);
    await refusalsNameTheirCause(w);
    await theDefaultModelComesFirst(w);
  });
});
