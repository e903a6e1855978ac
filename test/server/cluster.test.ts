import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from 'vitest';
import { postgresAt } from '../../src/server/postgres';
import { redisAt } from '../../src/server/redis';
import { FILE_LIST } from '../../src/sharing/protocol';
import { greet } from '../../src/sharing/server-requests';
import { storyFolder } from '../support/folders';
import { suiteNeeding } from '../support/requirements';
import { freePort, PASSWORD, serviceLacks, startPostgres, startRedis } from '../support/services';
import { storyServer } from '../support/story-server';
import { connect, fetched, publish, suggestion, until } from './clients';
import { idOf, serveProcess, typist } from './serve-process';

const DRAFT = { draft: { path: 'DRAFT.md', text: 'Night.' } };

suiteNeeding('two servers on PostgreSQL and Redis', serviceLacks(), () => {
  let postgres, redis;
  beforeAll(async () => {
    await Promise.all([
      startPostgres().then((started) => (postgres = started)),
      startRedis().then((started) => (redis = started)),
    ]);
  });
  beforeEach(async () => {
    await Promise.all([postgres.start(), redis.start()]);
    await postgres.empty();
  });
  afterAll(() => Promise.all([postgres?.remove(), redis?.stop()]));

  const node = (options = {}) =>
    storyServer({
      ownerToken: 'owner',
      database: postgresAt(postgres.url),
      relay: redisAt(redis.url),
      ...options,
    });

  async function pair(options = {}) {
    const [a, b] = await Promise.all([node(options), node(options)]);
    const { draft: onA, list, owner } = await publish(a, DRAFT);
    return { a, b, onA, list, owner, onB: await connect(b).open('draft') };
  }

  it('lose no acknowledged edit when one is killed amid typing, even one that it never relayed', async () => {
    const folders = [0, 1].map(() => storyFolder({ 'DRAFT.md': '# One\n\nNight.\n' }));
    const [a, b] = await Promise.all([
      serveProcess(folders[0], ['--port', '0', '--database', postgres.url, '--redis', redis.url]),
      serveProcess(folders[1], ['--port', '0'], {
        LORELOOM_DATABASE_URL: postgres.url,
        LORELOOM_REDIS_URL: redis.url,
      }),
    ]);
    const id = await idOf(a, 'DRAFT.md');
    expect((await fetched(b, FILE_LIST)).files.size).toBe(1);
    const clientOfA = connect(a);
    const [onA, onB] = [await clientOfA.open(id), await connect(b).open(id)];
    expect(onB.text.toJSON()).toBe('# One\n\nNight.\n');
    const [first, second] = [typist(onA, 'a'), typist(onB, 'b')];
    await until(() => onB.text.toJSON().includes('<a20>') && onA.text.toJSON().includes('<b20>')).toBe(true);

    // Redis only announces a change, and the other server has to ask for it. Frozen, it cannot ask in time.
    second.stop();
    await onB.durable();
    b.child.kill('SIGSTOP');
    const before = first.acknowledged.length;
    await until(() => first.acknowledged.length).toBeGreaterThan(before + 20);
    await a.end('SIGKILL');
    first.stop();
    clientOfA.close();
    b.child.kill('SIGCONT');

    await until(() => first.missingFrom(onB.text.toJSON())).toEqual([]);
    const third = typist(onB, 'c');
    await until(() => third.acknowledged.length).toBeGreaterThan(5);
    third.stop();
    await onB.durable();
    await until(() => readFileSync(join(folders[1], 'DRAFT.md'), 'utf8') === onB.text.toJSON()).toBe(true);
    expect([await b.end('SIGTERM'), b.printed.stderr]).toEqual([0, '']);

    const stored = (await fetched(await node(), id)).text.toJSON();
    expect([first, second, third].flatMap((one) => one.missingFrom(stored))).toEqual([]);
    expect(stored.split('Night.')).toHaveLength(2);
  });

  it('neither acknowledge nor relay an update before it is committed', async () => {
    const { a, onA, onB, list } = await pair();
    const neighbour = await connect(a).open('draft');
    const session = await postgres.session();
    onTestFinished(() => session.end());
    await session.query('BEGIN; SELECT 1 FROM loreloom_story FOR UPDATE');
    onA.text.insert(0, 'Held. ');
    let isDurable = false;
    const durable = onA.durable().then(() => (isDurable = true));
    await until(() => postgres.query('SELECT 1 FROM pg_locks WHERE NOT granted')).toHaveLength(1);
    // Presence that was sent later comes back, so an answer to the update would have too.
    const echoed = new Promise((resolve) => list.provider.on('message', resolve));
    list.provider.awareness.setLocalState({ at: 1 });
    await echoed;
    expect([isDurable, onA.provider.unsyncedChanges]).toEqual([false, 1]);
    expect([neighbour.text.toJSON(), onB.text.toJSON()]).toEqual(['Night.', 'Night.']);

    await session.query('COMMIT');
    await durable;
    await until(() => [neighbour.text.toJSON(), onB.text.toJSON()]).toEqual(['Held. Night.', 'Held. Night.']);
  });

  it('share one identity, invitations, presence, the owners of suggestions, and revocations', async () => {
    const { a, b, list, onB } = await pair();
    expect(b.story).toBe(a.story);
    const { id, token } = await a.invite('suggest', 'Sue');
    const first = await connect({ url: a.url, token }).open('draft');
    first.suggestions.set('s', suggestion('s'));
    await first.durable();
    const sue = connect({ url: b.url, token });
    const second = await sue.open('draft');
    expect(second.suggestions.has('s')).toBe(true);
    second.suggestions.delete('s');
    await second.durable();
    await until(() => onB.suggestions.size + first.suggestions.size).toBe(0);

    const { awareness } = (await sue.open(FILE_LIST)).provider;
    awareness.setLocalState({ at: 1 });
    const seen = () => list.provider.awareness.getStates().get(awareness.clientID);
    await until(() => seen()?.peer.name).toBe('Sue');
    await a.revoke(id);
    await until(() => sue.closes[0]?.reason).toBe('revoked');
    await until(seen).toBeUndefined();
  });

  it('both compact while both are written to, and lose nothing', async () => {
    const { onA, onB } = await pair({ relay: undefined });
    for (let round = 0; round < 30; round++) {
      for (const { text } of [onA, onB]) for (let n = 0; n < 20; n++) text.insert(n % 5, 'x');
      await Promise.all([onA.durable(), onB.durable()]);
    }
    await until(async () => (await postgres.query('SELECT 1 FROM loreloom_updates')).length).toBeLessThan(
      700,
    );
    await until(() => [onA.text.length, onB.text.length]).toEqual([1206, 1206]);
    expect(onB.text.toJSON()).toBe(onA.text.toJSON());
    expect((await fetched(await node(), 'draft')).text.toJSON()).toBe(onA.text.toJSON());
  });

  it('carry on without Redis, and use it again when it is back', async () => {
    const { a, b, onA, onB, list, owner } = await pair();
    await redis.stop();
    onA.text.insert(0, 'Slowly. ');
    await until(() => onB.text.toJSON()).toBe('Slowly. Night.');
    const { awareness } = (await connect(b).open(FILE_LIST)).provider;
    await connect(b).open('opened-meanwhile');
    await redis.start();
    await until(() => {
      awareness.setLocalState({ at: 1 });
      return list.provider.awareness.getStates().has(awareness.clientID);
    }).toBe(true);
    await until(() => a.warnings).toEqual([expect.stringContaining('Could not use Redis'), 'Redis is back.']);
    expect(owner.closes).toEqual([]);
  });

  it('acknowledge nothing while PostgreSQL is down, and have everything when it is back', async () => {
    const { a, onA, onB, owner } = await pair();
    const typing = typist(onA, 'a');
    await until(() => typing.acknowledged.length).toBeGreaterThan(10);
    await postgres.stop();
    await until(() => owner.closes[0]?.reason).toBe('unavailable');
    const count = typing.acknowledged.length;
    await until(() => owner.closes.length).toBeGreaterThan(2);
    await expect(greet({ url: a.url, token: 'any' })).rejects.toMatchObject({ code: 'unavailable' });
    typing.stop();
    expect(typing.acknowledged).toHaveLength(count);

    await postgres.start();
    await onA.durable();
    await until(() => onB.text.toJSON()).toBe(onA.text.toJSON());
    expect((await fetched(await node(), 'draft')).text.toJSON()).toBe(onA.text.toJSON());
    await until(() => a.warnings).toEqual([
      expect.stringContaining('Could not use PostgreSQL'),
      'The database is back.',
    ]);
  });

  it('name no password when an address is wrong', async () => {
    const [nowhere, encoded] = [`127.0.0.1:${await freePort()}`, encodeURIComponent(PASSWORD)];
    const starts = [
      [`postgres://writer:${encoded}@${nowhere}/story`, `PostgreSQL at ${nowhere}`],
      [postgres.url.replace(encoded, `${encoded}x`), 'password authentication failed'],
      [`postgres://writer:${PASSWORD}@${nowhere}`, 'must look like postgres://'],
      [`mysql://writer:${encoded}@${nowhere}`, 'must look like postgres://'],
    ];
    const told = [];
    for (const [url, words] of starts) {
      told.push(await (async () => node({ database: postgresAt(url) }))().catch(({ message }) => message));
      expect(told.at(-1)).toContain(words);
    }
    const { warnings } = await node({ relay: redisAt(redis.url.replace(encoded, `${encoded}x`)) });
    await until(() => warnings).toEqual([expect.stringContaining('WRONGPASS')]);
    expect([...told, ...warnings].join()).not.toMatch(/ss word|ss%20word/);
  });
});
