// The server on a thread of its own, so that no keystroke waits while the same process writes a novel to its disk.
import { on } from 'node:events';
import { MessageChannel, workerData, type MessagePort, Worker } from 'node:worker_threads';
import { configurationOf } from '../config/user-file';
import { LoreloomError, messageOf, type ErrorCode } from '../errors';
import type { Story } from '../story/api';
import type { ServerOptions, StoryServer } from './server';
import { borrowStory, lendStory } from './story-port';

export type ThreadOptions = Pick<ServerOptions, 'folder' | 'ownerToken' | 'port' | 'host' | 'tls'> & {
  databaseUrl?: string;
  redisUrl?: string;
};

type Report =
  | { type: 'ready'; server: Omit<StoryServer, 'drain' | 'close'> }
  | { type: 'warning'; message: string }
  | { type: 'failed'; code: ErrorCode; message: string }
  | { type: 'drained' }
  | { type: 'closed' };

export interface ServerThread extends StoryServer {
  /** Resolves if the thread ends by a fault of its own. */
  crashed: Promise<unknown>;
}

/** `script`, run with `argv`, must call `serveOnThread`. */
export function startThread(
  script: string,
  argv: string[],
  options: ThreadOptions,
  story: Story,
  warn: (message: string) => void,
): Promise<ServerThread> {
  const { port1: lent, port2: storyPort } = new MessageChannel();
  const worker = new Worker(script, {
    argv,
    workerData: { ...options, storyPort },
    transferList: [storyPort],
  });
  lendStory(story, lent);
  const crashed = new Promise<Error>((resolve) => worker.on('error', resolve));
  const exited = new Promise((resolve) => worker.on('exit', resolve));
  const drained = new Promise<void>((resolve) =>
    worker.on('message', ({ type }: Report) => type === 'drained' && resolve()),
  );
  const drain = async () => {
    worker.postMessage('drain');
    await Promise.race([drained, exited]);
  };
  const close = async () => {
    worker.postMessage('close');
    await exited;
  };
  return new Promise((resolve, reject) => {
    void crashed.then(reject);
    worker.on('message', (report: Report) => {
      if (report.type === 'ready') return resolve({ ...report.server, drain, close, crashed });
      if (report.type === 'warning') return warn(report.message);
      if (report.type === 'drained') return;
      if (report.type === 'failed') reject(new LoreloomError(report.code, report.message));
      void worker.terminate();
    });
  });
}

export async function serveOnThread(parent: MessagePort): Promise<void> {
  const { databaseUrl, redisUrl, storyPort, ...options } = workerData as ThreadOptions & {
    storyPort: MessagePort;
  };
  const report = (value: Report) => parent.postMessage(value);
  let started: StoryServer;
  try {
    const { startServer } = await import('./server');
    const { openGateway } = await import('../gateway/gateway');
    started = await startServer({
      ...options,
      gateway: (parts) =>
        openGateway({ ...parts, story: borrowStory(storyPort), config: configurationOf(process.env) }),
      database: databaseUrl ? (await import('./postgres')).postgresAt(databaseUrl) : undefined,
      relay: redisUrl ? (await import('./redis')).redisAt(redisUrl) : undefined,
      warn: (message) => report({ type: 'warning', message }),
    });
  } catch (error) {
    const code = error instanceof LoreloomError ? error.code : 'unavailable';
    report({ type: 'failed', code, message: messageOf(error) });
    return;
  }
  const { url, localUrl, port, story, wasEmpty } = started;
  report({ type: 'ready', server: { url, localUrl, port, story, wasEmpty } });
  for await (const [order] of on(parent, 'message')) {
    if (order === 'close') break;
    await started.drain();
    report({ type: 'drained' });
  }
  await started.close();
  report({ type: 'closed' });
}
