import { createRoute } from '@hono/zod-openapi';
import { z } from 'zod';
import { messageOf } from '../../errors';
import type { Peer } from '../../sharing/protocol';
import { accept } from '../channels/deliver';
import { messageSchema, replySchema, type Reply } from '../channels/message';
import { forSender, settle, type Accepted } from '../channels/runs';
import { tooMany } from '../errors';
import type { GatewayParts, Routes } from '../parts';
import { allow } from '../rules';
import { json, jsonBody } from './json';
import { runsOf } from './runs';

const wait = z
  .boolean()
  .optional()
  .describe(
    'By default the answer is waited for, and hanging up stops the run. With false, the run goes on alone.',
  );

const route = createRoute({
  method: 'post',
  path: '/v1/gateway/messages',
  operationId: 'sendMessage',
  summary: "Ask an agent, or add to today's note",
  middleware: [allow({ role: 'suggest', to: 'send messages' })],
  request: { body: jsonBody(messageSchema.safeExtend({ wait })) },
  responses: {
    200: json('The note is saved, or the run has ended, is paused or asks a question.', replySchema),
    202: json('The run is still at work. Follow it at /v1/gateway/status.', replySchema),
  },
});

const isBusy = ({ status }: Pick<Reply, 'status'>) => status === 'pending' || status === 'running';

export const messageRoutes: Routes = (app, parts) => {
  app.openapi(route, async (context) => {
    const { peer } = context.var;
    const { wait: waits = true, ...message } = context.req.valid('json');
    if (!waits && message.kind !== 'note') await checkRoom(parts, peer);
    const accepted = await accept({ ...parts, peer }, message);
    const outcome = waits ? await answerTo(accepted, context.req.raw.signal, parts) : accepted.reply;
    const reply = forSender(outcome, parts.root);
    return isBusy(reply) ? context.json(reply, 202) : context.json(reply, 200);
  });
  return undefined;
};

/** A run that nobody waits for holds no request open, so it is counted in the place of one. */
async function checkRoom(parts: GatewayParts, peer: Peer): Promise<void> {
  const { openRequests } = parts.limits();
  if ((await runsOf(parts.story, peer)).filter(isBusy).length >= openRequests)
    throw tooMany(`A token may have ${openRequests} runs at work at once.`, 5000);
}

async function answerTo(accepted: Accepted, hungUp: AbortSignal, parts: GatewayParts): Promise<Reply> {
  const { story, overdue, draining } = parts;
  // On Node 20, `AbortSignal.any` would leave a trace of every request on the server's own signal.
  const over = new AbortController();
  const giveUp = () => over.abort();
  for (const signal of [hungUp, overdue]) {
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
  }
  try {
    return await settle(story, accepted, over.signal);
  } finally {
    overdue.removeEventListener('abort', giveUp);
    const { run, isRepeat } = accepted.reply;
    // A repeat only looks on, and a run that the server's stopping cuts off stays resumable.
    if (hungUp.aborted && run !== undefined && !isRepeat && !draining.aborted)
      await story
        .call('intervene', { run, action: 'stop' })
        .catch((error: unknown) => parts.warn(messageOf(error)));
  }
}
