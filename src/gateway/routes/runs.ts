// Watching, stopping and steering the runs in a token's own conversations.
import { createRoute } from '@hono/zod-openapi';
import { z } from 'zod';
import type { Run } from '../../agents/run';
import type { Peer } from '../../sharing/protocol';
import type { Story } from '../../story/api';
import { words } from '../../story/command-table';
import { bytesIn } from '../limits';
import type { Routes } from '../parts';
import { requireRole } from '../roles';
import { allow } from '../rules';
import { conversationOf, ownRun, sessionOf } from '../senders';
import { withoutPaths } from '../errors';
import { json, jsonBody } from './json';

const conversation = words.max(200).describe('CHANNEL:dm:FROM or CHANNEL:thread:THREAD.');
const runId = z.string().min(1).max(100);

const runSchema = z.object({
  id: z.string(),
  conversation: z.string(),
  agent: z.string(),
  status: z.enum(['pending', 'running', 'paused', 'waiting', 'done', 'failed', 'skipped', 'cancelled']),
  detail: z.string().optional().describe('What it is doing, or why it is paused.'),
  text: z.string().describe('Its latest answer.'),
  question: z.object({ text: z.string(), choices: z.array(z.string()) }).optional(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
  suggestions: z.array(z.string()),
  usage: z.object({ inputTokens: z.number(), outputTokens: z.number(), cost: z.number() }),
  started: z.number().describe('Milliseconds since 1970.'),
  ended: z.number().optional(),
  continuedBy: z.string().optional().describe('The run that a retry or a swap began in its place.'),
});

const choice = z.strictObject({ conversation: conversation.optional(), run: runId.optional() });

const status = createRoute({
  method: 'get',
  path: '/v1/gateway/status',
  operationId: 'status',
  summary: "The token's role, limits and runs",
  middleware: [allow({ role: 'read', to: 'see runs' })],
  request: { query: choice },
  responses: {
    200: json(
      'Runs are newest first.',
      z.object({
        name: z.string(),
        role: z.enum(['read', 'suggest', 'write', 'owner']),
        limits: z.object({
          bodyBytes: z.int(),
          uploadBytes: z.int(),
          requestsPerMinute: z.int(),
          openRequests: z.int(),
        }),
        runs: z.array(runSchema),
      }),
    ),
  },
});

const cancel = createRoute({
  method: 'post',
  path: '/v1/gateway/cancel',
  operationId: 'cancel',
  summary: 'Stop one run, or all that are unfinished in a conversation',
  middleware: [allow({ role: 'suggest', to: 'stop runs' })],
  request: {
    body: jsonBody(choice.refine((given) => given.conversation ?? given.run, 'Name a conversation or a run')),
  },
  responses: { 200: json('Those that this stopped.', z.object({ cancelled: z.array(runSchema) })) },
});

const intervene = createRoute({
  method: 'post',
  path: '/v1/gateway/interventions',
  operationId: 'intervene',
  summary: 'Steer a run',
  middleware: [allow({ role: 'suggest', to: 'steer runs' })],
  request: {
    body: jsonBody(
      z.discriminatedUnion('action', [
        z.strictObject({ run: runId, action: z.enum(['pause', 'resume', 'stop', 'retry']) }),
        z.strictObject({ run: runId, action: z.enum(['redirect', 'inject']), text: words }),
        z.strictObject({ run: runId, action: z.literal('swapModel'), model: words.max(200) }),
      ]),
    ),
  },
  responses: { 200: json('The run that carries on, which is a new one if this one had ended.', runSchema) },
});

export const runRoutes: Routes = (app, parts) => {
  const { story, root } = parts;
  app.openapi(status, async (context) => {
    const { peer } = context.var;
    const { bodyMegabytes, uploadMegabytes, requestsPerMinute, openRequests } = parts.limits();
    const sizes = { bodyBytes: bytesIn(bodyMegabytes), uploadBytes: bytesIn(uploadMegabytes) };
    const runs = (await runsOf(story, peer, context.req.valid('query'))).map((run) => shown(run, peer, root));
    const limits = { ...sizes, requestsPerMinute, openRequests };
    return context.json({ name: peer.name, role: peer.role, limits, runs }, 200);
  });
  app.openapi(cancel, async (context) => {
    const { peer } = context.var;
    const unfinished = (await runsOf(story, peer, context.req.valid('json'))).filter(({ ended }) => !ended);
    // Newest first, so that none begins because the one ahead of it has stopped.
    const stopped = await Promise.all(
      unfinished.map(({ id }) => story.call('intervene', { run: id, action: 'stop' })),
    );
    const cancelled = stopped
      .filter((run) => run.status === 'cancelled')
      .map((run) => shown(run, peer, root));
    return context.json({ cancelled }, 200);
  });
  app.openapi(intervene, async (context) => {
    const { peer } = context.var;
    const intervention = context.req.valid('json');
    await ownRun(story, peer, intervention.run);
    if (intervention.action === 'swapModel') requireRole(peer, 'owner', 'choose the model');
    return context.json(shown(await story.call('intervene', intervention), peer, root), 200);
  });
  return undefined;
};

export async function runsOf(story: Story, peer: Peer, chosen: z.infer<typeof choice> = {}): Promise<Run[]> {
  const runs = chosen.run ? [await ownRun(story, peer, chosen.run)] : (await story.call('runs', {})).runs;
  return runs.filter(({ session }) =>
    chosen.conversation === undefined
      ? conversationOf(peer, session) !== undefined
      : session === sessionOf(peer, chosen.conversation),
  );
}

/** The schema drops what only the writer may see. */
function shown(run: Run, peer: Peer, root: string): z.infer<typeof runSchema> {
  const { detail, error } = run;
  return runSchema.parse({
    ...run,
    conversation: conversationOf(peer, run.session),
    detail: detail && withoutPaths(detail, root),
    error: error && { ...error, message: withoutPaths(error.message, root) },
  });
}
