// The requests under way. Closing its socket is the one way in which the server ends any of them.
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Peer } from '../sharing/protocol';
import { tooMany } from './errors';
import type { GatewayParts } from './parts';

const ROUND_MS = 250;
/** A client that is still sending when it is refused has this long to hear why. */
const LINGER_MS = 1000;

interface Exchange {
  socket: Socket;
  peer?: Peer;
  /** The bytes that the client had taken when it last took any, or had nothing to take. */
  progress: { taken: number; time: number };
}

export class Traffic {
  private readonly open = new Map<ServerResponse, Exchange>();
  private readonly handlers = new Set<Promise<void>>();
  private readonly changes = new EventEmitter();
  private readonly timer = setInterval(() => this.makeRound(), ROUND_MS).unref();
  private readonly watched = new WeakSet<Socket>();

  constructor(private readonly parts: GatewayParts) {}

  async follow(
    request: IncomingMessage,
    response: ServerResponse,
    answer: () => Promise<void>,
  ): Promise<void> {
    const { socket } = request;
    this.watch(socket);
    this.open.set(response, { socket, progress: { taken: 0, time: performance.now() } });
    response.once('close', () => {
      this.open.delete(response);
      this.changes.emit('change');
      if (!request.complete) setTimeout(() => request.complete || socket.destroy(), LINGER_MS).unref();
    });
    const handler = answer();
    this.handlers.add(handler);
    await handler.finally(() => this.handlers.delete(handler));
    this.changes.emit('change');
  }

  /** From now on the request may be silent for as long as it likes. */
  admit(response: ServerResponse, peer: Peer): void {
    const { openRequests } = this.parts.limits();
    const own = [...this.open.values()].filter((each) => each.peer?.id === peer.id);
    if (own.length >= openRequests)
      throw tooMany(`A token may have ${openRequests} requests open at once.`, 1000);
    const exchange = this.open.get(response);
    if (!exchange) return;
    exchange.peer = peer;
    exchange.socket.setTimeout(0);
  }

  /** Resolves when every answer is sent and its route has tidied up, or after `ms`. */
  async idle(ms: number): Promise<void> {
    let isLate = false;
    const isBusy = () => !isLate && this.open.size + this.handlers.size > 0;
    const timer = setTimeout(() => {
      isLate = true;
      this.changes.emit('change');
    }, ms);
    while (isBusy()) await once(this.changes, 'change');
    clearTimeout(timer);
  }

  close(): void {
    clearInterval(this.timer);
    for (const { socket } of this.open.values()) socket.destroy();
  }

  /** Node says nothing to an answer that is queued behind another when their socket closes. */
  private watch(socket: Socket): void {
    if (this.watched.has(socket)) return;
    this.watched.add(socket);
    socket.once('close', () => {
      for (const [response, exchange] of this.open)
        if (exchange.socket === socket && !response.socket) response.destroy().emit('close');
    });
  }

  private makeRound(): void {
    if (this.open.size === 0) return;
    const [now, stallMs] = [performance.now(), this.parts.limits().stallSeconds * 1000];
    for (const exchange of this.open.values()) {
      const { socket, peer } = exchange;
      const taken = socket.bytesWritten - socket.writableLength;
      if (socket.writableLength === 0 || taken !== exchange.progress.taken)
        exchange.progress = { taken, time: now };
      if (now - exchange.progress.time > stallMs || (peer && !this.parts.isWelcome(peer))) socket.destroy();
    }
  }
}
