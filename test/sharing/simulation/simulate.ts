// Five writers and three agents on real stories, the real client and the real server, over lines that delay and break.
// A seed fixes who does what. It does not fix the timing, so two runs of one seed may interleave differently.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { startServer } from '../../../src/server/server';
import { newToken } from '../../../src/server/tokens';
import { invite } from '../../../src/sharing/server-requests';
import { ACTIONS, Ledger, textOfFile, TOKEN } from './actions';
import { Peer } from './peer';

const NAMES = ['Ada', 'Ben', 'Cai', 'Dee', 'Eli'];
const AGENTS = [
  { name: 'editor', applies: false, peer: 0 },
  { name: 'critic', applies: false, peer: 1 },
  { name: 'drafter', applies: true, peer: 2 },
];
const STEPS = 60;
const MOST_ROUNDS = 8;
const WEIGHTED = Object.entries(ACTIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));

/** Mulberry32. */
function randomFrom(seed) {
  const below = (limit) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * limit);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** Throws, with the seed and what was done, unless all end the same and right. Resolves to counts of what happened. */
export async function simulate(seed) {
  const root = realpathSync(mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'loreloom-')));
  const ownerToken = newToken();
  mkdirSync(join(root, 'server'));
  const server = await startServer({ folder: join(root, 'server'), ownerToken, port: 0 });
  const [peers, done, ledger] = [[], [], new Ledger()];
  try {
    for (const name of NAMES) {
      const guest =
        peers.length > 0 && (await invite({ url: server.url, token: ownerToken }, { name, role: 'write' }));
      peers.push(
        new Peer(name, join(root, name), guest ? guest.token : ownerToken, server.port, (deed) =>
          done.push(`${name} ${deed}`),
        ),
      );
    }
    // Ben joins with a copy of his own, and the others from empty folders.
    for (const peer of peers.slice(0, 2)) {
      mkdirSync(peer.path('chapters'), { recursive: true });
      for (const [n, file] of ['DRAFT.md', 'chapters/a.md', 'chapters/b.md'].entries()) {
        writeFileSync(peer.path(file), textOfFile(`first${n}`));
      }
    }
    await peers[0].start();
    await Promise.all(peers.slice(1).map((peer) => peer.start()));
    await play(randomFrom(seed), peers, ledger);
    check(await converge(peers), peers, ledger);
    const accepts = [...ledger.accepts.values()];
    return {
      tokens: ledger.typed.size,
      accepted: accepts.length,
      acceptedTwice: accepts.filter((n) => n > 1).length,
    };
  } catch (error) {
    throw new Error(`Seed ${seed}: ${error.message}\nAfter: ${done.join('\n')}`, { cause: error });
  } finally {
    await Promise.allSettled(peers.map((peer) => peer.stop().finally(() => peer.line.close())));
    await server.close();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function play(random, peers, ledger) {
  for (let step = 0; step < STEPS; step++) {
    const [action, agent, someone] = [random.pick(WEIGHTED), random.pick(AGENTS), random.pick(peers)];
    const peer = action === 'agent' ? peers[agent.peer] : someone;
    const turn = { random: randomFrom(random.below(2 ** 31)), ledger, peers, agent };
    const act = () => {
      peer.log(action);
      return ACTIONS[action][1](peer, turn);
    };
    // A failure stays in the peer's queue, and is thrown below.
    peer.does(act).catch(() => {});
    await sleep(random.below(40));
  }
  // An accept can add to another peer's queue.
  for (let round = 0; round < 2; round++) await Promise.all(peers.map((peer) => peer.does(() => {})));
}

async function endOf(peer) {
  peer.save();
  const files = ['DRAFT.md', ...readdirSync(peer.path('chapters')).map((name) => `chapters/${name}`)];
  const read = (file) => readFileSync(peer.path(file), 'utf8');
  const texts = Object.fromEntries(
    files.filter((file) => !file.includes('/.')).map((file) => [file, read(file)]),
  );
  const { suggestions } = await peer.story.call('suggestions');
  return {
    texts,
    screen: peer.editor.screen,
    suggestions: suggestions.toSorted((a, b) => a.id.localeCompare(b.id)),
    unsent: (await peer.story.call('sharing')).unsent,
  };
}

async function converge(peers) {
  for (const { line } of peers) {
    line.delayMs = 0;
    line.mend();
  }
  for (let round = 1; ; round++) {
    await Promise.all(peers.map((peer) => peer.story.call('sync', { seconds: 120 })));
    if (round === 1) continue;
    const ends = await Promise.all(peers.map(endOf));
    const agreed = { ...ends[0], screen: ends[0].texts['DRAFT.md'], unsent: [] };
    const odd = ends.find((end) => !isDeepStrictEqual(end, agreed));
    if (!odd) return agreed;
    if (round === MOST_ROUNDS) assert.deepEqual(odd, agreed);
  }
}

function check({ texts, suggestions }, peers, ledger) {
  const counts = new Map();
  for (const token of Object.values(texts).join('\n').match(TOKEN) ?? [])
    counts.set(token, (counts.get(token) ?? 0) + 1);
  for (const id of ledger.accepts.keys()) ledger.expected.set(ledger.suggested.get(id), 1);
  for (const token of new Set([...counts.keys(), ...ledger.expected.keys()])) {
    const [found, expected] = [counts.get(token) ?? 0, ledger.expected.get(token) ?? 0];
    if (found === expected || (found === 0 && ledger.doomed.has(token))) continue;
    assert.fail(`${token} stands ${found} times, not ${expected}, in ${JSON.stringify(texts)}`);
  }
  const tags = Object.values(texts).map((text) => text.split('\n')[0]);
  assert.deepEqual(tags, [...new Set(tags)], 'A file stands twice.');
  assert.deepEqual(
    suggestions.filter(({ id }) => ledger.accepts.has(id)),
    [],
    'An accepted suggestion is open.',
  );
  assert.deepEqual(
    peers.flatMap(({ problems }) => problems),
    [],
  );
}

/** Runs the seeds a few at a time, since a run mostly waits. Resolves to each one's counts or `error`. */
export async function simulateAll(seeds, atOnce) {
  const [queue, results] = [[...seeds], []];
  const work = async () => {
    for (let seed; (seed = queue.shift()) !== undefined;) {
      results.push({ seed, ...(await simulate(seed).catch((error) => ({ error: error.message }))) });
    }
  };
  await Promise.all(Array.from({ length: atOnce }, work));
  return results;
}
