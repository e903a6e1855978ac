import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { LoreloomError } from '../errors';
import {
  inTransaction,
  loadSqlite,
  STORE_FILE,
  StoreDamaged,
  storeError,
  type Connect,
} from './storage/database';
import {
  copyDatabase,
  formatOf,
  migrate,
  MIGRATIONS,
  tablesMadeBy,
  tablesOf,
  type Migration,
} from './storage/format';
import { inspect } from './storage/inspect';
import { build, finishRebuilding, markDamaged, markMade, needsBuilding, rescue } from './storage/rebuild';
import { isJson } from './storage/salvage';

/** The story's SQLite file: each document's Yjs updates, named records and conversations. Only the owner opens it. */
export class Store {
  /** Set once damage has been found. Nothing more is written, and the next open rebuilds the store. */
  damage: StoreDamaged | undefined;

  private readonly path: string;
  private readonly waiting = new Map<string, unknown>();
  /** Which files stood at the store's path and at its log's when it was opened. */
  private opened: { main?: bigint; log?: bigint } = {};
  private isClosed = false;

  private constructor(
    readonly folder: string,
    private readonly database: Database,
    /** Whether the last process to have the store open never closed it. */
    readonly wasAbandoned: boolean,
  ) {
    this.path = join(folder, STORE_FILE);
  }

  /** Makes, rebuilds or migrates the store as need be. `notify` is given what the writer should know of that. */
  static async open(
    folder: string,
    notify?: (notice: string) => void,
    migrations: readonly Migration[] = MIGRATIONS,
  ): Promise<Store> {
    const connect = await loadSqlite();
    const path = join(folder, STORE_FILE);
    const wasAbandoned = existsSync(`${path}.lock`);
    let store: Store | undefined;
    try {
      for (const notice of makeSound(connect, folder, migrations)) notify?.(notice);
      store = new Store(folder, connect(path), wasAbandoned);
      store.prepare(connect, migrations);
      return store;
    } catch (error) {
      store?.close();
      throw storeError(path, error);
    }
  }

  private prepare(connect: Connect, migrations: readonly Migration[]): void {
    const { database } = this;
    this.guarded(() => {
      // With any other settings this library can show half a transaction after a kill.
      database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
      const format = formatOf(database);
      const tables = tablesOf(database);
      const missing = tablesMadeBy(connect, migrations.slice(0, format)).find(
        (name) => !tables.includes(name),
      );
      if (missing !== undefined) throw this.damaged(`There is no table ${missing}.`);
      if (format < migrations.length) copyDatabase(database, this.folder, `story-format-${format}.db`);
      migrate(database, migrations);
    });
    markMade(this.folder);
    this.opened = this.identities();
  }

  get isUsable(): boolean {
    return !this.isClosed && !this.damage;
  }

  /** Whether the store's files have been deleted or replaced under it, so that what it writes would be lost. */
  get isDisplaced(): boolean {
    const { main, log } = this.identities();
    if (this.opened.main === undefined || (main === this.opened.main && log === this.opened.log))
      return false;
    // If the whole story has been moved, the open files have gone with it.
    return existsSync(dirname(this.folder));
  }

  updatesOf(file: string): Uint8Array[] {
    const rows = this.guarded(() =>
      this.database.all('SELECT data FROM updates WHERE file = ? ORDER BY seq', [file]),
    );
    return rows.map((row) => row.data as Uint8Array);
  }

  appendUpdate(file: string, update: Uint8Array): void {
    this.transaction(() =>
      this.database.run('INSERT INTO updates (file, data) VALUES (?, ?)', [file, update]),
    );
  }

  replaceUpdates(file: string, state: Uint8Array): void {
    this.transaction(() => {
      this.database.run('DELETE FROM updates WHERE file = ?', [file]);
      this.appendUpdate(file, state);
    });
  }

  /** `to` loses whatever it had. */
  moveUpdates(from: string, to: string): void {
    this.transaction(() => {
      this.database.run('DELETE FROM updates WHERE file = ?', [to]);
      this.database.run('UPDATE updates SET file = ? WHERE file = ?', [to, from]);
    });
  }

