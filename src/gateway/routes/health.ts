import { createRoute } from '@hono/zod-openapi';
import { z } from 'zod';
import type { App } from '../parts';
import { json } from './json';

const route = createRoute({
  method: 'get',
  path: '/healthz',
  operationId: 'health',
  summary: 'Whether the server takes work',
  security: [],
  responses: { 200: json('It does.', z.object({ status: z.literal('ok') })) },
});

export function addHealth(app: App): void {
  app.openapi(route, (context) => context.json({ status: 'ok' as const }, 200));
}
