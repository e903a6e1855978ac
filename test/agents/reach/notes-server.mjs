// A real MCP server, made with the SDK. As a program it speaks over stdio, and logs to the file that LOG names.
import { appendFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';

const text = (words) => ({ content: [{ type: 'text', text: words }] });
const plain = (name) => ({ name, inputSchema: { type: 'object', properties: { note: { type: 'string' } } } });

export const TOOLS = ['save', 'search', 'wait', 'give'].map(plain);

/** `tools` is read at each request, and listed two to a page. */
export function notesServer(log, tools = TOOLS) {
  const server = new Server(
    { name: 'notes', version: '1' },
    { capabilities: { tools: { listChanged: true } } },
  );
  server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
    const from = Number(params?.cursor ?? 0);
    const to = from + Math.max(2, tools.length >> 1);
    return { tools: tools.slice(from, to), ...(to < tools.length && { nextCursor: String(to) }) };
  });
  server.setRequestHandler(CallToolRequestSchema, ({ params: { name, arguments: input } }, { signal }) => {
    log({ name, input });
    if (input.die) process.exit(1);
    if (name === 'wait')
      return new Promise(() => signal.addEventListener('abort', () => log({ name: 'cancelled' })));
    if (name === 'give') return input.repeat ? text('word '.repeat(input.repeat)) : input;
    return text(`Did ${name}.`);
  });
  return server;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { StdioServerTransport } = await import('@modelcontextprotocol/sdk/server/stdio.js');
  const log = (entry) => appendFileSync(process.env.LOG, `${JSON.stringify(entry)}\n`);
  log({ name: 'started', pid: process.pid, cwd: process.cwd(), env: process.env });
  await notesServer(log).connect(new StdioServerTransport());
}
