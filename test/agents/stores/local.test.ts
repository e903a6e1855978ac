import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { memoryConversations } from '../../../src/agents/conversations/memory-conversations';
import { sqliteConversations } from '../../../src/agents/conversations/sqlite-conversations';
import { addressIn } from '../../../src/agents/conversations/store-address';
import { configurationOf } from '../../../src/config/user-file';
import { Store } from '../../../src/documents/store';
import { agentStory, proposal, withAgents } from '../../support/agents';
import { removeFolder, storyFolder, temporaryFolder } from '../../support/folders';
import { openFolder } from '../../support/story';
import { contract, settings, sharedContract } from './contract';

describe('memory:', () => contract(() => Array(2).fill(memoryConversations())));

describe('the story’s own store', () =>
  contract(async () => {
    const store = await Store.open(storyFolder({}));
    onTestFinished(() => store.close());
    return [sqliteConversations(store), sqliteConversations(store)];
  }));

describe('sqlite:PATH', () => {
  let folder;
  beforeAll(() => void (folder = temporaryFolder()));
  afterAll(() => removeFolder(folder));
  sharedContract(
    () => `sqlite:${join(folder, 'my talks.db')}`,
    (prefix, version) => {
      const database = new sqlite.Database(join(folder, 'my talks.db'));
      database.exec(
        `PRAGMA locking_mode = EXCLUSIVE; UPDATE ${prefix}conversation_format SET version = ${version}`,
      );
      database.close();
    },
  );
});

it.each([
  'mongodb://me:hunter2@127.0.0.1/x',
  'postgres://me:hunter2/@127.0.0.1/x',
  'postgres://me:12?hunter2@127.0.0.1/x',
  'postgres://me:hunter2%@127.0.0.1/x',
  'mysql://me:hunter2@127.0.0.1',
  'redis://:hunter2@127.0.0.1/first',
  'redis://',
  'hunter2',
  'sqlite:talks.db',
  `sqlite:${join(process.cwd(), '.loreloom', 'story.db')}`,
])('%s is refused by the name of its setting, without its password', (url) => {
  expect(() => addressIn(configurationOf(settings(url)))).toThrow(
    /^LORELOOM_CONVERSATIONS_URL cannot be used\.(?!.*hunter2)/,
  );
});

describe('choosing a store', () => {
  const fileUrl = () => `sqlite:${join(storyFolder({}), 'talks.db')}`;
  const listed = async (s) =>
    (await s.call('conversations')).conversations.map(({ session }) => session).sort();
  async function chatting(url?) {
    const s = await agentStory({ env: settings(url) });
    s.server.answer(() => ({ text: 'Yes.' }));
    return { ...s, use: (next) => void (s.env.LORELOOM_CONVERSATIONS_URL = next) };
  }

  it('leaves earlier conversations in the story, and changes only once no agent is at work', async () => {
    const [s, url] = [await chatting(), fileUrl()];
    await s.run({ session: 'old', prompt: 'One.' });
    await s.call('setState', { session: 'old', scope: 'user', values: { pen: 'name', gone: 1 } });
    s.use(url);
    await s.call('setState', { session: 'old', scope: 'user', values: { gone: null, more: 2 } });
    await s.run({ session: 'old', prompt: 'Two.' });
    const reply = s.server.reply({ text: 'Slowly.', hold: true });
    const run = await s.start({ session: 'new' });
    await reply.held;
    s.use('');
    expect(await listed(s)).toEqual(['new', 'old']);
    reply.release();
    await s.until(run, 'done');
    await expect.poll(() => listed(s)).toEqual(['old']);
    expect(await s.said({ session: 'old' })).toHaveLength(4);

    s.use(url);
    const again = withAgents(await s.reopen());
    expect(await again.said(run)).toEqual(['user: Make it colder.', 'assistant: Slowly.']);
    expect((await again.call('conversation', { session: 'new' })).state.user).toEqual({
      pen: 'name',
      more: 2,
    });
    expect(await listed(await chatting(url))).toEqual([]);
  });

  it('fails a run whose conversation went with memory:, keeps its suggestion, and lets it be retried', async () => {
    const first = await chatting('memory:');
    first.server.reply({ toolCalls: [proposal('blue', 'grey')] });
    const reply = first.server.reply({ text: 'Slowly.', hold: true });
    const run = await first.start();
    await reply.held;
    const s = withAgents(await first.reopen());
    expect(await listed(s)).toEqual([]);
    await s.steer(run, 'resume');
    expect((await s.until(run, 'failed')).error.message).toContain('no longer in memory:');
    expect([first.server.requests.length, (await s.open()).length]).toEqual([2, 1]);
    await s.until(await s.steer(run, 'retry'), 'done');
    expect(await s.said(run)).toEqual(['user: Make it colder.', 'assistant: Yes.']);
  });

  it('refuses a guest’s run that asks for another store than the owner has', async () => {
    const s = await chatting('memory:');
    const guest = async (url) => withAgents(await openFolder(s.dir, { env: { ...s.env, ...settings(url) } }));
    await expect((await guest(fileUrl())).run()).rejects.toThrow('keeps its conversations in memory:');
    expect(await (await guest(undefined)).run({ session: 'guest' })).toMatchObject({ status: 'done' });
    expect(await listed(s)).toEqual(['guest']);
  });

  it('opens and edits a story whose store cannot be used, and the doctor says why', async () => {
    const s = await chatting(`sqlite:${join(storyFolder({}), 'missing', 'talks.db')}`);
    await s.edit({ op: 'replaceText', find: 'blue', with: 'grey' });
    await expect(s.run()).rejects.toMatchObject({ code: 'unavailable' });
    const found = async () =>
      (await s.call('doctor')).sections.find(({ title }) => title === 'Conversations').items[0];
    expect(await found()).toMatchObject({
      status: 'problem',
      detail: expect.stringContaining('its folder exists'),
    });
    s.use(fileUrl());
    expect(await found()).toMatchObject({ status: 'ok', detail: 'Conversations: 0' });
  });
});
