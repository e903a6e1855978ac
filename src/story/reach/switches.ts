import { listedSites } from '../../agents/reach/reach';
import { listedServers } from '../../agents/reach/tool-servers';
import type { ToolSwitch } from '../../agents/run';
import { isReaching, TOOL_TITLES } from '../../agents/tools/names';
import { toolSwitches } from '../../agents/tools/switches';
import { LoreloomError } from '../../errors';
import type { StoryParts } from '../command-table';

/**
 * The switches that the writer is shown: those of the web and of servers only once some are listed, and none under one
 * that is off. No server is started for this, so its tools show when it has first been needed.
 */
export async function shownSwitches({
  agents,
  reach,
  host,
}: StoryParts): Promise<{ tools: ToolSwitch[]; problem?: string }> {
  const { tools: all, problem } = await toolSwitches(agents.story);
  const problems = new Set(problem === undefined ? [] : [problem]);
  const read = <Item>(list: (config: typeof host.config) => Item[]): Item[] => {
    try {
      return list(host.config);
    } catch (error) {
      if (!(error instanceof LoreloomError)) throw error;
      problems.add(error.message);
      return [];
    }
  };
  const group = (name: string, title: string, inside: ToolSwitch[] = []): ToolSwitch[] => {
    const enabled = all.find((each) => each.name === name)?.enabled ?? true;
    return [{ name, title, enabled }, ...(enabled ? inside : [])];
  };
  const servers = read(listedServers).flatMap((server) => {
    const prefix = `mcp__${server.name}__`;
    const offered = reach.servers.known(server)?.tools.map(({ spec }) => spec.name);
    const named = all.map(({ name }) => name).filter((name) => name.startsWith(prefix));
    const tools = [...new Set([...(offered ?? []), ...named])].flatMap((name) =>
      group(name, `${server.name} › ${name.slice(prefix.length).replaceAll('_', ' ')}`),
    );
    return group(`mcp__${server.name}`, `Use the server “${server.name}”`, tools);
  });
  const tools = [
    ...all.filter(({ name }) => !isReaching(name)),
    ...(read(listedSites).length > 0 ? group('fetch_page', TOOL_TITLES.fetch_page) : []),
    ...(servers.length > 0 ? group('mcp', TOOL_TITLES.mcp, servers) : []),
  ];
  return problems.size > 0 ? { tools, problem: [...problems].join(' ') } : { tools };
}
