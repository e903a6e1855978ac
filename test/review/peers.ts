// Real stories on separate folders that exchange their updates when a test says so.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import * as Y from 'yjs';
import { storyFolder } from '../support/folders';
import { openFolder } from '../support/story';

const NAMES = ['Ann', 'Ben', 'Cy'];
const FILES = ['DRAFT.md', 'LORE.md'];

export async function named(name, dir) {
  const events = [];
  const s = await openFolder(dir, { env: { LORELOOM_NAME: name } });
  s.story.on((event) => events.push(event));
  const accept = (id, more = {}) => s.call('accept', { ids: [id], ...more });
  return {
    ...s,
    parts: s.owned.parts,
    name,
    events,
    accept,
    reject: (id, more = {}) => s.call('reject', { ids: [id], ...more }),
  };
}

export async function peersOf(count, files) {
  const peers = [];
  for (const name of NAMES.slice(0, count)) {
    const peer = await named(
      name,
      storyFolder(peers.length === 0 ? files : { 'DRAFT.md': files['DRAFT.md'] }),
    );
    for (const file of FILES) {
      const { shared } = peer.parts.documents;
      if (peers.length === 0) await shared.share(file, file);
      else
        await shared.adopt(file, file, Y.encodeStateAsUpdate((await peers[0].document(file)).doc), () => {});
    }
    peers.push(peer);
  }
  return peers;
}

/** What `from` has now, to be delivered at any later time. */
export async function post(from) {
  const updates = [];
  for (const file of FILES) updates.push(Y.encodeStateAsUpdate((await from.document(file)).doc));
  return async (to) => {
    for (const [at, file] of FILES.entries()) {
      await to.parts.documents.shared.receive(file, file, [updates[at]], { kind: 'peer' });
    }
  };
}

export async function send(from, to) {
  await (
    await post(from)
  )(to);
}

/** Everyone's updates cross in the post, until all have the same files. Gives the one asked for. */
export async function meet(peers, file = 'DRAFT.md') {
  for (let round = 0; round < 4; round++) {
    const letters = await Promise.all(peers.map(post));
    for (const peer of peers) for (const deliver of letters) await deliver(peer);
    const snapshots = async (peer) =>
      Promise.all(FILES.map(async (each) => Y.snapshot((await peer.document(each)).doc)));
    const [first, ...rest] = await Promise.all(peers.map(snapshots));
    if (rest.every((other) => other.every((each, at) => Y.equalSnapshots(each, first[at])))) break;
  }
  const texts = await Promise.all(peers.map(async (peer) => (await peer.document(file)).text));
  for (const [at, peer] of peers.entries()) {
    expect(texts[at]).toBe(texts[0]);
    if (existsSync(join(peer.dir, file)) && !(await peer.document(file)).link)
      expect(peer.disk(file)).toBe(texts[0]);
    expect(peer.events.filter(({ type }) => type === 'problem')).toEqual([]);
    expect(await peer.open()).toEqual(await peers[0].open());
  }
  return texts[0];
}
