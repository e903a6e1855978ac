import { nameOfSite } from '../../agents/reach/addresses';
import { listedSites } from '../../agents/reach/reach';
import { listedServers } from '../../agents/reach/tool-servers';
import { isSwitchedOn, toolSwitches } from '../../agents/tools/switches';
import { note, ok, problem, type Check } from '../doctor/check';

/** It starts each server that agents could use, and calls no tool. */
export const REACH_CHECK: Check = {
  title: 'More tools',
  async run({ agents, reach, host }) {
    const switches = (await toolSwitches(agents.story)).tools;
    const servers = await Promise.all(
      listedServers(host.config).map(async (listed) => {
        const name = `mcp__${listed.name}`;
        if (!isSwitchedOn(switches, name)) return note(name, 'Switched off');
        if (!host.isTrusted()) return note(name, 'Not started, because this folder is not trusted.');
        const server = await reach.servers.need(listed, host.config, 0);
        if (server.problem !== undefined) return problem(name, `It cannot be used: ${server.problem}.`);
        const tools = server.tools.map(({ short }) => short).join(', ') || 'It has no tools';
        return server.leftOut > 0 ? note(name, `${tools}. Left out: ${server.leftOut}.`) : ok(name, tools);
      }),
    );
    const sites = listedSites(host.config).map(nameOfSite).join(', ');
    return [
      ...(servers.length > 0 ? servers : [note('Tool servers', 'None is listed in mcp.servers.')]),
      sites === '' ? note('Web pages', 'Off, since fetch.domains lists no site.') : ok('Web pages', sites),
    ];
  },
};
