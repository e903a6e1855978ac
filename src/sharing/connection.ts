import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import WebSocket from 'ws';
import { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { LoreloomError, messageOf } from '../errors';
import { whenDurable } from './durable';
import {
  credentials,
  FILE_LIST,
  isRefusal,
  LIMITS,
  readServerMessage,
  refusalError,
  type Credentials,
  type Welcome,
} from './protocol';
import type { ClientTls } from './server-requests';

const WELCOME_MS = 10_000;
/** Presence is renewed every 15 s, so a live connection is never this quiet, even behind a large file. */
const SILENCE_MS = 60_000;
const GOODBYE_MS = 1000;

export interface Address extends Credentials {
  url: string;
  tls?: ClientTls;
}

/** One of the server's documents. It starts empty, so it holds what the server has and what was sent, and no more. */
export interface Channel {
  doc: Y.Doc;
  /** The server's content has arrived. Rejects if the connection ends first. */
  ready: Promise<void>;
  /** Resolves once the server has saved all that `doc` holds. */
  flush(): Promise<void>;
  /** The same, and `doc` then holds all that the server had. The server passes changes on in batches. */
  catchUp(): Promise<void>;
}

/** One socket to the server, for all files. It is never reopened: whoever reconnects makes another. */
export class Connection {
  readonly list: Channel;
  readonly awareness: Awareness;
  /** Never rejects, and never resolves if the server does not let this writer in. */
  readonly welcome: Promise<Welcome>;
  /** Resolves to the reason. `forbidden` means that trying again is no use. */
  readonly ended: Promise<LoreloomError>;
  isEnded = false;

  private readonly socket: HocuspocusProviderWebsocket;
  private readonly providers: HocuspocusProvider[] = [];
  private readonly channels = new Map<string, Channel>();
  private readonly patience: NodeJS.Timeout;
  private raw: WebSocket | undefined;
  private welcomed!: (welcome: Welcome) => void;
  private finished!: (reason: LoreloomError) => void;

  /** `refused` hears that the server dropped a change to that document, which ends the connection. */
  constructor(
    private readonly address: Address,
    private readonly refused: (name: string, message: string) => void,
  ) {
    this.welcome = new Promise((resolve) => (this.welcomed = resolve));
    this.ended = new Promise((resolve) => (this.finished = resolve));
    this.patience = setTimeout(() => this.lose('it does not answer'), WELCOME_MS);
    this.socket = new HocuspocusProviderWebsocket({
      url: address.url,
      WebSocketPolyfill: this.socketClass(),
      maxAttempts: 1,
      messageReconnectTimeout: SILENCE_MS,
      onClose: ({ event }) => this.lose(event.reason),
      onMaxAttemptsFailed: ({ error }) => this.lose(messageOf(error)),
    });
    const doc = new Y.Doc();
    this.awareness = new Awareness(doc);
    this.list = this.open(FILE_LIST, doc, this.awareness);
  }

  channel(id: string): Channel {
    if (this.isEnded) throw this.lost('');
    const channel = this.channels.get(id) ?? this.open(id, new Y.Doc(), null);
    this.channels.set(id, channel);
    return channel;
  }

  async flush(): Promise<void> {
    await Promise.all([this.list, ...this.channels.values()].map((channel) => channel.flush()));
  }

  async catchUp(): Promise<void> {
    await Promise.all([this.list, ...this.channels.values()].map((channel) => channel.catchUp()));
  }

  end(reason = this.lost('')): void {
    if (this.isEnded) return;
    this.isEnded = true;
    clearTimeout(this.patience);
    this.finished(reason);
    // Not at once: the library may be in the middle of telling its listeners.
    queueMicrotask(() => {
      for (const provider of this.providers) provider.destroy();
      this.socket.destroy();
      setTimeout(() => this.raw?.terminate(), GOODBYE_MS).unref();
    });
  }

  private open(name: string, doc: Y.Doc, awareness: Awareness | null): Channel {
    const provider = new HocuspocusProvider({
      websocketProvider: this.socket,
      name,
      document: doc,
      awareness,
      token: credentials(this.address),
      onAuthenticationFailed: ({ reason }) => this.lose(reason),
      onClose: ({ event }) => this.lose(event.reason),
      onStateless: ({ payload }) => this.hear(name, payload),
    });
    const ready = new Promise<void>((resolve, reject) => {
      provider.on('synced', () => resolve());
      provider.on('destroy', () => reject(this.lost('')));
    });
    // `ended` reports it, whether or not anyone waits for this document.
    ready.catch(() => undefined);
    this.providers.push(provider);
    provider.attach();
    const flush = () => (this.isEnded ? Promise.reject(this.lost('')) : whenDurable(provider));
    const catchUp = () => {
      if (provider.synced) provider.forceSync();
      return flush();
    };
    return { doc, ready, flush, catchUp };
  }

  private hear(name: string, payload: string): void {
    const message = readServerMessage(payload);
    if (message?.type === 'welcome') {
      clearTimeout(this.patience);
      this.welcomed(message);
    } else if (message?.type === 'refused') {
      this.refused(name, message.message);
      this.end(new LoreloomError('unavailable', message.message));
    }
  }

  private lose(reason: string): void {
    this.end(isRefusal(reason) ? refusalError(reason) : this.lost(reason));
  }

  private lost(reason: string): LoreloomError {
    const cause = reason === '' ? '' : ` (${reason.slice(0, 200)})`;
    return new LoreloomError(
      'unavailable',
      `There is no connection to ${this.address.url}${cause}. Your changes are kept here until there is.`,
    );
  }

  /** The provider passes no options to its socket, and lets a message that it cannot read end the process. */
  private socketClass(): new (url: string) => WebSocket {
    const options = { ...this.address.tls, maxPayload: 2 * LIMITS.messageBytes };
    const made = (socket: WebSocket) => (this.raw = socket.on('error', (error) => this.lose(error.message)));
    const unreadable = () => this.lose('it sent something that Loreloom cannot read');
    return class extends WebSocket {
      constructor(url: string) {
        super(url, options);
        made(this);
      }

      override emit(event: string | symbol, ...values: unknown[]): boolean {
        try {
          return super.emit(event, ...values);
        } catch {
          unreadable();
          return true;
        }
      }
    };
  }
}
