import { once } from 'node:events';
import { createConnection } from 'node:net';
import { WebSocket } from 'ws';
import { LoreloomError } from '../../errors';
import type { StoryEvent } from '../api';
import type { OwnerCard } from './owner-card';
import {
  EDITOR_HEADER,
  LEAVING,
  LEAVING_FOR_EDITOR,
  MAX_MESSAGE_BYTES,
  parseMessage,
  type OwnerMessage,
} from './protocol';
import { OwnerLeft, type Seat } from './seat';

const HANDSHAKE_MS = 30_000;

/** A process that is not the owner: it forwards commands and receives events. */
export class Guest implements Seat {
  private readonly waiting = new Map<
    number,
    { resolve(result: unknown): void; reject(error: Error): void }
  >();
  private lastId = 0;
  readonly ended: Seat['ended'];

  private constructor(
    private readonly socket: WebSocket,
    emit: (event: StoryEvent) => void,
  ) {
    socket.on('message', (data) => {
      const message = parseMessage(data) as OwnerMessage;
      if ('event' in message) return emit(message.event);
      const request = this.waiting.get(message.id);
      this.waiting.delete(message.id);
      if ('error' in message) request?.reject(new LoreloomError(message.error.code, message.error.message));
      else request?.resolve(message.result);
    });
    // Every error is followed by 'close', which tells those who wait.
    socket.on('error', () => undefined);
    this.ended = new Promise((resolve) => {
      socket.on('close', (code) => {
        const isForEditor = code === LEAVING_FOR_EDITOR;
        resolve({ isForEditor });
        for (const request of this.waiting.values())
          request.reject(code === LEAVING || isForEditor ? new OwnerLeft() : ownerDied());
      });
    });
  }

  /** Rejects with the system's own error when nobody listens. */
  static async connect(
    card: OwnerCard,
    emit: (event: StoryEvent) => void,
    isEditor: boolean,
  ): Promise<Guest> {
    // VS Code sends any request that names no socket through its proxy agent, which ignores `createConnection`.
    // The name here is never dialled: a URL cannot hold every path.
    const socket = new WebSocket('ws+unix:/loreloom-owner', {
      createConnection: () => createConnection(card.socket),
      headers: { authorization: `Bearer ${card.token}`, ...(isEditor && { [EDITOR_HEADER]: 'yes' }) },
      maxPayload: MAX_MESSAGE_BYTES,
    });
    const guest = new Guest(socket, emit);
    try {
      await once(socket, 'open', { signal: AbortSignal.timeout(HANDSHAKE_MS) });
    } catch (error) {
      socket.terminate();
      throw error;
    }
    return guest;
  }

  async call(command: string, input: unknown, environment?: Record<string, string>): Promise<unknown> {
    if (this.socket.readyState !== WebSocket.OPEN) {
      await this.ended;
      throw new OwnerLeft();
    }
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      this.socket.send(JSON.stringify({ id, command, input, environment }));
      this.waiting.set(id, { resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.socket.terminate();
    await this.ended;
  }
}

function ownerDied(): LoreloomError {
  return new LoreloomError(
    'unavailable',
    'The program that had this story open stopped before it answered. Check whether the change was made, then try again.',
  );
}
