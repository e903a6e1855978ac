import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { diskError } from '../../documents/disk-error';
import { LoreloomError } from '../../errors';
import { dayOf } from '../../knowledge/daily/day';
import { checkSourceSize, extractOf, type Extract } from '../../knowledge/sources/extract';
import { sourceFiles, type SourceFile } from './source-files';
import type { SourceRecord, SourceRecords } from './source-records';

/** A file's times cannot reveal a second change within one tick of the coarsest file system's clock. */
const CLOCK_TICK_MS = 2000;
const SAVE_EVERY = 200;

export const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export interface Synced {
  read: string[];
  dropped: string[];
}

/** Brings the records into step with the files. One file's failure is noted in its record, and stops no other. */
export class SourceSync {
  constructor(
    private readonly root: string,
    private readonly records: SourceRecords,
    private readonly signal: AbortSignal,
  ) {}

  /** Notes the PDFs that a story has when it is first opened, so that they are not taken for new. */
  takeStock(): void {
    if (this.records.mode !== undefined) return;
    for (const found of sourceFiles(this.root)) {
      if (/\.pdf$/i.test(found.file)) this.records.set({ ...firstRecord(found), isNew: false });
    }
    this.records.setMode('sync');
    this.records.save();
  }

  /** `afresh` are read whatever their hash and the mode. */
  async run(afresh: readonly string[] = []): Promise<Synced> {
    const { records } = this;
    const files = sourceFiles(this.root);
    const present = new Set(files.map(({ file }) => file));
    const gone = [...records.all.values()].filter(({ file }) => !present.has(file));
    const isKept = (record: SourceRecord) =>
      records.mode === 'append' &&
      record.kind === 'research' &&
      isIndexed(record) &&
      !afresh.includes(record.file);
    const synced: Synced = { read: [], dropped: [] };
    try {
      for (const found of files) {
        const known = records.all.get(found.file) ?? firstRecord(found);
        if (known.state === 'removed') continue;
        const isAfresh = afresh.includes(found.file);
        if (await this.look(found, known, { isAfresh, isKept: isKept(known), gone }))
          synced.read.push(found.file);
        if (records.unsavedCount > SAVE_EVERY) records.save();
      }
      for (const record of gone.filter(({ file }) => records.all.has(file))) {
        if (isKept(record)) this.update({ ...record, state: 'missing', stamp: undefined });
        else records.delete(record.file);
      }
      synced.dropped = gone.map(({ file }) => file).filter((file) => !records.all.has(file));
    } finally {
      records.save();
    }
    return synced;
  }

  /** Resolves to whether what is searched of the file has changed. */
  private async look(
    { file, refusal }: SourceFile,
    known: SourceRecord,
    { isAfresh, isKept, gone }: { isAfresh: boolean; isKept: boolean; gone: SourceRecord[] },
  ): Promise<boolean> {
    let seen: Pick<SourceRecord, 'stamp' | 'hash'> = { stamp: undefined, hash: undefined };
    try {
      if (refusal !== undefined)
        return this.update({ ...known, ...seen, problem: refusal, state: undefined }, null);
      const stats = statSync(join(this.root, file));
      const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join(':');
      if (stamp === known.stamp && !isAfresh && (isKept || !known.state)) return false;
      checkSourceSize(file, stats.size);
      const isFinal = Date.now() - stats.ctimeMs > CLOCK_TICK_MS;
      const bytes = await readFile(join(this.root, file));
      seen = { stamp: isFinal ? stamp : undefined, hash: hashOf(bytes) };
      if (seen.hash === known.hash && !isAfresh) {
        this.update({ ...known, ...seen, state: undefined });
        return false;
      }
      const earlier = this.records.all.has(file) ? undefined : gone.find(({ hash }) => hash === seen.hash);
      const record = {
        ...known,
        ...this.carriedOver(earlier),
        ...seen,
        problem: undefined,
        state: undefined,
      };
      if (earlier?.state === 'removed') return this.update({ ...record, state: 'removed' });
      const extract = await extractOf(file, bytes, this.signal, record.encoding);
      // Words that the writer has since made private must not live on in an older copy.
      if (isKept && !extract.hasPrivateNotes) return this.keep(known, seen.stamp);
      this.records.set({ ...record, modified: dayOf(stats.mtime) }, extract);
      return true;
    } catch (error) {
      this.signal.throwIfAborted();
      // A failure that is not the file's own is tried again.
      if (!(error instanceof LoreloomError)) seen = { stamp: undefined, hash: undefined };
      if (isKept) return this.keep(known, seen.stamp);
      return this.update(
        { ...known, ...seen, problem: diskError('read', file, error).message, state: undefined },
        null,
      );
    }
  }

  /** What a file that was renamed brings from its old name. */
  private carriedOver(earlier: SourceRecord | undefined): Partial<SourceRecord> {
    if (!earlier) return {};
    this.records.delete(earlier.file);
    const { given, encoding, added, isNew } = earlier;
    return { given, encoding, added, isNew };
  }

  private keep(known: SourceRecord, stamp: string | undefined): false {
    this.update({ ...known, stamp, state: 'changed' });
    return false;
  }

  /** Returns whether it differs from the record that was there. */
  private update(record: SourceRecord, extract?: Extract | null): boolean {
    const asStored = (value: SourceRecord | undefined): unknown => JSON.parse(JSON.stringify(value ?? null));
    if (isDeepStrictEqual(asStored(record), asStored(this.records.all.get(record.file)))) return false;
    this.records.set(record, extract);
    return true;
  }
}

export function isIndexed({ hash, problem, state }: SourceRecord): boolean {
  return hash !== undefined && problem === undefined && state !== 'removed';
}

export function firstRecord({ file, kind }: SourceFile): SourceRecord {
  const today = dayOf(new Date());
  return { file, kind, added: today, modified: today, isNew: true };
}
