// An update reaches a served document only after the database has it, so whatever a client is sent, by this server or
// through Redis by another, survives a kill.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TransactionOrigin } from '@hocuspocus/server';
import { Mutex } from 'async-mutex';
import * as Y from 'yjs';
import { replacedError, type Database, type LogEntry } from './database';

const SAVED_HERE: TransactionOrigin = { source: 'local', skipStoreHooks: true };
/** Hocuspocus neither stores nor republishes what has this origin. */
const SAVED_ELSEWHERE: TransactionOrigin = { source: 'redis' };

const UPDATES_PER_COMMIT = 1000;

/** Compacting rewrites a whole document, so a long one waits for more updates. */
const compactionDue = (bytes: number) => 500 + bytes / 500;

interface Served {
  doc: Y.Doc;
  isLoaded: boolean;
  rows: number;
  /** Its largest row, which stands for its size. */
  bytes: number;
}

interface Waiting extends LogEntry {
  settle: (isSaved: boolean) => void;
}

export class Journal {
  /** The latest commit failed. */
  isStuck = false;
  private readonly served = new Map<string, Served>();
  private readonly turn = new Mutex();
  /** In the order admitted. Those being committed stay here until they are in their documents. */
  private waiting: Waiting[] = [];
  private latest = Promise.resolve(true);
  private writing: Promise<void> | undefined;
  private nextReading: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    /** Every loaded document holds all commits up to this one. */
    private cursor: number,
    /** Called in the same turn in which the waiting updates are given up. */
    private readonly failed: (error: unknown) => void,
  ) {}

  /** Fills `doc`, and keeps it filled until it is destroyed. */
  async load(document: string, doc: Y.Doc): Promise<void> {
    const served = { doc, isLoaded: false, rows: 0, bytes: 0 };
    this.served.set(document, served);
    doc.on('destroy', () => {
      if (this.served.get(document) === served) this.served.delete(document);
    });
    const updates = await this.database.updatesOf(document);
    this.apply(
      updates.map((data) => ({ document, data })),
      SAVED_ELSEWHERE,
    );
    served.isLoaded = true;
  }

  /** Updates that arrive together, or during a commit, share the next one. */
  append(document: string, data: Uint8Array): void {
    this.latest = new Promise((settle) => this.waiting.push({ document, data, settle }));
    this.writing ??= this.write();
  }

  /** True once everything appended so far is durable and in its document; false if it was given up. */
  saved(): Promise<boolean> {
    return this.latest;
  }

  unsaved(document: string): Uint8Array[] {
    return this.waiting.filter((entry) => entry.document === document).map(({ data }) => data);
  }

  private async write(): Promise<void> {
    do {
      await nextTurn();
      await this.turn.runExclusive(() => this.commit());
    } while (this.waiting.length > 0);
    this.writing = undefined;
  }

  private async commit(): Promise<void> {
    const group = this.waiting.slice(0, UPDATES_PER_COMMIT);
    try {
      const seq = await this.database.append(group);
      this.apply(group, SAVED_HERE);
      this.isStuck = false;
      if (seq === this.cursor + 1) this.cursor = seq;
      for (const { settle } of this.waiting.splice(0, group.length)) settle(true);
    } catch (error) {
      // Later updates may build on the lost ones. Their senders offer them again on reconnecting.
      for (const { settle } of this.waiting.splice(0)) settle(false);
      this.latest = Promise.resolve(true);
      this.isStuck = true;
      this.failed(error);
    }
  }

  /** Brings in what other servers committed before this call, whether or not they lived to relay it. */
  catchUp(): Promise<void> {
    this.nextReading ??= this.turn.runExclusive(async () => {
      this.nextReading = undefined;
      const head = await this.database.head();
      if (head < this.cursor) throw replacedError();
      if (head > this.cursor) this.apply(await this.database.updatesAfter(this.cursor), SAVED_ELSEWHERE);
      this.cursor = head;
    });
    return this.nextReading;
  }

  async compact(): Promise<void> {
    for (const [document, served] of [...this.served]) {
      if (!served.isLoaded || served.rows < compactionDue(served.bytes)) continue;
      await this.turn.runExclusive(async () => {
        // An unloaded document has stopped following the log.
        if (this.served.get(document) !== served) return;
        const data = Y.encodeStateAsUpdate(served.doc);
        // First, so that a disk with no room for it is not tried again at once.
        Object.assign(served, { rows: 1, bytes: data.length });
        await this.database.compact({ document, data }, this.cursor);
      });
    }
  }

  private apply(entries: LogEntry[], origin: TransactionOrigin): void {
    for (const name of new Set(entries.map(({ document }) => document))) {
      const served = this.served.get(name);
      served?.doc.transact(() => {
        for (const { document, data } of entries) {
          if (document !== name) continue;
          Y.applyUpdate(served.doc, data);
          served.rows += 1;
          served.bytes = Math.max(served.bytes, data.length);
        }
      }, origin);
    }
  }
}
