import { getEventListeners, once } from 'node:events';
import { get } from 'node:http';
import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { describe, expect, it, onTestFinished } from 'vitest';
import { EventStream } from '../../src/gateway/event-stream';

async function connected(options = {}) {
  const draining = new AbortController();
  let stream;
  const app = new Hono().get('/', (context) => {
    stream = new EventStream(context, {
      draining: draining.signal,
      onDrain: () => stream.send('last'),
      ...options,
    });
    stream.send('first');
    return stream.response;
  });
  const server = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const [response] = await once(get(`http://127.0.0.1:${server.address().port}/`), 'response');
  const got = { text: '' };
  const read = () => response.on('data', (text) => (got.text += text));
  response.on('error', () => undefined);
  const listeners = () => getEventListeners(draining.signal, 'abort').length;
  return { stream, response, draining, got, read, listeners };
}

/** Sends until the stream closes or `most` bytes have gone, and says how many did. */
async function pour(stream, most) {
  let sent = 0;
  for (; sent < most && !stream.closed.aborted; sent += 100_000) {
    stream.send('x'.repeat(100_000));
    await new Promise(setImmediate);
  }
  return sent;
}

describe('an event stream', () => {
  it('beats while it is idle, and ends in good order when the server drains', async () => {
    const { response, draining, got, read, listeners } = await connected({ heartbeatMs: 10 });
    read();
    await expect.poll(() => got.text).toContain('data: "first"\n\n:\n\n:\n\n');
    draining.abort();
    await once(response, 'end');
    expect(got.text.replaceAll(':\n\n', '')).toBe('data: "first"\n\ndata: "last"\n\n');
    await expect.poll(listeners).toBe(0);
  });

  it('lets go of a client that leaves', async () => {
    const { stream, response, listeners } = await connected();
    response.destroy();
    await once(stream.closed, 'abort');
    expect(listeners()).toBe(0);
  });

  it('drops a client that falls too far behind', async () => {
    const { stream, listeners } = await connected({ backlogBytes: 500_000 });
    expect(await pour(stream, 100e6)).toBeLessThan(100e6);
    await expect.poll(listeners).toBe(0);
  });

  it('drops a client that leaves the end unread', async () => {
    const { stream, listeners } = await connected({ backlogBytes: Infinity, stallMs: 200 });
    await pour(stream, 20e6);
    stream.end();
    await expect.poll(listeners).toBe(0);
  });

  it('gives all to a client that is slow but within the limits', async () => {
    const { stream, response, got, read } = await connected({ backlogBytes: 20e6 });
    const sent = await pour(stream, 12e6);
    stream.end();
    read();
    await once(response, 'end');
    expect(got.text.replace(/[^x]+/g, '')).toHaveLength(sent);
  });
});
