import { join } from 'node:path';
import { LoreloomError } from '../errors';
import { commit, type Planner } from './commit';
import { readDiskCopy } from './disk-copy';
import { withMutexes } from './file-locks';
import { LiveDocument, type DocumentObserver } from './live-document';
import { realPathOf } from './paths';
import type { Origin } from './shared-text';
import type { Store } from './store';

/** How long typing may wait before it is in the store. */
const STORE_DELAY_MS = 500;

export interface DocumentsHost {
  /** Throws for a file that may not be opened. */
  checkAccess(file: string): void;
  textChanged(file: string, origin: Origin): void;
  /** Work in the background failed. */
  failed(error: unknown): void;
}

/** The live documents of one story, by file name relative to its folder. */
export class Documents {
  private readonly loaded = new Map<string, LiveDocument>();
  private readonly observer: DocumentObserver;
  private storeTimer: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(
    readonly root: string,
    private readonly store: Store,
    private readonly host: DocumentsHost,
  ) {
    this.observer = {
      textChanged: (document, origin) => host.textChanged(document.file, origin),
      needsStoring: () => this.persistSoon(),
      needsReading: (document) => this.refreshSoon(document.file),
    };
  }

  /** The document, up to date with the disk. A file that does not exist is an empty document. */
  async open(file: string): Promise<LiveDocument> {
    this.host.checkAccess(file);
    const path = join(this.root, file);
    return withMutexes([realPathOf(path)], async () => {
      const known = this.loaded.get(file);
      if (known) {
        await known.readDisk();
        return known;
      }
      const document = new LiveDocument(
        file,
        path,
        await readDiskCopy(path, file),
        this.store,
        this.observer,
      );
      this.loaded.set(file, document);
      this.persistSoon();
      return document;
    });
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
    this.open(file).catch((error: unknown) => this.host.failed(error));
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
    const outcomes = await withMutexes(realPaths, async () => ({
      all: Promise.allSettled(await commit(documents, origin, plan)),
    }));
    for (const outcome of await outcomes.all) if (outcome.status === 'rejected') throw outcome.reason;
    try {
      this.persist();
    } catch (error) {
      // A change that has reached its files must not be reported as failed.
      if (documents.some((document) => document.isUnsaved)) throw error;
      this.host.failed(error);
    }
  }

  /** Puts every document's latest state in the store. */
  persist(): void {
    clearTimeout(this.storeTimer);
    this.storeTimer = undefined;
    const behind = [...this.loaded.values()].filter(({ log, isUnsaved }) => log.isBehind(isUnsaved));
    if (behind.length === 0) return;
    let written: (() => void)[] = [];
    this.store.transaction(() => (written = behind.map(({ log, isUnsaved }) => log.write(isUnsaved))));
    for (const confirm of written) confirm();
  }

  close(): void {
    this.isClosed = true;
    try {
      this.persist();
    } finally {
      for (const document of this.loaded.values()) document.link?.close();
    }
  }

  private persistSoon(): void {
    if (this.isClosed) return;
    this.storeTimer ??= setTimeout(() => {
      try {
        this.persist();
      } catch (error) {
        this.host.failed(error);
      }
    }, STORE_DELAY_MS);
  }
}
