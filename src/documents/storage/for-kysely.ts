import type { SqliteDatabase } from 'kysely';
import type { Database, JSValue } from 'node-sqlite3-wasm';

/** The database in the shape that Kysely's SQLite dialect takes. `release` is called once it has closed. */
export function forKysely(database: Database, release?: () => void): SqliteDatabase {
  const rowsOf = (sql: string, values: readonly unknown[]) => database.all(sql, values as JSValue[]);
  return {
    prepare: (sql) => ({
      reader: true,
      all: (values) => rowsOf(sql, values),
      iterate: (values) => rowsOf(sql, values).values(),
      run: (values) => database.run(sql, values as JSValue[]),
    }),
    // A full disk ends a transaction by itself.
    get inTransaction() {
      return database.inTransaction;
    },
    close() {
      try {
        database.close();
      } finally {
        release?.();
      }
    },
  };
}
