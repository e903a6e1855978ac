import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Mutex } from 'async-mutex';
import * as Y from 'yjs';
import { LoreloomError } from '../errors';
import { currentStamp, readDiskCopy, type DiskCopy } from './disk-copy';
import type { DocumentEvent } from './document-events';
import { DocumentLog } from './document-log';
import type { FileRecords } from './file-records';
import { likenessOf, resemblance, SAME_FILE } from './likeness';
import type { LiveDocument } from './live-document';
import { namesIn } from './paths';
import { textOf } from './shared-text';
import type { Store } from './store';

/** A deleted file's state is kept under this prefix, which no story file has. */
const DELETED = '.deleted/';

/** Some programs save by removing the file and putting another in its place. */
const REPLACE_MS = 150;

/** A text that has less than this in common with its name's last one may be another file's. */
const OTHER_FILE = 0.25;
const MOST_LOOKS = 5;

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
  /** The files that a reading found in need of sorting out. */
  private readonly doubted = new Set<string>();
  /** The stamp that each file had when it was last sorted out. */
  private readonly vetted = new Map<string, string>();
  /** For a shared state that has moved, what its file held, which may lack co-writers' words. */
  private readonly lastCopies = new Map<string, DiskCopy>();

  constructor(private readonly host: MovesHost) {}

  /** Whether the file has gone from the disk, or come to it, without its state having followed. */
  concerns(file: string): boolean {
    if (this.isAhead(file)) return false;
    if (this.doubted.has(file)) return true;
    const isThere = existsSync(join(this.host.root, file));
    return isThere ? this.isVacant(file) : this.existed(file);
  }

  /** Whether `copy` must not be taken in before the file has been sorted out. */
  doubts(file: string, copy: DiskCopy): boolean {
    const isDoubted =
      this.vetted.get(file) !== copy.stamp &&
      (copy.exists ? this.isVacant(file) || this.isStranger(file, copy) : this.existed(file));
    if (isDoubted) this.doubted.add(file);
    return isDoubted;
  }

  isDoubted(file: string): boolean {
    return this.doubted.has(file) && !this.isAhead(file);
  }

  /** What the file held under its last name, if it is shared. It is given once. */
  takeLastCopy(file: string): DiskCopy | undefined {
    const copy = this.lastCopies.get(file);
    this.lastCopies.delete(file);
    return copy;
  }

  /** Pairs the files that have gone with those that have come, `file` among them. */
  sortOut(file: string): Promise<void> {
    return this.sorting.runExclusive(async () => {
      if (!existsSync(this.host.root)) {
        throw new LoreloomError('not_found', 'The story’s folder has been moved or removed. Open it again.');
      }
      this.doubted.delete(file);
      if (this.missing().length > 0) await sleep(REPLACE_MS);
      for (let looks = 1; ; looks++) {
        const stamps = this.stampsAround(file);
        const isAlone = stamps.size === 1 && this.isVacant(file) && this.deleted().length === 0;
        if (!isAlone) {
          const arrivals = await this.readArrivals(stamps.keys());
          if (looks < MOST_LOOKS && !isDeepStrictEqual(stamps, this.stampsAround(file))) continue;
          this.pair(arrivals);
        }
        for (const [name, stamp] of stamps) this.vetted.set(name, stamp);
        return;
      }
    });
  }

  /** Gives `to` the state of `from`. Persist first. */
  move(from: string, to: string): void {
    const { store, records } = this.host;
    const record = { ...records.get(from), exists: true as const, likeness: undefined };
    const { sharedAs } = record;
    this.noteLastCopy(from, to);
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
    const target = this.host.loaded(to);
    const lastCopy = target && this.takeLastCopy(to);
    if (lastCopy) target.disk = lastCopy;
  }

  /** Keeps the state of a deleted file for when it comes back. Persist first. */
  setAside(file: string): void {
    const { store, records } = this.host;
    const state = this.stateOf(file);
    const text = textOf(state).toJSON();
    const { sharedAs } = records.get(file);
    const existed = this.existed(file);
    this.noteLastCopy(file, DELETED + file);
    const remains = new Y.Doc();
    for (const name of this.host.lasting) {
      for (const [key, value] of state.getMap(name)) remains.getMap(name).set(key, value);
    }
    records.transaction(() => {
      store.moveUpdates(file, DELETED + file);
      store.appendUpdate(file, Y.encodeStateAsUpdate(remains));
      records.set(DELETED + file, { sharedAs, likeness: likenessOf(text) });
      records.set(file, {});
      this.host.emit({ type: 'deleted', file, text, state, existed, sharedAs });
    });
    this.host.loaded(file)?.reload();
  }

  private pair(arrivals: Sample[]): void {
    this.host.persist();
    const missing = this.missing();
    const strangers = arrivals
      .map(({ name }) => name)
      .filter((name) => !this.isVacant(name) && !this.isAhead(name));
    const candidates = [
      ...[...missing, ...strangers].map((name) => ({ name, likeness: likenessOf(this.textOf(name)) })),
      // Setting a stranger's state aside would overwrite that one.
      ...this.deleted().filter(({ name }) => !strangers.includes(name.slice(DELETED.length))),
    ];
    const pairs = arrivals
      .filter(({ name }) => this.isVacant(name) || strangers.includes(name))
      .flatMap((to) => candidates.map((from) => ({ from: from.name, to: to.name, score: match(from, to) })))
      .filter(({ score }) => score >= SAME_FILE)
      .sort((a, b) => b.score - a.score);
    const sources = new Map<string, string>();
    const paired = new Set<string>();
    for (const { from, to } of pairs) {
      if (paired.has(from) || sources.has(to)) continue;
      paired.add(from);
      sources.set(to, from);
    }
    // A stranger that nothing explains is an edit after all, unless its name has never had a file.
    const left = [...missing, ...strangers.filter((name) => !this.existed(name))].filter(
      (name) => !paired.has(name) && !sources.has(name) && !this.isAhead(name),
    );
    this.moveAll(sources);
    for (const name of left) this.setAside(name);
  }

  /** Gives each name the state of its source. A state in the way moves first, or else is set aside. */
  private moveAll(sources: Map<string, string>): void {
    for (let waiting; (waiting = [...sources])[0];) {
      const needed = new Set(sources.values());
      const [to, from] = waiting.find(([name]) => !needed.has(name)) ?? waiting[0];
      sources.delete(to);
      if (!this.isVacant(to)) {
        this.setAside(to);
        for (const [name, source] of sources) if (source === to) sources.set(name, DELETED + to);
      }
      this.move(from, to);
    }
  }

  /**
   * Whether a file's name may have gone to another file, as when chapters are renumbered. Taken for an edit,
   * that would mix one chapter with the history of another, and with what co-writers do to it.
   */
  private isStranger(file: string, copy: DiskCopy): boolean {
    const document = this.host.loaded(file);
    if (copy.text === document?.disk.text) return false;
    const text = this.textOf(file);
    if (text === copy.text || text === '' || copy.text === '' || this.isAhead(file)) return false;
    if (
      document?.disk.exists &&
      resemblance(likenessOf(document.disk.text), likenessOf(copy.text)) >= OTHER_FILE
    ) {
      return false;
    }
    return resemblance(likenessOf(text), likenessOf(copy.text)) < OTHER_FILE;
  }

  /** The stamps of `file`, and of the others that may have a part in what happened to it. */
  private stampsAround(file: string): Map<string, string> {
    const stampOf = (name: string) => currentStamp(join(this.host.root, name));
    const changed = this.host.records
      .all()
      .filter(([name, { exists, sharedAs, likeness }]) => {
        const known = [this.host.loaded(name)?.disk.stamp, this.vetted.get(name)];
        return (exists ?? sharedAs !== undefined) && !likeness && !known.includes(stampOf(name));
      })
      .map(([name]) => name);
    const gone = [...this.missing(), ...changed];
    const come = gone.length > 0 ? this.host.files().filter((name) => this.isVacant(name)) : [];
    return new Map([file, ...gone, ...come].map((name) => [name, stampOf(name)]));
  }

  private noteLastCopy(from: string, to: string): void {
    const document = this.host.loaded(from);
    const copy = this.takeLastCopy(from) ?? (document?.disk.exists ? document.disk : undefined);
    if (copy && this.host.records.get(from).sharedAs !== undefined) this.lastCopies.set(to, copy);
    else this.lastCopies.delete(to);
  }

  private isAhead(file: string): boolean {
    return this.host.loaded(file)?.link?.isAhead ?? false;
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

  /** A shared file that has since been fetched again has outgrown the state that was kept of it. */
  private deleted(): Sample[] {
    const all = this.host.records.all();
    const fetched = new Set(all.flatMap(([, { sharedAs, likeness }]) => (likeness ? [] : (sharedAs ?? []))));
    return all.flatMap(([name, { likeness, sharedAs = '' }]) =>
      likeness && !fetched.has(sharedAs) ? [{ name, likeness }] : [],
    );
  }

  /** Those that are new under their names, and the strangers. */
  private async readArrivals(files: Iterable<string>): Promise<Sample[]> {
    const arrivals: Sample[] = [];
    for (const name of files) {
      // A file that cannot be read is reported to whoever opens it.
      const copy = await readDiskCopy(join(this.host.root, name), name).catch(() => undefined);
      if (!copy?.exists || !(this.isVacant(name) || this.isStranger(name, copy))) continue;
      arrivals.push({ name, likeness: likenessOf(copy.text) });
    }
    return arrivals;
  }

  private textOf(file: string): string {
    return this.host.loaded(file)?.text ?? textOf(this.stateOf(file)).toJSON();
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
  if (from.name === DELETED + to.name)
    return isEmpty ? 1 : Math.max(score + 0.002, Math.min(score + 0.4, SAME_FILE));
  return from.name.startsWith(DELETED) ? score : score + 0.001;
}
