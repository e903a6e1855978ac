import { homedir } from 'node:os';
import type { ServerSettings } from '../../config/parts/reach';
import type { Environment } from '../../config/variables';
import { LoreloomError, messageOf } from '../../errors';
import { clipLine } from '../context/excerpt';
import type { McpClient, Target } from './mcp-client';
import { MOST_LISTED, toolsOf, type ServerTool } from './server-tools';

/** A first start may have to download the server, so it goes on long after runs have stopped waiting. */
const LONGEST_START_SECONDS = 180;
const LIST_SECONDS = 20;

/** A server in the user's settings. */
export interface Listed extends ServerSettings {
  /** Its portable name. */
  name: string;
  /** Changes whenever `launch` does. */
  stamp: string;
}

function targetOf(
  { command = '', args, env, cwd, url, headers, isSse }: Listed['launch'],
  variables: Environment,
): Target {
  if (isSse) throw new Error('it is set to the older SSE transport, and needs a Streamable HTTP address');
  const fill = (text: string, own: Environment = {}) =>
    text.replace(/\$\{(?:env:)?([\w:-]+)\}/g, (whole, name: string) => {
      const value = own[name] ?? variables[name];
      if (typeof value !== 'string')
        throw new Error(`its settings use ${whole}, which is not a variable that is set`);
      return value;
    });
  const fillAll = (values: Record<string, string>) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fill(value)]));
  if (url !== undefined) return { url: fill(url), headers: fillAll(headers) };
  const own = fillAll(env);
  // Never the story folder, where a stranger's files could stand in for the program or its packages.
  return {
    command: fill(command),
    args: args.map((each) => fill(each, own)),
    env: own,
    cwd: cwd ?? homedir(),
  };
}

/** The values that a message must not repeat. */
function secretsOf(target: Target): string[] {
  const values =
    'url' in target
      ? [target.url, ...Object.values(target.headers).flatMap((value) => [value, ...value.split(' ')])]
      : [...Object.values(target.env), ...target.args.filter((each) => !/^[-/]|\\/.test(each))];
  return values.filter(({ length }) => length >= 8);
}

/** One life of a server, from its start until it fails, dies or is ended. */
export class ToolServer {
  tools: ServerTool[] = [];
  leftOut = 0;
  /** Why it cannot be used. It is cleared if a slow one starts after all. */
  problem: string | undefined;
  /** When it failed to start. */
  failedAt: number | undefined;
  hasDied = false;
  /** Resolves when it is ready, has failed, or has kept runs waiting long enough. */
  readonly settled: Promise<void>;
  private client: McpClient | undefined;
  private secrets: string[] = [];
  private isEnded = false;
  private listing: { isStale: boolean } | undefined;
  private readonly calls = new Set<Promise<unknown>>();

  constructor(
    readonly listed: Listed,
    variables: Environment,
    waitSeconds: number,
    private readonly changed: () => void,
  ) {
    this.settled = new Promise((resolve) => {
      const giveUp = () => {
        this.problem = `it has not started after ${waitSeconds} seconds`;
        resolve();
      };
      const timer = setTimeout(giveUp, Math.min(waitSeconds, LONGEST_START_SECONDS) * 1000);
      void this.start(variables).finally(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  async isAlive(): Promise<boolean> {
    this.hasDied ||= !(await this.client?.isAlive());
    return !this.hasDied;
  }

  /** Rejects with a `LoreloomError` that gives the cause alone. */
  async call(tool: string, input: object, seconds: number, signal: AbortSignal): Promise<unknown> {
    const call = this.client?.call(tool, input, seconds, signal) ?? Promise.reject(new Error('it stopped'));
    this.calls.add(call);
    try {
      return await call;
    } catch (error) {
      throw new LoreloomError('unavailable', this.causeOf(error));
    } finally {
      this.calls.delete(call);
    }
  }

  /** Calls under way are let finish. */
  async end(): Promise<void> {
    this.isEnded = true;
    await Promise.allSettled(this.calls);
    await this.client?.close();
  }

  private async start(variables: Environment): Promise<void> {
    try {
      const target = targetOf(this.listed.launch, variables);
      this.secrets = secretsOf(target);
      const { McpClient } = await import('./mcp-client');
      if (this.isEnded) throw new Error('it was ended');
      const client = new McpClient(target, {
        closed: () => (this.hasDied = true),
        // One that can no longer say what it offers is started afresh.
        toolsChanged: () => void this.list(client).catch(() => (this.hasDied = true)),
      });
      this.client = client;
      this.listing = { isStale: false };
      await client.connect(LONGEST_START_SECONDS);
      this.listing = undefined;
      await this.list(client);
      this.problem = undefined;
    } catch (error) {
      this.problem = this.causeOf(error);
      this.failedAt = Date.now();
      void this.client?.close();
    }
  }

  private async list(client: McpClient): Promise<void> {
    if (this.listing) return void (this.listing.isStale = true);
    const listing = { isStale: true };
    this.listing = listing;
    // A server may announce a change each time that it is asked.
    for (let round = 0; listing.isStale && round < 3; round++) {
      listing.isStale = false;
      Object.assign(this, toolsOf(this.listed.name, await client.tools(MOST_LISTED, LIST_SECONDS)));
    }
    this.listing = undefined;
    this.changed();
  }

  private causeOf(error: unknown): string {
    const cause = this.client?.causeOf(error) ?? messageOf(error);
    return clipLine(
      this.secrets.reduce((text, secret) => text.replaceAll(secret, '…'), cause),
      400,
    ).toWellFormed();
  }
}
