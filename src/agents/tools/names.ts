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
} as const;

export type ToolName = keyof typeof TOOL_TITLES;

export const TOOL_NAMES = Object.keys(TOOL_TITLES) as ToolName[];

export function isToolName(name: string): name is ToolName {
  return Object.hasOwn(TOOL_TITLES, name);
}
