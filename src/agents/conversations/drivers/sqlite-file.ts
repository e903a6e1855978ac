import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { Kysely, SqliteDialect } from 'kysely';
import { withMutexes, withProcessLock } from '../../../documents/file-locks';
import { loadSqlite } from '../../../documents/storage/database';
import { forKysely } from '../../../documents/storage/for-kysely';
import type { Link } from './link';
import { sqlStore, type Lend } from './sql-conversations';
import type { Tables } from './sql-tables';

/**
 * This SQLite survives a kill only while one process has the file, and every open story may name the same file. So it
 * is opened for each request, under a lock that a killed process does not keep.
 */
export function sqliteLink(file: string, prefix: string, story: string): Link {
  let isClosed = false;
  const lend: Lend = async (work) => {
    const connect = await loadSqlite();
    if (!existsSync(file)) writeFileSync(file, '', { flag: 'a', mode: 0o600 });
    const path = realpathSync.native(file);
    const alone = async () => {
      if (isClosed) throw new Error('it was closed');
      const database = connect(path);
      try {
        database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
        return await work(
          new Kysely<Tables>({ dialect: new SqliteDialect({ database: forKysely(database) }) }),
        );
      } finally {
        database.close();
      }
    };
    return withMutexes([path], () => withProcessLock(`${path}.turn`, file, alone));
  };
  return {
    ...sqlStore(lend, 'sqlite', prefix, story),
    bytesRead: () => 0,
    close: () => void (isClosed = true),
  };
}
