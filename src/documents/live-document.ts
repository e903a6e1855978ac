import { setTimeout as sleep } from 'node:timers/promises';
import type * as Y from 'yjs';
import { inFile } from '../errors';
import { BlockIndex } from '../markdown/block-index';
import { diffText } from '../markdown/diff';
import type { Splice } from '../markdown/splices';
import { BufferLink } from './buffer-link';
import { currentStamp, fingerprintOf, MISSING, readDiskCopy, type DiskCopy } from './disk-copy';
import type { DocumentEvent } from './document-events';
import { DocumentLog } from './document-log';
import type { BufferReports, EditorBuffer } from './editor-buffer';
import type { FileRecord, FileRecords } from './file-records';
import { mergeChanges } from './merge-changes';
import { DISK, spliceText, textOf, type ChangeStep, type Origin } from './shared-text';
import type { Store } from './store';
import { keepUnsavedCopy } from './store-folder';
import { changesOf } from './text-changes';

const EDITOR_PATIENCE_MS = 2000;

/** Records of a shared file's text as an editor may have kept it, for when that editor is back. */
const LEFT_UNSAVED = 'left-unsaved/';

export interface DocumentObserver {
  emit(event: DocumentEvent): void;
  /** Something changed that the store should have. */
  needsStoring(document: LiveDocument): void;
  /** The disk may now outrank the text. */
  needsReading(document: LiveDocument): void;
  /** Whether what was read may be another file, which is not for the document to take in. */
  doubts(document: LiveDocument, copy: DiskCopy): boolean;
  /** Whether a stored text may outrank the file as it is first read. */
  mayWriteFromStore(document: LiveDocument): boolean;
  /** The editor has saved the file. */
  wasSaved(document: LiveDocument): void;
}

/**
 * The one live copy of a file: a Y.Doc with LF line ends, kept in step with the disk and an editor's buffer.
 *
 * Unless a buffer is unsaved, the disk outranks it. A shared document is different, because the disk may lack what
 * co-writers wrote: it takes in only what has changed on the disk, and the disk is then brought up to date.
 */
export class LiveDocument {
  log: DocumentLog;
  /** Rises with every change of the text. */
  revision = 0;
  link: BufferLink | undefined;
  /** The name under which co-writers know this document, if it is shared. */
  sharedAs: string | undefined;

  private copy = MISSING;
  /** The latest text on the disk that the document has taken in. */
  private base = '';
  private hasUnreadSave = false;

  // Typing only forgets these; they catch up when next asked for.
  private knownText: string | undefined;
  private knownIndex: BlockIndex | undefined;

  constructor(
    readonly file: string,
    readonly path: string,
    private readonly store: Store,
    private readonly records: FileRecords,
    private readonly observer: DocumentObserver,
  ) {
    this.log = new DocumentLog(store, file);
    this.start();
  }

  /** It is replaced by `reload`, so do not keep it. */
  get doc(): Y.Doc {
    return this.log.doc;
  }

  get disk(): DiskCopy {
    return this.copy;
  }

  /** Set it to a copy that holds nothing which the document has yet to take in. */
  set disk(copy: DiskCopy) {
    this.copy = copy;
    this.base = copy.text;
  }

  get text(): string {
    return (this.knownText ??= textOf(this.doc).toJSON());
  }

  get index(): BlockIndex {
    const { text, knownIndex } = this;
    if (knownIndex?.text === text) return knownIndex;
    return (this.knownIndex = inFile(this.file, () =>
      knownIndex ? knownIndex.apply(diffText(knownIndex.text, text)) : BlockIndex.of(text),
    ));
  }

  get isUnsaved(): boolean {
    return this.link?.isUnsaved ?? false;
  }

  /** Whether co-writers' changes are waiting to be written to the file. */
  get owesDisk(): boolean {
    if (this.sharedAs === undefined || this.link?.isInStep || this.isUnsaved) return false;
    return this.base === this.disk.text && this.text !== this.disk.text;
  }

  /** Whether the file may hold something else than the document does. */
  get differsFromDisk(): boolean {
    return currentStamp(this.path) !== this.disk.stamp || this.text !== this.disk.text;
  }

  /** Tells the disk's present content from any other. */
  get baseMark(): string {
    return fingerprintOf(this.disk);
  }

  get record(): FileRecord {
    const { sharedAs, disk } = this;
    const isAhead = this.isUnsaved || (sharedAs !== undefined && this.text !== this.base);
    // Until the disk has been read, the store knows best.
    const exists = disk.exists || this.records.get(this.file).exists;
    return {
      ...(exists && { exists }),
      ...(isAhead && { isAhead }),
      ...(isAhead && sharedAs !== undefined && { base: this.baseMark }),
      ...(sharedAs !== undefined && { sharedAs }),
    };
  }

