// The arguments of split_goal, and the tree that they ask for.
import { z } from 'zod';
import { clipLine } from '../../agents/context/excerpt';
import { loadAgent } from '../../agents/definitions/load';
import type { StoryAccess } from '../../agents/story-access';
import { isRecord, parseJson, readInput } from '../../agents/tools/arguments';
import { hasTool } from '../../agents/tools/names';
import { LoreloomError } from '../../errors';
import { withoutNotes } from '../../markdown/private-notes';
import { listed } from '../../markdown/wording';
import type { ToolSpec } from '../../models/exchange';
import type { NodeSpec, TreeNode } from '../definition';
import { isTree, literal, treePrompt } from './working';

const KINDS = ['sequence', 'fallback', 'parallel'] as const;
const string = { type: 'string' };
const kind = { ...string, enum: KINDS };

/** Not every provider's schemas can refer to themselves, so the nesting is spelt out. */
function stepsSchema(levels: number): Record<string, unknown> {
  const properties = {
    task: { ...string, description: 'What one agent is to do.' },
    agent: { ...string, description: 'Another agent to do it. Leave out for one like yourself.' },
    tools: {
      type: 'array',
      items: string,
      description: 'Some of your own tools. Leave out for all of them.',
    },
    ...(levels > 1 && { kind, steps: stepsSchema(levels - 1) }),
  };
  return { type: 'array', items: { type: 'object', properties } };
}

export const splitSpec = (): ToolSpec => ({
  name: 'split_goal',
  description: treePrompt('split_goal'),
  schema: {
    type: 'object',
    properties: { goal: string, kind, steps: stepsSchema(2) },
    required: ['goal', 'kind', 'steps'],
  },
});

const list = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (typeof value === 'string' ? parseJson(value) : value), z.array(item));

const TREE = { goal: z.string(), kind: z.enum(KINDS).default('sequence'), steps: list(z.unknown()) };
const STEP = {
  task: z.string().optional(),
  agent: z.string().optional(),
  tools: list(z.string()).optional(),
  goal: TREE.goal.optional(),
  kind: TREE.kind,
  steps: TREE.steps.optional(),
};

export interface Splitter {
  story: StoryAccess;
  agent: string;
  /** Those that it has, and that are switched on. */
  tools: string[];
}

const titleOf = (text: string): string => clipLine(withoutNotes(text), 60);

function checkTools(wanted: readonly string[], own: readonly string[]): void {
  const wider = wanted.filter((tool) => !hasTool(own, tool));
  if (wider.length === 0) return;
  throw new LoreloomError(
    'forbidden',
    `A step cannot have ${listed(wider, String)}, because steps get only tools that you, or the step around them, ` +
      `have. Nothing was started. Choose from ${own.join(', ')}.`,
  );
}

async function stepOf(given: unknown, id: string, splitter: Splitter): Promise<NodeSpec> {
  const {
    task,
    agent = splitter.agent,
    tools,
    kind,
    goal,
    steps,
  } = readInput(isRecord(given) ? given : { task: given }, STEP);
  checkTools(tools ?? [], splitter.tools);
  const { name } = await loadAgent(splitter.story, agent);
  if (steps) {
    const inside = await stepsOf(steps, { ...splitter, agent: name, tools: tools ?? splitter.tools });
    const purpose = goal ?? task;
    return {
      id,
      kind,
      title: titleOf(purpose ?? kind),
      goal: purpose && literal(purpose),
      tools,
      steps: inside,
    };
  }
  const prompt = task ?? goal;
  if (prompt === undefined)
    throw new LoreloomError('invalid', 'Each step needs a "task", or "steps" of its own.');
  return { id, title: titleOf(prompt), agent: name, prompt: literal(prompt), tools };
}

function stepsOf(given: readonly unknown[], splitter: Splitter): Promise<NodeSpec[]> {
  if (given.length === 0) throw new LoreloomError('invalid', '"steps" needs at least one step.');
  return Promise.all(given.map((step, at) => stepOf(step, String(at + 1), splitter)));
}

export async function treeOf(input: Record<string, unknown>, splitter: Splitter): Promise<TreeNode> {
  const { goal, kind, steps } = readInput(input, TREE);
  return {
    id: 'split',
    kind,
    title: titleOf(goal),
    goal: literal(goal),
    steps: await stepsOf(steps, splitter),
  };
}

export const sizeOf = (spec: NodeSpec): number =>
  isTree(spec) ? spec.steps.reduce((sum, step) => sum + 1 + sizeOf(step), 0) : 0;

export const depthOf = (spec: NodeSpec): number =>
  isTree(spec) ? 1 + spec.steps.reduce((most, step) => Math.max(most, depthOf(step)), 0) : 0;
