import type { Configuration } from '../../config/configuration';
import { TOOL_SERVERS } from '../../config/parts/reach';
import type { Environment } from '../../config/variables';
import { digest, portableNames } from './server-tools';
import { ToolServer, type Listed } from './tool-server';

const START_SECONDS = 20;
const LONGEST_NAME = 24;

/** How long a server that failed to start is left alone, so that each step of a workflow does not wait for it. */
const REST_MS = 30_000;

/** The servers that the user has listed and not disabled. */
export function listedServers(config: Configuration): Listed[] {
  const entries = Object.entries(config.of(TOOL_SERVERS).servers);
  const names = portableNames(
    entries.map(([name]) => name),
    LONGEST_NAME,
  );
  return entries
    .map(([, settings], at) => ({ ...settings, name: names[at] ?? '', stamp: digest(settings.launch) }))
    .filter(({ isOn }) => isOn);
}

/** A story's running servers. */
export class ToolServers {
  private readonly running = new Map<string, ToolServer>();
  private readonly ending = new Set<Promise<unknown>>();
  private isClosed = false;

  constructor(
    private readonly variables: Environment,
    private readonly changed: () => void,
  ) {}

  /** Starts nothing. */
  known({ name, stamp }: Listed): ToolServer | undefined {
    const server = this.running.get(name);
    return server?.listed.stamp === stamp ? server : undefined;
  }

  /** Starts it if need be. The result may have a `problem`. */
  async need(listed: Listed, config: Configuration, restMs = REST_MS): Promise<ToolServer> {
    let server = this.known(listed);
    const failedAt = server?.failedAt;
    if (!server || (failedAt === undefined ? server.hasDied : Date.now() - failedAt >= restMs)) {
      this.end(listed.name);
      const { startSeconds = START_SECONDS } = config.of(TOOL_SERVERS);
      server = new ToolServer(listed, this.variables, startSeconds, this.changed);
      this.running.set(listed.name, server);
      if (this.isClosed) this.end(listed.name);
    }
    await server.settled;
    return server;
  }

  /** Ends those that have left the settings. */
  keepOnly(listed: readonly Listed[]): void {
    for (const name of this.running.keys()) if (!listed.some((each) => each.name === name)) this.end(name);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.keepOnly([]);
    await Promise.all(this.ending);
  }

  private end(name: string): void {
    const server = this.running.get(name);
    if (!server) return;
    this.running.delete(name);
    const ending: Promise<unknown> = Promise.allSettled([server.end()]).then(() =>
      this.ending.delete(ending),
    );
    this.ending.add(ending);
  }
}
