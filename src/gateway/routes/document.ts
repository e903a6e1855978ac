// The OpenAPI document, made from the schemas that check the requests.
import { createRoute } from '@hono/zod-openapi';
import { z } from 'zod';
import { errorSchema } from '../errors';
import type { App, Routes } from '../parts';
import { allow } from '../rules';
import { json } from './json';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;

/** What the guards may answer for any route. */
const FAILURES = {
  400: 'The request is not right.',
  401: 'The token is missing, wrong or revoked.',
  403: 'The role, the sender, the Host or the Origin is not allowed.',
  408: 'The body came too slowly.',
  413: 'The body is over the limit.',
  429: 'Too many requests. Retry-After gives the seconds to wait.',
  503: 'The server is stopping, or a store or the disk has failed. Retry-After gives the seconds to wait.',
  default: 'Any other failure.',
};

const route = createRoute({
  method: 'get',
  path: '/openapi.json',
  operationId: 'openapi',
  summary: 'This document',
  middleware: [allow({ role: 'read', to: 'read this' })],
  responses: { 200: json('OpenAPI 3.1.', z.looseObject({ openapi: z.string() })) },
});

export const documentRoutes: Routes = (app) => {
  app.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  let document: ReturnType<typeof documentOf> | undefined;
  app.openapi(route, (context) => context.json<object, 200>((document ??= documentOf(app)), 200) as never);
  return undefined;
};

function documentOf(app: App) {
  const document = app.getOpenAPI31Document({
    openapi: '3.1.0',
    info: {
      title: 'Loreloom',
      version: '1',
      description: 'One story, as `loreloom serve` offers it to programs.',
    },
    security: [{ token: [] }],
  });
  const content = { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } };
  const failures = Object.entries(FAILURES).map(
    ([status, description]) => [status, { description, content }] as const,
  );
  for (const path of Object.values(document.paths ?? {}))
    for (const operation of METHODS.flatMap((method) => path[method] ?? []))
      operation.responses = { ...Object.fromEntries(failures), ...operation.responses };
  const { type, properties, required } = z.toJSONSchema(errorSchema);
  const schemas = { ...document.components?.schemas, Error: { type, properties, required } };
  return { ...document, components: { ...document.components, schemas } };
}
