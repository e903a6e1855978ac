import { join } from 'node:path';
import { LoreloomError } from '../errors';
import { commit, type Planner } from './commit';
import { readDiskCopy } from './disk-copy';
import type { Companion, DocumentEvent } from './document-events';
import { withMutexes } from './file-locks';
import { FileRecords } from './file-records';
import { Intent } from './intent';
import { LiveDocument, type DocumentObserver } from './live-document';
import { Moves } from './moves';
import { nameWithin, realPathOf } from './paths';
import { SharedFiles } from './shared-files';
import type { Store } from './store';
import type { Origin } from './shared-text';

/** How long typing may wait before it is in the store. Co-writers get it only from there. */
const STORE_DELAY_MS = { alone: 500, shared: 20, afterFailure: 5000 };

export interface DocumentsHost {
  /** Throws for a file that may not be opened. */
  checkAccess(file: string): void;
  /** Whether a stored text that the file lacks may be written to it. A store may come from a stranger. */
  mayWriteFromStore(file: string): boolean;
  /** The files that a missing one may have been renamed to. */
  files(): string[];
  /** The Yjs maps whose entries still hold for a file's name once the file is deleted. */
  lasting: string[];
  /** Attaches the editor's buffer, if it has one with unsaved text. */
  restoreBuffer(document: LiveDocument): Promise<void>;
  /** Work in the background failed. */
  failed(error: unknown): void;
}

/** The live documents of one story, by file name relative to its folder. */
export class Documents {
  /** What co-writing does to files. */
  readonly shared: SharedFiles;

  private readonly loaded = new Map<string, LiveDocument>();
  private readonly listeners = new Set<(event: DocumentEvent) => void>();
  private readonly companions: Companion[] = [];
  private readonly records: FileRecords;
  private readonly moves: Moves;
  private readonly observer: DocumentObserver;
  private storing: { timer: NodeJS.Timeout; delay: number } | undefined;
  private isClosed = false;

  constructor(
    readonly root: string,
    private readonly store: Store,
    private readonly host: DocumentsHost,
  ) {
    const records = (this.records = new FileRecords(store));
    const emit = (event: DocumentEvent) => this.listeners.forEach((listener) => listener(event));
    this.moves = new Moves({
      root,
      store,
      records,
      emit,
      lasting: host.lasting,
      files: () => host.files(),
      loaded: (file) => this.loaded.get(file),
      persist: () => this.persist(),
    });
    this.shared = new SharedFiles(
      this,
      store,
      records,
      this.moves,
      (error) => host.failed(error),
      () => this.persistSoon('alone'),
    );
    this.observer = {
      emit,
      needsStoring: ({ sharedAs }) => this.persistSoon(sharedAs === undefined ? 'alone' : 'shared'),
      needsReading: (document) => this.refreshSoon(document.file),
      doubts: ({ file }, copy) => this.moves.doubts(file, copy),
      mayWriteFromStore: ({ file }) => host.mayWriteFromStore(file),
      wasSaved: (document) => this.noteSave(document),
    };
  }

