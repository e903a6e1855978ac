// Fifty clients type in War and Peace through `loreloom serve`. Delivery is the time from a keystroke in one client's
// document to its arrival in another's; every keystroke is timed at each of the other 49.
import { readdirSync, readFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import * as Y from 'yjs';
import { FILE_LIST } from '../../src/sharing/protocol';
import { invite } from '../../src/sharing/server-requests';
import { connect } from '../server/clients';
import { idOf, serveProcess } from '../server/serve-process';
import { storyFolder } from '../support/folders';
import { corpusSuite, suiteNeeding } from '../support/requirements';
import { serviceLacks, startPostgres, startRedis } from '../support/services';

const CLIENTS = 50;
const KEYS_PER_SECOND = 5;
const SECONDS = Number(process.env.LORELOOM_BENCH_SECONDS ?? 40);
const TARGET_MS = 100;

async function seat(server, id, n) {
  const { token } = await invite(server, { name: `Typist ${n}`, role: 'write' });
  const client = connect({ url: server.url, token });
  const [list, file] = [await client.open(FILE_LIST), await client.open(id)];
  await file.durable();
  return { ...file, client, awareness: list.provider.awareness };
}

/** Each types at a place of its own, at uneven intervals, and moves its cursor once a second. */
async function type({ doc, text, awareness }, n, typedAt) {
  let cursor = Y.createRelativePositionFromTypeIndex(text, Math.floor((text.length * (n + 0.5)) / CLIENTS));
  const end = performance.now() + SECONDS * 1000;
  let due = performance.now() + Math.random() * 1000;
  for (let key = 0; due < end; key++, due += ((0.5 + Math.random()) * 1000) / KEYS_PER_SECOND) {
    await sleep(Math.max(0, due - performance.now()));
    typedAt.push(performance.now());
    const { index } = Y.createAbsolutePositionFromRelativePosition(cursor, doc);
    text.insert(index, 'the rain '[key % 9]);
    cursor = Y.createRelativePositionFromTypeIndex(text, index + 1);
    if (key % KEYS_PER_SECOND === 0) awareness.setLocalState({ cursor: Y.relativePositionToJSON(cursor) });
  }
}

async function measure(label, servers, folder) {
  const id = await idOf(servers[0], 'DRAFT.md');
  const typists = [];
  for (let n = 0; n < CLIENTS; n++) typists.push(await seat(servers[n % servers.length], id, n));
  // A keystroke is one tick of its client's clock.
  const typedAt = new Map(typists.map(({ doc }) => [doc.clientID, []]));
  const delays = [];
  for (const { doc } of typists) {
    doc.on('afterTransaction', ({ local, beforeState, afterState }) => {
      if (local) return;
      const now = performance.now();
      for (const [client, end] of afterState) {
        for (let clock = beforeState.get(client) ?? 0; clock < end; clock++) {
          delays.push(now - typedAt.get(client)[clock]);
        }
      }
    });
  }
  await Promise.all(typists.map((typist, n) => type(typist, n, typedAt.get(typist.doc.clientID))));
  const keys = [...typedAt.values()].flat().length;
  await expect.poll(() => delays.length, { timeout: 60_000 }).toBe(keys * (CLIENTS - 1));

  const sorted = Float64Array.from(delays).sort();
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  const figures = Object.entries({ median: 0.5, p99: 0.99, slowest: 1 });
  console.log(
    `${label}: ${keys} keystrokes in ${SECONDS} s, ${delays.length} deliveries; ` +
      `${figures.map(([name, share]) => `${name} ${at(share).toFixed(0)} ms`).join(', ')}\n` +
      `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}, load ${loadavg()[0].toFixed(1)}`,
  );
  const text = typists[0].text.toJSON();
  expect(
    typists.filter((typist) => typist.text.toJSON() !== text || typist.client.closes.length > 0).length,
  ).toBe(0);
  const onDisk = () => readFileSync(join(folder, 'DRAFT.md'), 'utf8').replaceAll('\r\n', '\n').endsWith(text);
  await expect.poll(onDisk, { timeout: 60_000, interval: 500 }).toBe(true);
  return at(0.99);
}

corpusSuite('fifty typists in one novel', (corpus) => {
  const novel = readdirSync(join(corpus, 'novels')).find((name) => /war.and.peace/i.test(name));
  const novelFolder = () => storyFolder({ 'DRAFT.md': readFileSync(join(corpus, 'novels', novel)) });

  it('see each other in time through one server', async () => {
    const folder = novelFolder();
    const server = await serveProcess(folder, ['--port', '0']);
    expect(await measure('One server, SQLite', [server], folder)).toBeLessThan(TARGET_MS);
  });

  suiteNeeding('with PostgreSQL and Redis', serviceLacks(), () => {
    it('get every keystroke through two servers', async ({ onTestFinished }) => {
      const [postgres, redis] = await Promise.all([startPostgres(), startRedis()]);
      onTestFinished(async () => void (await Promise.all([postgres.remove(), redis.stop()])));
      const flags = ['--port', '0', '--database', postgres.url, '--redis', redis.url];
      const folder = novelFolder();
      const servers = [await serveProcess(folder, flags), await serveProcess(storyFolder({}), flags)];
      await measure('Two servers, PostgreSQL and Redis', servers, folder);
    });
  });
});
