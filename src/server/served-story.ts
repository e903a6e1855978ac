import type { Duplex } from 'node:stream';
import { Hocuspocus, type Extension } from '@hocuspocus/server';
import type { WebSocket } from 'ws';
import { FILE_LIST, filesOf, type Limits } from '../sharing/protocol';
import { Access } from './access';
import { Database, type Backend } from './database';
import { Gate } from './gate';
import { Journal } from './journal';
import { honestPresence } from './presence';
import type { Relay } from './redis';
import { Visit, type Context, type House } from './visit';

/** How often the database is asked for other servers' commits and revocations. */
const ROUND_MS = 500;
/** Changes within this time go out as one message. */
const BATCH_MS = 20;

export interface Settings {
  backend: Backend;
  relay: Relay | undefined;
  ownerToken: string;
  limits: Limits;
  warn: (message: string) => void;
}

/** The story that one server holds, and the clients who are with it. */
export class ServedStory implements House {
  readonly story: string;
  readonly limits: Limits;
  readonly hocuspocus: Hocuspocus<Context>;
  readonly access: Access;
  readonly journal: Journal;
  readonly gate: Gate;
  private readonly visits = new Set<Visit>();
  private timer: NodeJS.Timeout | undefined;
  private round: Promise<void> | undefined;
  private isFailing = false;
  private isClosed = false;

  static async open(settings: Settings): Promise<ServedStory> {
    const database = await Database.open(settings.backend, settings.warn);
    let served: ServedStory | undefined;
    try {
      served = new ServedStory(database, await database.head(), settings);
      // Held open for good, since the rules depend on it.
      await served.hocuspocus.openDirectConnection(FILE_LIST);
      served.schedule();
      return served;
    } catch (error) {
      await (served ?? database).close();
      throw settings.backend.explain(error);
    }
  }

  private constructor(
    private readonly database: Database,
    head: number,
    private readonly settings: Settings,
  ) {
    const { limits, relay, ownerToken, warn } = settings;
    this.story = database.story;
    this.limits = limits;
    this.access = new Access(database, ownerToken, () => this.cutOffRevoked());
    this.journal = new Journal(database, head, (error) => this.failed(error));
    this.hocuspocus = new Hocuspocus<Context>({
      flushDelay: BATCH_MS,
      extensions: [
        this.hooks(),
        honestPresence(limits.presenceStates),
        ...(relay ? [relay(this.story, warn)] : []),
      ],
    });
    this.gate = new Gate(database, this.journal, this.hocuspocus.documents, limits.files);
  }

  private hooks(): Extension<Context> {
    return {
      onLoadDocument: async ({ documentName, document }) => {
        document.on('destroy', () => this.gate.forget(document));
        try {
          await this.journal.load(documentName, document);
        } catch (error) {
          if (documentName === FILE_LIST) throw this.settings.backend.explain(error);
          this.failed(error);
          // Hocuspocus prints any error that has a message, and this one is reported already.
          throw new Error('', { cause: error });
        }
      },
      connected: ({ context, connection }) => Promise.resolve(connection).then(context.opened),
    };
  }

  get isEmpty(): boolean {
    const list = this.hocuspocus.documents.get(FILE_LIST);
    return !list || filesOf(list).size === 0;
  }

  receive(socket: WebSocket, stream: Duplex, isOwnersDoor: boolean): void {
    const visit = new Visit(socket, stream, this, isOwnersDoor);
    this.visits.add(visit);
    if (this.isClosed) visit.dismiss();
    else if (this.visits.size > this.limits.connections) visit.refuse('limit');
  }

  left(visit: Visit): void {
    this.visits.delete(visit);
  }

  /** Without its database the server can neither save nor learn of revocations, so everyone is sent away to retry. */
  failed(error: unknown): void {
    this.gate.forgetAll();
    for (const visit of this.visits) visit.refuse('unavailable');
    if (!this.isFailing && !this.isClosed) this.settings.warn(this.settings.backend.explain(error).message);
    this.isFailing = true;
  }

  private cutOffRevoked(): void {
    for (const visit of this.visits) {
      if (visit.peer && !this.access.isWelcome(visit.peer)) visit.refuse('revoked');
    }
  }

  private schedule(): void {
    if (this.isClosed) return;
    this.timer = setTimeout(() => {
      this.round = this.makeRound();
    }, ROUND_MS);
  }

  private async makeRound(): Promise<void> {
    try {
      await this.access.refresh();
      await this.journal.catchUp();
      await this.journal.compact();
      // A full disk still answers questions.
      if (this.isFailing && !this.journal.isStuck) this.settings.warn('The database is back.');
      this.isFailing &&= this.journal.isStuck;
    } catch (error) {
      this.failed(error);
    }
    this.schedule();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.journal.saved();
    for (const visit of this.visits) visit.dismiss();
    await this.journal.saved();
    await this.round;
    await this.hocuspocus.hooks('onDestroy', { instance: this.hocuspocus });
    for (const document of this.hocuspocus.documents.values()) document.destroy();
    this.hocuspocus.documents.clear();
    await this.database.close();
  }
}
