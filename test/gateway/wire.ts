// HTTP by hand, for what no well-behaved client would send.
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A socket to the test's own server. `heard` is all that it has answered so far. */
export function wire({ served, token }) {
  const socket = connect(served.port, '127.0.0.1').setNoDelay();
  onTestFinished(() => void socket.destroy());
  let heard = '';
  socket.on('data', (text) => (heard += text)).on('error', () => undefined);
  const closed = new Promise((resolve) => socket.on('close', () => resolve(heard)));
  const head = (line, headers = {}) => {
    const all = { host: `127.0.0.1:${served.port}`, authorization: `Bearer ${token}`, ...headers };
    const lines = Object.entries(all).flatMap(([name, value]) =>
      value === null ? [] : `${name}: ${value}\r\n`,
    );
    socket.write(`${line} HTTP/1.1\r\n${lines.join('')}\r\n`);
  };
  return {
    socket,
    closed,
    head,
    heard: () => heard,
    chunk: (text) => socket.write(`${Buffer.byteLength(text).toString(16)}\r\n${text}\r\n`),
    status: () => Number(heard.slice(9, 12)),
  };
}

export async function statusOf(story, line, headers) {
  const client = wire(story);
  client.head(line, { connection: 'close', ...headers });
  await client.closed;
  return client.status();
}

/** The status and the error's code. */
export async function failure(answer) {
  const response = await answer;
  return [response.status, (await response.json()).error?.code];
}
