// The AG-UI door: a RunAgentInput in, and the run as server-sent events out.
import { z } from '@hono/zod-openapi';
import { LoreloomError } from '../../errors';
import { EventStream } from '../event-stream';
import type { App, Routes } from '../parts';
import { allow } from '../rules';
import { remoteOf, sessionOf } from '../senders';
import { Threads } from './threads';

const BUSY = 'Another request on this thread is still streaming. Wait for it, or use another threadId.';
const STOPPING = 'The server is stopping. Ask again when it is back.';

export const aguiRoutes: Routes = (app, parts) => {
  const { story } = parts;
  const threads = new Threads(story);
  describe(app);
  app.post('/v1/agui/:agent', allow({ role: 'suggest', to: 'run agents' }), async (context) => {
    const [{ readRequest }, { Exchange }] = await Promise.all([import('./request'), import('./exchange')]);
    const body: unknown = await context.req.json().catch(() => {
      throw new LoreloomError('invalid', 'The body is not JSON. Send an AG-UI RunAgentInput.');
    });
    const request = readRequest(body);
    const { peer } = context.var;
    const session = sessionOf(peer, `agui:thread:${request.threadId}`);
    const thread = { story, session, agent: context.req.param('agent'), remote: remoteOf(peer) };
    const stallMs = parts.limits().stallSeconds * 1000;
    const exchange = await threads.enter(session, () => {
      const onDrain = () => made.fail({ code: 'unavailable', message: STOPPING });
      const stream = new EventStream(context, { draining: parts.overdue, onDrain, stallMs });
      const made: InstanceType<typeof Exchange> = new Exchange(stream, parts, thread, request);
      return made;
    });
    if (!exchange) throw new LoreloomError('stale', BUSY);
    return exchange.stream.response;
  });
  return () => threads.close();
};

/** The protocol's own schemas are the reference. Only what Loreloom reads is described here. */
function describe(app: App): void {
  const input = z.looseObject({
    threadId: z.string().describe("A conversation of the token's holder."),
    runId: z.string(),
    messages: z.array(z.looseObject({ id: z.string(), role: z.string() })),
    resume: z
      .array(z.looseObject({ interruptId: z.string(), status: z.enum(['resolved', 'cancelled']) }))
      .optional(),
    forwardedProps: z.looseObject({ userAction: z.looseObject({}).optional() }).optional(),
  });
  app.openAPIRegistry.registerPath({
    method: 'post',
    path: '/v1/agui/{agent}',
    operationId: 'runAgent',
    summary: "Run one of the story's agents over AG-UI 1.0",
    externalDocs: { url: 'https://docs.ag-ui.com' },
    request: {
      params: z.object({ agent: z.string() }),
      body: {
        required: true,
        description: 'A RunAgentInput.',
        content: { 'application/json': { schema: input } },
      },
    },
    responses: {
      200: { description: 'AG-UI events.', content: { 'text/event-stream': { schema: z.string() } } },
      409: { description: BUSY },
    },
  });
}
