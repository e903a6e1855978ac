import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import * as Y from 'yjs';
import { LoreloomError, messageOf } from '../errors';
import { diffText } from '../markdown/diff';
import { spliceKeepingLineEnds } from '../markdown/line-ends';
import { currentStamp } from './disk-copy';
import { diskError } from './disk-error';
import type { Documents } from './documents';
import { checkEncodable } from './encoding';
import { withMutexes } from './file-locks';
import type { FileRecords } from './file-records';
import type { LiveDocument } from './live-document';
import type { Moves } from './moves';
import { realPathOf } from './paths';
import type { Origin } from './shared-text';
import { StagedWrite } from './staged-write';
import type { Store } from './store';

/** What co-writing does to a story's files. Each step is in the store before the file or the editor shows it. */
export class SharedFiles {
  /** Why each file could not be written when that was last tried. */
  private readonly writeProblems = new Map<string, string>();

  constructor(
    private readonly documents: Documents,
    private readonly store: Store,
    private readonly records: FileRecords,
    private readonly moves: Moves,
    private readonly failed: (error: unknown) => void,
    /** A file has caught up, which its record should say. */
    private readonly written: () => void,
  ) {}

  /** Each shared file, with the name under which co-writers know it. */
  all(): Map<string, string> {
    return new Map(
      this.records
        .all()
        .flatMap(([file, { sharedAs, likeness }]) => (sharedAs && !likeness ? [[file, sharedAs]] : [])),
    );
  }

  /** Why each file that still lacks co-writers' changes could not be written. */
  unwritten(): string[] {
    return [...this.writeProblems].flatMap(([file, why]) =>
      this.documents.known(file)?.owesDisk ? why : [],
    );
  }

  /** Marks the file's present state as shared under `id`, or as no longer shared, if it `isMeant` by then. */
  share(file: string, id: string | undefined, isMeant?: (document: LiveDocument) => boolean): Promise<void> {
    return this.holding(file, (document) => {
      if (isMeant?.(document) === false) return;
      document.sharedAs = id;
      this.documents.persist();
    });
  }

  /**
   * Merges co-writers' updates, and resolves once they are durable and on their way to the file or its editor. False,
   * with nothing done, if the file is no longer the one shared as `id`.
   */
  receive(file: string, id: string, updates: Uint8Array[], origin: Origin): Promise<boolean> {
    return this.holding(file, async (document) => {
      if (document.sharedAs !== id) return false;
      const { revision } = document;
      document.link?.expect(document.disk);
      for (const update of updates) Y.applyUpdate(document.doc, update, origin);
      try {
        this.documents.persist();
      } finally {
        if (document.revision !== revision) await this.show(document);
      }
      return true;
    });
  }

  /**
   * Replaces the file's state with the co-writers', which shares no characters with it. `keep` is given the text that
   * is about to go, unsaved typing included, and must have stored it when it returns.
   */
  adopt(file: string, id: string, state: Uint8Array, keep: (text: string) => void): Promise<void> {
    return this.holding(file, async (document) => {
      this.documents.persist();
      keep(document.text);
      const { disk, record } = document;
      const base = document.baseMark;
      this.records.transaction(() => {
        this.store.replaceUpdates(file, state);
        this.records.set(file, { exists: record.exists, isAhead: true, base, sharedAs: id });
      });
      document.reload();
      document.disk = disk;
      document.link?.dirtyChanged();
      await this.show(document);
    });
  }

  /** Puts the file on the disk even if it is empty. */
  create(file: string): Promise<void> {
    return this.holding(file, async (document) => {
      if (!document.disk.exists) await writeOut(document);
      this.documents.persist();
    });
  }

  /** Renames the file, and never over another. */
  async rename(from: string, to: string): Promise<void> {
    const [source, target] = [await this.documents.open(from), await this.documents.open(to)];
    await withMutexes([...new Set([source.path, target.path].map(realPathOf))], () => {
      this.checkSaved(source, 'renamed');
      const isOnlyCase =
        realPathOf(source.path) === realPathOf(target.path) && from.toLowerCase() === to.toLowerCase();
      if (!isOnlyCase && (existsSync(target.path) || target.isUnsaved)) {
        throw new LoreloomError(
          'invalid',
          `${from} cannot be renamed, because there is already a file ${to}.`,
        );
      }
      this.documents.persist();
      try {
        mkdirSync(dirname(target.path), { recursive: true });
        renameSync(source.path, target.path);
      } catch (error) {
        throw diskError('save', to, error);
      }
      this.moves.move(from, to);
      return Promise.resolve();
    });
    await this.documents.open(to);
  }

  /** Deletes the file. Its state, and so its text, stays in the store. Refuses if it no longer holds `expected`. */
  remove(file: string, expected?: string): Promise<void> {
    return this.holding(file, (document) => {
      this.checkSaved(document, 'deleted');
      const isCurrent = currentStamp(document.path) === document.disk.stamp;
      if (!isCurrent || document.text !== (expected ?? document.text)) {
        throw new LoreloomError('stale', `A co-writer deleted ${file}, which has just changed here.`);
      }
      this.documents.persist();
      try {
        rmSync(document.path, { force: true });
      } catch (error) {
        throw diskError('save', file, error);
      }
      this.moves.setAside(file);
    });
  }

  /**
   * Writes co-writers' changes that the file lacks. Hold its mutex. If that fails they are safe in the store and are
   * written at the next try, so the problem is reported only once.
   */
  async payDisk(document: LiveDocument): Promise<void> {
    try {
      if (document.owesDisk) await writeOut(document).then(this.written);
      this.writeProblems.delete(document.file);
    } catch (error) {
      if (this.writeProblems.get(document.file) !== messageOf(error)) this.failed(error);
      this.writeProblems.set(document.file, messageOf(error));
    }
  }

  private checkSaved({ file, isUnsaved }: LiveDocument, what: string): void {
    if (!isUnsaved) return;
    throw new LoreloomError(
      'stale',
      `A co-writer ${what} ${file}, which is unsaved here. Save it to follow them.`,
    );
  }

  private async holding<T>(file: string, work: (document: LiveDocument) => T | Promise<T>): Promise<T> {
    const document = await this.documents.open(file);
    return withMutexes([realPathOf(document.path)], async () => work(document));
  }

  private async show(document: LiveDocument): Promise<void> {
    const { link } = document;
    // An editor that was closed meanwhile has left the text to the disk.
    const failed = (error: unknown) => document.link === link && this.failed(error);
    if (link?.isInStep || document.isUnsaved) link?.deliver().catch(failed);
    else await this.payDisk(document);
  }
}

/** Writes a shared document's text to its file, unless another program gets there first. Hold the file's mutex. */
async function writeOut(document: LiveDocument): Promise<void> {
  const { path, file, disk, text, log } = document;
  const splices = diffText(disk.text, text);
  for (const { insert } of splices) checkEncodable(file, insert, disk.encoding);
  const write = await StagedWrite.prepare(path, file, disk, {
    raw: spliceKeepingLineEnds(disk.raw, splices),
    text,
  });
  try {
    if (!write.isCurrent || document.log !== log || document.isUnsaved) return;
    document.disk = write.publish();
    document.link?.matchesDisk();
  } finally {
    write.discard();
  }
  await write.syncFolder();
}
