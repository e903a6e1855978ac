import { z } from '@hono/zod-openapi';
import { LoreloomError, messageOf } from '../../errors';
import { withoutPaths } from '../errors';
import type { App, GatewayParts, Routes } from '../parts';
import { allow } from '../rules';
import type { HttpSessions } from './http-sessions';
import type { UseTool } from './session';

const PATH = '/mcp';

/** MCP over Streamable HTTP. The SDK is loaded for the first client. */
export const mcpRoutes: Routes = (app, parts) => {
  let sessions: Promise<HttpSessions> | undefined;
  const anyone = allow({ role: 'read', to: 'use the story’s tools' });
  describe(app);
  app.on(['POST', 'DELETE'], PATH, anyone, async (context) => {
    sessions ??= import('./http-sessions').then(
      ({ HttpSessions }) => new HttpSessions(toolsOf(parts), parts.draining),
    );
    return (await sessions).answer(context.req.raw, context.get('peer'));
  });
  // The server never speaks first, so it keeps no stream open. Clients take 405 to mean that.
  app.get(PATH, anyone, (context) => {
    const error = { code: -32000, message: 'Send MCP messages here with POST.' };
    return context.json({ jsonrpc: '2.0', error, id: null }, 405, { allow: 'POST, DELETE' });
  });
  return async () => (await sessions)?.close();
};

/** A tool's failure travels inside an answer, where the gateway cannot take the server's paths out of it. */
function toolsOf({ story, root }: GatewayParts): UseTool {
  return (call) =>
    story.call('outsideTool', call).catch((cause: unknown) => {
      const code = cause instanceof LoreloomError ? cause.code : 'unavailable';
      throw new LoreloomError(code, withoutPaths(messageOf(cause), root), { cause });
    });
}

function describe({ openAPIRegistry }: App): void {
  const id = z.string().describe('From the answer to `initialize`. It holds for the same token only.');
  const message = z.looseObject({ jsonrpc: z.literal('2.0') }).describe('A JSON-RPC message of MCP.');
  const gone = { description: 'The session is unknown or has expired.' };
  openAPIRegistry.registerPath({
    method: 'post',
    path: PATH,
    operationId: 'sendMcpMessage',
    tags: ['MCP'],
    summary: 'Model Context Protocol, over Streamable HTTP',
    description: 'Any token may use the tools that read. `propose_edit` needs the role `suggest`.',
    request: {
      headers: z.object({ 'mcp-session-id': id.optional() }),
      body: { required: true, content: { 'application/json': { schema: message } } },
    },
    responses: {
      200: {
        description: 'The answer, as one event.',
        content: { 'text/event-stream': { schema: z.string() } },
      },
      202: { description: 'A notification was received.' },
      404: gone,
    },
  });
  openAPIRegistry.registerPath({
    method: 'get',
    path: PATH,
    operationId: 'listenForMcpMessages',
    tags: ['MCP'],
    summary: 'Not offered, since the server sends nothing unasked',
    responses: { 405: { description: 'Use POST.' } },
  });
  openAPIRegistry.registerPath({
    method: 'delete',
    path: PATH,
    operationId: 'endMcpSession',
    tags: ['MCP'],
    summary: 'End an MCP session',
    request: { headers: z.object({ 'mcp-session-id': id }) },
    responses: { 200: { description: 'It has ended.' }, 404: gone },
  });
}
