import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import * as encoding from 'lib0/encoding';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { applyAwarenessUpdate, Awareness, encodeAwarenessUpdate } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { warningsFor } from '../../src/server/server';
import { FILE_LIST, readLink } from '../../src/sharing/protocol';
import { greet, invite, listInvitations, revoke } from '../../src/sharing/server-requests';
import { storyServer } from '../support/story-server';
import { connect, fetched, INFINITY, publish, syncFrame, until, UPDATE, updateOf } from './clients';

const DRAFT = { draft: { path: 'DRAFT.md', text: 'Secret.' } };

async function bareSocket(url, options?) {
  const socket = new WebSocket(url, options);
  onTestFinished(() => socket.terminate());
  const received = [];
  socket.on('message', (data) => received.push(data));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await once(socket, 'open');
  socket.on('error', () => undefined);
  return { socket, received, closed };
}

describe('tokens', () => {
  it('are needed to read or write anything', async () => {
    const server = await storyServer();
    await publish(server, DRAFT);
    const wrong = [{ token: 'wrong' }, { token: '' }, { rawToken: '' }, { rawToken: server.token }];
    for (const access of wrong) {
      const client = connect({ url: server.url, ...access });
      const { text } = client.attach('draft');
      text.insert(0, 'Mine. ');
      await until(() => client.closes[0]).toEqual({ code: 4403, reason: 'unauthorized' });
      expect([client.refusals[0], text.toJSON()]).toEqual(['unauthorized', 'Mine. ']);
      client.close();
    }
    const { socket, received, closed } = await bareSocket(server.url);
    socket.send(syncFrame('draft', 0, Uint8Array.of(0)));
    socket.send(
      syncFrame(
        'draft',
        UPDATE,
        updateOf(new Y.Doc(), (doc) => doc.getText('text').insert(0, '!')),
      ),
    );
    socket.send('\xff');
    expect([await closed, received]).toEqual([1002, []]);
    expect((await fetched(server, 'draft')).text.toJSON()).toBe('Secret.');
    await expect(greet({ url: server.url, token: 'wrong' })).rejects.toMatchObject({ code: 'forbidden' });
  });

  it('are not stored', async () => {
    const server = await storyServer({ ownerToken: 'clé secrète du propriétaire' });
    const { token, id } = await server.invite('read');
    const folder = join(server.folder, '.loreloom');
    const stored = Buffer.concat(
      readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
        entry.isFile() ? [readFileSync(join(folder, entry.name))] : [],
      ),
    );
    expect([id, token, server.token].map((text) => stored.includes(text))).toEqual([true, false, false]);
  });

  it('of another version of the protocol are told so', async () => {
    const { url, token } = await storyServer();
    const client = connect({ url, rawToken: JSON.stringify({ version: 2, token }) });
    client.attach(FILE_LIST);
    await until(() => client.refusals[0]).toBe('version');
  });
});

describe('invitations', () => {
  it('are made, listed and revoked by the owner alone', async () => {
    const server = await storyServer();
    const { link, token, ...made } = await server.invite('write', ' Ann ');
    expect(await listInvitations(server)).toEqual([{ ...made, name: 'Ann', role: 'write' }]);
    const ann = readLink(link);
    expect(ann).toEqual({ url: server.url, token });
    for (const ask of [invite, listInvitations, (access) => revoke(access, made.id)]) {
      await expect(ask(ann, { name: 'Bo', role: 'read' })).rejects.toThrow('Only the owner');
    }
    for (const [role, name] of [
      ['owner', 'Bo'],
      ['read', ''],
      ['read', 'Bo\nAnn'],
      ['read', 'x'.repeat(9999)],
    ]) {
      await expect(server.invite(role, name)).rejects.toMatchObject({ code: 'invalid' });
    }
    await expect(server.revoke('nobody')).rejects.toMatchObject({ code: 'not_found' });
    expect(await server.revoke(made.id)).toEqual(made);
    expect(await listInvitations(server)).toEqual([]);
  });

  it('stop working when revoked, in mid-sentence', async () => {
    const server = await storyServer();
    const { draft, owner } = await publish(server, DRAFT);
    const { id, token } = await server.invite('write');
    const guest = connect({ url: server.url, token });
    const theirs = await guest.open('draft');
    await server.revoke(id);
    theirs.text.insert(0, 'Late. ');
    draft.text.insert(7, ' More.');
    await until(() => guest.closes.slice(0, 2).map(({ reason }) => reason)).toEqual([
      'revoked',
      'unauthorized',
    ]);
    expect(theirs.text.toJSON()).toBe('Late. Secret.');
    expect((await fetched(server, 'draft')).text.toJSON()).toBe('Secret. More.');
    expect(owner.closes).toEqual([]);
  });
});

