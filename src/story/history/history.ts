import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { spellingOnDisk } from '../../documents/paths';
import { LoreloomError } from '../../errors';
import { Checkpoints } from '../../history/checkpoints';
import { Recorder } from '../../history/recorder';
import { SavedAsRecords } from '../../history/saved-as';
import type { Checkpoint, Version } from '../../history/version';
import { VersionStore, type Row } from '../../history/version-store';
import { quoted } from '../../markdown/wording';
import type { FeatureParts } from '../command-table';
import { layoutOf, markdownFilesOf } from '../layout';

/** The timelines of a story's files. */
export class History {
  readonly versions: VersionStore;
  readonly savedAs: SavedAsRecords;
  readonly checkpoints: Checkpoints;
  readonly recorder: Recorder;

  constructor(readonly parts: FeatureParts) {
    const { documents, store, review, emit, failed } = parts;
    this.versions = new VersionStore(store);
    this.savedAs = new SavedAsRecords(store);
    this.checkpoints = new Checkpoints(store);
    // The ids of versions that were lost with a damaged store are not given out again, since checkpoints name them.
    const named = this.checkpoints.all().flatMap(({ versions }) => versions.map(Number));
    const lastId = named.reduce((a, b) => Math.max(a, b), this.versions.lastId());
    this.recorder = new Recorder(this.versions, this.savedAs, lastId, {
      writer: () => review.person.name,
      stored: (file) => queueMicrotask(() => emit({ type: 'history', file })),
      failed,
    });
    documents.on((event) => this.recorder.hear(event));
    documents.storeWith(this.recorder);
  }

  /** The story's own name for a file that exists, or that has a history. */
  fileCalled(given: string): string {
    const { root } = this.parts.documents;
    const file = spellingOnDisk(root, given);
    if (existsSync(join(root, file)) || this.versions.latest(file)) return file;
    throw new LoreloomError('not_found', `There is no file ${file} in this story, and no history of one.`);
  }

  /** Every file of the story, and those with a history that are not known to be deleted. */
  files(): string[] {
    const { root } = this.parts.documents;
    const { sheets } = layoutOf(root);
    const known = this.versions.latestOfEachFile().filter(({ about }) => about.event !== 'deleted');
    return [
      ...new Set([...markdownFilesOf(root), ...(sheets ? [sheets] : []), ...known.map(({ file }) => file)]),
    ];
  }

  /** Stores what has been typed, and what other programs did to these files. Gives why any could not be read. */
  async catchUp(files: string[]): Promise<LoreloomError[]> {
    const { documents } = this.parts;
    const problems: LoreloomError[] = [];
    for (const file of files) {
      await documents.open(file).catch((error: unknown) => {
        if (!(error instanceof LoreloomError)) throw error;
        problems.push(error);
      });
    }
    documents.persist();
    return problems;
  }

  row(version: string): Row {
    const row = /^\d{1,15}$/.test(version) ? this.versions.get(Number(version)) : undefined;
    if (row) return row;
    throw new LoreloomError(
      'not_found',
      `There is no version ${quoted(version)}. Choose one from the history.`,
    );
  }

  /** The rows as they stand once their files have been looked at, which may show them to be renamed or deleted. */
  async currentRows(versions: string[]): Promise<Row[]> {
    const { documents } = this.parts;
    documents.persist();
    const [problem] = await this.catchUp([...new Set(versions.map((version) => this.row(version).file))]);
    if (problem) throw problem;
    return versions.map((version) => this.row(version));
  }

  textOf({ line, id }: Row): string {
    return this.versions.textAt(line, id).text;
  }

  /** A file that came back starts from nothing. */
  textBefore({ line, id, about }: Row): string {
    return about.event === 'returned' ? '' : this.versions.textAt(line, id - 1).text;
  }

  isDeleted(file: string): boolean {
    return this.versions.latest(file)?.about.event === 'deleted';
  }

  /** Names the rows, and ends the typing that they hold. */
  name(name: string, rows: Row[]): Checkpoint {
    const checkpoint = this.checkpoints.add(
      name,
      rows.map(({ id }) => String(id)),
    );
    for (const { file } of rows) {
      this.recorder.endStretches(file);
      this.parts.emit({ type: 'history', file });
    }
    return checkpoint;
  }

  readonly describe = ({ id, file, about: { author, ...about } }: Row): Version => ({
    id: String(id),
    file,
    author,
    ...about,
    checkpoints: this.checkpoints.namesOf(String(id)),
  });
}
