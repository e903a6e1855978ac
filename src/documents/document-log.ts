import * as Y from 'yjs';
import type { Store } from './store';

const UPDATES_BEFORE_COMPACTING = 500;

/** Keeps one Y.Doc in the store, as a snapshot followed by the updates made since. */
export class DocumentLog {
  readonly doc = new Y.Doc();
  private unwritten: Uint8Array[] = [];
  private rows: number;

  constructor(
    private readonly store: Store,
    private readonly file: string,
  ) {
    const { doc } = this;
    const updates = store.updatesOf(file);
    try {
      doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
    } catch (error) {
      throw store.damaged(error);
    }
    this.rows = updates.length;
    doc.on('update', (update) => this.unwritten.push(update));
  }

  get isBehind(): boolean {
    return this.unwritten.length > 0;
  }

  /** Call inside a store transaction. Once that has committed, call the result, which gives what was new. */
  write(): () => Uint8Array {
    const update = merged(this.unwritten);
    const compact = this.rows + this.unwritten.length >= UPDATES_BEFORE_COMPACTING;
    if (compact) this.store.replaceUpdates(this.file, Y.encodeStateAsUpdate(this.doc));
    else this.store.appendUpdate(this.file, update);
    return () => {
      this.rows = compact ? 1 : this.rows + 1;
      this.unwritten = [];
      return update;
    };
  }
}

/** Y.mergeUpdates takes time by the square of its count, so many are merged by halves. */
function merged(updates: Uint8Array[]): Uint8Array {
  if (updates.length <= 64) return Y.mergeUpdates(updates);
  const half = updates.length >> 1;
  return Y.mergeUpdates([merged(updates.slice(0, half)), merged(updates.slice(half))]);
}
