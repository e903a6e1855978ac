import type { Agent } from '../../agents/definitions/agent';
import type { ToolName } from '../../agents/tools/names';
import type { OutsideTool } from './api';

/** The switches in TOOLS.json that must be on for each tool. `context` and `check` quote both text and lore. */
export const SWITCHES: Record<OutsideTool, readonly ToolName[]> = {
  outline: ['outline'],
  read: ['read_section'],
  search: ['search'],
  lore: ['lookup_lore'],
  context: ['read_section', 'lookup_lore'],
  check: ['read_section', 'lookup_lore'],
  propose_edit: ['propose_edit'],
};

export const OUTSIDE_TOOLS = Object.keys(SWITCHES) as OutsideTool[];

/** No file of the story defines it, so no name that it takes can give it auto-apply. */
export function outsideAgent(name: string): Agent {
  return {
    name,
    description: '',
    instructions: '',
    tools: [...new Set(Object.values(SWITCHES).flat())],
    files: ['**'],
    mode: 'suggest',
    needsEvidence: false,
    budget: {},
  };
}
