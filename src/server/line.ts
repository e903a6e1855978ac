// One client's socket, with the limits that need no knowledge of what it says.
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { WebSocketLike } from '@hocuspocus/server';
import type { RawData, WebSocket } from 'ws';
import type { Limits } from '../sharing/protocol';

const PING_MS = 15_000;
/** Other clients get a turn after this long. */
const SLICE_MS = 10;
/** The socket is not read while so many messages wait. */
const MAX_INBOX = 1000;
/** A client that leaves this many of the largest messages unread is cut off. */
const MAX_UNREAD = 4;
/** How long a client has to hear why it is being closed. */
const FAREWELL_MS = 1000;

/** A budget that refills at a steady rate, and may be overdrawn. */
class Allowance {
  private left: number;
  private at = performance.now();

  constructor(
    private readonly perSecond: number,
    private readonly seconds: number,
  ) {
    this.left = perSecond * seconds;
  }

  /** Returns the milliseconds until it is no longer overdrawn. */
  spend(amount: number): number {
    const now = performance.now();
    const refill = ((now - this.at) / 1000) * this.perSecond;
    this.left = Math.min(this.left + refill, this.perSecond * this.seconds) - amount;
    this.at = now;
    return Math.max(0, (-this.left / this.perSecond) * 1000);
  }
}

export interface Listener {
  /** The next message waits for this one. It never rejects. */
  message(data: Uint8Array): Promise<void>;
  alive(): void;
  closed(): void;
}

export class Line implements WebSocketLike {
  private readonly inbox: Buffer[] = [];
  private inboxBytes = 0;
  private isReading = false;
  private isTrusted = false;
  private readonly messages: Allowance;
  private readonly bytes: Allowance;

  constructor(
    private readonly socket: WebSocket,
    stream: Duplex,
    private readonly limits: Limits,
    private readonly listener: Listener,
  ) {
    this.messages = new Allowance(limits.messagesPerSecond, limits.burstSeconds);
    this.bytes = new Allowance(limits.bytesPerSecond, limits.burstSeconds);
    let received = 0;
    stream.on('data', (chunk: Buffer) => {
      received += chunk.length;
      if (!this.isTrusted && received > limits.unauthenticatedBytes) socket.terminate();
    });
    const deadline = setTimeout(() => {
      if (!this.isTrusted) this.close(4408, 'limit');
    }, limits.unauthenticatedMs);
    const pings = setInterval(() => socket.ping(), PING_MS);
    socket.on('message', (data: RawData) => this.receive(data as Buffer));
    socket.on('pong', () => listener.alive());
    // After an error `ws` closes the socket itself, with a code that says why.
    socket.on('error', () => this.close(1002, ''));
    socket.on('close', () => {
      clearTimeout(deadline);
      clearInterval(pings);
      listener.closed();
    });
  }

  get readyState(): number {
    return this.socket.readyState;
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** Lifts the limits on strangers. */
  trust(): void {
    this.isTrusted = true;
  }

  send(data: Uint8Array): void {
    if (!this.isOpen) return;
    // Asking for a whole novel takes a few bytes, so the answer is what is counted.
    this.bytes.spend(data.length);
    if (this.socket.bufferedAmount > MAX_UNREAD * this.limits.messageBytes) this.socket.terminate();
    else this.socket.send(data);
  }

  close(code?: number, reason?: string): void {
    this.socket.close(code, reason);
    this.socket.resume();
    setTimeout(() => this.socket.terminate(), FAREWELL_MS).unref();
  }

  private receive(data: Buffer): void {
    if (!this.isOpen) return;
    this.inbox.push(data);
    this.inboxBytes += data.length;
    const isFull = this.inbox.length > MAX_INBOX || this.inboxBytes > this.limits.messageBytes;
    if (isFull || !this.isTrusted) this.socket.pause();
    if (!this.isReading) void this.read();
  }

  private async read(): Promise<void> {
    this.isReading = true;
    let sliceEnd = performance.now() + SLICE_MS;
    for (let data = this.inbox.shift(); data && this.isOpen; data = this.inbox.shift()) {
      this.inboxBytes -= data.length;
      const wait = Math.max(this.messages.spend(1), this.bytes.spend(data.length));
      if (wait > SLICE_MS || performance.now() > sliceEnd) {
        await (wait > SLICE_MS ? sleep(wait, undefined, { ref: false }) : nextTurn());
        sliceEnd = performance.now() + SLICE_MS;
      }
      await this.listener.message(data);
    }
    this.isReading = false;
    this.socket.resume();
  }
}
