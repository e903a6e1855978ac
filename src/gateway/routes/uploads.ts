import { createRoute } from '@hono/zod-openapi';
import { z } from 'zod';
import { Refusal } from '../errors';
import type { Routes } from '../parts';
import { allow } from '../rules';
import { storeUpload } from '../upload';
import { json } from './json';

const route = createRoute({
  method: 'post',
  path: '/v1/gateway/uploads',
  operationId: 'upload',
  summary: 'Add a document or a picture to research/',
  middleware: [allow({ role: 'write', to: 'add files to the story', isUpload: true })],
  request: {
    query: z.strictObject({
      name: z.string().min(1).max(1000).describe('With its ending, such as tides.pdf.'),
    }),
    body: {
      required: true,
      content: { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } },
    },
  },
  responses: {
    201: json(
      'The story has the file. Nothing was overwritten.',
      z.object({
        file: z
          .string()
          .describe("Its name in the story. For a document that was there already, that one's."),
        bytes: z.int(),
        kind: z.enum(['document', 'picture']).describe('Only a document is searched.'),
      }),
    ),
  },
});

export const uploadRoutes: Routes = (app, parts) => {
  app.openapi(route, async (context) => {
    if (/^multipart\//i.test(context.req.header('content-type') ?? ''))
      throw new Refusal(415, "Send the file's own bytes as the body, not a form.");
    const { name } = context.req.valid('query');
    const bytes = Number(context.req.header('content-length') ?? 0);
    return context.json(await storeUpload(parts, { name, bytes, body: context.var.upload }), 201);
  });
  return undefined;
};
