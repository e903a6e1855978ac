import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { createConnection } from 'mysql2/promise';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { agentStory, DRAFT, MODELS, proposal } from '../../support/agents';
import { runCli } from '../../support/cli';
import { removeFolder, storyFolder, temporaryFolder } from '../../support/folders';
import { modelServer } from '../../support/model-server';
import { suiteNeeding } from '../../support/requirements';
import {
  mariadbLack,
  PASSWORD,
  serviceLacks,
  startMariadb,
  startPostgres,
  startRedis,
} from '../../support/services';
import { DAY, event, key, remote, settings, sharedContract } from './contract';

const SECRET = /p@ss|p%40ss|hunter2/;

suiteNeeding('conversations on a server', [...serviceLacks(), mariadbLack()], () => {
  const servers = {};
  let folder;
  beforeAll(async () => {
    folder = temporaryFolder();
    const starts = { redis: () => startRedis(folder), postgres: startPostgres, mysql: startMariadb };
    await Promise.all(Object.entries(starts).map(async ([name, start]) => (servers[name] = await start())));
  });
  afterAll(async () => {
    await Promise.all(Object.values(servers).map((server) => (server.remove ?? server.stop)()));
    removeFolder(folder);
  });

  function redis() {
    const client = new Redis(servers.redis.url);
    onTestFinished(() => client.disconnect());
    return client;
  }
  const update = (prefix, version) => `UPDATE ${prefix}conversation_format SET version = ${version}`;
  const setFormat = {
    redis: (prefix, version) => redis().set(`${prefix}conversation:format`, version),
    postgres: (...input) => servers.postgres.query(update(...input)),
    async mysql(...input) {
      const connection = await createConnection(servers.mysql.url);
      await connection.query(update(...input)).finally(() => connection.end());
    },
  };

  describe.each(['redis', 'postgres', 'mysql'])('%s', (name) => {
    sharedContract(() => servers[name].url, setFormat[name]);

    it('says that a password is wrong without showing it', async () => {
      const url = servers[name].url.replace(encodeURIComponent(PASSWORD), 'hunter2');
      const error = await remote(url, 'one')
        .head(key())
        .catch((each) => each);
      expect(error).toMatchObject({ code: 'unavailable', message: expect.stringMatching(/password/i) });
      expect(error.stack).not.toMatch(SECRET);
    });

    it('pauses a run when it is killed, and the run carries on with nothing lost or doubled', async () => {
      const server = servers[name];
      const idle = remote(server.url, 'idle');
      await idle.append(key(), event('before'), 1);
      const s = await agentStory({ env: settings(server.url) });
      const reply = s.server.reply({
        text: 'Colder, then.',
        toolCalls: [proposal('blue', 'grey')],
        hold: true,
      });
      s.server.reply({ text: 'Done.' });
      const run = await s.start();
      await reply.held;
      await server.stop();
      onTestFinished(() => server.start());
      reply.release();
      const { detail } = await s.until(run, 'paused');
      expect(detail).toContain(`Could not use ${name}://127.0.0.1:${new URL(server.url).port}`);
      expect(detail).not.toMatch(SECRET);
      await expect(s.call('conversations')).rejects.toMatchObject({ code: 'unavailable' });
      await s.steer(run, 'resume');
      await s.until(run, 'paused');

      // Views are told when it is back, though nothing has asked.
      const back = new Promise((resolve) => s.story.on(({ type }) => type === 'agents' && resolve(true)));
      await server.start();
      await back;
      await s.steer(run, 'resume');
      await s.until(run, 'done');
      expect(await s.said(run)).toEqual([
        'user: Make it colder.',
        'assistant: Colder, then.',
        'tool: propose_edit',
        'assistant: Done.',
      ]);
      expect([s.server.requests.length, (await s.open()).length]).toEqual([2, 1]);
      expect(await idle.events(key())).toMatchObject([event('before')]);
    });
  });

  it('gives up on a server that falls silent, and leaves no socket open', async () => {
    const sockets = new Set();
    const silent = createServer((socket) => {
      sockets.add(socket.resume().on('close', () => sockets.delete(socket)));
    }).listen(0, '127.0.0.1');
    await once(silent, 'listening');
    onTestFinished(() => void silent.close());
    const stores = ['redis', 'rediss', 'postgres', 'mysql'].map((scheme) =>
      remote(`${scheme}://me:hunter2@127.0.0.1:${silent.address().port}/0`, 'one'),
    );
    // And one that was answering, which then waits for a lock that is not given back.
    const stuck = remote(servers.postgres.url, 'stuck');
    await stuck.append(key(), event('before'), 1);
    const holder = await servers.postgres.session();
    await holder.query('BEGIN; LOCK loreloom_conversation_stories');
    const errors = await Promise.all(
      [...stores, stuck].map((store) => store.append(key(), event('t'), 1).catch((each) => each)),
    );
    await holder.end();
    expect(errors).toMatchObject(
      Array(5).fill({ code: 'unavailable', message: expect.stringContaining('no answer in 5 seconds') }),
    );
    await expect.poll(() => sockets.size).toBe(0);
    await stuck.append(key(), event('t'), 1);
    expect(await stuck.events(key())).toMatchObject([event('before'), event('t')]);
  });

  it('has Redis expire a conversation by itself, unless it is in use or expiry is switched off', async () => {
    const client = redis();
    const s = await agentStory({
      env: { ...settings(servers.redis.url, 'ttl_'), LORELOOM_EXPIRE_DAYS: '2' },
    });
    const daysLeft = async () => {
      const keys = [...(await client.keys('ttl_*:head')), ...(await client.keys('ttl_*:events'))];
      const left = await Promise.all(keys.map((each) => client.pttl(each)));
      return left.map((ms) => (ms < 0 ? 'never' : Math.round(ms / DAY)));
    };
    s.server.reply({ text: 'Yes.' });
    await s.run({ session: 'talk' });
    expect(await daysLeft()).toEqual([2, 2]);
    const reply = s.server.reply({ text: 'Slowly.', hold: true });
    const run = await s.start({ session: 'talk' });
    await reply.held;
    await s.steer(run, 'pause');
    await s.call('conversations');
    expect(await daysLeft()).toEqual(['never', 'never']);
    await s.steer(run, 'stop');
    expect(await daysLeft()).toEqual([2, 2]);
    s.env.LORELOOM_EXPIRE_DAYS = '';
    await s.call('conversations');
    expect(await daysLeft()).toEqual(['never', 'never']);

    const store = remote(servers.redis.url, 'unattended', 'gone_');
    await store.append(key(), event('t'), Date.now());
    await store.setState(key(), 'conversation', { x: 1 });
    await store.expireUnattended('a', 'u', 50, []);
    await expect.poll(() => client.keys('gone_*:[hes][evt][ae]*')).toEqual([]);
    expect(await store.list('a', 'u')).toEqual([]);
    expect(await store.untouchedSince('a', 'u', Date.now())).toEqual(['talk']);
  });

  it('carries a conversation from one command to the next, and each exits', async () => {
    const [model, dir] = [await modelServer(), storyFolder({ 'DRAFT.md': DRAFT })];
    model.reply({ text: 'The ferryman.' });
    model.reply({ text: 'His sister.' });
    const env = { ...model.env, LORELOOM_MODEL: MODELS[0], ...settings(servers.postgres.url, 'cli_') };
    for (const prompt of ['Who is Oren?', 'And Mara?']) {
      const result = await runCli(['run', dir, 'ask', prompt, '--session', 'talk'], { env });
      expect(result, result.stderr).toMatchObject({ status: 0 });
    }
    expect(model.requests[1].text).toMatch(/Who is Oren\?.*The ferryman\..*And Mara\?/s);
    expect(await servers.postgres.query('SELECT id FROM cli_conversation_events')).toHaveLength(4);
  });
});
