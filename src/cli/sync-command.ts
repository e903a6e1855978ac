import type { Command } from 'commander';
import { LoreloomError } from '../errors';
import { readLink } from '../sharing/protocol';
import { readPem, tlsFromEnvironment } from '../sharing/server-requests';
import type { Story } from '../story/api';
import { StoryConnection } from '../story/open-story';
import type { JoinInput, SharingStatus } from '../story/sharing/api';
import { prepareToJoin } from '../story/sharing/joining-folder';
import { storyCommand } from './arguments';
import type { Output } from './output';
import { renderState, renderStatus, renderWaiting } from './render-sharing';

interface Options {
  url: string;
  once?: boolean;
  mine?: string[];
  theirs?: string[];
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export function addSync(program: Command, output: Output): void {
  const collect = (value: string, earlier: string[] = []) => [...earlier, value];
  storyCommand(program, 'sync', 'join a shared story and keep this folder in step (token: LORELOOM_TOKEN)')
    .requiredOption('--url <url>', 'the address that "loreloom serve" printed')
    .option('--once', 'exchange everything, then stop')
    .option('--theirs <id>', 'approve a held change, or let a kept copy rest', collect)
    .option('--mine <id>', 'decline a held change, or make a kept copy the shared text', collect)
    .option('--tls-ca <file>', 'the authority that signed the server’s certificate (LORELOOM_TLS_CA)')
    .option('--tls-cert <file>', 'your client certificate (LORELOOM_TLS_CERT)')
    .option('--tls-key <file>', 'its key (LORELOOM_TLS_KEY)')
    .action(async (dir: string, options: Options) => {
      const input = joinInput(options);
      prepareToJoin(dir);
      await (options.once ? syncOnce : stayInStep)(output, dir, input, options);
    });

  storyCommand(program, 'leave', 'stop sharing this folder; its files stay as they are').action(
    async (dir: string) => {
      const status = await output.withStory(dir, undefined, (story) => story.call('leave'));
      output.result(status, () => 'This story is no longer shared. Its files are yours alone.');
    },
  );
}

function joinInput({ url: link, tlsCa, tlsCert, tlsKey }: Options): JoinInput {
  const { url, token: linked } = readLink(link);
  const token = linked ?? process.env.LORELOOM_TOKEN?.trim();
  if (!token) {
    throw new LoreloomError(
      'invalid',
      'There is no token. Set LORELOOM_TOKEN to the one in your invitation.',
    );
  }
  const tls = tlsFromEnvironment();
  if (tlsCa !== undefined) tls.ca = readPem(tlsCa);
  if (tlsCert !== undefined) tls.cert = readPem(tlsCert);
  if (tlsKey !== undefined) tls.key = readPem(tlsKey);
  return { url, token, tls };
}

async function decide(story: Story, { mine = [], theirs = [] }: Options): Promise<void> {
  for (const id of theirs) await story.call('decideShared', { id, use: 'theirs' });
  for (const id of mine) await story.call('decideShared', { id, use: 'mine' });
}

function syncOnce(output: Output, dir: string, input: JoinInput, options: Options): Promise<void> {
  return output.withStory(dir, 'Exchanging changes', async (story) => {
    const { state, problem = 'There is no connection.' } = await story.call('join', input);
    if (state !== 'connected') throw new LoreloomError('unavailable', problem);
    await decide(story, options);
    const status = await story.call('sync', { seconds: 120 });
    const waiting = output.json
      ? []
      : await Promise.all(status.waiting.map((each) => renderWaiting(story, each)));
    if (status.problem !== undefined) {
      for (const each of waiting) process.stdout.write(`${each}\n\n`);
      throw new LoreloomError('stale', `This folder is not up to date yet. ${status.problem}`);
    }
    output.result(status, () => [renderStatus(status), ...waiting].join('\n\n'));
  });
}

/** Runs until it is interrupted or refused. */
async function stayInStep(output: Output, dir: string, input: JoinInput, options: Options): Promise<void> {
  const story = await StoryConnection.open(dir, { watch: true, firesSchedules: true });
  output.follow(story);
  const report = reporter(output, story);
  let stop = (): void => undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      process.once('SIGINT', (stop = resolve)).once('SIGTERM', stop);
      const look = async () => {
        const status = await story.call('sharing');
        if (status.state === 'refused') throw new LoreloomError('forbidden', status.problem ?? 'Refused.');
        // The writer left the story by another door.
        if (status.state === 'alone' && status.role === undefined) resolve();
        await report(status);
      };
      const start = async () => {
        await story.call('join', input);
        await decide(story, options);
        story.on(({ type }) => type === 'sharing' && void look().catch(reject));
        await look();
      };
      story.on(({ type }) => type === 'owner' && void story.call('join', input).catch(reject));
      start().catch(reject);
    });
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    await story.close();
  }
}

/** Prints what is new in a status: with --json one line for each change, and otherwise words. */
function reporter(output: Output, story: Story): (status: SharingStatus) => Promise<void> {
  const shown = new Set<string>();
  let last = '';
  return async (status) => {
    const line = renderState(status);
    const fresh = status.waiting.filter(({ id }) => !shown.has(id));
    for (const { id } of fresh) shown.add(id);
    if (line !== last || (output.json && fresh.length > 0)) output.result(status, () => line);
    last = line;
    if (output.json) return;
    for (const each of fresh) process.stdout.write(`\n${await renderWaiting(story, each)}\n`);
  };
}
