// All that touches the MCP SDK. It is a bundle of its own, so it imports nothing else of Loreloom's.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import {
  StreamableHTTPClientTransport,
  StreamableHTTPError,
} from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import {
  ErrorCode,
  McpError,
  ResultSchema,
  ToolListChangedNotificationSchema,
} from '@modelcontextprotocol/sdk/types.js';
import { version } from '../../../package.json';

const MOST_BYTES = 10 * 1024 * 1024;
const MOST_PAGES = 50;
const PATIENCE_MS = 2000;

export type Target =
  | { command: string; args: string[]; env: Record<string, string>; cwd: string }
  | { url: string; headers: Record<string, string> };

const hasCode = (error: unknown, code: number): boolean => error instanceof McpError && error.code === code;

/** One connection. What a server sends is passed on unchecked, so that one odd tool does not spoil the rest. */
export class McpClient {
  private readonly client = new Client({ name: 'loreloom', version });
  private readonly transport: StdioClientTransport | StreamableHTTPClientTransport;
  private lastWords = '';
  private isFlooded = false;
  private closing: Promise<void> | undefined;

  constructor(target: Target, on: { closed: () => void; toolsChanged: () => void }) {
    if ('url' in target) {
      const options = { requestInit: { headers: target.headers }, fetch: this.boundedFetch };
      this.transport = new StreamableHTTPClientTransport(new URL(target.url), options);
    } else {
      // The SDK adds only PATH, HOME and the like to `env`.
      this.transport = new StdioClientTransport({ ...target, stderr: 'pipe', maxBufferSize: MOST_BYTES });
      this.transport.stderr?.on('data', (piece: Buffer) => {
        this.lastWords = (this.lastWords + piece.toString()).slice(-4000);
      });
    }
    this.client.onclose = on.closed;
    this.client.onerror = ({ message }) =>
      void (this.isFlooded ||= message.startsWith('ReadBuffer exceeded'));
    this.client.setNotificationHandler(ToolListChangedNotificationSchema, on.toolsChanged);
  }

  connect(seconds: number): Promise<void> {
    return this.client.connect(this.transport, { timeout: seconds * 1000 });
  }

  /** Stops asking once it has more than `most`. */
  async tools(most: number, seconds: number): Promise<unknown[]> {
    if (!this.client.getServerCapabilities()?.tools) return [];
    let tools: unknown[] = [];
    let cursor: string | undefined;
    for (let page = 0; page < MOST_PAGES && tools.length <= most; page++) {
      const request = { method: 'tools/list', params: { cursor } };
      const result = await this.client.request(request, ResultSchema, { timeout: seconds * 1000 });
      if (Array.isArray(result.tools)) tools = tools.concat(result.tools);
      if (typeof result.nextCursor !== 'string' || result.nextCursor === '') break;
      cursor = result.nextCursor;
    }
    return tools;
  }

  /** A program is known to have ended, but an HTTP server can forget a session without a word. */
  async isAlive(): Promise<boolean> {
    if (this.transport instanceof StdioClientTransport) return this.transport.pid !== null;
    return this.client.ping({ timeout: PATIENCE_MS }).then(
      () => true,
      (error: unknown) => error instanceof McpError && !hasCode(error, ErrorCode.ConnectionClosed),
    );
  }

  async call(name: string, input: object, seconds: number, stop: AbortSignal): Promise<unknown> {
    stop.throwIfAborted();
    // The SDK never stops listening to a signal, and would later cancel a call that has finished.
    const own = new AbortController();
    const cancel = () => own.abort('The writer interrupted it.');
    stop.addEventListener('abort', cancel);
    try {
      const request = { method: 'tools/call', params: { name, arguments: input } };
      return await this.client.request(request, ResultSchema, {
        signal: own.signal,
        timeout: seconds * 1000,
      });
    } finally {
      stop.removeEventListener('abort', cancel);
    }
  }

  /** Why a request failed, to follow a colon. */
  causeOf(error: unknown): string {
    if (this.isFlooded) return 'it sent more than 10 MB at once';
    if (hasCode(error, ErrorCode.RequestTimeout)) return 'it did not answer in time';
    if (hasCode(error, ErrorCode.ConnectionClosed)) {
      const lines = this.lastWords.trim().split('\n');
      const said = lines.find((line) => /^\w*error\b/i.test(line)) ?? lines.at(-1);
      return said ? `it stopped, saying “${said.trim()}”` : 'it stopped';
    }
    if (error instanceof StreamableHTTPError && (error.code ?? 0) > 0) {
      const hint = error.code === 401 || error.code === 403 ? ', so its headers need a valid token' : '';
      return `it answered with the status ${String(error.code)}${hint}`;
    }
    if (!(error instanceof Error)) return String(error);
    if ('code' in error && error.code === 'ENOENT') return 'its command, or its folder, was not found';
    return error.message === 'fetch failed' ? 'its address could not be reached' : error.message;
  }

  close(): Promise<void> {
    return (this.closing ??= this.end());
  }

  private async end(): Promise<void> {
    if (this.transport instanceof StreamableHTTPClientTransport) {
      const patience = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref());
      // A server that has gone has no session left to end.
      await Promise.race([Promise.allSettled([this.transport.terminateSession()]), patience]);
    }
    await this.transport.close();
  }

  private readonly boundedFetch = async (url: string | URL, init?: RequestInit): Promise<Response> => {
    const response = await fetch(url, init);
    if (!response.body) return response;
    let size = 0;
    const meter = new TransformStream<Uint8Array, Uint8Array>({
      transform: (piece, stream) => {
        if ((size += piece.length) <= MOST_BYTES) return stream.enqueue(piece);
        this.isFlooded = true;
        stream.error(new Error('The answer is too large.'));
        void this.close();
      },
    });
    return new Response(response.body.pipeThrough(meter), response);
  };
}
