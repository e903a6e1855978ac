import type { StoryAccess } from '../../agents/story-access';
import { toolSwitches } from '../../agents/tools/switches';
import { note, ok, type Check } from '../doctor/check';
import { OUTSIDE_TOOLS, SWITCHES } from './agent';
import type { OutsideTool } from './api';

/** Why, for each tool that TOOLS.json keeps from outside assistants. */
export async function refusals(story: StoryAccess): Promise<Map<OutsideTool, string>> {
  const { tools, problem } = await toolSwitches(story);
  const on = new Set(tools.flatMap(({ name, enabled }) => (enabled ? name : [])));
  const why = (off: string): string =>
    on.size === 0 && problem !== undefined ? problem : `TOOLS.json has switched off ${off}.`;
  return new Map(
    OUTSIDE_TOOLS.flatMap((tool) => {
      const off = SWITCHES[tool].find((name) => !on.has(name));
      return off === undefined ? [] : [[tool, why(off)] as const];
    }),
  );
}

export const OUTSIDE_CHECK: Check = {
  title: 'Tools for other assistants (MCP)',
  async run({ agents }) {
    const refused = await refusals(agents.story);
    const offered = OUTSIDE_TOOLS.filter((tool) => !refused.has(tool));
    return [
      ...(offered.length > 0 ? [ok('Offered', offered.join(', '))] : []),
      ...[...refused].map(([tool, why]) => note(tool, why)),
    ];
  },
};
