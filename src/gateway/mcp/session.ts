import { setImmediate as nextTurn } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import {
  CallToolRequestSchema,
  ListToolsRequestSchema,
  type CallToolRequest,
  type CallToolResult,
} from '@modelcontextprotocol/sdk/types.js';
import { version } from '../../../package.json';
import { LoreloomError, messageOf } from '../../errors';
import type { Peer } from '../../sharing/protocol';
import type { OutsideCall, OutsideCommands, Shown } from '../../story/outside/api';
import { hasRole, requireRole } from '../roles';
import { INSTRUCTIONS, TOOLS } from './tools';

const MOST_AT_ONCE = 32;

/** All that a session can reach of the story. */
export type UseTool = (call: OutsideCall) => Promise<OutsideCommands['outsideTool']['result']>;

/** One client's connection, over any transport. It keeps what the client was shown, which so outlasts a story's owner. */
export class Session {
  readonly server = new McpServer(
    { name: 'loreloom', title: 'Loreloom', version },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  ).server;
  private readonly shown: Shown = {};
  private readonly underWay = new Set<Promise<unknown>>();

  /** `peer` holds the token that the client came with, if it needed one. */
  constructor(
    private readonly useTool: UseTool,
    readonly peer?: Peer,
  ) {
    const tools = TOOLS.filter(({ name }) => name !== 'propose_edit' || !peer || hasRole(peer, 'suggest'));
    this.server.setRequestHandler(ListToolsRequestSchema, () => ({ tools }));
    this.server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
      const result = this.call(params).catch(failure);
      this.underWay.add(result);
      return result.finally(() => this.underWay.delete(result));
    });
  }

  connect(transport: Transport): Promise<void> {
    return this.server.connect(transport);
  }

  /** Answers the calls under way first. */
  async close(): Promise<void> {
    await nextTurn();
    await Promise.all(this.underWay);
    await nextTurn();
    await this.server.close();
  }

  private async call({ name, arguments: input }: CallToolRequest['params']): Promise<CallToolResult> {
    const { peer, shown } = this;
    const tool = TOOLS.find((each) => each.name === name)?.name;
    if (tool === undefined) {
      const names = TOOLS.map((each) => each.name).join(', ');
      throw new LoreloomError('not_found', `There is no such tool. The tools are ${names}.`);
    }
    const proposes = tool === 'propose_edit';
    if (proposes && peer) requireRole(peer, 'suggest', 'propose edits');
    if (this.underWay.size >= MOST_AT_ONCE)
      throw new LoreloomError('too_large', `Make at most ${MOST_AT_ONCE} calls at once.`);
    const { title = '', name: program = '' } = this.server.getClientVersion() ?? {};
    const client = title.trim() || program;
    const result = await this.useTool({
      tool,
      input,
      client,
      holder: peer?.name,
      ...(proposes && { shown }),
    });
    for (const [file, marks] of Object.entries(result.shown)) Object.assign((shown[file] ??= {}), marks);
    return { content: [{ type: 'text', text: result.text }] };
  }
}

function failure(cause: unknown): CallToolResult {
  const error = {
    code: cause instanceof LoreloomError ? cause.code : 'unavailable',
    message: messageOf(cause),
  };
  return {
    isError: true,
    content: [{ type: 'text', text: `Error (${error.code}): ${error.message}` }],
    structuredContent: { error },
  };
}
