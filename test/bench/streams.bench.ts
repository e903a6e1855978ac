// Waves of AG-UI streams through the built `loreloom serve`. The model holds every reply until the whole wave's requests
// have reached it, so all the streams are open at once. Memory is read after each wave, by memory-probe.cjs.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { StoryConnection } from '../../src/story/open-story';
import { serveProcess } from '../server/serve-process';
import { DRAFT } from '../support/agents';
import { storyFolder } from '../support/folders';

const STREAMS = Number(process.env.LORELOOM_BENCH_STREAMS ?? 200);
const DELTAS = 100;
const DELTA_EVERY_MS = 20;
/** The runner keeps 200 finished runs, and V8 is still compiling, so memory is level only from the second wave. */
const WARM_UP = 2;
const WAVES = (process.env.LORELOOM_BENCH_WAVES ?? 'read,read,read,vanish,deaf,read,read,read').split(',');
/** So many of the clients that stop reading get a reply without end, which no socket can absorb. */
const FLOODED = 4;
const MB = 1024 * 1024;
const TOKEN = 'a-token-for-the-benchmark';

const deltaOf = (name, n) => `${name}#${n} `;
const chunk = (delta, finish = null) =>
  `data: ${JSON.stringify({ id: 'c', model: 'bench', choices: [{ index: 0, delta, finish_reason: finish }] })}\n\n`;

async function heldModel() {
  const open = new Map();
  const server = createServer(async (incoming, response) => {
    const [name] = /stream-\d+-\d+/.exec(await readAll(incoming));
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
    open.set(name, response);
    response.on('close', () => open.delete(name));
  });
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 1024 }), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { open, url: `http://127.0.0.1:${server.address().port}/v1` };
}

/** Reads until `stopsAt` deltas have come, if that is given. */
function client(server, name, stopsAt) {
  const stream = { name, events: [] };
  const body = {
    threadId: name,
    runId: name,
    messages: [{ id: name, role: 'user', content: `Say ${name}.` }],
  };
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
  const sent = request(`${server.url.replace(/^ws/, 'http')}/v1/agui/ask`, {
    method: 'POST',
    headers,
    agent: false,
  });
  stream.hangUp = () => sent.destroy();
  stream.done = new Promise((resolve, reject) => {
    sent.on('error', reject).on('response', async (response) => {
      if (response.statusCode !== 200) return reject(new Error(await readAll(response)));
      let rest = '';
      response.setEncoding('utf8').on('end', resolve).on('error', reject);
      response.on('data', (text) => {
        const frames = (rest + text).split('\n\n');
        rest = frames.pop();
        for (const frame of frames)
          if (frame.startsWith('data:')) stream.events.push(JSON.parse(frame.slice(5)));
        if (stopsAt === undefined || deltasIn(stream).length < stopsAt) return;
        response.pause().socket?.pause();
        resolve();
      });
    });
  });
  sent.end(JSON.stringify(body));
  return stream;
}

const deltasIn = ({ events }) => events.filter(({ type }) => type === 'TEXT_MESSAGE_CONTENT');

function expectWhole(stream) {
  const { name, events } = stream;
  expect(deltasIn(stream).map(({ delta }) => delta)).toEqual(
    Array.from({ length: DELTAS }, (_, n) => deltaOf(name, n)),
  );
  expect(
    events.map(({ type }) => type).filter((type) => !['CUSTOM', 'TEXT_MESSAGE_CONTENT'].includes(type)),
  ).toEqual(['RUN_STARTED', 'TEXT_MESSAGE_START', 'TEXT_MESSAGE_END', 'RUN_FINISHED']);
  expect(events.at(-1)).toMatchObject({ threadId: name, outcome: { type: 'success' } });
}

async function speak(model, streams, from, to) {
  for (let n = from; n < to; n++) {
    for (const { name } of streams) model.open.get(name)?.write(chunk({ content: deltaOf(name, n) }));
    await sleep(DELTA_EVERY_MS);
  }
}

/** Ends only when the server hangs up on the model, which it does on dropping the client. */
async function flood(response) {
  const closed = once(response, 'close');
  const piece = chunk({ content: 'rain '.repeat(4000) });
  for (let sent = 0; !response.destroyed; sent += piece.length) {
    expect(sent, 'bytes sent for a client that reads nothing').toBeLessThan(64 * MB);
    response.write(piece);
    await Promise.race([closed, sleep(5)]);
  }
}

