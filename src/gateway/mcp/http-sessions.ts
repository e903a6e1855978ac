import { randomUUID } from 'node:crypto';
import { WebStandardStreamableHTTPServerTransport as HttpTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import type { Peer } from '../../sharing/protocol';
import { Session, type UseTool } from './session';

export const SESSION_LIMITS = { perToken: 16, inAll: 128, idleMs: 12 * 60 * 60 * 1000 };

interface Open {
  session: Session;
  transport: HttpTransport;
  expiry: NodeJS.Timeout;
}

const refusal = (status: number, code: number, message: string): Response =>
  Response.json({ jsonrpc: '2.0', error: { code, message }, id: null }, { status });

/** The sessions of Streamable HTTP. Each answers only the token that began it. */
export class HttpSessions {
  /** The least lately used first. */
  private readonly open = new Map<string, Open>();
  private readonly closing = new Set<Promise<void>>();

  constructor(
    private readonly useTool: UseTool,
    private readonly draining: AbortSignal,
  ) {}

  async answer(request: Request, peer: Peer): Promise<Response> {
    if (this.draining.aborted) return refusal(503, -32000, 'The server is stopping.');
    const id = request.headers.get('mcp-session-id');
    if (id === null) return this.begin(request, peer);
    const found = this.open.get(id);
    if (found?.session.peer?.id !== peer.id)
      return refusal(404, -32001, 'There is no such session, or it has expired. Initialize a new one.');
    this.open.delete(id);
    this.open.set(id, found);
    found.expiry.refresh();
    return found.transport.handleRequest(request);
  }

  /** Waits for the calls under way. */
  async close(): Promise<void> {
    for (const id of this.open.keys()) this.end(id);
    await Promise.all(this.closing);
  }

  /** The transport refuses anything but `initialize`, and is then kept nowhere. */
  private async begin(request: Request, peer: Peer): Promise<Response> {
    const session = new Session(this.useTool, peer);
    const transport: HttpTransport = new HttpTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => {
        this.makeRoom(peer);
        const expiry = setTimeout(() => this.end(id), SESSION_LIMITS.idleMs).unref();
        this.open.set(id, { session, transport, expiry });
      },
      onsessionclosed: (id) => this.end(id),
    });
    await session.connect(transport);
    return transport.handleRequest(request);
  }

  /** Few clients end their sessions, so a full table gives up its idlest: the token's own before anyone else's. */
  private makeRoom({ id }: Peer): void {
    const all = [...this.open.keys()];
    const own = all.filter((each) => this.open.get(each)?.session.peer?.id === id);
    const isFull = own.length >= SESSION_LIMITS.perToken || all.length >= SESSION_LIMITS.inAll;
    const idlest = own[0] ?? all[0];
    if (isFull && idlest !== undefined) this.end(idlest);
  }

  private end(id: string): void {
    const found = this.open.get(id);
    if (!found) return;
    this.open.delete(id);
    clearTimeout(found.expiry);
    const closed = found.session.close().finally(() => this.closing.delete(closed));
    this.closing.add(closed);
  }
}
