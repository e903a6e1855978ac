// A loopback stand-in for Telegram's Bot API. Like the real one, it keeps each update until a poll's offset passes it.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';

export const TOKEN = '7001:AAtestOnlyTokenForTheLoopbackStandIn';
export const WRITER_ID = 4242;
const BOT = { id: 7001, is_bot: true, first_name: 'Quill', username: 'quill_test_bot' };

export async function botServer() {
  const [sent, calls, faults, files] = [[], [], [], new Map()];
  let [updates, poller, count, read] = [[], undefined, 0, 0];

  const methods = {
    getMe: (_, answer) => answer(BOT),
    setMyCommands: (_, answer) => answer(true),
    getFile: ({ file_id }, answer) => answer({ file_id, file_path: `documents/${file_id}` }),
    sendMessage(message, answer, refuse) {
      if (message.text.length > 4096 || message.text.trim() === '') return refuse(400, 'Bad Request: text');
      sent.push(message);
      answer({ message_id: ++count });
    },
    getUpdates({ offset = 0, timeout = 0 }, answer, refuse) {
      poller?.refuse(409, 'Conflict: terminated by other getUpdates request');
      updates = updates.filter(({ update_id }) => update_id >= offset);
      poller = updates.length > 0 || timeout === 0 ? void answer(updates) : { answer, refuse };
    },
  };
  const server = createServer(async (request, response) => {
    const write = (status, body) => response.writeHead(status).end(JSON.stringify(body));
    const refuse = (status, description, parameters?) =>
      write(status, { ok: false, error_code: status, description, parameters });
    const [, isFile, token, path] = /^(\/file)?\/bot([^/]*)\/(.*)$/.exec(request.url) ?? [];
    const method = isFile ? 'download' : path;
    const input = isFile ? {} : await json(request).catch(() => ({}));
    calls.push({ method, time: Date.now(), ...input });
    if (token !== TOKEN) return refuse(401, 'Unauthorized');
    const at = faults.findIndex((each) => each.method === method);
    const fault = at < 0 ? undefined : faults.splice(at, 1)[0];
    if (fault)
      return fault.status ? refuse(fault.status, fault.description, fault.parameters) : response.destroy();
    if (isFile) return response.end(files.get(path.split('/').at(-1)));
    methods[method](input, (result) => write(200, { ok: true, result }), refuse);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());

  function push(update) {
    updates.push({ ...update, update_id: ++count });
    poller?.answer(updates);
    poller = undefined;
    return update;
  }
  const apiRoot = `http://127.0.0.1:${server.address().port}`;
  return {
    apiRoot,
    env: { LORELOOM_TELEGRAM_API_ROOT: apiRoot, LORELOOM_TELEGRAM_TOKEN: TOKEN },
    sent,
    push,
    callsTo: (method) => calls.filter((call) => call.method === method),
    unconfirmed: () => updates.length,
    /** The next call of the method fails. With no `status`, its connection is cut. */
    fail: (method, fault = {}) => faults.push({ method, ...fault }),
    file: (file_id, bytes) => (files.set(file_id, bytes), { file_id }),
    say(text, { from = WRITER_ID, repliesTo, ...more } = {}) {
      const message = {
        message_id: ++count,
        date: Math.floor(Date.now() / 1000),
        from: { id: from, is_bot: false, first_name: 'Test', last_name: 'Writer' },
        chat: { id: from, type: 'private' },
        reply_to_message: repliesTo && { from: BOT, text: repliesTo.text },
      };
      return push({ message: { ...message, text, ...more } });
    },
    /** The next message from the bot that has not been read. */
    async next() {
      await expect.poll(() => sent.length, { interval: 10, timeout: 20_000 }).toBeGreaterThan(read);
      return sent[read++];
    },
  };
}
