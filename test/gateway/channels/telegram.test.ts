import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { configurationOf } from '../../../src/config/user-file';
import { LoreloomError } from '../../../src/errors';
import { OpenChannel } from '../../../src/gateway/channels/open-channel';
import { BotApi } from '../../../src/gateway/channels/telegram/bot-api';
import { Telegram } from '../../../src/gateway/channels/telegram/telegram';
import { agentStory, proposal } from '../../support/agents';
import { gatewayStory } from '../../support/gateway';
import { botServer, TOKEN, WRITER_ID } from './bot-server';

const SENDERS = { LORELOOM_SENDERS: `telegram:${WRITER_ID}` };
const SECRET = TOKEN.split(':')[1];

function listen(s, bot, { token = TOKEN, env = SENDERS } = {}) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const parts = { story: s.story, root: s.dir, config: configurationOf(env), warn };
  const channel = new OpenChannel(new Telegram({ token, apiRoot: bot.apiRoot }, warn), parts);
  onTestFinished(() => channel.close());
  return { channel, warnings };
}

async function connected(options = {}, listening = {}) {
  const [s, bot] = [await agentStory(options), await botServer()];
  const { file } = await s.call('todaysNote');
  const answerTo = async (text, more?) => (bot.say(text, more), (await bot.next()).text);
  return { ...s, bot, file, answerTo, note: () => s.disk(file), ...listen(s, bot, listening) };
}

describe('a message to the bot', () => {
  it('goes into today’s note unless it plainly asks, and spends nothing', async () => {
    const t = await connected();
    expect(await t.answerTo('The door was *never* blue.')).toBe(`Saved in ${t.file}.`);
    await t.answerTo('/note@quill_test_bot Mara lies.\n\n  Twice.');
    expect(await t.answerTo('What if she stays?')).toContain('begin it with /ask');
    expect(await t.answerTo('/aks who is she')).toContain('There is no /aks');
    expect(await t.answerTo('/start')).toContain('/ask');
    expect(t.note().replace(/\*\*[-\d :]+\*\*, from Telegram:\n\n/g, '')).toBe(
      '> The door was *never* blue.\n\n> Mara lies.\n>\n>   Twice.\n\n> What if she stays?\n\n> /aks who is she\n',
    );
    expect(t.server.requests).toEqual([]);
  });

  it('that fails is told why, but not where this computer keeps its files', async () => {
    const [s, bot] = [await agentStory(), await botServer()];
    const cause = `Cannot open ${join(s.dir, 'notes', 'today.md')} or /home/ann/private/talks.db.`;
    const call = (name, input) =>
      name === 'addNote' ? Promise.reject(new LoreloomError('invalid', cause)) : s.story.call(name, input);
    listen({ ...s, story: { call, on: (listener) => s.story.on(listener) } }, bot);
    const told = `Cannot open ${join('notes', 'today.md')} or talks.db.`;
    bot.say('Salt.');
    expect((await bot.next()).text).toBe(`That was NOT saved. ${told}`);
    s.server.fail({ status: 400, body: { error: { message: cause } } });
    bot.say('/ask Who came?');
    expect((await bot.next()).text).toContain(told);
  });

  it('is taken once, though it comes twice and again after a restart', async () => {
    const t = await connected();
    const update = t.bot.say('Salt.');
    t.bot.push(update);
    await t.bot.next();
    expect((await t.bot.next()).text).toBe(`Already saved in ${t.file}.`);
    await t.channel.close();
    expect(t.bot.unconfirmed()).toBe(0);
    t.bot.push(update);
    t.bot.say('Salt.');
    listen(await t.reopen(), t.bot);
    expect([(await t.bot.next()).text, (await t.bot.next()).text]).toEqual([
      `Already saved in ${t.file}.`,
      `Saved in ${t.file}.`,
    ]);
    expect(t.note().match(/Salt/g)).toHaveLength(2);
  });

  it('from a stranger or a group does nothing, and a stranger hears only their id', async () => {
    const t = await connected();
    t.bot.say('/ask Who dies?', { chat: { id: -5, type: 'group' } });
    t.bot.say('/ask Who dies?', { from: 99 });
    t.bot.say(undefined, { from: 99, document: t.bot.file('a', 'x') });
    await t.answerTo('/help');
    await t.bot.next();
    expect(t.bot.sent.map(({ chat_id }) => chat_id).sort()).toEqual([WRITER_ID, 99]);
    expect(t.bot.sent.find(({ chat_id }) => chat_id === 99).text).toBe(
      'You are not on the list of senders. Your id is 99.',
    );
    expect([t.server.requests, t.bot.callsTo('getFile')]).toEqual([[], []]);
    expect(existsSync(join(t.dir, t.file))).toBe(false);
  });

  it('keeps a photo, and the words that came with what cannot be kept', async () => {
    const t = await connected();
    const photo = [t.bot.file('small', 's'), t.bot.file('large', 'the large one')];
    const update = t.bot.say(undefined, { photo, caption: 'The harbour' });
    await t.bot.next();
    t.bot.push(update);
    await t.bot.next();
    const saved = readdirSync(join(t.dir, 'research'));
    expect(saved.map((name) => t.disk(`research/${name}`))).toEqual(['the large one']);
    expect(t.note()).toContain(`> The harbour\n\n[[research/${saved[0]}]]`);

    const document = { file_id: 'big', file_name: 'atlas.pdf', file_size: 21 * 1024 * 1024 };
    expect(await t.answerTo(undefined, { document, caption: 'Maps' })).toMatch(/not atlas\.pdf.*20 MB/);
    expect(await t.answerTo(undefined, { document })).toMatch(/^That was NOT saved.*20 MB/);
    expect(await t.answerTo(undefined, { voice: { file_id: 'v' } })).toContain('cannot listen');
    t.bot.push({ edited_message: { ...update.message, caption: 'The port' } });
    expect((await t.bot.next()).text).toContain('An edit does not reach');
    expect(t.note().match(/^> .*/gm)).toEqual(['> The harbour', '> Maps']);
  });
});

