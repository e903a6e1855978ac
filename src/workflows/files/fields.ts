// The fields that several kinds of node share. Each description is shown on hover, and is the fix in a problem.
import { z } from 'zod';
import { TOOL_NAMES } from '../../agents/tools/names';
import type * as Spec from '../definition';

/** Asks for a schema for every field of `T`, so that a field cannot be added to the type alone. */
export type Shape<T> = { [Key in keyof Required<T>]: z.ZodType<T[Key]> };

export const words = z.string().regex(/\S/, 'is blank');
export const name = z.string().regex(/^[\p{L}\p{M}\p{N}_-]{1,60}$/u, 'cannot be used as a name');

export const base = {
  id: name.describe(
    'A short name of letters, digits, - and _, such as "pacing". Later steps write {{pacing}} for its result.',
  ),
  title: words.optional().describe('What the step is called on screen, such as "Pacing reader".'),
  dependsOn: z
    .array(z.string())
    .optional()
    .describe('The ids of the steps beside it that must finish first, such as ["continuity", "pacing"].'),
  position: z
    .tuple([z.number(), z.number()])
    .optional()
    .describe('Where the builder draws it, as [across, down].'),
} satisfies Shape<Spec.NodeBase>;

export const settings = {
  model: words.optional().describe('The model, as PROVIDER:NAME, such as "ollama:llama3.2".'),
  tools: z
    .array(z.enum(TOOL_NAMES))
    .optional()
    .describe(`Of its own tools, the agent keeps only these. The tools are ${TOOL_NAMES.join(', ')}.`),
  horizon: words
    .optional()
    .describe('The last chapter that the agent may know, such as "Chapter 9" or "{{chapter}}", or "none".'),
  critic: z
    .union([words, z.literal(false)])
    .optional()
    .describe('The agent that must approve each action first, such as "critic", or false for none.'),
  reflect: z.boolean().optional().describe('true to have the agent think again before each action.'),
  memory: z
    .boolean()
    .optional()
    .describe('true to share the run’s working memory and recall earlier successes.'),
} satisfies Shape<Spec.AgentSettings>;

export const agent = words.describe(
  'Who does it, such as "editor", or the name of a file in the agents folder.',
);
export const prompt = words.describe(
  'What the agent is asked to do. It may hold {{input}}, {{chapter}}, and {{ID}} for the result of an earlier step.',
);
export const kind = <Kind extends string>(value: Kind, description: string) =>
  z.literal(value).describe(description);