  read(key: string): unknown {
    const row = this.guarded(() => this.database.get('SELECT json FROM records WHERE key = ?', [key]));
    try {
      return row ? JSON.parse(row.json as string) : undefined;
    } catch (error) {
      throw this.damaged(error);
    }
  }

  /** `undefined` removes the record. */
  write(key: string, value: unknown): void {
    this.transaction(() => this.put(key, value));
  }

  /** The same, as part of the next transaction that succeeds. */
  writeWithNext(key: string, value: unknown): void {
    this.waiting.set(key, value);
  }

  /** Writes what `writeWithNext` was given. */
  flush(): void {
    if (this.waiting.size > 0) this.transaction(() => undefined);
  }

  /** What follows `prefix` in the keys that start with it, in order. */
  keysAfter(prefix: string): string[] {
    const query = 'SELECT key FROM records WHERE key > ? AND key < ? ORDER BY key';
    const rows = this.guarded(() => this.database.all(query, [prefix, `${prefix}\u{10ffff}`]));
    return rows.map((row) => (row.key as string).slice(prefix.length));
  }

  /** For a part that has tables of its own. A column named `json` is sure to hold JSON. */
  query(sql: string, values: (string | number | Uint8Array | null)[]): Record<string, unknown>[] {
    if (this.damage) throw this.damage;
    const rows = this.guarded(() => this.database.all(sql, values));
    if (rows.some(({ json }) => typeof json === 'string' && !isJson(json)))
      throw this.damaged('A row is not JSON.');
    return rows;
  }

  /** Durable when the outermost transaction returns. */
  transaction(work: () => void): void {
    if (this.damage) throw this.damage;
    this.guarded(() => {
      if (this.database.inTransaction) return work();
      const waiting = [...this.waiting];
      inTransaction(this.database, () => {
        for (const [key, value] of waiting) this.put(key, value);
        work();
      });
      for (const [key] of waiting) this.waiting.delete(key);
    });
  }

  /** Call on finding that a Yjs update or some JSON from the store cannot be read, and throw the result. */
  damaged(cause: unknown): LoreloomError {
    try {
      if (!this.damage) markDamaged(this.folder);
    } catch (error) {
      return storeError(this.path, error);
    }
    return (this.damage ??= new StoreDamaged(cause));
  }

  /** If the store `isDisplaced`, its folder must exist and no other process may be opening it. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    const { main, log } = this.identities();
    const { isDisplaced, opened } = this;
    try {
      if (!this.damage) this.flush();
      if (isDisplaced && main !== opened.main) this.guarded(() => rescue(this.database, this.folder));
    } finally {
      // SQLite deletes the log by name as it closes, even if that is by now another owner's.
      if (!isDisplaced || log === undefined || log === opened.log) this.guarded(() => this.database.close());
    }
  }

  private put(key: string, value: unknown): void {
    if (value === undefined) this.database.run('DELETE FROM records WHERE key = ?', [key]);
    else this.database.run('INSERT OR REPLACE INTO records VALUES (?, ?)', [key, JSON.stringify(value)]);
  }

  private identities(): Store['opened'] {
    const identity = (path: string) => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
    return { main: identity(this.path), log: identity(`${this.path}-wal`) };
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const failure = storeError(this.path, error);
      throw failure instanceof StoreDamaged ? this.damaged(error) : failure;
    }
  }
}

/** Sees to it that there is a store which this release can open. Returns the notices for the writer. */
function makeSound(connect: Connect, folder: string, migrations: readonly Migration[]): string[] {
  const look = () => {
    const found = inspect(join(folder, STORE_FILE));
    if ((found.format ?? 0) <= migrations.length) return found;
    throw new LoreloomError(
      'invalid',
      'This story was last opened by a newer Loreloom. Update Loreloom to open it.',
    );
  };
  const before = look();
  const notices = finishRebuilding(folder);
  const found = notices.length > 0 ? look() : before;
  const rebuilt = needsBuilding(folder, found) ? build(connect, folder, found, migrations) : undefined;
  return rebuilt === undefined ? notices : [...notices, rebuilt];
}
