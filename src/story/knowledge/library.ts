import { basename, extname, resolve } from 'node:path';
import { nameWithin, pickName, realPathOf } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import type { Metadata } from '../../knowledge/search-api';
import { shown } from '../../knowledge/search/excerpt';
import { fieldName } from '../../knowledge/search/filter';
import { OWN_FIELDS } from '../../knowledge/search/metadata';
import { extractOf } from '../../knowledge/sources/extract';
import { roleOf } from '../layout';
import type { KnowledgeCommands, Source, SourceMode } from './api';
import type { KnowledgeParts } from './parts';
import { copyIntoResearch, readChosen, sourceFolders } from './source-files';
import { SourceRecords, type SourceRecord } from './source-records';
import { SourceShelf } from './source-shelf';
import { firstRecord, hashOf, isIndexed, SourceSync, type Synced } from './source-sync';
import type { Arrival } from './summaries';

/** The notes and the research of a story. Its callers take turns. */
export class Library {
  readonly shelf: SourceShelf;
  private readonly records: SourceRecords;
  private readonly sync: SourceSync;

  constructor(
    private readonly parts: KnowledgeParts,
    private readonly signal: AbortSignal,
  ) {
    this.records = new SourceRecords(parts.store);
    this.sync = new SourceSync(parts.documents.root, this.records, signal);
    this.shelf = new SourceShelf(parts.documents, this.records);
    this.sync.takeStock();
  }

  get mode(): SourceMode {
    return this.records.mode ?? 'sync';
  }

  /** Whether a file or folder is, or may hold, a source. */
  concerns(name: string): boolean {
    return sourceFolders(this.parts.documents.root).some(({ file }) => `${name}/`.startsWith(`${file}/`));
  }

  /** Catches up with the files. */
  async refresh(afresh?: string[]): Promise<Synced> {
    const synced = await this.sync.run(afresh);
    await this.shelf.arrange();
    if (synced.read.length + synced.dropped.length > 0) this.parts.emit({ type: 'sources' });
    return synced;
  }

  async reload({ files, mode }: KnowledgeCommands['reloadSources']['input']): Promise<Synced> {
    if (mode) this.records.setMode(mode);
    const first = await this.refresh();
    if (!files) return first;
    const records = files.map((file) => this.named(file));
    for (const record of records)
      if (record.state === 'removed') this.records.set({ ...record, state: undefined });
    const second = await this.refresh(records.map(({ file }) => file));
    return {
      read: [...new Set([...first.read, ...second.read])],
      dropped: [...first.dropped, ...second.dropped],
    };
  }

  /** A file that cannot be read is not copied, and one that the story has already is not copied again. */
  async add({ path: given, metadata, encoding }: KnowledgeCommands['addSource']['input']): Promise<Source> {
    const { root } = this.parts.documents;
    if (given.includes('\0')) throw new LoreloomError('not_found', 'No file has such a name.');
    const path = resolve(root, given);
    const fields = metadata && fieldsFrom(metadata);
    const own = nameWithin(root, realPathOf(path));
    if (own && roleOf(root, own)) {
      throw new LoreloomError('invalid', `${own} is part of the story, and is searched already.`);
    }
    const bytes = await readChosen(path);
    await this.refresh();
    const hash = hashOf(bytes);
    const isTwin = (each: SourceRecord) =>
      each.hash === hash &&
      extname(each.file) === extname(path) &&
      each.state !== 'missing' &&
      each.state !== 'changed';
    const known = this.records.all.get(own ?? '') ?? [...this.records.all.values()].find(isTwin);
    const extract = await extractOf(basename(path), bytes, this.signal, encoding ?? known?.encoding);
    const record =
      known ??
      firstRecord({ file: await copyIntoResearch(root, path, bytes, this.records.all), kind: 'research' });
    const added = {
      ...record,
      hash,
      given: fields ?? record.given,
      encoding: encoding ?? record.encoding,
      // Tagging a PDF that the story has had all along asks for no summary.
      isNew: record.isNew === true || fields === undefined,
      ...{ stamp: undefined, problem: undefined, state: undefined },
    };
    this.records.set(added, extract);
    await this.refresh();
    this.parts.emit({ type: 'sources' });
    return this.shelf.describe(added);
  }

  /** Gives the file's name as the story spells it. */
  async remove(file: string): Promise<string> {
    await this.refresh();
    const record = this.named(file);
    this.records.set({ ...record, state: 'removed', isNew: false, problem: undefined }, null);
    await this.refresh();
    this.parts.emit({ type: 'sources' });
    return record.file;
  }

  /** The PDFs that have come and been read since the story was first opened, until each is `greeted`. */
  arrivals(): Arrival[] {
    return [...this.records.all.values()].flatMap((record) => {
      const { file, hash = '', isNew } = record;
      const { extract, origin } = (isNew && isIndexed(record) && this.shelf.get(file)) || {};
      return extract?.pages && origin ? { file, hash, title: origin.title, text: shown(extract.text) } : [];
    });
  }

  /** The files that have come and cannot be read. */
  failures(): SourceRecord[] {
    return [...this.records.all.values()].filter(({ isNew, problem }) => isNew && problem !== undefined);
  }

  greeted(files: readonly string[]): void {
    for (const file of files) {
      const record = this.records.all.get(file);
      if (record) this.records.set({ ...record, isNew: false });
    }
    this.records.save();
  }

  /** By its name in the story, or in `research/`. */
  private named(given: string): SourceRecord {
    const files = [...this.records.all.keys()];
    const { root } = this.parts.documents;
    const name = nameWithin(root, resolve(root, given.replaceAll('\\', '/'))) ?? given;
    const record = this.records.all.get(pickName(files, name) ?? pickName(files, `research/${name}`) ?? '');
    if (record) return record;
    const some = files.slice(0, 10).join(', ') + (files.length > 10 ? ` and ${files.length - 10} more` : '');
    const advice = files.length > 0 ? `The sources are ${some}.` : 'The story has none yet.';
    throw new LoreloomError('not_found', `There is no source ${given}. ${advice}`);
  }
}

function fieldsFrom(metadata: Metadata): Metadata {
  const pairs = Object.entries(metadata).map(
    ([name, value]) => [fieldName(name).replace(/^tag$/, 'tags'), value] as const,
  );
  const taken = pairs.find(([name]) => OWN_FIELDS.includes(name));
  if (!taken) return Object.fromEntries(pairs);
  throw new LoreloomError(
    'invalid',
    `Loreloom sets the field "${taken[0]}" itself. Give yours another name.`,
  );
}
