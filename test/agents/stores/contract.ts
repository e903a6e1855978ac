// What every conversation store does.
import { expect, it, onTestFinished } from 'vitest';
import type { ChosenStore } from '../../../src/agents/conversations/chosen-store';
import { Conversations } from '../../../src/agents/conversations/conversations';
import { RemoteConversations } from '../../../src/agents/conversations/remote-conversations';
import { addressIn } from '../../../src/agents/conversations/store-address';
import { configurationOf } from '../../../src/config/user-file';

export const DAY = 24 * 3600_000;
export const key = (id = 'talk', user = 'u', app = 'a') => ({ app, user, id });
export const event = (tag, text = tag) => ({ tag, author: 'writer', message: { role: 'user', text } });
export const settings = (url, prefix?) => ({
  LORELOOM_CONVERSATIONS_URL: url,
  LORELOOM_CONVERSATIONS_PREFIX: prefix,
});

const ODD = [
  ...[
    'talk',
    'Talk',
    'tälk',
    'ta\u0308lk',
    'talk ',
    'talk\0',
    'talk\0more',
    '\ud83d',
    '\ud83e',
    '\ufffd',
    '😀',
    '😁',
  ],
  ...['__proto__', 'constructor', `'); DROP TABLE x; --`, '\\', '\\"', '%', '*', 'a:b', '1', '01'],
  ...['x'.repeat(5000), `${'x'.repeat(5000)}y`],
];

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, each) => make(each)));

/** A line of its own to a database, as another process would have. */
export function remote(url, story, prefix?) {
  const line = new RemoteConversations(
    addressIn(configurationOf(settings(url, prefix))),
    story,
    () => undefined,
  );
  onTestFinished(() => line.close());
  return line.store;
}

/** `open` gives two writers' views of one new, empty store. */
export function contract(open) {
  it('keeps events in order, under ids that rise and are never used again', async () => {
    const [store] = await open();
    const ids = [];
    for (let count = 0; count < 11; count++)
      ids.push((await store.append(key(), event(`t${11 - count}`), 50 - count)).id);
    expect(await store.events(key())).toEqual(
      ids.map((id, at) => ({ ...event(`t${11 - at}`), id, time: 50 - at })),
    );
    await store.dropEventsBefore(key(), ids[9]);
    expect((await store.events(key())).map(({ id }) => id)).toEqual(ids.slice(9));
    await store.dropEventsBefore(key(), ids[10] + 1);
    ids.push((await store.append(key(), event('t1'), 1)).id);
    await store.remove(key());
    ids.push((await store.append(key(), event('t1'), 1)).id);
    expect(ids).toEqual([...new Set(ids)].sort((a, b) => a - b));
  });

  it('adds a tag once, and loses no event, state or field, under writers at once', async () => {
    const stores = await open();
    const added = await times(12, (at) =>
      stores[at % 2].append(key(), event(`t${Math.floor(at / 4)}`, `${at}`), 5),
    );
    const won = added.filter(Boolean).sort((a, b) => a.id - b.id);
    expect(won.map(({ tag }) => tag).sort()).toEqual(['t0', 't1', 't2']);
    expect(await stores[0].events(key())).toEqual(won);
    expect(await stores[1].append(key(), event('t0'), 99)).toBeUndefined();

    const scopes = ['app', 'user', 'conversation'];
    await times(12, (at) => stores[at % 2].setState(key(), scopes[at % 3], { [`n${at}`]: at }));
    expect(await stores[1].state(key())).toEqual({
      app: { n0: 0, n3: 3, n6: 6, n9: 9 },
      user: { n1: 1, n4: 4, n7: 7, n10: 10 },
      conversation: { n2: 2, n5: 5, n8: 8, n11: 11 },
    });
    const changes = [{ title: 'T' }, { agent: 'ask' }, { deleted: true }, { focus: { horizon: 'Two' } }];
    await times(4, (at) => stores[at % 2].update(key(), changes[at]));
    expect(await stores[0].head(key())).toMatchObject(Object.assign({ updated: 5 }, ...changes));
  });

  it('keeps apps and users apart, and shares state as far as its scope', async () => {
    const [store] = await open();
    const keys = [key('1'), key('2'), key('1', 'U'), key('1', 'u', 'a '), key('u:1', 'x'), key('1', 'x:u')];
    for (const [at, each] of keys.entries()) await store.append(each, event('t', `${at}`), at);
    for (const [at, each] of keys.entries())
      expect(await store.events(each)).toMatchObject([event('t', `${at}`)]);
    expect((await store.list('a', 'u')).map(({ id }) => id)).toEqual(['2', '1']);
    for (const scope of ['app', 'user', 'conversation'])
      await store.setState(keys[0], scope, { x: [], y: '' });
    await store.setState(keys[0], 'app', { y: null });
    const both = { x: [], y: '' };
    expect(await times(4, (at) => store.state(keys[at]))).toEqual([
      { app: { x: [] }, user: both, conversation: both },
      { app: { x: [] }, user: both, conversation: {} },
      { app: { x: [] }, user: {}, conversation: {} },
      { app: {}, user: {}, conversation: {} },
    ]);
  });

  it('tells apart and gives back any id, tag, name and text', async () => {
    const [store] = await open();
    for (const [at, odd] of ODD.entries()) {
      await store.update(key(odd), { title: odd, updated: at });
      await store.append(key('tags', 'v'), event(odd), at);
    }
    const heads = (await store.list('a', 'u')).reverse();
    expect(heads.map(({ id, title }) => [id, title])).toEqual(ODD.map((odd) => [odd, odd]));
    expect(await store.untouchedSince('a', 'u', 100).then((ids) => ids.sort())).toEqual([...ODD].sort());
    expect(await store.events(key('tags', 'v'))).toMatchObject(ODD.map((odd) => event(odd)));
    await store.setState(key(), 'user', Object.fromEntries(ODD.map((odd) => [odd, { odd }])));
    const { user } = await store.state(key());
    expect(new Map(Object.entries(user))).toEqual(new Map(ODD.map((odd) => [odd, { odd }])));
    expect(Object.getPrototypeOf(user)).toBe(Object.prototype);
  });

  it('holds an event of 3 MB', async () => {
    const [store] = await open();
    const text = 'Rain “fell” on the door’s blue paint 😀\n'.repeat(65_000);
    await store.append(key(), event('big', text), 1);
    expect((await store.events(key()))[0].message.text === text).toBe(true);
  });

  it('deletes softly and restores, and removes one conversation for good', async () => {
    const [store] = await open();
    for (const id of ['talk', 'other']) await store.append(key(id), event('t'), 7);
    for (const scope of ['user', 'conversation']) await store.setState(key(), scope, { x: 1 });
    await store.update(key(), { deleted: true, agent: 'ask' });
    expect(await store.list('a', 'u')).toContainEqual(expect.objectContaining({ id: 'talk', deleted: true }));
    await store.update(key(), { deleted: false, agent: undefined });
    expect(await store.head(key())).toEqual({
      id: 'talk',
      title: '',
      created: expect.any(Number),
      updated: 7,
      deleted: false,
    });
    expect(await store.events(key())).toHaveLength(1);

    await store.remove(key());
    expect([await store.head(key()), await store.events(key())]).toEqual([undefined, []]);
    expect(await store.state(key())).toEqual({ app: {}, user: { x: 1 }, conversation: {} });
    expect(await store.list('a', 'u')).toMatchObject([{ id: 'other' }]);
  });

  it('expires what is old, deleted or not, and never what is in use', async () => {
    const [store] = await open();
    const conversations = new Conversations({ store } as ChosenStore, key(), () => ({ expireDays: 2 }), []);
    const ages = { old: 3, deleted: 3, used: 3, young: 1 };
    for (const [id, days] of Object.entries(ages))
      await store.append(key(id), event('t'), Date.now() - days * DAY);
    await store.append(key('old', 'v'), event('t'), 1);
    await conversations.setDeleted('deleted', true);
    expect((await conversations.expire(() => ['used'])).sort()).toEqual(['deleted', 'old']);
    expect(await conversations.list()).toMatchObject([{ id: 'young' }, { id: 'used' }]);
    const left = await times(3, (at) => store.events([key('old'), key('used'), key('old', 'v')][at]));
    expect(left.map(({ length }) => length)).toEqual([0, 1, 1]);
  });
}

