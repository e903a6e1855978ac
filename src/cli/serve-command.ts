import { existsSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { namesIn } from '../documents/paths';
import { LoreloomError, messageOf } from '../errors';
import { serveOnThread, startThread, type ServerThread, type ThreadOptions } from '../server/thread';
import { newToken } from '../server/tokens';
import { REFUSALS } from '../sharing/protocol';
import { readPem } from '../sharing/server-requests';
import { isHidden } from '../story/layout';
import { StoryConnection } from '../story/open-story';
import type { OwnedStory } from '../story/owned-story';
import type { JoinInput } from '../story/sharing/api';
import { prepareToJoin } from '../story/sharing/joining-folder';
import { storyCommand } from './arguments';
import { addInvitations } from './invitation-commands';
import type { Output } from './output';
import { colors, inert } from './terminal';

/** The server's thread runs this same program, with a command that exists only there. */
const THREAD_COMMAND = 'server-thread';

const PUBLISH_SECONDS = 300;
/** How long the folder's last changes have to reach the server when it stops. */
const PARTING_SECONDS = 3;

const HOLDS_ANOTHER =
  "The server's database holds a different story from the one that this folder has joined. Nothing was changed. " +
  'Give this story an empty database, or move .loreloom/server.db away if you gave none.';

interface Flags {
  port?: number;
  host?: string;
  name?: string;
  database?: string;
  redis?: string;
  tlsCert?: string;
  tlsKey?: string;
  tlsCa?: string;
}

export function addServe(program: Command, output: Output): void {
  storyCommand(program, 'serve', "host the story for co-writers; the owner's token is LORELOOM_TOKEN, or new")
    .option('--port <n>', 'by default, one that the story keeps; 0 is any', portNumber)
    .option('--host <host>', 'the address to listen on; by default, this computer alone')
    .option('--name <name>', 'what co-writers see beside changes from this folder')
    .addOption(new Option('--database <url>', 'PostgreSQL instead of SQLite').env('LORELOOM_DATABASE_URL'))
    .addOption(new Option('--redis <url>', 'Redis, between several servers').env('LORELOOM_REDIS_URL'))
    .option('--tls-cert <file>', "the server's certificate")
    .option('--tls-key <file>', 'its private key')
    .option('--tls-ca <file>', 'admit only clients with a certificate from this authority')
    .action(async (dir: string, flags: Flags, command: Command) => {
      const { tlsCert, tlsKey, tlsCa, redis, database } = flags;
      if ((tlsCert ?? tlsKey ?? tlsCa) !== undefined && !(tlsCert && tlsKey)) {
        command.error('error: TLS needs both --tls-cert and --tls-key');
      }
      if (redis && !database) command.error('error: --redis needs a PostgreSQL --database to share');
      await serve(dir, flags, output);
    });
  addInvitations(program, output);
  const parent = parentPort;
  if (parent) program.command(THREAD_COMMAND).action(() => serveOnThread(parent));
}

async function serve(dir: string, flags: Flags, output: Output): Promise<void> {
  const given = process.env.LORELOOM_TOKEN?.trim() ?? '';
  const token = given || newToken();
  const options = threadOptions(flags, token);
  const stopped = stopSignal();
  // An empty folder waits for the story, from another server or from the owner's editor.
  if (flags.database || (existsSync(dir) && namesIn(dir).every(isHidden))) prepareToJoin(dir);
  let owned: OwnedStory | undefined;
  const story = await StoryConnection.open(dir, {
    watch: true,
    firesSchedules: true,
    onOwned: (now) => (owned = now),
    onReleased: () => (owned = undefined),
  });
  let server: ServerThread | undefined;
  try {
    output.follow(story);
    server = await startThread(__filename, [THREAD_COMMAND], { ...options, folder: story.root }, story, warn);
    const input = { url: server.localUrl, token, name: flags.name };
    const ended = Promise.race([stopped, server.crashed.then(failure)]);
    if (!(await Promise.race([publish(story, server, input, flags.database).then(() => true), ended])))
      return;
    announce(output, server, given ? undefined : token);
    const tellWaiting = waitingTeller(story);
    tellWaiting();
    const stopFollowing = story.on((event) => {
      if (event.type === 'sharing') tellWaiting();
      if (event.type === 'owner') story.call('join', input).catch((error: unknown) => warn(messageOf(error)));
    });
    await ended.finally(stopFollowing);
    await server.drain();
    owned?.interrupt();
    await story.call('sync', { seconds: PARTING_SECONDS }).catch((error: unknown) => warn(messageOf(error)));
  } finally {
    await server?.drain();
    await story.close().finally(() => server?.close());
  }
}

function threadOptions(flags: Flags, ownerToken: string): Omit<ThreadOptions, 'folder'> {
  const { port, host, database, redis, tlsCert, tlsKey, tlsCa } = flags;
  const ca = tlsCa === undefined ? undefined : readPem(tlsCa);
  const tls = tlsCert && tlsKey ? { cert: readPem(tlsCert), key: readPem(tlsKey), ca } : undefined;
  return { ownerToken, port, host, tls, databaseUrl: database, redisUrl: redis };
}

/** Servers that start together take turns, so that the later finds the story there and does not publish it again. */
async function publish(story: StoryConnection, server: ServerThread, input: JoinInput, databaseUrl?: string) {
  const join = async () => {
    await story.call('join', input).catch(async (error: unknown) => {
      if (messageOf(error) !== REFUSALS.other_story) throw error;
      if (!server.wasEmpty) throw new LoreloomError('forbidden', HOLDS_ANOTHER);
      await story.call('leave');
      await story.call('join', input);
      warn(
        'This folder was shared through another server, and has left it. Co-writers need new invitations.',
      );
    });
    await story.call('sync', { seconds: PUBLISH_SECONDS });
  };
  if (!databaseUrl) return join();
  const { postgresAt } = await import('../server/postgres');
  return postgresAt(databaseUrl).exclusively(join);
}

function announce(output: Output, { url, story }: ServerThread, newOwnersToken: string | undefined): void {
  const httpUrl = url.replace(/^ws/, 'http');
  output.result({ url, httpUrl, story, token: newOwnersToken }, () =>
    [
      `Serving the story at ${url}`,
      `For programs: ${httpUrl}`,
      `Mission Control: ${httpUrl}/mission`,
      ...(newOwnersToken ? [`Owner's token: ${newOwnersToken}`] : []),
      colors.dim('Make invitations with "loreloom invite". Ctrl+C stops the server.'),
    ].join('\n'),
  );
}

/** Tells once of each text that gave way to the shared one, and each change that waits for approval. */
function waitingTeller(story: StoryConnection): () => void {
  const told = new Set<string>();
  const tell = async () => {
    const { url = 'URL', waiting } = await story.call('sharing');
    for (const { id, message } of waiting.filter(({ id }) => !told.has(id))) {
      told.add(id);
      warn(`${message} To see it and decide, run "loreloom sync --once --url ${url}" in this folder.`);
    }
  };
  return () => void tell().catch((error: unknown) => warn(messageOf(error)));
}

/** After the first signal, another ends the process at once. */
function stopSignal(): Promise<false> {
  return new Promise((resolve) => {
    const stop = () => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve(false);
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

function failure(cause: unknown): never {
  const message = `The server stopped (${messageOf(cause)}). What it had acknowledged is saved. Start it again.`;
  throw new LoreloomError('unavailable', message, { cause });
}

function warn(message: string): void {
  process.stderr.write(`${colors.yellow('Warning:')} ${inert(message)}\n`);
}

function portNumber(value: string): number {
  if (/^\d{1,5}$/.test(value) && Number(value) <= 65_535) return Number(value);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}
