// One client's stay. Hocuspocus sees its messages only after the token is checked, and never its updates: it would
// relay those before they are judged or stored.
import type { Duplex } from 'node:stream';
import { OutgoingMessage, type Connection, type Hocuspocus } from '@hocuspocus/server';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import {
  FILE_LIST,
  isFileId,
  PeerName,
  PROTOCOL_VERSION,
  readClientMessage,
  readJson,
  type Limits,
  type Peer,
  type Refusal,
} from '../sharing/protocol';
import type { Access } from './access';
import { Channel } from './channel';
import { readFrame, type Frame } from './frame';
import type { Gate } from './gate';
import type { Journal } from './journal';
import { Line } from './line';

const Versioned = z.object({ version: z.number() });
const Credentials = z.object({
  token: z.string(),
  story: z.string().optional(),
  name: PeerName.optional().catch(undefined),
});

/** Keystrokes that a client may have queued while offline. With more it reconnects, and sends them as one state. */
const MAX_BACKLOG = 100_000;

export interface Context {
  peer: Peer;
  opened: (connection: Connection<Context>) => void;
}

/** What a visit needs of the served story. */
export interface House {
  story: string;
  limits: Limits;
  hocuspocus: Hocuspocus<Context>;
  access: Access;
  journal: Journal;
  gate: Gate;
  failed(error: unknown): void;
  left(visit: Visit): void;
}

export class Visit {
  peer: Peer | undefined;
  private token: string | undefined;
  private client: ReturnType<Hocuspocus['handleConnection']> | undefined;
  private opened: Context['opened'] | undefined;
  private readonly channels = new Map<string, Channel>();
  private readonly line: Line;

  constructor(
    socket: WebSocket,
    stream: Duplex,
    private readonly house: House,
    private readonly isOwnersDoor: boolean,
  ) {
    this.line = new Line(socket, stream, house.limits, {
      message: (data) => this.handle(data).catch((error: unknown) => house.failed(error)),
      alive: () => this.client?.touch(),
      closed: () => {
        this.client?.handleClose();
        house.left(this);
      },
    });
  }

  refuse(refusal: Refusal, document = FILE_LIST): void {
    this.line.send(new OutgoingMessage(document).writePermissionDenied(refusal).toUint8Array());
    this.line.close(refusal === 'unavailable' || refusal === 'limit' ? 1013 : 4403, refusal);
  }

  /** The server is stopping. */
  dismiss(): void {
    this.line.close(1001, '');
  }

  private async handle(data: Uint8Array): Promise<void> {
    if (!this.line.isOpen) return;
    this.client?.touch();
    const frame = readFrame(data);
    if (!frame || (frame.document !== FILE_LIST && !isFileId(frame.document))) {
      this.line.close(1002, 'unreadable');
      return;
    }
    const refusal = await (frame.kind === 'open'
      ? this.open(frame.document, frame.credentials, data)
      : this.pass(frame, data));
    if (refusal) this.refuse(refusal, frame.document);
  }

  private async pass(frame: Frame, data: Uint8Array): Promise<Refusal | undefined> {
    const channel = this.channels.get(frame.document);
    if (!channel?.isOpen) return undefined;
    const isPresence =
      frame.kind === 'presence' &&
      frame.document === FILE_LIST &&
      data.length <= this.house.limits.presenceBytes;
    if ('update' in frame) {
      await channel.receive(frame.kind, frame.update, () => this.line.isOpen);
    } else if (frame.kind === 'stateless') {
      const message = readClientMessage(frame.payload);
      if (message) channel.flush(message.id);
    } else if (frame.kind === 'close') {
      channel.connection.close({ code: 1000, reason: 'provider_initiated' });
      this.channels.delete(frame.document);
    } else if (frame.kind === 'request' || isPresence) {
      if (frame.kind === 'request') channel.requested();
      channel.connection.handleMessage(new Uint8Array(data));
      await channel.connection.waitForPendingMessages();
    }
    return channel.backlog > MAX_BACKLOG ? 'limit' : undefined;
  }

  private async open(document: string, credentials: string, data: Uint8Array): Promise<Refusal | undefined> {
    const { story, limits, gate, journal } = this.house;
    const peer = await this.authenticate(credentials);
    if (typeof peer === 'string') return peer;
    if (!this.line.isOpen || this.channels.get(document)?.isOpen) return undefined;
    if (this.channels.size > limits.files) return 'limit';
    this.client ??= this.house.hocuspocus.handleConnection(this.line, new Request('http://localhost'), {
      peer,
      opened: (connection) => this.opened?.(connection),
    });
    const connection = await new Promise<Connection<Context>>((resolve) => {
      this.opened = resolve;
      this.client?.handleMessage(data);
    });
    // It was unloaded in the moment between being found and being joined.
    if (connection.document.isDestroyed) return 'unavailable';
    const channel = new Channel(connection, gate, journal);
    this.channels.set(document, channel);
    if (document === FILE_LIST) channel.say({ type: 'welcome', story, peer });
    return undefined;
  }

  private async authenticate(text: string): Promise<Peer | Refusal> {
    const { access, journal, story } = this.house;
    const version = readJson(Versioned, text)?.version;
    if (version !== undefined && version !== PROTOCOL_VERSION) return 'version';
    const credentials = readJson(Credentials, text);
    if (!credentials || version === undefined) return 'unauthorized';
    // Before the token, which an emptied server has forgotten too.
    if (credentials.story !== undefined && credentials.story !== story) return 'other_story';
    if (this.peer) return credentials.token === this.token ? this.peer : 'unauthorized';

    const peer = await access.identify(credentials.token);
    if (!peer || (this.isOwnersDoor && peer.role !== 'owner')) return 'unauthorized';
    this.peer = peer.role === 'owner' ? { ...peer, name: credentials.name ?? peer.name } : peer;
    this.token = credentials.token;
    this.line.trust();
    // It may come from a server that was ahead of this one, and what it was sent there must not count as its own.
    await journal.catchUp();
    return this.peer;
  }
}
