import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { utimes } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import { WebSocketServer, type RawData, type WebSocket } from 'ws';
import { LoreloomError, messageOf } from '../../errors';
import type { StoryEvent } from '../api';
import type { OwnerCard } from './owner-card';
import {
  EDITOR_HEADER,
  LEAVING,
  LEAVING_FOR_EDITOR,
  MAX_MESSAGE_BYTES,
  parseMessage,
  requestSchema,
  type Call,
  type OwnerMessage,
} from './protocol';
import { OwnerLeft } from './seat';

/** Systems clear out temporary files that look unused for days. */
const TOUCH_EVERY_MS = 60 * 60 * 1000;

/** How long a guest has to read the owner's last words. */
const FAREWELL_MS = 2000;

/** A guest this far behind on events has stopped reading. */
const MAX_UNREAD_BYTES = 16 * 1024 * 1024;

interface Owner {
  call: Call;
  /** The events that a new guest has missed and should hear. */
  greeting(): StoryEvent[];
  editorCame(isWaiting: () => boolean): void;
}

/** The owner's end: runs the commands that other processes forward, and sends them the story's events. */
export class OwnerSocket {
  private readonly http = createServer((_, response) => response.writeHead(426).end());
  private readonly sockets: WebSocketServer;
  private readonly answering = new Set<Promise<void>>();
  private touchTimer: NodeJS.Timeout | undefined;
  private isLeaving = false;

  constructor(
    private readonly card: OwnerCard,
    private readonly owner: Owner,
  ) {
    this.sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
    this.http.on('upgrade', (request: IncomingMessage, stream, head) => {
      if (request.headers.authorization !== `Bearer ${card.token}`) stream.destroy();
      else
        this.sockets.handleUpgrade(request, stream, head, (guest) =>
          this.welcome(guest, EDITOR_HEADER in request.headers),
        );
    });
  }

  async listen(): Promise<void> {
    const { socket } = this.card;
    await once(this.http.listen(socket), 'listening');
    if (process.platform === 'win32') return;
    chmodSync(socket, 0o600);
    // If it is gone already, the next guest is told that the owner cannot be reached.
    const touch = () => void utimes(socket, new Date(), new Date()).catch(() => undefined);
    this.touchTimer = setInterval(touch, TOUCH_EVERY_MS).unref();
  }

  broadcast(event: StoryEvent): void {
    for (const guest of this.sockets.clients)
      if (guest.bufferedAmount < MAX_UNREAD_BYTES) send(guest, { event });
  }

  /** Begins no more requests, and waits until those under way are answered. */
  async finishRequests(): Promise<void> {
    this.isLeaving = true;
    await Promise.all(this.answering);
  }

  async close(isForEditor: boolean): Promise<void> {
    clearInterval(this.touchTimer);
    const closed = new Promise((resolve) => this.http.close(resolve));
    this.http.closeAllConnections();
    for (const guest of this.sockets.clients) guest.close(isForEditor ? LEAVING_FOR_EDITOR : LEAVING);
    const impatience = setTimeout(
      () => this.sockets.clients.forEach((guest) => guest.terminate()),
      FAREWELL_MS,
    );
    await closed;
    clearTimeout(impatience);
  }

  private welcome(guest: WebSocket, isEditor: boolean): void {
    guest.on('error', () => guest.terminate());
    guest.on('message', (data) => {
      if (this.isLeaving) return;
      const answer = this.answer(guest, data).catch(() => guest.terminate());
      this.answering.add(answer);
      void answer.then(() => this.answering.delete(answer));
    });
    if (!this.http.listening) return guest.close(LEAVING);
    for (const event of this.owner.greeting()) send(guest, { event });
    if (isEditor) this.owner.editorCame(() => guest.readyState === guest.OPEN);
  }

  private async answer(guest: WebSocket, data: RawData): Promise<void> {
    const { id, command, input, environment } = requestSchema.parse(parseMessage(data));
    try {
      send(guest, { id, result: await this.owner.call(command, input, environment) });
    } catch (error) {
      // The guest sends it again when the connection closes.
      if (error instanceof OwnerLeft) return;
      const code = error instanceof LoreloomError ? error.code : 'unavailable';
      send(guest, { id, error: { code, message: messageOf(error) } });
    }
  }
}

function send(guest: WebSocket, message: OwnerMessage): void {
  guest.send(JSON.stringify(message));
}
