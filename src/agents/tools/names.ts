/** Every tool, with its name for the writer. */
export const TOOL_TITLES = {
  outline: 'See the outline',
  read_section: 'Read the story',
  search: 'Search',
  lookup_lore: 'Look up lore',
  propose_edit: 'Propose edits',
  ask_writer: 'Ask you questions',
  remember: 'Remember preferences',
  load_skill: 'Load skills',
  show_panel: 'Show you choices and tables',
  draw_panel: 'Show you forms of their own design',
  split_goal: 'Split a goal into steps',
} as const;

export type ToolName = keyof typeof TOOL_TITLES;

export const TOOL_NAMES = Object.keys(TOOL_TITLES) as ToolName[];

/** The tools of an agent whose file lists none. The others are long to describe, or start further runs. */
export const USUAL_TOOLS = TOOL_NAMES.filter((name) => name !== 'draw_panel' && name !== 'split_goal');

/** The tools that a `Direction` supplies, since they need more of the story than the runner has. */
export type GivenToolName = 'show_panel' | 'draw_panel' | 'split_goal';

export function isToolName(name: string): name is ToolName {
  return Object.hasOwn(TOOL_TITLES, name);
}
