// Server-sent events, for every door that streams. What a client has not read is bounded in size and in age.
import { setMaxListeners } from 'node:events';
import type { Context } from 'hono';
import type { Env } from './parts';

export interface StreamLimits {
  heartbeatMs: number;
  /** How far a client may fall behind, beyond what the sockets hold. */
  backlogBytes: number;
  /** How long it may leave something waiting without reading any of it. */
  stallMs: number;
}

const LIMITS: StreamLimits = { heartbeatMs: 15_000, backlogBytes: 4 * 1024 * 1024, stallMs: 30_000 };
/** How long a client has to read the last events when the server is stopping. */
const DRAIN_MS = 2000;

const HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

export interface StreamOptions extends Partial<StreamLimits> {
  draining: AbortSignal;
  /** The last chance to send something before the stream ends because the server is stopping. */
  onDrain?: () => void;
}

/** Return `response` from the route. Sending is safe at any time: early events wait, and late ones go nowhere. */
export class EventStream {
  readonly response: Response;
  private readonly closing = new AbortController();
  /** Fires once, when nothing more can be sent: the client left or was dropped, or the stream was ended. */
  readonly closed = this.closing.signal;
  private readonly limits: StreamLimits;
  private readonly outgoing: Env['Bindings']['outgoing'];
  private readonly heartbeat: NodeJS.Timeout;
  private stall: NodeJS.Timeout | undefined;
  private backlog: string[] = [];
  private backlogBytes = 0;
  private wake: (() => void) | undefined;

  constructor(context: Context<Env>, { draining, onDrain, ...limits }: StreamOptions) {
    this.limits = { ...LIMITS, ...limits };
    this.outgoing = context.env.outgoing;
    const body = new ReadableStream<Uint8Array>(
      { pull: (controller) => this.pull(controller) },
      { highWaterMark: 0 },
    );
    this.response = context.body(body, 200, HEADERS);
    this.heartbeat = setInterval(() => this.write(':\n\n'), this.limits.heartbeatMs).unref();
    this.write(':\n\n');

    const drain = () => {
      if (!this.closed.aborted) onDrain?.();
      this.end();
      this.dropAfter(DRAIN_MS);
    };
    const release = () => {
      draining.removeEventListener('abort', drain);
      this.backlog = [];
      this.end();
      clearTimeout(this.stall);
    };
    setMaxListeners(0, draining);
    draining.addEventListener('abort', drain);
    this.outgoing.once('close', release);
    // Later, so that whoever is making the stream has it in hand and hears `closed`.
    if (this.outgoing.destroyed) queueMicrotask(release);
    else if (draining.aborted) queueMicrotask(drain);
  }

  /** One event whose data is this value as JSON. */
  send(data: unknown): void {
    this.write(`data: ${JSON.stringify(data)}\n\n`);
  }

  /** Whole events, already encoded. */
  write(text: string): void {
    if (this.closed.aborted) return;
    if (this.backlogBytes > this.limits.backlogBytes) return this.drop();
    if (this.backlog.length === 0) this.dropAfter(this.limits.stallMs);
    this.backlog.push(text);
    this.backlogBytes += Buffer.byteLength(text);
    this.wake?.();
  }

  /** What was sent is still delivered. */
  end(): void {
    if (this.closed.aborted) return;
    this.dropAfter(this.limits.stallMs);
    clearInterval(this.heartbeat);
    this.closing.abort();
    this.wake?.();
  }

  /** Called only when the socket can take more. All that has gathered goes out as one write. */
  private async pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    while (this.backlog.length === 0 && !this.closed.aborted)
      await new Promise<void>((resolve) => (this.wake = resolve));
    this.wake = undefined;
    if (this.outgoing.destroyed) return;
    if (this.backlog.length === 0) {
      controller.close();
      return;
    }
    if (!this.closed.aborted) clearTimeout(this.stall);
    controller.enqueue(Buffer.from(this.backlog.splice(0).join('')));
    this.backlogBytes = 0;
  }

  private dropAfter(ms: number): void {
    clearTimeout(this.stall);
    this.stall = setTimeout(() => this.drop(), ms).unref();
  }

  private drop(): void {
    this.backlog = [];
    this.outgoing.destroy();
    this.end();
  }
}
