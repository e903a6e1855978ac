import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { serveProcess } from '../server/serve-process';
import { DRAFT, MODELS, withAgents } from '../support/agents';
import { storyFolder } from '../support/folders';
import { modelServer } from '../support/model-server';
import { openFolder } from '../support/story';
import { wire } from './wire';

it('drains on SIGTERM: what can finish does, the rest stays resumable, and nothing is left behind', async () => {
  const [folder, temporary, models] = [
    storyFolder({ 'DRAFT.md': DRAFT }),
    storyFolder({}),
    await modelServer(),
  ];
  const env = { ...models.env, LORELOOM_MODEL: MODELS[0] };
  const server = await serveProcess(folder, ['--port', '0', '--json'], {
    ...env,
    LORELOOM_SENDERS: 'web:ann,web:bo',
    LORELOOM_GATEWAY_DRAIN_SECONDS: '3',
    TMPDIR: temporary,
  });
  const { httpUrl } = JSON.parse(server.printed.stdout);
  const send = (from) =>
    fetch(`${httpUrl}/v1/gateway/messages`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${encodeURIComponent(server.token)}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify({ channel: 'web', from, text: 'Who came?' }),
    });
  const [quick, slow] = [1, 2].map(() =>
    models.reply({ text: 'Nobody came. Not one.', hold: 'Nobody came.' }),
  );
  const answered = send('ann');
  await quick.held;
  const overdue = send('bo');
  await slow.held;
  const [finishing, stuck] = ['a', 'b'].map((name) => {
    const client = wire({ served: { port: Number(new URL(httpUrl).port) }, token: server.token });
    client.head(`POST /v1/gateway/uploads?name=${name}.md`, { 'transfer-encoding': 'chunked' });
    client.chunk('Tides.');
    return client;
  });
  const uploads = () => readdirSync(temporary).filter((name) => name.startsWith('loreloom-upload-'));
  await expect.poll(uploads).toHaveLength(2);

  const ended = server.end('SIGTERM');
  await expect.poll(async () => (await fetch(`${httpUrl}/healthz`)).status).toBe(503);
  quick.release();
  finishing.chunk('');
  expect((await send('ann')).status).toBe(503);
  expect(await (await answered).json()).toMatchObject({ status: 'done', text: 'Nobody came. Not one.' });
  expect((await overdue).status).toBe(202);
  const { run: id } = await (await overdue).json();
  expect([await ended, server.printed.stderr, finishing.status(), await stuck.closed]).toEqual([
    0,
    '',
    201,
    '',
  ]);
  expect([uploads(), readdirSync(join(folder, 'research'))]).toEqual([[], ['a.md']]);
  expect(readFileSync(join(folder, 'research', 'a.md'), 'utf8')).toBe('Tides.');
  expect(readdirSync(join(folder, '.loreloom')).filter((name) => /-wal$|\.lock$/.test(name))).toEqual([]);

  const s = withAgents(await openFolder(folder, { env }));
  expect((await s.now({ id })).status).toBe('paused');
  models.reply({ text: 'Nobody.' });
  await s.steer({ id }, 'resume');
  expect((await s.until({ id }, 'done')).text).toBe('Nobody.');
});
