// What an agent's work is likely to use, worked out without a model.
import { budgetOf } from '../../agents/context/focus';
import { systemPrompt } from '../../agents/context/prompt';
import type { Agent } from '../../agents/definitions/agent';
import type { StoryAccess } from '../../agents/story-access';
import { toolSpecs } from '../../agents/tools/toolbox';
import { priceOf } from '../../models/prices';
import { estimateInput } from '../../models/usage';
import type { Estimate, Range } from '../plan';

/** What the ends of the range suppose, in tokens. */
const SHORT_REPLY = 200;
const LONG_REPLY = 1000;
const READING = 3000;
const BUSY_CALLS = 6;

export const METHOD =
  `An estimate, not a limit. The low figure is one model call a step, with its instructions, tools and prompt, and a ` +
  `reply of ${SHORT_REPLY} tokens. The high one is ${BUSY_CALLS} calls a step, each with a full briefing on the story, a reply of ` +
  `${LONG_REPLY} tokens, and up to ${READING} more read. A token is taken as four letters, and prices are list prices.`;

export const NO_MODEL = 'a model that is not chosen yet';

export const FREE: Estimate = { modelCalls: [0, 0], tokens: [0, 0], cost: [0, 0], unpriced: [] };

/** The low end counts only the first `certain` of them. */
export function sum(all: readonly Estimate[], certain = all.length): Estimate {
  const add = (name: 'modelCalls' | 'tokens' | 'cost'): Range => [
    all.slice(0, certain).reduce((total, each) => total + each[name][0], 0),
    all.reduce((total, each) => total + each[name][1], 0),
  ];
  const unpriced = [...new Set(all.flatMap((each) => each.unpriced))];
  return { modelCalls: add('modelCalls'), tokens: add('tokens'), cost: add('cost'), unpriced };
}

/** The same work with its number of calls changed, each call as large as before on average. */
export function withCalls(estimate: Estimate, change: (calls: number) => number): Estimate {
  const { modelCalls: calls, tokens, cost } = estimate;
  const scale = (range: Range, end: 0 | 1) =>
    calls[end] === 0 ? 0 : (range[end] * change(calls[end])) / calls[end];
  return {
    ...estimate,
    modelCalls: [change(calls[0]), change(calls[1])],
    tokens: [Math.round(scale(tokens, 0)), Math.round(scale(tokens, 1))],
    cost: [scale(cost, 0), scale(cost, 1)],
  };
}

/** The tokens that every request of the agent starts with. */
export async function overheadOf(agent: Agent, story: StoryAccess): Promise<number> {
  // Listing the fields that can be searched would build the search index.
  const quiet = { ...agent, tools: agent.tools.filter((tool) => tool !== 'search') };
  const system = await systemPrompt(quiet, story, { rejections: [], briefing: '' });
  return estimateInput({ system, messages: [], tools: await toolSpecs(agent, story) });
}

export interface Work {
  agent: Agent;
  model: string | undefined;
  /** The tokens of its overhead and its prompt, and of the whole story. */
  request: number;
  story: number;
  /** How many earlier steps' answers it is handed. */
  handed: number;
}

export async function estimateOf({ agent, model, request, story, handed }: Work): Promise<Estimate> {
  const calls = agent.tools.length === 0 ? 1 : Math.min(BUSY_CALLS, agent.maxSteps ?? BUSY_CALLS);
  const reply = Math.min(LONG_REPLY, agent.maxOutputTokens ?? LONG_REPLY);
  const first = request + handed * LONG_REPLY + Math.min(story, budgetOf(agent, undefined));
  // Each call repeats the replies and the reading of those before it.
  const growth = ((reply + Math.min(story, READING)) * calls * (calls - 1)) / 2;
  const input: Range = [request, first * calls + growth];
  const output: Range = [Math.min(SHORT_REPLY, reply), reply * calls];
  const price = model === undefined ? undefined : await priceOf(model);
  const cost = (end: 0 | 1) => (price ? input[end] * price.input + output[end] * price.output : 0);
  return {
    modelCalls: [1, calls],
    tokens: [input[0] + output[0], input[1] + output[1]],
    cost: [cost(0), cost(1)],
    unpriced: price ? [] : [model ?? NO_MODEL],
  };
}
