import { Mutex } from 'async-mutex';
import type { DocumentEvent } from '../documents/document-events';
import { messageOf } from '../errors';
import type { Connection } from './connection';
import { FileLink } from './file-link';
import { HeldChanges } from './held-changes';
import type { OwnSide } from './own-side';
import { FILE_LIST } from './protocol';
import { reconcile } from './reconcile';
import { SharedList } from './shared-list';

const DELAY_MS = { soon: 10, pause: 300, retry: 1000, rarely: 30_000 };
const QUICK_RETRIES = 10;

/** What outlasts a connection, though not a restart. */
export interface SessionMemory {
  /** The documents to which the server refused a change. It is not sent a second time. */
  refused: Set<string>;
  /** What the writer has been told already. */
  told: Set<string>;
}

/** Keeps the folder and the server in step for as long as one connection lasts. */
export class Exchange {
  readonly list: SharedList;
  readonly held = new HeldChanges(this);
  readonly links = new Map<string, FileLink>();
  /** The ids of files that may hold changes which this writer's role does not let them send. */
  readonly suspects = new Set<string>();
  /** Files here that lost their place in the list to another with the same path. */
  readonly withdrawn = new Set<string>();

  private readonly turn = new Mutex();
  private readonly closing = new Set<Promise<void>>();
  private readonly watched = new Set<string>();
  private readonly failures = new Map<string, number>();
  private next: { timer: NodeJS.Timeout; at: number } | undefined;
  private isAgainWanted = false;

  constructor(
    readonly own: OwnSide,
    readonly connection: Connection,
    readonly memory: SessionMemory,
  ) {
    this.list = new SharedList(connection);
    connection.list.doc.on('update', () => this.look('soon'));
  }

  /** Resolves once the server has saved all that this story had, and the story holds all that the server had. */
  async settle(): Promise<void> {
    await this.connection.list.ready;
    await this.pass(true);
    do {
      this.own.host.documents.persist();
      await this.connection.catchUp();
      await Promise.all([...this.links.values()].map((link) => link.drain()));
    } while (await this.pass(false));
    await this.connection.flush();
  }

  follow(event: DocumentEvent): void {
    if (event.type === 'stored') {
      const { sharedAs } = event.document;
      const link = sharedAs === undefined ? undefined : this.links.get(sharedAs);
      if (link) return link.send(event.update);
      if (sharedAs !== undefined) this.own.membership.unsent.add(sharedAs);
      this.own.folder.lookAgain();
      this.look('pause');
    } else if (event.type !== 'text' && event.type !== 'loaded') {
      if (event.type === 'deleted' && event.sharedAs !== undefined) void this.unlink(event.sharedAs);
      this.look('soon');
    }
  }

  look(when: keyof typeof DELAY_MS): void {
    const at = Date.now() + DELAY_MS[when];
    if (this.connection.isEnded || (this.next && this.next.at <= at)) return;
    clearTimeout(this.next?.timer);
    const timer = setTimeout(() => {
      this.next = undefined;
      this.pass(false).catch((error: unknown) => this.fail('', error));
    }, DELAY_MS[when]);
    this.next = { timer, at };
  }

  /** Something was done that the next pass must follow up. */
  again(): void {
    this.isAgainWanted = true;
    this.look('soon');
  }

  /** Only one thing at a time adds, moves or replaces files. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    return this.turn.runExclusive(work);
  }

  /** One file's trouble holds up no other. */
  async attempt(subject: string, work: () => Promise<unknown>): Promise<void> {
    if (this.connection.isEnded) throw await this.connection.ended;
    try {
      await work();
      this.failures.delete(subject);
    } catch (error) {
      this.fail(subject, error);
    }
  }

  tell(message: string): void {
    if (this.memory.told.has(message)) return;
    this.memory.told.add(message);
    this.own.host.notice(message);
  }

  /** Whether this writer may add, rename or delete a file that goes by these names. */
  mayList(...names: string[]): boolean {
    return !this.memory.refused.has(FILE_LIST) && this.own.mayChange(...names);
  }

  maySend(id: string): boolean {
    const names = [this.own.folder.held.get(id), this.list.get(id)?.path].filter(
      (name) => name !== undefined,
    );
    return !this.memory.refused.has(id) && this.own.mayChange(...names);
  }

  /** Resolves once the server's copy of the file is here. */
  async fetch(id: string): Promise<void> {
    const { doc, ready } = this.connection.channel(id);
    await ready;
    if (this.watched.has(id)) return;
    this.watched.add(id);
    doc.on('update', () => {
      const entry = this.list.get(id);
      if (entry && (entry.deleted || this.own.governs(entry.path))) this.look('pause');
    });
  }

  /** Merges the file and the server's copy, and keeps them merged. */
  async link(id: string): Promise<void> {
    await this.fetch(id);
    const { folder, host } = this.own;
    const file = folder.held.get(id);
    if (file === undefined) return;
    if (!this.links.has(id)) {
      const document = await host.documents.open(file);
      if (document.sharedAs !== id) {
        this.again();
        return;
      }
      host.documents.persist();
      const link = new FileLink(id, this.connection.channel(id), document.doc, {
        own: this.own,
        maySend: () => this.maySend(id),
        needsLook: () => {
          this.suspects.add(id);
          this.look('pause');
        },
        broke: (error) => {
          void this.unlink(id);
          this.fail(`text of ${id}`, error);
        },
      });
      this.links.set(id, link);
    }
    await this.links.get(id)?.drain();
  }

  async unlink(id: string): Promise<void> {
    const link = this.links.get(id);
    this.links.delete(id);
    const closing = link?.close();
    if (!closing) return;
    this.closing.add(closing);
    await closing;
    this.closing.delete(closing);
  }

  /** Call once the connection has ended. */
  async close(): Promise<void> {
    clearTimeout(this.next?.timer);
    await this.inTurn(() =>
      Promise.all([...this.closing, ...[...this.links.keys()].map((id) => this.unlink(id))]),
    );
  }

  /** True if another pass has more to do. */
  private pass(isThorough: boolean): Promise<boolean> {
    return this.inTurn(async () => {
      if (this.connection.isEnded) throw await this.connection.ended;
      await this.connection.list.ready;
      this.isAgainWanted = false;
      await reconcile(this, isThorough);
      this.own.host.changed();
      return this.isAgainWanted;
    });
  }

  /** A failure is told once, and only if it happens twice: a file may merely have been in the middle of a save. */
  private fail(subject: string, error: unknown): void {
    if (this.connection.isEnded) return;
    const message = messageOf(error);
    const count = (this.failures.get(subject) ?? 0) + 1;
    this.failures.set(subject, count);
    if (count === 1) return this.again();
    this.look(count > QUICK_RETRIES ? 'rarely' : 'retry');
    if (this.memory.told.has(message)) return;
    this.memory.told.add(message);
    this.own.host.failed(error);
  }
}