  /** Returns the function that removes the listener. */
  on(listener: (event: DocumentEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  storeWith(companion: Companion): void {
    this.companions.push(companion);
  }

  /** The document, up to date with the disk. A file that does not exist is an empty document. */
  async open(file: string): Promise<LiveDocument> {
    this.host.checkAccess(file);
    const path = join(this.root, file);
    for (;;) {
      if (this.moves.concerns(file)) await this.moves.sortOut(file);
      const opened = await withMutexes([realPathOf(path)], async () => {
        const known = this.loaded.get(file);
        await known?.readDisk();
        const document = known ?? (await this.load(file, path));
        if (!document || this.moves.isDoubted(file)) return undefined;
        // By now another process may own the file.
        if (!this.isClosed) await this.shared.payDisk(document);
        if (!this.records.holds(file, document.record)) this.persistSoon('alone');
        return document;
      });
      if (opened) return opened;
    }
  }

  /** The document if it is loaded, without a look at the disk. */
  known(file: string): LiveDocument | undefined {
    return this.loaded.get(file);
  }

  isOpen(file: string): boolean {
    return this.loaded.has(file);
  }

  async openAll(files: string[]): Promise<LiveDocument[]> {
    const documents = [];
    for (const file of files) documents.push(await this.open(file));
    return documents;
  }

  /** Brings a loaded document up to date in the background. False when it is not loaded. */
  refreshSoon(file: string): boolean {
    if (this.isClosed || !this.loaded.has(file)) return false;
    this.open(file).catch((error: unknown) => this.isClosed || this.host.failed(error));
    return true;
  }

  /** Changes the files together or not at all, and resolves once the change is durable. */
  async change(files: string[], origin: Origin, plan: Planner): Promise<void> {
    const documents = await this.openAll([...new Set(files)]);
    const realPaths = documents.map((document) => realPathOf(document.path));
    if (new Set(realPaths).size < realPaths.length) {
      throw new LoreloomError(
        'invalid',
        `Two of ${files.join(', ')} are the same file. Name it in one way only.`,
      );
    }
    const intent = new Intent(this.store, () => this.persist());
    try {
      const outcomes = await withMutexes(realPaths, async () => ({
        all: Promise.allSettled(await commit(documents, origin, plan, intent)),
      }));
      for (const outcome of await outcomes.all) if (outcome.status === 'rejected') throw outcome.reason;
    } finally {
      intent.end();
    }
    try {
      intent.settle();
    } catch (error) {
      // A change that has reached its files must not be reported as failed.
      if (!intent.reachesFiles || documents.some((document) => document.isUnsaved)) throw error;
      this.host.failed(error);
    }
  }

  /** Puts every document's latest state in the store. */
  persist(): void {
    clearTimeout(this.storing?.timer);
    this.storing = undefined;
    const { records } = this;
    const behind = [...this.loaded.values()].filter(
      ({ file, log, record }) => log.isBehind || !records.holds(file, record),
    );
    const companions = this.companions.filter((companion) => companion.isBehind());
    if (behind.length + companions.length === 0) return;

    const confirmations: (() => void)[] = [];
    const stored: DocumentEvent[] = [];
    const write = () => {
      for (const document of behind) {
        records.set(document.file, document.record);
        if (!document.log.isBehind) continue;
        const confirm = document.log.write();
        confirmations.push(() => stored.push({ type: 'stored', document, update: confirm() }));
      }
      for (const companion of companions) confirmations.push(companion.write());
    };
    try {
      records.transaction(write);
    } catch (error) {
      if (this.store.isUsable) this.persistSoon('afterFailure');
      throw error;
    }
    for (const confirm of confirmations) confirm();
    for (const event of stored) this.observer.emit(event);
  }

  close(): void {
    try {
      this.persist();
    } finally {
      this.isClosed = true;
      clearTimeout(this.storing?.timer);
      for (const document of this.loaded.values()) document.link?.close();
      // A reading that is still under way must not set anything else going.
      this.listeners.clear();
    }
  }

  /** Undefined if the file has to be sorted out first. */
  private async load(file: string, path: string): Promise<LiveDocument | undefined> {
    const copy = await readDiskCopy(path, file);
    if (this.moves.doubts(file, copy)) return undefined;
    const lastCopy = this.moves.takeLastCopy(file);
    const document = new LiveDocument(file, path, this.store, this.records, this.observer);
    const kept = await document.takeUp(lastCopy ?? copy, () => this.host.restoreBuffer(document));
    this.loaded.set(file, document);
    if (lastCopy) await document.readDisk();
    this.persistSoon('alone');
    if (kept !== undefined) {
      const where = nameWithin(this.root, kept) ?? kept;
      const news = `${file} was changed while it still lacked some of the shared text, so it now holds the shared text.`;
      this.host.failed(new LoreloomError('stale', `${news} What it held is kept in ${where}.`));
    }
    return document;
  }

  /** The store must not lack typing that the file has. */
  private noteSave(document: LiveDocument): void {
    if (this.isClosed) return;
    const note = async () => {
      this.persist();
      await withMutexes([realPathOf(document.path)], () => document.readSave());
    };
    note().catch((error: unknown) => this.isClosed || this.host.failed(error));
  }

  private persistSoon(pace: keyof typeof STORE_DELAY_MS): void {
    const delay = STORE_DELAY_MS[pace];
    if (this.isClosed || (this.storing && this.storing.delay <= delay)) return;
    clearTimeout(this.storing?.timer);
    const timer = setTimeout(() => {
      try {
        this.persist();
      } catch (error) {
        this.host.failed(error);
      }
    }, delay);
    this.storing = { timer, delay };
  }
}