describe('/ask', () => {
  it('answers in plain text within the limit, also when it is sent bare from the menu', async () => {
    const t = await connected();
    const long = 'She <b>ran</b> *far*. '.repeat(300).trim();
    t.server.reply({ text: long });
    t.bot.say('/ask');
    const prompt = await t.bot.next();
    expect(prompt.reply_markup).toEqual({ force_reply: true });
    t.bot.say('Who ran? %%not for models%%', { repliesTo: prompt });
    const parts = [await t.bot.next(), await t.bot.next()];
    expect(parts.map(({ text }) => text).join('')).toBe(long);
    expect(parts.map(({ parse_mode }) => parse_mode)).toEqual([undefined, undefined]);
    expect(t.server.requests[0].text).toContain('Who ran?');
    expect(t.server.requests[0].text).not.toContain('not for models');
    expect((await t.call('runs')).runs).toMatchObject([
      { agent: 'ask', session: `telegram:dm:${WRITER_ID}` },
    ]);
  });

  it('lets an agent’s question be answered, takes notes meanwhile, and only suggests', async () => {
    const agent =
      '---\ndescription: Asks\ntools: [ask_writer, propose_edit]\nmode: auto-apply\nfiles: [DRAFT.md]\n---\nHelp.\n';
    const t = await connected({ files: { 'agents/ask.md': agent } });
    t.server.reply({
      toolCalls: [{ name: 'ask_writer', input: { question: 'Which?', choices: ['Red', 'Grey'] } }],
    });
    t.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    t.server.reply({ text: 'Grey it is.' });
    t.bot.say('/ask Repaint the door');
    const question = await t.bot.next();
    expect(question.text).toMatch(/^Which\?\n• Red\n• Grey\n\nTo answer, reply/);
    expect(await t.answerTo('An idea meanwhile')).toContain('Saved');
    expect(await t.answerTo('Grey %%not for models%%', { repliesTo: question })).toBe(
      'Grey it is.\n\nA suggestion is waiting in the editor.',
    );
    expect(t.disk()).toContain('blue');
    expect(t.server.requests[1].text).not.toContain('not for models');
  });

  it('is stopped by /stop, and by closing, which tells the sender', async () => {
    const t = await connected();
    const first = t.server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
    t.bot.say('/ask Who ran?');
    await first.held;
    expect(await t.answerTo('/stop')).toBe('Stopped.');
    const second = t.server.reply({ text: 'She ran. He hid.', hold: 'She ran.' });
    t.bot.say('/ask Who hid?');
    await second.held;
    await t.answerTo('/help');
    await t.channel.close();
    expect((await t.bot.next()).text).toContain('closed before the answer');
    expect((await t.call('runs')).runs.map(({ status }) => status)).toEqual(['cancelled', 'cancelled']);
  });
});

