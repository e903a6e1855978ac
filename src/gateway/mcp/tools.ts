// The tools as an MCP client is told of them. Those that the story's agents have too are described in the same words.
import type { Tool } from '@modelcontextprotocol/sdk/types.js';
import mcpText from '../../../media/prompts/mcp.md';
import { templatesIn } from '../../agents/context/template';
import { specOf, type OwnToolName } from '../../agents/tools/specs';
import { OUTSIDE_TOOLS, outsideAgent } from '../../story/outside/agent';
import type { OutsideTool } from '../../story/outside/api';

const prompt = templatesIn(mcpText);

export const INSTRUCTIONS = prompt('instructions');

type Described = Required<Pick<Tool, 'title' | 'description' | 'inputSchema'>>;

function shared(title: string, name: OwnToolName, ...more: string[]): Described {
  const { description, schema } = specOf(name, outsideAgent(''));
  return {
    title,
    description: [...more, description].join('\n\n'),
    inputSchema: { ...schema, type: 'object' },
  };
}

function own(title: string, name: OutsideTool, properties: Record<string, object>): Described {
  return { title, description: prompt(name), inputSchema: { type: 'object', properties } };
}

const text = (description: string) => ({ type: 'string', description });
const count = (description: string) => ({ type: 'integer', description });

const DESCRIBED: Record<OutsideTool, Described> = {
  outline: shared('See the outline', 'outline'),
  read: shared('Read the story', 'read_section'),
  search: shared('Search the story', 'search'),
  lore: shared('Look up lore', 'lookup_lore'),
  context: own('Get the context of a place', 'context', {
    file: text('The file, such as DRAFT.md.'),
    line: count('The line of that file at whose end you would write.'),
    prompt: text('What you mean to do. Its names and words also choose what you are told.'),
    horizon: text('The last chapter to draw on, by number or title, or "none" for the whole book.'),
    budget: count('The most tokens to give, from 200 to 20000. The default is 8000.'),
  }),
  check: own('Check continuity', 'check', {
    file: text('List only the findings in this file.'),
    skip: count('How many findings to pass over, to see the next page.'),
  }),
  propose_edit: shared('Propose an edit', 'propose_edit', prompt('suggests')),
};

export const TOOLS: (Tool & { name: OutsideTool })[] = OUTSIDE_TOOLS.map((name) => ({
  name,
  ...DESCRIBED[name],
  annotations: {
    title: DESCRIBED[name].title,
    readOnlyHint: name !== 'propose_edit',
    destructiveHint: false,
    // A change that is already suggested is not suggested again.
    idempotentHint: true,
    openWorldHint: false,
  },
}));
