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
  fetch_page: 'Read web pages',
  mcp: 'Use your tool servers',
} as const;

export type ToolName = keyof typeof TOOL_TITLES;

export const TOOL_NAMES = Object.keys(TOOL_TITLES) as ToolName[];

/** The tools of an agent whose file lists none. The others are long to describe, or start further runs. */
export const USUAL_TOOLS = TOOL_NAMES.filter((name) => name !== 'draw_panel' && name !== 'split_goal');

/** The tools that a `Direction` supplies, since they need more of the story than the runner has. */
export type GivenToolName = 'show_panel' | 'draw_panel' | 'split_goal' | 'fetch_page' | 'mcp';

export function isToolName(name: string): name is ToolName {
  return Object.hasOwn(TOOL_TITLES, name);
}

/** `mcp__SERVER`, which stands for all its tools, or `mcp__SERVER__TOOL`. `mcp` stands for every server. */
export const isServerName = (name: string): boolean => /^mcp__[A-Za-z0-9-][\w-]{0,58}$/.test(name);

/** The name in `TOOL_TITLES` that stands for a server's tool. Any other name is its own. */
export const familyOf = (name: string): string => (isServerName(name) ? 'mcp' : name);

/** Whether it reaches outside the story. */
export const isReaching = (name: string): boolean => ['mcp', 'fetch_page'].includes(familyOf(name));

/** Whether the list has the name, or one that stands for it. */
export function hasTool(list: readonly string[], name: string): boolean {
  return list.some((each) => each === name || (isServerName(name) && name.startsWith(`${each}__`)));
}

/** The tools that both lists have. */
export function narrowTools(own: readonly string[], allowed: readonly string[]): string[] {
  return own.flatMap((name) =>
    hasTool(allowed, name) ? name : allowed.filter((each) => hasTool([name], each)),
  );
}
