// The HTTP side of `serve`: every door for programs and browsers, behind one set of guards.
import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { OpenAPIHono } from '@hono/zod-openapi';
import { messageOf } from '../errors';
import { admission } from './admission';
import { aguiRoutes } from './agui/routes';
import { limitBodies } from './bodies';
import { runChannels } from './channels/serve';
import { invalidInput, Refusal, responseTo } from './errors';
import { currentLimits } from './limits';
import { mcpRoutes } from './mcp/routes';
import { missionRoutes } from './mission/routes';
import { checkHost, checkOrigin } from './origins';
import type { App, GatewayParts, Routes, ServerParts } from './parts';
import { documentRoutes } from './routes/document';
import { addHealth } from './routes/health';
import { messageRoutes } from './routes/messages';
import { runRoutes } from './routes/runs';
import { uploadRoutes } from './routes/uploads';
import { Traffic } from './traffic';

const ROUTES: Routes[] = [
  documentRoutes,
  messageRoutes,
  runRoutes,
  uploadRoutes,
  runChannels,
  mcpRoutes,
  missionRoutes,
  aguiRoutes,
];

/** For a last answer once the drain is over, and then for a route whose client was cut off to tidy up. */
const PARTING_MS = 1000;

export interface Gateway {
  /** Each route's method and path. */
  routes: { method: string; path: string }[];
  answer(request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Takes no more work, and gives what is under way `drainSeconds` to finish. The story must still be open. */
  close(): Promise<void>;
}

export function openGateway(given: ServerParts & Pick<GatewayParts, 'story' | 'config'>): Gateway {
  const [draining, overdue] = [new AbortController(), new AbortController()];
  setMaxListeners(0, draining.signal, overdue.signal);
  const parts: GatewayParts = {
    ...given,
    limits: currentLimits(given),
    tokenSources: [],
    draining: draining.signal,
    overdue: overdue.signal,
  };
  const traffic = new Traffic(parts);
  const app = guardedApp(parts, traffic);
  const closers = ROUTES.flatMap((add) => add(app, parts) ?? []);
  const listener = getRequestListener(app.fetch, {
    overrideGlobalObjects: false,
    errorHandler: () => responseTo(new Refusal(400, 'The address or the Host cannot be read.'), parts),
  });
  const drain = async () => {
    draining.abort();
    await traffic.idle(parts.limits().drainSeconds * 1000);
    overdue.abort();
    await traffic.idle(PARTING_MS);
    traffic.close();
    await traffic.idle(PARTING_MS);
    const failed = (error: unknown) => parts.warn(messageOf(error));
    await Promise.all(closers.map((close) => close().catch(failed)));
  };
  let closing: Promise<void> | undefined;
  return {
    routes: app.routes.map(({ method, path }) => ({ method, path })),
    answer(request, response) {
      response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
      return traffic.follow(request, response, () => listener(request, response));
    },
    close: () => (closing ??= drain()),
  };
}

/** In this order, so that a stranger learns of no route, and no body is read for a request that will be refused. */
function guardedApp(parts: GatewayParts, traffic: Traffic): App {
  const app: App = new OpenAPIHono({
    defaultHook(result) {
      if (!result.success) throw invalidInput(result.error);
    },
  });
  app.onError((error) => responseTo(error, parts));
  app.notFound(({ req }) => {
    const methods = new Set(app.routes.filter(({ path }) => path === req.path).map(({ method }) => method));
    const allow = [...methods].join(', ');
    const refusal = allow
      ? new Refusal(405, `This address takes only ${allow}.`, { allow })
      : new Refusal(404, 'The server has nothing at this address. /openapi.json lists what it has.');
    return responseTo(refusal, parts);
  });
  app.use(checkHost(parts), checkOrigin(parts), (_, next) => {
    if (!parts.draining.aborted) return next();
    throw new Refusal(503, 'The server is stopping. Try again when it is back.', { connection: 'close' });
  });
  addHealth(app);
  app.use(admission(parts, traffic), limitBodies(parts));
  return app;
}
