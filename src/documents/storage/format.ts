// The store's format, and the steps that lead to it.
import { closeSync, fsyncSync, openSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { inTransaction, removeDatabase, type Connect } from './database';

/** Changes a store of one format into the next. It runs inside a transaction. */
export type Migration = (database: Database) => void;

const FORMAT_1 = `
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
`;

/** Format N is what the first N steps make. A step that has been released never changes. */
export const MIGRATIONS: readonly Migration[] = [(database) => database.exec(FORMAT_1)];

export function formatOf(database: Database): number {
  return Number(database.get('PRAGMA user_version')?.user_version);
}

export function tablesOf(database: Database): string[] {
  const query =
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%' ORDER BY rowid";
  return database.all(query).map(({ name }) => name as string);
}

export function tablesMadeBy(connect: Connect, migrations: readonly Migration[]): string[] {
  const empty = connect();
  try {
    migrate(empty, migrations);
    return tablesOf(empty);
  } finally {
    empty.close();
  }
}

/** Takes the steps that the database lacks. A kill leaves it whole, in the format of the last step that ended. */
export function migrate(database: Database, migrations: readonly Migration[]): void {
  for (const [done, step] of migrations.entries()) {
    if (done < formatOf(database)) continue;
    inTransaction(database, () => {
      step(database);
      database.exec(`PRAGMA user_version = ${done + 1}`);
    });
  }
}

/** Copies the database to `name` in `folder`. The copy appears whole or not at all. */
export function copyDatabase(database: Database, folder: string, name: string): void {
  const unfinished = join(folder, 'copying.db');
  removeDatabase(unfinished);
  try {
    database.run('VACUUM INTO ?', [unfinished]);
    const handle = openSync(unfinished, 'r+');
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
    renameSync(unfinished, join(folder, name));
  } finally {
    removeDatabase(unfinished);
  }
}
