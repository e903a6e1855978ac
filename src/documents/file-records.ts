import type { Store } from './store';

const PREFIX = 'file/';

/** What the store knows of a file besides its Yjs state. */
export interface FileRecord {
  /** The file was on the disk when last seen. */
  exists?: true;
  /** The stored text is newer than the file: it stood in an unsaved buffer, or came from a peer. */
  isAhead?: true;
  /** While a shared file is ahead, the fingerprint of what the disk held. */
  base?: string;
  /** The name under which co-writers know this state. */
  sharedAs?: string;
  /** For a deleted file, a sample of its lines by which to know it again. */
  likeness?: number[];
}

/** The record of every file that the store has state for. */
export class FileRecords {
  private known = new Map<string, FileRecord>();

  constructor(private readonly store: Store) {
    for (const file of store.keysAfter(PREFIX)) this.known.set(file, store.read(PREFIX + file) ?? {});
  }

  get(file: string): FileRecord {
    return this.known.get(file) ?? {};
  }

  all(): [string, FileRecord][] {
    return [...this.known];
  }

  holds(file: string, record: FileRecord): boolean {
    return JSON.stringify(record) === JSON.stringify(this.get(file));
  }

  set(file: string, record: FileRecord): void {
    if (this.holds(file, record)) return;
    const isEmpty = JSON.stringify(record) === '{}';
    this.store.write(PREFIX + file, isEmpty ? undefined : record);
    if (isEmpty) this.known.delete(file);
    else this.known.set(file, record);
  }

  /** A store transaction in which records may be set. */
  transaction(work: () => void): void {
    const before = new Map(this.known);
    try {
      this.store.transaction(work);
    } catch (error) {
      this.known = before;
      throw error;
    }
  }
}
