import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { ToolCall, ToolSpec } from '../../models/exchange';
import { clip } from '../context/excerpt';
import type { Agent } from '../definitions/agent';
import type { ToolSwitch } from '../run';
import type { StoryAccess } from '../story-access';
import { parseArguments } from './arguments';
import { askWriter } from './ask-writer';
import { loadSkill } from './load-skill';
import { lookupLore } from './lookup-lore';
import { isToolName, type ToolName } from './names';
import { outline } from './outline';
import { proposeEdit } from './propose-edit';
import { readSection } from './read-section';
import { remember } from './remember';
import { search } from './search';
import { specOf } from './specs';
import { toolSwitches } from './switches';
import type { Tool, ToolContext, ToolOutcome } from './tool';

export type { ToolContext, ToolOutcome } from './tool';

const TOOLS: Record<ToolName, Tool> = {
  outline,
  read_section: readSection,
  search,
  lookup_lore: lookupLore,
  propose_edit: proposeEdit,
  ask_writer: askWriter,
  remember,
  load_skill: loadSkill,
};

/** These only read, and need no arguments. Some providers send an empty string for none. */
const MAY_BE_BARE = new Set<ToolName>(['outline', 'lookup_lore']);

const LONGEST_ERROR = 4000;

function usable(agent: Agent, switches: readonly ToolSwitch[]): ToolName[] {
  return switches
    .filter(({ name, enabled }) => enabled && agent.tools.includes(name))
    .map(({ name }) => name)
    .filter(isToolName);
}

/** The agent's tools that are switched on. */
export async function toolSpecs(agent: Agent, story: StoryAccess): Promise<ToolSpec[]> {
  return usable(agent, (await toolSwitches(story)).tools).map((name) => specOf(name, agent));
}

/** Runs one call. Only a fault in Loreloom itself is thrown; any other failure is a result for the model. */
export async function runTool(call: ToolCall, context: ToolContext): Promise<ToolOutcome> {
  try {
    const name = await permitted(call.name, context);
    const input = MAY_BE_BARE.has(name) && call.input.trim() === '' ? {} : parseArguments(call.input);
    return await TOOLS[name](input, context);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    return { output: `Error (${error.code}): ${clip(error.message, LONGEST_ERROR)}`, isError: true };
  }
}

async function permitted(wanted: string, { agent, story }: ToolContext): Promise<ToolName> {
  const { tools, problem } = await toolSwitches(story);
  const names = usable(agent, tools);
  const name = names.find((usable) => usable === wanted);
  if (name) return name;
  if (problem !== undefined && !tools.some(({ enabled }) => enabled))
    throw new LoreloomError('forbidden', `No tool can be used. Tell the writer: ${problem}`);
  const instead = names.length > 0 ? `You may use ${names.join(', ')}.` : 'Answer without tools.';
  if (!isToolName(wanted))
    throw new LoreloomError('not_found', `There is no tool ${quoted(wanted)}. ${instead}`);
  const why = agent.tools.includes(wanted)
    ? `The writer has switched off ${wanted} in TOOLS.json. Do not call it again, and say so if it stops your work.`
    : `The agent ${agent.name} does not have the tool ${wanted}.`;
  throw new LoreloomError('forbidden', `${why} ${instead}`);
}