describe('presence', () => {
  async function room() {
    const server = await storyServer();
    const seat = async (access) => {
      const client = connect({ url: server.url, ...access });
      const list = await client.open(FILE_LIST);
      return { client, list, awareness: list.provider.awareness };
    };
    const owner = await seat({ token: server.token, name: 'Olive' });
    const reader = await seat(await server.invite('read', 'Ray'));
    const seen = (by, of) => by.awareness.getStates().get(of.awareness.clientID);
    return { owner, reader, seat, server, seen };
  }

  it('shows everyone under the name on their invitation', async () => {
    const { owner, reader, seen } = await room();
    reader.awareness.setLocalState({ at: 1, peer: { id: 'owner', name: 'Olive', role: 'owner' } });
    owner.awareness.setLocalState({ at: 2 });
    await until(() => seen(owner, reader)).toMatchObject({ at: 1, peer: { name: 'Ray', role: 'read' } });
    await until(() => seen(reader, owner)).toEqual({
      at: 2,
      peer: { id: 'owner', name: 'Olive', role: 'owner' },
    });
    reader.client.socket.disconnect();
    await until(() => seen(owner, reader)).toBeUndefined();

    await reader.client.socket.connect();
    reader.awareness.setLocalState({ at: 3 });
    await until(() => seen(owner, reader)?.at).toBe(3);
    reader.client.socket.disconnect();
    await until(() => seen(owner, reader)).toBeUndefined();
  });

  it('that cannot be read ends that connection alone, and prints nothing', async () => {
    const { owner, seat, server } = await room();
    const printed = vi.spyOn(console, 'error');
    for (const bytes of [
      [1, 5, ...INFINITY, 2, ...Buffer.from('{}')],
      [1, 5, 1, 3, ...Buffer.from('\x1b[H')],
    ]) {
      const { client } = await seat(await server.invite('read'));
      const frame = encoding.encode((encoder) => {
        encoding.writeVarString(encoder, FILE_LIST);
        encoding.writeVarUint(encoder, 1);
        encoding.writeVarUint8Array(encoder, Uint8Array.from(bytes));
      });
      client.socket.send(frame);
      await until(() => client.closes[0]?.code).toBe(1002);
    }
    await owner.list.durable();
    expect([owner.client.closes, printed.mock.calls]).toEqual([[], []]);
  });

  it("lets nobody move or remove another's cursor, or fill the room", async () => {
    const { owner, reader, seat, server, seen } = await room();
    owner.awareness.setLocalState({ at: 1 });
    await until(() => seen(reader, owner)?.at).toBe(1);
    const showAs = (client, state) => {
      const doc = Object.assign(new Y.Doc(), { clientID: client });
      const forged = new Awareness(doc);
      for (let clock = 0; clock < 9; clock++) forged.setLocalState({});
      forged.setLocalState(state);
      applyAwarenessUpdate(reader.awareness, encodeAwarenessUpdate(forged, [client]), 'local');
      doc.destroy();
    };
    showAs(owner.awareness.clientID, { at: 666 });
    showAs(owner.awareness.clientID, null);
    showAs(1, { padding: 'x'.repeat(20_000) });
    for (let client = 2; client < 100; client++) showAs(client, {});
    await reader.list.durable();

    const late = await seat({ token: server.token });
    expect(seen(late, owner)).toMatchObject({ at: 1, peer: { name: 'Olive' } });
    const states = late.awareness.getStates();
    expect([states.has(1), states.has(2), states.has(40)]).toEqual([false, true, false]);
  });
});

