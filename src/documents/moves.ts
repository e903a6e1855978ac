import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import * as Y from 'yjs';
import { LoreloomError } from '../errors';
import { readDiskCopy } from './disk-copy';
import type { DocumentEvent } from './document-events';
import { DocumentLog } from './document-log';
import type { FileRecords } from './file-records';
import { likenessOf, resemblance } from './likeness';
import type { LiveDocument } from './live-document';
import { namesIn } from './paths';
import { textOf } from './shared-text';
import type { Store } from './store';

/** A deleted file's state is kept under this prefix, which no story file has. */
const DELETED = '.deleted/';

/** Some programs save by removing the file and putting another in its place. */
const REPLACE_MS = 150;

const SAME_FILE = 0.5;

export interface MovesHost {
  root: string;
  store: Store;
  records: FileRecords;
  loaded(file: string): LiveDocument | undefined;
  /** The files that a missing one may have been renamed to. */
  files(): string[];
  /** The Yjs maps whose entries still hold for a file's name once the file is deleted. */
  lasting: string[];
  persist(): void;
  emit(event: DocumentEvent): void;
}

/** Makes a file's state follow it when it is renamed, and wait for it when it is deleted, as by a branch switch. */
export class Moves {
  private readonly sorting = new Mutex();

  constructor(private readonly host: MovesHost) {}

  /** Whether the file has gone from the disk, or come to it, without its state having followed. */
  concerns(file: string): boolean {
    if (this.host.loaded(file)?.link?.isAhead) return false;
    const isThere = existsSync(join(this.host.root, file));
    return isThere ? this.isVacant(file) : this.existed(file);
  }

  /** Pairs the files that have gone with those that have come, `file` among them. */
  sortOut(file: string): Promise<void> {
    return this.sorting.runExclusive(async () => {
      if (!existsSync(this.host.root)) {
        throw new LoreloomError('not_found', 'The story’s folder has been moved or removed. Open it again.');
      }
      if (this.missing().length > 0) await sleep(REPLACE_MS);
      const anyMissing = this.missing().length > 0;
      if (!anyMissing && this.deleted().length === 0) return;
      const arrivals = await this.readArrivals(anyMissing ? [file, ...this.host.files()] : [file]);

      this.host.persist();
      const missing = this.missing();
      const candidates = [
        ...missing.map((name) => ({ name, likeness: likenessOf(textOf(this.stateOf(name)).toJSON()) })),
        ...this.deleted(),
      ];
      const pairs = arrivals
        .flatMap((to) => candidates.map((from) => ({ from: from.name, to: to.name, score: match(from, to) })))
        .filter(({ score }) => score >= SAME_FILE)
        .sort((a, b) => b.score - a.score);
      const paired = new Set<string>();
      for (const { from, to } of pairs) {
        if (paired.has(from) || paired.has(to) || !this.isVacant(to)) continue;
        paired.add(from).add(to);
        this.move(from, to);
      }
      for (const name of missing) {
        if (!paired.has(name) && !this.host.loaded(name)?.link?.isAhead) this.setAside(name);
      }
    });
  }

  /** Gives `to` the state of `from`. Persist first. */
  move(from: string, to: string): void {
    const { store, records } = this.host;
    const record = { ...records.get(from), exists: true as const, likeness: undefined };
    const { sharedAs } = record;
    records.transaction(() => {
      store.moveUpdates(from, to);
      records.set(to, record);
      records.set(from, {});
      this.host.emit(
        from.startsWith(DELETED)
          ? { type: 'returned', from: from.slice(DELETED.length), to, sharedAs }
          : { type: 'moved', from, to, sharedAs },
      );
    });
    for (const file of [from, to]) this.host.loaded(file)?.reload();
  }

  /** Keeps the state of a deleted file for when it comes back. Persist first. */
  setAside(file: string): void {
    const { store, records } = this.host;
    const state = this.stateOf(file);
    const text = textOf(state).toJSON();
    const { sharedAs } = records.get(file);
    const remains = new Y.Doc();
    for (const name of this.host.lasting) {
      for (const [key, value] of state.getMap(name)) remains.getMap(name).set(key, value);
    }
    records.transaction(() => {
      store.moveUpdates(file, DELETED + file);
      store.appendUpdate(file, Y.encodeStateAsUpdate(remains));
      records.set(DELETED + file, { sharedAs, likeness: likenessOf(text) });
      records.set(file, {});
      this.host.emit({ type: 'deleted', file, text, state, sharedAs });
    });
    this.host.loaded(file)?.reload();
  }

  private existed(file: string): boolean {
    return this.host.records.get(file).exists === true || this.host.loaded(file)?.disk.exists === true;
  }

  /** Whether the name has no text of its own in the store. */
  private isVacant(file: string): boolean {
    return !this.existed(file) && !this.host.records.get(file).isAhead && !this.host.loaded(file)?.text;
  }

  /** By exact name, since a rename may change only the case of a letter. */
  private missing(): string[] {
    const folders = new Map<string, Set<string>>();
    return this.host.records.all().flatMap(([file, { exists }]) => {
      if (!exists) return [];
      const path = join(this.host.root, file);
      const names = folders.get(dirname(path)) ?? new Set(namesIn(dirname(path)));
      folders.set(dirname(path), names);
      return names.has(basename(path)) && (!this.host.loaded(file) || existsSync(path)) ? [] : [file];
    });
  }

  private deleted(): Sample[] {
    return this.host.records.all().flatMap(([name, { likeness }]) => (likeness ? [{ name, likeness }] : []));
  }

  private async readArrivals(files: string[]): Promise<Sample[]> {
    const arrivals: Sample[] = [];
    for (const name of new Set(files)) {
      if (!this.isVacant(name)) continue;
      // A file that cannot be read is reported to whoever opens it.
      const copy = await readDiskCopy(join(this.host.root, name), name).catch(() => undefined);
      if (copy?.exists) arrivals.push({ name, likeness: likenessOf(copy.text) });
    }
    return arrivals;
  }

  private stateOf(file: string): Y.Doc {
    return this.host.loaded(file)?.doc ?? new DocumentLog(this.host.store, file).doc;
  }
}

interface Sample {
  name: string;
  likeness: number[];
}

/** A file that comes back under its own name needs less in common, and wins a tie. A fresh deletion comes next. */
function match(from: Sample, to: Sample): number {
  const isEmpty = from.likeness.length + to.likeness.length === 0;
  const score = resemblance(from.likeness, to.likeness);
  if (from.name === DELETED + to.name) return isEmpty ? 1 : score + 0.4;
  return from.name.startsWith(DELETED) ? score : score + 0.001;
}