/** What a database that stories share does besides. `setFormat` changes the version under a prefix. */
export function sharedContract(url, setFormat) {
  let stories = 0;
  contract(() => {
    const story = `story ${stories++}`;
    return [remote(url(), story), remote(url(), story)];
  });

  it('keeps prefixes and stories apart, even as they make their tables at once', async () => {
    const stores = [remote(url(), 'one', 'a_'), remote(url(), 'One', 'a_'), remote(url(), 'one', 'b_')];
    await times(3, async (at) => {
      await stores[at].append(key(), event('t', `${at}`), 1);
      await stores[at].setState(key(), 'app', { [at]: true });
    });
    await stores[1].remove(key());
    expect(await times(3, (at) => stores[at].events(key()))).toMatchObject([
      [event('t', '0')],
      [],
      [event('t', '2')],
    ]);
    expect(await times(3, async (at) => Object.keys((await stores[at].state(key())).app))).toEqual([
      ['0'],
      ['1'],
      ['2'],
    ]);
  });

  it('refuses a newer format, and leaves it as it is', async () => {
    const prefix = 'n'.repeat(32);
    await remote(url(), 'one', prefix).append(key(), event('t'), 1);
    await setFormat(prefix, 2);
    const store = remote(url(), 'one', prefix);
    await expect(store.remove(key())).rejects.toMatchObject({
      code: 'invalid',
      message: expect.stringContaining('newer Loreloom'),
    });
    await setFormat(prefix, 1);
    expect(await store.events(key())).toHaveLength(1);
  });

  it('refuses a hostile prefix', () => {
    for (const prefix of [
      'x"; DROP TABLE y; --',
      'a`b',
      'a.b',
      'a:*',
      'Upper',
      '1a',
      'é',
      'a\nb',
      'n'.repeat(33),
    ])
      expect(() => remote(url(), 'one', prefix)).toThrow(
        /LORELOOM_CONVERSATIONS_PREFIX .* lower-case letters/s,
      );
  });
}