  /**
   * Settles what the store held with the file as it is first read. `restoreBuffer` attaches the editor's buffer if
   * that came back unsaved, as after a hot exit. Returns the path of the copy that was kept of a text that lost.
   */
  async takeUp(copy: DiskCopy, restoreBuffer: () => Promise<void>): Promise<string | undefined> {
    const { isAhead, base } = this.records.get(this.file);
    this.disk = copy;
    const wasAhead = isAhead && this.text !== copy.text;
    if (wasAhead) await restoreBuffer();
    if (this.isUnsaved) return undefined;
    if (wasAhead && this.sharedAs !== undefined && this.observer.mayWriteFromStore(this)) {
      this.store.write(LEFT_UNSAVED + this.file, this.text);
      const isKnown = base === this.baseMark || !copy.exists;
      return isKnown ? undefined : keepUnsavedCopy(this.store.folder, this.file, copy.text);
    }
    if (wasAhead) keepUnsavedCopy(this.store.folder, this.file, this.text);
    // Seeded once; from then on the disk arrives as diffs, so that anchors and peers stay valid.
    this.merge(copy.text, DISK);
    this.knownText = copy.text;
    return undefined;
  }

  /** Starts again from the store, where the file's state has been replaced. */
  reload(): void {
    const log = new DocumentLog(this.store, this.file);
    this.link?.fallBehind(this.records.get(this.file).sharedAs !== undefined);
    this.doc.destroy();
    this.log = log;
    this.copy = MISSING;
    this.start();
  }

  /**
   * Applies splices whose result, `index`, is already known. `annotate` joins the same transaction. With `steps`,
   * which must have the same result, those change the text instead.
   */
  splice(
    splices: Splice[],
    index: BlockIndex,
    origin: Origin,
    annotate?: () => void,
    steps?: ChangeStep[],
  ): void {
    for (const step of steps ?? []) this.doc.transact(() => step.apply(), step.origin);
    this.doc.transact(() => {
      if (!steps) spliceText(textOf(this.doc), splices);
      this.knownText = index.text;
      annotate?.();
    }, origin);
    this.knownText = index.text;
    this.knownIndex = index;
  }

  /** Becomes `text` by the smallest changes. */
  merge(text: string, origin: Origin): void {
    if (text === this.text) return;
    const splices = diffText(this.text, text);
    this.doc.transact(() => spliceText(textOf(this.doc), splices), origin);
  }

  /**
   * Takes in what other programs have saved, unless an unsaved buffer outranks it. Hold the file's mutex.
   *
   * A clean buffer that differs from the disk may be the newer of the two: its save can be under way, or have ended
   * during the read. If it is the older, its editor is about to reload it. So the disk wins only after it has stood
   * unchanged for a while with no word from the editor.
   */
  async readDisk(): Promise<void> {
    let standoff = { mark: '', since: 0 };
    while (!this.link?.isAhead) {
      await this.readSave();
      const { log } = this;
      const copy = await this.read();
      if (log !== this.log || this.hasUnreadSave) continue;
      // A file that has gone may have been renamed, which is not for this document to find out.
      if (this.link?.isAhead || this.observer.doubts(this, copy) || (!copy.exists && this.record.exists))
        return;
      this.copy = copy;
      if (copy.text === this.text) {
        this.disk = copy;
        return this.link?.matchesDisk();
      }
      if (this.isUnsaved) return;

      const mark = `${this.revision} ${copy.stamp}`;
      if (mark !== standoff.mark) standoff = { mark, since: Date.now() };
      if (this.link?.isInStep && Date.now() - standoff.since < EDITOR_PATIENCE_MS) {
        await sleep(25);
        continue;
      }
      this.link?.fallBehind();
      this.merge(
        this.sharedAs === undefined ? copy.text : mergeChanges(this.base, copy.text, this.text),
        DISK,
      );
      this.disk = copy;
      return this.link?.matchesDisk();
    }
  }

  /** What the editor saved came from this document, so it is no change to take in. Hold the file's mutex. */
  async readSave(): Promise<void> {
    if (!this.hasUnreadSave) return;
    this.hasUnreadSave = false;
    const copy = await this.read();
    if (copy.exists) this.disk = copy;
  }

  attach(buffer: EditorBuffer): BufferReports {
    this.link?.close();
    const link = (this.link = new BufferLink(this, buffer, () => this.observer.needsReading(this)));
    const left = this.store.read(LEFT_UNSAVED + this.file);
    link.start([this.base, ...(typeof left === 'string' ? [left] : [])]);
    if (left !== undefined) this.store.write(LEFT_UNSAVED + this.file, undefined);
    return {
      changed: (splices, isUndo) => link.changed(splices, isUndo),
      saved: () => {
        this.hasUnreadSave = true;
        this.observer.wasSaved(this);
      },
      dirtyChanged: () => {
        link.dirtyChanged();
        this.observer.needsStoring(this);
        if (!buffer.isDirty()) this.observer.needsReading(this);
      },
      closed: () => {
        link.close();
        if (this.link !== link) return;
        this.link = undefined;
        this.observer.needsReading(this);
      },
    };
  }

  /** A file that its editor is in the middle of saving may be unreadable. */
  private read(): Promise<DiskCopy> {
    return readDiskCopy(this.path, this.file, this.disk).catch((error: unknown) => {
      if (this.link?.isAhead) return this.disk;
      throw error;
    });
  }

  private start(): void {
    this.sharedAs = this.records.get(this.file).sharedAs;
    this.knownText = undefined;
    this.base = this.text;
    this.revision++;
    textOf(this.doc).observe((event, transaction) => {
      this.knownText = undefined;
      this.revision++;
      const origin = transaction.origin as Origin;
      this.observer.emit({ type: 'text', document: this, origin, changes: changesOf(event) });
    });
    this.doc.on('update', () => this.observer.needsStoring(this));
    this.observer.emit({ type: 'loaded', document: this });
  }
}
