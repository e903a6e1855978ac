// The shape of a workflow file. Each description is what the editor shows on hover, and the fix in a problem.
import { z } from 'zod';
import { checkSchema } from '../../agents/definitions/check-schema';
import { TOOL_NAMES } from '../../agents/tools/names';
import type * as Spec from '../definition';
import { agent, base, kind, name, prompt, settings, words, type Shape } from './fields';
import { swarm, team } from './team-schema';

/** The fields whose items are nodes. */
export const NODE_LISTS: readonly PropertyKey[] = ['nodes', 'steps'];

const node: z.ZodType<Spec.NodeSpec> = z.lazy(() => nodeSchema);
const nodes = z.array(node).min(1);

const input = z.strictObject({
  ...base,
  kind: kind('input', 'Something that you give when the workflow starts.'),
  question: words.optional().describe('What you are asked, such as "Which chapter?".'),
  type: z
    .enum(['text', 'chapter'])
    .optional()
    .describe('"text", or "chapter" to choose one of the manuscript’s and put the agents to work in it.'),
  default: z.string().optional().describe('The answer that is taken when you give none.'),
} satisfies Shape<Spec.InputNode>);

const { proposes, contains, avoids, minWords, maxWords, attempts } = checkSchema.shape;
const until = checkSchema.safeExtend({
  proposes: proposes.describe('true if it must have suggested an edit.'),
  contains: contains.describe('A list of phrases that its work must hold.'),
  avoids: avoids.describe('A list of phrases that its work must not hold.'),
  minWords: minWords.describe('The fewest words, as a whole number.'),
  maxWords: maxWords.describe('The most words, as a whole number.'),
  attempts: attempts.describe('How many times it may try, from 1 to 20.'),
});

const agentNode = z.strictObject({
  ...base,
  kind: kind('agent', 'An agent does what the prompt asks. A step with no kind is one of these.').optional(),
  agent,
  prompt,
  until: until
    .optional()
    .describe('The agent is sent back until its work passes, such as {"minWords": 500}.'),
  ...settings,
} satisfies Shape<Spec.AgentNode>);

const template = z.strictObject({
  ...base,
  kind: kind('template', 'Fills in a Markdown file from the prompts folder.'),
  template: words.describe('The name of a file in the prompts folder, such as "blurb" for prompts/blurb.md.'),
  values: z
    .record(name, z.string())
    .optional()
    .describe('More variables for the template, such as {"tone": "wry"} for {{tone}}.'),
  agent: words.optional().describe('The agent that is given the text. Without one, the text is the result.'),
  ...settings,
} satisfies Shape<Spec.TemplateNode>);

const field = z.strictObject({
  type: z
    .enum(['text', 'number', 'boolean', 'list'])
    .optional()
    .describe('"text", "number", "boolean" for yes or no, or "list".'),
  description: z.string().optional().describe('What the agent should put there.'),
  choices: z.array(words).min(1).optional().describe('The only answers allowed, such as ["slow", "brisk"].'),
  optional: z.boolean().optional().describe('true if the agent may leave it out.'),
} satisfies Shape<Spec.Field>);

const extract = z.strictObject({
  ...base,
  kind: kind('extract', 'An agent fills in named fields. Later steps write {{ID.FIELD}} for one of them.'),
  agent: words.optional().describe('Who does it. It is "ask" unless you say otherwise.'),
  prompt,
  fields: z
    .record(name, z.union([z.string(), field]))
    .describe('What to find, by name, such as {"narrator": "Who tells it", "deaths": {"type": "number"}}.'),
  ...settings,
} satisfies Shape<Spec.ExtractNode>);

const approval = z.strictObject({
  ...base,
  kind: kind('approval', 'Waits until you approve or reject. Its result is the note that you leave.'),
  prompt: words.optional().describe('What you are asked. It may hold {{ID}} for an earlier result.'),
} satisfies Shape<Spec.ApprovalNode>);

const forEachChapter = z.strictObject({
  ...base,
  kind: kind('forEachChapter', 'Runs the steps inside it once for each chapter.'),
  nodes: nodes.describe('The steps for one chapter, in which {{chapter}} is its name.'),
  from: z.string().optional().describe('The first chapter, in quotation marks, such as "Chapter 3".'),
  to: z.string().optional().describe('The last chapter, in quotation marks, such as "Chapter 9".'),
  atOnce: z.int().min(1).max(20).optional().describe('How many chapters at a time, from 1 to 20. Usually 3.'),
  ...settings,
} satisfies Shape<Spec.ForEachChapterNode>);

const output = z.strictObject({
  ...base,
  kind: kind('output', 'The workflow’s result.'),
  text: z.string().optional().describe('The result. Without it, the results of the steps that it waits for.'),
  file: words
    .optional()
    .describe('A Markdown file, such as "notes/report.md". The result is suggested for the end of it.'),
} satisfies Shape<Spec.OutputNode>);

const tree = z.strictObject({
  ...base,
  kind: z
    .enum(['sequence', 'fallback', 'parallel'])
    .describe('A sequence stops at a failure, a fallback at the first success, and a parallel takes a vote.'),
  steps: nodes.describe('The steps inside it, in order.'),
  goal: words.optional().describe('What the steps are for.'),
  ...settings,
} satisfies Shape<Spec.TreeNode>);

export const nodeSchema = z.discriminatedUnion('kind', [
  agentNode,
  input,
  template,
  extract,
  approval,
  forEachChapter,
  output,
  tree,
  team,
  swarm,
]);

const count = z.int().min(0);

const limits = z.strictObject({
  depth: count.optional().describe('How many times over a goal may be split, as a whole number.'),
  nodes: count.optional().describe('How many steps agents may add by splitting, as a whole number.'),
  modelCalls: z.int().min(1).optional().describe('How many times models may be called, as a whole number.'),
  seconds: z
    .number()
    .positive()
    .optional()
    .describe('How many seconds it may work. Waiting for you is not counted.'),
  callsPerTool: z
    .union([count, z.partialRecord(z.enum(TOOL_NAMES), count)])
    .optional()
    .describe(
      `How often a tool may be used: one number, or by tool, such as {"search": 20}. The tools are ${TOOL_NAMES.join(', ')}.`,
    ),
} satisfies Shape<Spec.Limits>);

export const workflowSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors other than VS Code. Loreloom ignores it.'),
  ...({
    name: words.describe('What the workflow is called, such as "Revise Chapter".'),
    description: z.string().optional().describe('One line on what it does.'),
    limits: limits.optional().describe('Limits for a whole run, such as {"modelCalls": 100}.'),
    nodes: nodes.describe(
      'Its steps, such as [{"id": "read", "agent": "ask", "prompt": "Sum up {{input}}."}].',
    ),
  } satisfies Shape<Spec.Workflow>),
});
