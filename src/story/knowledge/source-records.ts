import type { Store } from '../../documents/store';
import type { Extract } from '../../knowledge/sources/extract';
import type { SourceFacts } from '../../knowledge/sources/source-excerpts';
import type { SourceMode } from './api';

/** What the store keeps of a source. It is replaced, never changed. */
export interface SourceRecord extends Readonly<SourceFacts> {
  /** The file's size and times when it was last looked at, if any later change is sure to alter them. */
  readonly stamp?: string;
  /** Of the bytes that the extract, or the problem, came from. */
  readonly hash?: string;
  readonly problem?: string;
  readonly encoding?: string;
  readonly state?: 'removed' | 'changed' | 'missing';
  /** It came after the story was first opened, and has not yet been considered for a summary. */
  readonly isNew?: boolean;
}

const SOURCE = 'knowledge/source/';
const EXTRACT = 'knowledge/extract/';
const MODE = 'knowledge/mode';

/** The sources that the store knows. Changes wait in memory for `save`. */
export class SourceRecords {
  private loaded: Map<string, SourceRecord> | undefined;
  private readonly unsaved = new Map<string, unknown>();

  constructor(private readonly store: Store) {}

  /** Undefined until the story has been opened once. */
  get mode(): SourceMode | undefined {
    return this.read(MODE) as SourceMode | undefined;
  }

  setMode(mode: SourceMode): void {
    this.unsaved.set(MODE, mode);
  }

  get all(): ReadonlyMap<string, SourceRecord> {
    return this.records();
  }

  extractOf(file: string): Extract | undefined {
    return this.read(EXTRACT + file) as Extract | undefined;
  }

  /** With `null`, the source no longer has an extract. */
  set(record: SourceRecord, extract?: Extract | null): void {
    this.records().set(record.file, record);
    this.unsaved.set(SOURCE + record.file, record);
    if (extract !== undefined) this.unsaved.set(EXTRACT + record.file, extract ?? undefined);
  }

  delete(file: string): void {
    this.records().delete(file);
    this.unsaved.set(SOURCE + file, undefined).set(EXTRACT + file, undefined);
  }

  get unsavedCount(): number {
    return this.unsaved.size;
  }

  save(): void {
    if (this.unsaved.size === 0) return;
    this.store.transaction(() => this.unsaved.forEach((value, key) => this.store.write(key, value)));
    this.unsaved.clear();
  }

  private read(key: string): unknown {
    return this.unsaved.has(key) ? this.unsaved.get(key) : this.store.read(key);
  }

  private records(): Map<string, SourceRecord> {
    return (this.loaded ??= new Map(
      this.store.keysAfter(SOURCE).map((file) => [file, this.store.read(SOURCE + file) as SourceRecord]),
    ));
  }
}
