// The shape of teams, swarms and their members.
import { z } from 'zod';
import type * as Spec from '../definition';
import { agent, base, kind, prompt, settings, words, type Shape } from './fields';

const member: z.ZodType<Spec.Member> = z.lazy(() =>
  z.union([words, z.discriminatedUnion('kind', [agentMember, teamMember, swarmMember])]),
);
const swarmer: z.ZodType<Spec.SwarmNode['members'][number]> = z.lazy(() =>
  z.union([words, z.discriminatedUnion('kind', [agentMember, teamMember])]),
);

const teamFields = {
  kind: kind('team', 'A coordinator calls on the members as it sees fit.'),
  agent: words.optional().describe('The coordinator. It is "showrunner" unless you say otherwise.'),
  members: z
    .array(member)
    .min(1)
    .describe('Who is in the team, such as ["editor", {"agent": "ask", "name": "historian"}].'),
  parallel: z.boolean().optional().describe('true if members that are called together work side by side.'),
  history: z
    .enum(['shared', 'isolated'])
    .optional()
    .describe('"shared" tells each member the team’s work so far, and "isolated" only its own task.'),
  maxCalls: z
    .int()
    .min(1)
    .optional()
    .describe('How many times the coordinator may call on members. Usually 20.'),
  ...settings,
};

const swarmFields = {
  kind: kind('swarm', 'The members hand the work from one to another.'),
  members: z
    .array(swarmer)
    .min(2)
    .describe('Two or more agents, such as ["cowriter", "editor"]. The first begins.'),
  maxHandoffs: z.int().min(1).optional().describe('How many times the work may change hands. Usually 20.'),
  maxSeconds: z.number().positive().optional().describe('How many seconds it may work. Usually 900.'),
  loopWindow: z
    .int()
    .min(2)
    .optional()
    .describe('How many of the last handoffs are looked at for a loop. Usually 8.'),
  loopAgents: z
    .int()
    .min(1)
    .optional()
    .describe('It is a loop if those went to fewer members than this. Usually 3.'),
  ...settings,
};

const name = words.describe('What the others call it.');

const memberFields = {
  role: words.optional().describe('What it is good for, in a sentence that the others read.'),
  prompt: words.optional().describe('Comes before every task that it is given.'),
  final: z.boolean().optional().describe('true if its answer is the team’s answer.'),
};

const agentMember = z.strictObject({
  kind: kind('agent', 'One agent. A member with no kind is one of these.').optional(),
  agent,
  name: words.optional().describe('What the others call it. Without one, its agent’s name.'),
  ...memberFields,
  ...settings,
} satisfies Shape<Spec.AgentMember>);

const teamMember = z.strictObject({ name, ...memberFields, ...teamFields } satisfies Shape<Spec.TeamMember>);
const swarmMember = z.strictObject({
  name,
  ...memberFields,
  ...swarmFields,
} satisfies Shape<Spec.SwarmMember>);

export const team = z.strictObject({ ...base, prompt, ...teamFields } satisfies Shape<Spec.TeamNode>);
export const swarm = z.strictObject({ ...base, prompt, ...swarmFields } satisfies Shape<Spec.SwarmNode>);
