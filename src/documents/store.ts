import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { LoreloomError, messageOf } from '../errors';
import { STORE_FOLDER } from './store-folder';

const FORMAT = 1;
const STORE_FILE = 'story.db';

const SCHEMA = `
  CREATE TABLE updates (seq INTEGER PRIMARY KEY, file TEXT NOT NULL, data BLOB NOT NULL);
  CREATE INDEX updates_by_file ON updates (file, seq);
  CREATE TABLE records (key TEXT PRIMARY KEY, json TEXT NOT NULL);
  CREATE TABLE conversations (app TEXT, user TEXT, conversation TEXT, json TEXT, PRIMARY KEY (app, user, conversation));
  CREATE TABLE states (app TEXT, user TEXT, conversation TEXT, json TEXT, PRIMARY KEY (app, user, conversation));
  CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT, app TEXT, user TEXT, conversation TEXT, tag TEXT, json TEXT,
    UNIQUE (app, user, conversation, tag)
  );
  CREATE TABLE versions (
    id INTEGER PRIMARY KEY, line INTEGER NOT NULL, file TEXT NOT NULL, run TEXT, json TEXT NOT NULL,
    delta BLOB NOT NULL, whole BLOB
  );
  CREATE INDEX versions_by_line ON versions (line, id);
  CREATE INDEX versions_by_file ON versions (file, id);
  PRAGMA user_version = ${FORMAT};
`;

/** The story's SQLite file: each document's Yjs updates, named records and conversations. Only the owner opens it. */
export class Store {
  private constructor(
    readonly folder: string,
    private readonly database: Database,
  ) {}

  static async open(folder: string): Promise<Store> {
    const { default: sqlite } = await import('node-sqlite3-wasm');
    const path = join(folder, STORE_FILE);
    // The library locks with a folder, which a killed owner leaves behind.
    rmSync(`${path}.lock`, { recursive: true, force: true });
    const store = new Store(
      folder,
      guarded(() => new sqlite.Database(path)),
    );
    try {
      guarded(() => store.prepare());
    } catch (error) {
      store.close();
      throw error;
    }
    return store;
  }

  private prepare(): void {
    this.database.exec('PRAGMA locking_mode = EXCLUSIVE');
    const format = Number(this.database.get('PRAGMA user_version')?.user_version);
    if (format > FORMAT) {
      throw new LoreloomError(
        'invalid',
        'This story was last opened by a newer Loreloom. Update Loreloom to open it.',
      );
    }
    // With any other settings this library can show half a transaction after a kill.
    this.database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    if (format === 0) this.transaction(() => this.database.exec(SCHEMA));
  }

  updatesOf(file: string): Uint8Array[] {
    const rows = guarded(() =>
      this.database.all('SELECT data FROM updates WHERE file = ? ORDER BY seq', [file]),
    );
    return rows.map((row) => row.data as Uint8Array);
  }

  appendUpdate(file: string, update: Uint8Array): void {
    guarded(() => this.database.run('INSERT INTO updates (file, data) VALUES (?, ?)', [file, update]));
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
    const row = guarded(() => this.database.get('SELECT json FROM records WHERE key = ?', [key]));
    return row ? JSON.parse(row.json as string) : undefined;
  }

  /** `undefined` removes the record. */
  write(key: string, value: unknown): void {
    guarded(() =>
      value === undefined
        ? this.database.run('DELETE FROM records WHERE key = ?', [key])
        : this.database.run('INSERT OR REPLACE INTO records VALUES (?, ?)', [key, JSON.stringify(value)]),
    );
  }

  /** What follows `prefix` in the keys that start with it, in order. */
  keysAfter(prefix: string): string[] {
    const query = 'SELECT key FROM records WHERE key > ? AND key < ? ORDER BY key';
    const rows = guarded(() => this.database.all(query, [prefix, `${prefix}\u{10ffff}`]));
    return rows.map((row) => (row.key as string).slice(prefix.length));
  }

  /** For a part that has tables of its own. */
  query(sql: string, values: (string | number | Uint8Array | null)[]): Record<string, unknown>[] {
    return guarded(() => this.database.all(sql, values));
  }

  /** Durable when the outermost transaction returns. */
  transaction(work: () => void): void {
    const isOpen = () => this.database.inTransaction;
    if (isOpen()) return work();
    guarded(() => {
      this.database.exec('BEGIN');
      try {
        work();
        this.database.exec('COMMIT');
      } finally {
        if (isOpen()) this.database.exec('ROLLBACK');
      }
    });
  }

  close(): void {
    if (this.database.isOpen) guarded(() => this.database.close());
  }
}

export function storeError(error: unknown): LoreloomError {
  if (error instanceof LoreloomError) return error;
  return new LoreloomError(
    'unavailable',
    `Could not use ${STORE_FOLDER}/${STORE_FILE}, where suggestions are kept (${messageOf(error)}). Your Markdown ` +
      `files are not affected. Check that the disk has room; if the store is damaged, delete the ${STORE_FOLDER} folder.`,
    { cause: error },
  );
}

function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw storeError(error);
  }
}
