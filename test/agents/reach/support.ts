import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { onTestFinished } from 'vitest';
import { agentStory } from '../../support/agents';
import { storyFolder } from '../../support/folders';
import { notesServer } from './notes-server.mjs';

export async function loopback(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handle(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  const { port } = server.address();
  return { port, host: `127.0.0.1:${port}`, url: `http://127.0.0.1:${port}`, requests, close };
}

export async function httpNotes(tools?) {
  const [calls, servers, sessions] = [[], [], new Map()];
  const site = await loopback(async (request, response) => {
    const id = request.headers['mcp-session-id'];
    if (id && !sessions.has(id)) return void response.writeHead(404).end();
    let transport = sessions.get(id);
    if (!transport) {
      transport = new StreamableHTTPServerTransport({
        sessionIdGenerator: randomUUID,
        onsessioninitialized: (made) => void sessions.set(made, transport),
      });
      servers.push(notesServer((entry) => calls.push(entry), tools));
      await servers.at(-1).connect(transport);
    }
    await transport.handleRequest(request, response);
  });
  return { ...site, calls, servers, sessions };
}

export function stdioNotes() {
  const LOG = join(storyFolder({}), 'log');
  return {
    settings: {
      command: process.execPath,
      args: [join(import.meta.dirname, 'notes-server.mjs')],
      env: { LOG },
    },
    logged: (wanted) =>
      (existsSync(LOG) ? readFileSync(LOG, 'utf8').trim().split('\n') : [])
        .map((line) => JSON.parse(line))
        .filter(({ name }) => name === wanted),
  };
}

export const use = (tool, input = {}) => ({ name: `mcp__notes__${tool}`, input });

/** A story with a `researcher`, who has the usual tools, and a user's configuration file. */
export async function reachStory(settings, { files = {}, env = {} } = {}) {
  const path = join(storyFolder({}), 'config.yaml');
  const configure = (values) => writeFileSync(path, JSON.stringify(values, null, 2));
  configure(settings);
  const s = await agentStory({
    files: { 'agents/researcher.md': 'Find things out.\n', ...files },
    env: { LORELOOM_CONFIG: path, ...env },
  });
  s.server.answer(() => ({ text: 'Done.' }));
  return {
    ...s,
    configure,
    /** The model makes these calls, if any, and then ends. */
    ask(toolCalls = [], more = {}) {
      if (toolCalls.length > 0) s.server.reply({ toolCalls });
      return s.run({ agent: 'researcher', ...more });
    },
    answer: ({ session }, prompt) => s.run({ agent: 'researcher', session, prompt }),
    offered: () => s.server.requests.at(-1).tools.filter((name) => /^(?:mcp|fetch)/.test(name)),
    results: () => s.server.requests.at(-1).toolResults,
  };
}

export async function notesStory(more = {}, options = {}) {
  const notes = await httpNotes(options.tools);
  return {
    ...(await reachStory({ mcp: { servers: { notes: { url: notes.url, ...more } } } }, options)),
    notes,
  };
}