it('warns of an address beyond this computer without TLS, and of a short token there', () => {
  const warnings = (address, options) => [
    ...warningsFor(address, { ownerToken: 'x'.repeat(16), ...options }),
  ];
  for (const address of ['127.0.0.1', '::1']) expect(warnings(address, { ownerToken: 'x' })).toEqual([]);
  for (const address of ['0.0.0.0', '::', '192.0.2.1']) {
    expect(warnings(address, {})).toEqual([expect.stringContaining('does not use TLS')]);
    expect(warnings(address, { tls: {} })).toEqual([]);
    expect(warnings(address, { tls: {}, ownerToken: 'x' })).toEqual([expect.stringContaining('guess')]);
  }
});

describe('limits', () => {
  it('turn a web page away', async () => {
    const { url, token } = await storyServer();
    const origin = 'https://example.com';
    await expect(bareSocket(url, { origin })).rejects.toThrow('403');
    const headers = { authorization: `Bearer ${Buffer.from(token).toString('base64url')}` };
    const status = async (more) =>
      (await fetch(`${url.replace('ws', 'http')}/story`, { headers: { ...headers, ...more } })).status;
    expect([await status({}), await status({ origin })]).toEqual([200, 403]);
  });

  it('give a stranger little time and room, and a client all it needs', async () => {
    const server = await storyServer({ limits: { unauthenticatedMs: 700 } });
    const { draft, owner } = await publish(server, DRAFT);
    const [silent, loud] = [await bareSocket(server.url), await bareSocket(server.url)];
    const mute = connectTcp(server.port, '127.0.0.1').resume();
    loud.socket.send(Buffer.alloc(5_000_000));
    const ends = await Promise.all([silent.closed, loud.closed, once(mute, 'close')]);
    expect(ends.slice(0, 2)).toEqual([4408, 1006]);
    await draft.durable();
    expect(owner.closes).toEqual([]);
  });

  it('refuse a message that is too large', async () => {
    const server = await storyServer({ limits: { messageBytes: 10_000 } });
    const { draft, owner } = await publish(server, DRAFT);
    draft.text.insert(0, 'x'.repeat(10_000));
    await until(() => owner.closes[0]?.code).toBe(1009);
    expect((await fetched(server, 'draft')).text.toJSON()).toBe('Secret.');
  });

  it.each([
    ['messages', { messagesPerSecond: 100, burstSeconds: 0.2 }, 1],
    ['bytes', { bytesPerSecond: 100_000, burstSeconds: 0.2 }, 1000],
  ])('slow a client that sends too many %s, and lose none', async (_, limits, size) => {
    const server = await storyServer({ limits });
    const { draft, owner } = await publish(server, DRAFT);
    const started = performance.now();
    for (let n = 0; n < 70; n++) draft.text.insert(0, 'x'.repeat(size));
    await draft.durable();
    expect(performance.now() - started).toBeGreaterThan(450);
    expect((await fetched(server, 'draft')).text.length).toBe(7 + 70 * size);
    expect(owner.closes).toEqual([]);
  });

  it('admit only so many connections', async () => {
    const server = await storyServer({ limits: { connections: 2 } });
    const clients = [connect(server), connect(server)];
    for (const client of clients) await client.open(FILE_LIST);
    const third = connect(server);
    const { provider } = third.attach(FILE_LIST);
    await until(() => third.closes[0]?.reason).toBe('limit');
    clients[0].close();
    await until(() => provider.synced).toBe(true);
  });
});
