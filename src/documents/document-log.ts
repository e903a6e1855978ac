import * as Y from 'yjs';
import { storeError, type Store } from './store';

const UPDATES_BEFORE_COMPACTING = 500;

/** Keeps one Y.Doc in the store, as a snapshot followed by the updates made since. */
export class DocumentLog {
  private unwritten: Uint8Array[] = [];
  private rows: number;
  private unsaved: boolean;

  /** Loads what the store holds into `doc`, which must be new. */
  constructor(
    private readonly store: Store,
    private readonly file: string,
    private readonly doc: Y.Doc,
  ) {
    const updates = store.updatesOf(file);
    try {
      doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
    } catch (error) {
      throw storeError(error);
    }
    this.rows = updates.length;
    this.unsaved = store.read(this.unsavedKey) === true;
    doc.on('update', (update) => this.unwritten.push(update));
  }

  /** Whether the stored text was ahead of the file, in an editor's unsaved buffer. */
  get holdsUnsavedText(): boolean {
    return this.unsaved;
  }

  isBehind(unsaved: boolean): boolean {
    return this.unwritten.length > 0 || unsaved !== this.unsaved;
  }

  /** Call inside a store transaction, and call the result once that has committed. */
  write(unsaved: boolean): () => void {
    const compact = this.rows + this.unwritten.length >= UPDATES_BEFORE_COMPACTING;
    if (compact) this.store.replaceUpdates(this.file, Y.encodeStateAsUpdate(this.doc));
    else if (this.unwritten.length > 0) this.store.appendUpdate(this.file, Y.mergeUpdates(this.unwritten));
    if (unsaved !== this.unsaved) this.store.write(this.unsavedKey, unsaved || undefined);
    return () => {
      this.rows = compact ? 1 : this.rows + 1;
      this.unwritten = [];
      this.unsaved = unsaved;
    };
  }

  private get unsavedKey(): string {
    return `unsaved/${this.file}`;
  }
}
