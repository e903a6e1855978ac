// An agent's use of a tool, as the writer reads it.
import { isServerName, isToolName, TOOL_TITLES } from '../../src/agents/tools/names';

/** The tools that only a team, a swarm or the board gives. */
const GIVEN = new Map([
  ['hand_off', 'Hand on the work'],
  ['move_card', 'Move the card'],
]);

export function toolTitle(name: string): string {
  if (isToolName(name)) return TOOL_TITLES[name];
  if (isServerName(name)) return name.split('__').slice(1).join(' › ').replaceAll('_', ' ');
  const words = name.replace(/^call_/, 'call on ').replaceAll('_', ' ');
  return GIVEN.get(name) ?? words.charAt(0).toUpperCase() + words.slice(1);
}
