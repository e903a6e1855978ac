import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { ToolCall, ToolSpec } from '../../models/exchange';
import { clip } from '../context/excerpt';
import type { Agent } from '../definitions/agent';
import type { CallContext, GivenTool } from '../direction';
import type { StoryAccess } from '../story-access';
import { parseArguments } from './arguments';
import { askWriter } from './ask-writer';
import { loadSkill } from './load-skill';
import { lookupLore } from './lookup-lore';
import { familyOf, hasTool, isServerName, isToolName } from './names';
import { outline } from './outline';
import { proposeEdit } from './propose-edit';
import { readSection } from './read-section';
import { remember } from './remember';
import { search } from './search';
import { specOf, type OwnToolName } from './specs';
import { isSwitchedOn, toolSwitches } from './switches';
import type { Tool, ToolContext, ToolOutcome } from './tool';

export type { ToolContext, ToolOutcome } from './tool';

type Switches = Awaited<ReturnType<typeof toolSwitches>>;

const TOOLS: Record<OwnToolName, Tool> = {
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
const MAY_BE_BARE = new Set(['outline', 'lookup_lore']);

const LONGEST_ERROR = 4000;

function usable(agent: Agent, { tools, problem }: Switches, given: readonly GivenTool[]): GivenTool[] {
  if (problem !== undefined && !tools.some(({ enabled }) => enabled)) return [];
  const own = (Object.keys(TOOLS) as OwnToolName[]).map((name) => ({
    spec: specOf(name, agent),
    run: TOOLS[name],
  }));
  const isOn = (wanted: string) => hasTool(agent.tools, wanted) && isSwitchedOn(tools, wanted);
  return [...own, ...given].filter(({ spec }) => !isToolName(familyOf(spec.name)) || isOn(spec.name));
}

/** The agent's tools that are switched on, and those that it is given for this run. */
export async function toolSpecs(
  agent: Agent,
  story: StoryAccess,
  given: readonly GivenTool[] = [],
): Promise<ToolSpec[]> {
  return usable(agent, await toolSwitches(story), given).map(({ spec }) => spec);
}

/** Runs one call. Only a fault in Loreloom itself is thrown; any other failure is a result for the model. */
export async function runTool(
  call: ToolCall,
  context: CallContext,
  given: readonly GivenTool[] = [],
): Promise<ToolOutcome> {
  try {
    const tool = await permitted(call.name, context, given);
    const mayBeBare = MAY_BE_BARE.has(call.name) || isServerName(call.name);
    const input = mayBeBare && call.input.trim() === '' ? {} : parseArguments(call.input);
    return await tool.run(input, context);
  } catch (error) {
    if (!(error instanceof LoreloomError)) throw error;
    return { output: `Error (${error.code}): ${clip(error.message, LONGEST_ERROR)}`, isError: true };
  }
}

async function permitted(
  wanted: string,
  { agent, story }: ToolContext,
  given: readonly GivenTool[],
): Promise<GivenTool> {
  const switches = await toolSwitches(story);
  const tools = usable(agent, switches, given);
  const tool = tools.find(({ spec }) => spec.name === wanted);
  if (tool) return tool;
  if (switches.problem !== undefined && !switches.tools.some(({ enabled }) => enabled))
    throw new LoreloomError('forbidden', `No tool can be used. Tell the writer: ${switches.problem}`);
  const names = tools.map(({ spec }) => spec.name);
  const instead = names.length > 0 ? `You may use ${names.join(', ')}.` : 'Answer without tools.';
  const isOff = !isSwitchedOn(switches.tools, wanted);
  if (!isToolName(wanted) && !isOff)
    throw new LoreloomError('not_found', `There is no tool ${quoted(wanted)}. ${instead}`);
  const why =
    isOff && hasTool(agent.tools, wanted)
      ? `The writer has switched off ${wanted} in TOOLS.json. Do not call it again, and say so if it stops your work.`
      : `The agent ${agent.name} does not have the tool ${wanted}.`;
  throw new LoreloomError('forbidden', `${why} ${instead}`);
}