describe('trouble with Telegram', () => {
  it('is waited out: a cut connection, a failing server, a flood limit and one conflict', async () => {
    const [s, bot] = [await agentStory(), await botServer()];
    bot.fail('getUpdates');
    bot.fail('getUpdates', {
      status: 502,
      description: `No route to /bot${TOKEN}/`,
      parameters: { retry_after: 0 },
    });
    bot.fail('getUpdates', { status: 409, description: 'Conflict', parameters: { retry_after: 0 } });
    bot.fail('sendMessage', {
      status: 429,
      description: 'Too Many Requests',
      parameters: { retry_after: 1 },
    });
    bot.say('Still here');
    const { warnings } = listen(s, bot);
    expect((await bot.next()).text).toContain('Saved');
    const [refused, again] = bot.callsTo('sendMessage');
    expect(again.time - refused.time).toBeGreaterThanOrEqual(990);
    expect(warnings[0]).toContain('(502)');
    expect(warnings.join()).not.toContain(SECRET);
  });

  it('ends the channel with a reason: a wrong token, a webhook, a lasting rival', async () => {
    const [s, bot] = [await agentStory(), await botServer()];
    const wrong = await listen(s, bot, { token: `${TOKEN}x` }).channel.ended;
    expect(wrong).toContain('does not know this bot token');
    expect(wrong).not.toContain(SECRET);
    bot.fail('getUpdates', {
      status: 409,
      description: "Conflict: can't use getUpdates while webhook is active",
    });
    expect(await listen(s, bot).channel.ended).toContain('webhook');
    const rivals = [listen(s, bot), listen(s, bot)];
    expect(await Promise.race(rivals.map(({ channel }) => channel.ended))).toContain('Another program');
    bot.say('For the one that is left');
    expect((await bot.next()).text).toContain('Saved');
  });

  it('cannot make a download outgrow its limit, or put the token in its error', async () => {
    const bot = await botServer();
    const api = new BotApi({ token: TOKEN, apiRoot: `${bot.apiRoot}/` });
    const download = () =>
      api.download('f', 1024 * 1024, new AbortController().signal).catch((error) => error);
    bot.file('f', Buffer.alloc(3 * 1024 * 1024));
    expect((await download()).code).toBe('too_large');
    bot.fail('download');
    const cut = await download();
    expect([cut.code, cut.cause]).toEqual(['unavailable', undefined]);
    expect(cut.stack).not.toContain(SECRET);
  });
});

it('the server runs the bot when it has a token, and with no list admits nobody', async () => {
  const bot = await botServer();
  const s = await gatewayStory({ env: bot.env });
  bot.say('Hello');
  expect((await bot.next()).text).toContain(`Your id is ${WRITER_ID}`);
  const report = await s.call('doctor');
  expect(report.sections.find(({ title }) => title === 'Channels').items).toMatchObject([{ status: 'note' }]);
  expect(JSON.stringify(report)).not.toContain(SECRET);
});
