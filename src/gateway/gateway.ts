// The HTTP side of `serve`: every door for programs and browsers, behind one set of guards.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { OpenAPIHono } from '@hono/zod-openapi';
import { LoreloomError, messageOf } from '../errors';
import { runChannels } from './channels/serve';
import { mcpRoutes } from './mcp/routes';
import { missionRoutes } from './mission/routes';
import type { App, GatewayParts, Routes } from './parts';

const ROUTES: Routes[] = [runChannels, mcpRoutes, missionRoutes];

export interface Gateway {
  answer(request: IncomingMessage, response: ServerResponse): Promise<void>;
  close(): Promise<void>;
}

export function openGateway(given: Omit<GatewayParts, 'draining' | 'tokenSources'>): Gateway {
  const draining = new AbortController();
  const parts: GatewayParts = { ...given, tokenSources: [], draining: draining.signal };
  const app: App = new OpenAPIHono();
  app.onError((error, context) => {
    const code = error instanceof LoreloomError ? error.code : 'unavailable';
    return context.json({ error: { code, message: messageOf(error) } }, code === 'forbidden' ? 403 : 400);
  });
  app.get('/healthz', (context) => context.json({ status: 'ok' }));
  app.use(async (context, next) => {
    const token =
      /^Bearer (\S+)$/i.exec(context.req.header('authorization') ?? '')?.[1] ??
      parts.tokenSources.map((source) => source.tokenOf(context)).find(Boolean);
    const peer = token === undefined ? undefined : await parts.identify(token);
    if (!peer) return context.json({ error: { code: 'forbidden', message: 'This needs a token.' } }, 401);
    context.set('peer', peer);
    context.set('upload', context.env.incoming);
    context.env.incoming.setTimeout(0);
    return next();
  });
  const closers = ROUTES.flatMap((add) => add(app, parts) ?? []);
  return {
    answer: getRequestListener(app.fetch, { overrideGlobalObjects: false }),
    async close() {
      draining.abort();
      await Promise.all(closers.map((close) => close()));
    },
  };
}