async function wave(server, model, number, kind) {
  const began = performance.now();
  const stopsAt = kind === 'read' ? undefined : DELTAS / 2;
  const streams = Array.from({ length: STREAMS }, (_, n) => client(server, `stream-${number}-${n}`, stopsAt));
  const done = Promise.all(streams.map((stream) => stream.done));
  await Promise.race([
    done,
    expect.poll(() => model.open.size, { timeout: 90_000, interval: 20 }).toBe(STREAMS),
  ]);
  expect(
    streams.filter(({ events }) => events.some(({ type }) => /RUN_(FINISHED|ERROR)/.test(type))),
  ).toEqual([]);
  const opened = performance.now();

  await speak(model, streams, 0, DELTAS / 2);
  if (kind !== 'read') await done;
  if (kind === 'vanish') for (const stream of streams) stream.hangUp();
  else {
    const flooded = kind === 'deaf' ? streams.slice(0, FLOODED) : [];
    await Promise.all(flooded.map(({ name }) => flood(model.open.get(name))));
    await speak(model, streams, DELTAS / 2, DELTAS);
    for (const response of model.open.values()) response.end(`${chunk({}, 'stop')}data: [DONE]\n\n`);
  }
  await done;
  await expect.poll(() => model.open.size, { timeout: 30_000 }).toBe(0);
  const ended = performance.now();
  if (kind === 'read') streams.forEach(expectWhole);
  return { streams, opening: (opened - began) / 1000, streaming: (ended - opened) / 1000 };
}

/** Asks the story itself, as a second program would. */
async function expectRunsEnded(folder, number, kind) {
  const story = await StoryConnection.open(folder, { watch: false });
  const count = async () => {
    const runs = (await story.call('runs')).runs.filter(({ session }) =>
      session.startsWith(`agui:thread:stream-${number}-`),
    );
    return ['done', 'cancelled'].map((wanted) => runs.filter(({ status }) => status === wanted).length);
  };
  const stopped = { read: 0, vanish: STREAMS, deaf: FLOODED }[kind];
  await expect.poll(count, { timeout: 30_000, interval: 250 }).toEqual([STREAMS - stopped, stopped]);
  await story.close();
}

async function memoryOf({ child, printed }) {
  const reports = () => [...printed.stderr.matchAll(/^probe (.*)\n/gm)].map(([, json]) => JSON.parse(json));
  const before = reports().length;
  child.kill('SIGUSR2');
  await expect.poll(() => reports().length, { timeout: 30_000 }).toBe(before + 2);
  const [story, gateway] = reports().slice(before);
  return {
    heap: (story.heapUsed + gateway.heapUsed) / MB,
    external: (story.external + gateway.external) / MB,
    rss: gateway.rss / MB,
  };
}

it(`holds ${STREAMS} streams at once, with no lost event and flat memory`, async () => {
  const model = await heldModel();
  const folder = storyFolder({ 'DRAFT.md': DRAFT });
  const server = await serveProcess(folder, ['--port', '0'], {
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'memory-probe.cjs'))} ${process.env.NODE_OPTIONS ?? ''}`,
    LORELOOM_TOKEN: TOKEN,
    LORELOOM_MODEL: 'openai-compatible:bench',
    OPENAI_BASE_URL: model.url,
    OPENAI_API_KEY: 'none',
    LORELOOM_CONCURRENCY: String(STREAMS),
    LORELOOM_GATEWAY_REQUESTS_PER_MINUTE: String(STREAMS * WAVES.length),
  });
  const rows = [];
  for (const [number, kind] of WAVES.entries()) {
    const { streams, ...seconds } = await wave(server, model, number, kind);
    await expectRunsEnded(folder, number, kind);
    // Clients that stopped reading are still connected.
    rows.push({ kind, ...seconds, ...(await memoryOf(server)) });
    for (const stream of streams) stream.hangUp();
  }
  console.log(
    [
      `${STREAMS} streams of ${DELTAS} deltas a wave; ${cpus().length} cores, load ${loadavg()[0].toFixed(1)}`,
      ...rows.map(
        ({ kind, opening, streaming, heap, external, rss }) =>
          `${kind.padEnd(6)} all open in ${opening.toFixed(1)} s, over in ${streaming.toFixed(1)} s more; ` +
          `heap ${heap.toFixed(1)} MB, external ${external.toFixed(1)} MB, RSS ${rss.toFixed(0)} MB`,
      ),
    ].join('\n'),
  );
  expect(await server.end('SIGTERM')).toBe(0);
  expect(server.printed.stderr.replace(/^probe .*\n/gm, '')).toBe('');
  const [first, last] = [rows[WARM_UP - 1], rows.at(-1)];
  expect(last.heap + last.external - first.heap - first.external, 'MB kept since the warm-up').toBeLessThan(
    3,
  );
  expect(last.rss / first.rss, 'RSS against the warm-up').toBeLessThan(1.25);
});
