// The tools that reach outside the story: those of the user's MCP servers, and fetch_page.
import { siteOf, WEB, type Site } from '../../config/parts/reach';
import type { Configuration } from '../../config/configuration';
import type { Environment } from '../../config/variables';
import type { Store } from '../../documents/store';
import { LoreloomError, messageOf } from '../../errors';
import { untilAborted } from '../../models/abort';
import type { Agent } from '../definitions/agent';
import type { Direction, GivenTool } from '../direction';
import type { LiveRun } from '../runner/live-run';
import type { RunnerParts } from '../runner/parts';
import { familyOf, hasTool, isReaching, narrowTools } from '../tools/names';
import { isSwitchedOn, toolSwitches } from '../tools/switches';
import type { ToolOutcome } from '../tools/tool';
import { Approvals, isStanding, type Request } from './approval';
import { resultOf, type ServerTool } from './server-tools';
import type { Listed } from './tool-server';
import { listedServers, ToolServers } from './tool-servers';
import { reachPrompt } from './wording';

/** OpenAI takes 128 tools in all, and every description is paid for with each request. */
const MOST_TOOLS = 64;
const MOST_CHARACTERS = 80_000;

export const listedSites = (config: Configuration): Site[] =>
  config.of(WEB).domains.flatMap((entry) => siteOf(entry) ?? []);

/** False for a tool that needs a site or a server, when the user's settings give none. */
export function isSetUp(config: Configuration, tool: string): boolean {
  if (!isReaching(tool)) return true;
  try {
    return (tool === 'fetch_page' ? listedSites : listedServers)(config).length > 0;
  } catch (error) {
    if (error instanceof LoreloomError) return false;
    throw error;
  }
}

function warnOnce(run: LiveRun, message: string): void {
  if (!run.state.warnings.includes(message)) run.warn(message);
}

/** A mistake in these settings can only take tools away, so the run goes on. */
function settingOr<Item>(run: LiveRun, read: (config: Configuration) => Item[]): Item[] {
  try {
    return read(run.host.config);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    warnOnce(run, `${error.message} Until then, agents go on without those tools.`);
    return [];
  }
}

function withinLimits(run: LiveRun, tools: GivenTool[]): GivenTool[] {
  let size = 0;
  const kept = tools
    .slice(0, MOST_TOOLS)
    .filter(({ spec }) => (size += JSON.stringify(spec).length) <= MOST_CHARACTERS);
  if (kept.length < tools.length) {
    warnOnce(
      run,
      `Your servers have ${tools.length} tools, and only the first ${kept.length} fit. Switch off those that you do not need.`,
    );
  }
  return kept;
}

export class Reach {
  readonly servers: ToolServers;
  private readonly approvals: Approvals;
  /** For each run, the servers that it goes on without. */
  private readonly givenUp = new WeakMap<LiveRun, Set<string>>();

  constructor(agents: RunnerParts, store: Store, variables: Environment) {
    this.servers = new ToolServers(variables, () => agents.emit({ type: 'agents' }));
    this.approvals = new Approvals(store);
    agents.directors.push((run) => [this.directionOf(run)]);
  }

  close(): Promise<void> {
    return this.servers.close();
  }

  private directionOf(run: LiveRun): Direction {
    // These tools act with the writer's rights, which no other role has.
    if ((run.record.focus?.remote?.role ?? 'owner') !== 'owner') return {};
    return {
      tools: async (agent) => {
        const sites = agent.tools.includes('fetch_page') ? settingOr(run, listedSites) : [];
        const web = sites.length > 0 ? [(await import('./fetch-page')).fetchPage(sites, run)] : [];
        const wantsServers = agent.tools.some((tool) => familyOf(tool) === 'mcp');
        return [...web, ...(wantsServers ? await this.serverTools(run, agent) : [])];
      },
    };
  }

  private async serverTools(run: LiveRun, agent: Agent): Promise<GivenTool[]> {
    const listed = settingOr(run, listedServers);
    this.servers.keepOnly(listed);
    if (listed.length === 0) return [];
    const switches = (await toolSwitches(run.parts.story)).tools;
    const wanted = listed.filter(
      ({ name }) =>
        isSwitchedOn(switches, `mcp__${name}`) && narrowTools(agent.tools, [`mcp__${name}`]).length > 0,
    );
    const starting = Promise.all(wanted.map((server) => this.toolsOf(run, server)));
    const all = await (run.work ? untilAborted(starting, run.work.stop.signal) : starting);
    return withinLimits(
      run,
      all.flat().filter(({ spec: { name } }) => hasTool(agent.tools, name) && isSwitchedOn(switches, name)),
    );
  }

  private async toolsOf(run: LiveRun, server: Listed): Promise<GivenTool[]> {
    const givenUp = this.givenUp.get(run) ?? new Set();
    this.givenUp.set(run, givenUp);
    if (givenUp.has(server.name + server.stamp)) return [];
    const { tools, leftOut, problem } = await this.servers.need(server, run.host.config);
    const subject = `The tool server “${server.name}”`;
    if (problem !== undefined) {
      givenUp.add(server.name + server.stamp);
      if (!run.isFinished) {
        warnOnce(
          run,
          `${subject} cannot be used: ${problem}. The agent goes on without it. Check it under mcp.servers in your settings.`,
        );
      }
      return [];
    }
    if (leftOut > 0 && !run.isFinished)
      warnOnce(run, `${subject} has tools that are malformed, too large or too many. Left out: ${leftOut}.`);
    // Where a remote sender has spoken, an answer may be theirs, so nothing is asked.
    const usable = tools.filter((tool) => !run.record.focus?.remote || isStanding(server, tool));
    return usable.map((tool) => ({
      spec: tool.spec,
      run: (given, { receipt, signal }) =>
        this.call(run, { server, tool, input: ownInput(tool, given), receipt }, signal),
    }));
  }

  private async call(run: LiveRun, request: Request, signal: AbortSignal): Promise<ToolOutcome> {
    const { server, tool, input, receipt } = request;
    const instead = this.approvals.withheld(run, request);
    if (instead) return instead;
    const need = () => untilAborted(this.servers.need(server, run.host.config), signal);
    let live = await need();
    if (live.problem === undefined && !(await untilAborted(live.isAlive(), signal))) live = await need();
    if (live.problem !== undefined)
      throw new LoreloomError('unavailable', `The server "${server.name}" was not called: ${live.problem}.`);
    signal.throwIfAborted();
    this.approvals.noteSent(receipt);
    run.report(`Using ${tool.short} of ${server.name}`);
    try {
      return resultOf(server.name, await live.call(tool.own, input, server.callSeconds, signal));
    } catch (error) {
      const cause = messageOf(error);
      return {
        output: reachPrompt(signal.aborted ? 'interrupted' : 'failed', { server: server.name, cause }),
        isError: true,
      };
    }
  }
}

function ownInput({ renamed }: ServerTool, given: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [renamed.get(name) ?? name, value]));
}
