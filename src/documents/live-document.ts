import { setTimeout as sleep } from 'node:timers/promises';
import * as Y from 'yjs';
import { inFile } from '../errors';
import { BlockIndex } from '../markdown/block-index';
import { diffText } from '../markdown/diff';
import { BufferLink } from './buffer-link';
import { readDiskCopy, type DiskCopy } from './disk-copy';
import { DocumentLog } from './document-log';
import type { BufferReports, EditorBuffer } from './editor-buffer';
import { DISK, spliceText, textOf, type Origin } from './shared-text';
import type { Store } from './store';
import { keepUnsavedCopy } from './store-folder';
import type { Splice } from '../markdown/splices';

const EDITOR_PATIENCE_MS = 2000;

export interface DocumentObserver {
  textChanged(document: LiveDocument, origin: Origin): void;
  /** Something changed that the store should have. */
  needsStoring(): void;
  /** The disk may now outrank the text. */
  needsReading(document: LiveDocument): void;
}

/** The one live copy of a file: a Y.Doc with LF line ends, kept in step with the disk and an editor's buffer. */
export class LiveDocument {
  readonly doc = new Y.Doc();
  readonly log: DocumentLog;
  /** Rises with every change of the text. */
  revision = 0;
  link: BufferLink | undefined;

  // Typing only forgets these; they catch up when next asked for.
  private knownText: string | undefined;
  private knownIndex: BlockIndex | undefined;

  constructor(
    readonly file: string,
    readonly path: string,
    public disk: DiskCopy,
    store: Store,
    private readonly observer: DocumentObserver,
  ) {
    this.log = new DocumentLog(store, file, this.doc);
    if (this.log.holdsUnsavedText && this.text !== disk.text) keepUnsavedCopy(store.folder, file, this.text);
    // Seeded once; from then on the disk arrives as diffs, so that anchors and peers stay valid.
    this.merge(disk.text, DISK);
    this.knownText = disk.text;

    textOf(this.doc).observe((_, transaction) => {
      this.knownText = undefined;
      this.revision++;
      observer.textChanged(this, transaction.origin as Origin);
    });
    this.doc.on('update', () => observer.needsStoring());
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

  /** Applies splices whose result, `index`, is already known. `annotate` joins the same transaction. */
  splice(splices: Splice[], index: BlockIndex, origin: Origin, annotate?: () => void): void {
    this.doc.transact(() => {
      spliceText(textOf(this.doc), splices);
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
      const copy = await readDiskCopy(this.path, this.file, this.disk).catch((error: unknown) => {
        if (this.link?.isAhead) return this.disk;
        throw error;
      });
      if (this.link?.isAhead) return;
      this.disk = copy;
      if (copy.text === this.text) return this.link?.matchesDisk();
      if (this.isUnsaved) return;

      const mark = `${this.revision} ${copy.stamp}`;
      if (mark !== standoff.mark) standoff = { mark, since: Date.now() };
      if (this.link?.isInStep && Date.now() - standoff.since < EDITOR_PATIENCE_MS) {
        await sleep(25);
        continue;
      }
      this.link?.fallBehind();
      this.merge(copy.text, DISK);
      return this.link?.matchesDisk();
    }
  }

  attach(buffer: EditorBuffer): BufferReports {
    this.link?.close();
    const link = (this.link = new BufferLink(this, buffer));
    return {
      changed: (splices) => link.changed(splices),
      dirtyChanged: () => {
        link.dirtyChanged();
        this.observer.needsStoring();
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
}
