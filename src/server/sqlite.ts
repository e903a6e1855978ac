import { realpathSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SqliteDialect } from 'kysely';
import type { Database } from 'node-sqlite3-wasm';
import { diskError } from '../documents/disk-error';
import { forKysely } from '../documents/storage/for-kysely';
import { prepareStoreFolder, STORE_FOLDER } from '../documents/store-folder';
import { LoreloomError, messageOf } from '../errors';
import type { Backend } from './database';
import { becomeSoleServer } from './sole-server';
import { hashOf } from './tokens';

const FILE = 'server.db';

/** The database of a single server, beside the story's own store. */
export async function sqliteIn(root: string): Promise<Backend> {
  const { default: sqlite } = await import('node-sqlite3-wasm');
  const folder = realpathSync.native(prepareStoreFolder(root));
  const path = join(folder, FILE);
  const home = marksOf(folder);
  const release = await becomeSoleServer(path);
  let database: Database | undefined;
  try {
    // The library locks with a folder, which a killed server leaves behind.
    rmSync(`${path}.lock`, { recursive: true, force: true });
    database = new sqlite.Database(path);
    // With any other settings this library can show half a transaction after a kill.
    database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  } catch (error) {
    database?.close();
    release();
    throw explain(error);
  }
  const dialect = new SqliteDialect({ database: forKysely(database, release) });
  return { dialect, bytesType: 'blob', exclusively: (work) => work(), explain, home };
}

/** A moved folder keeps its inode, and one restored from a backup keeps its path. */
function marksOf(folder: string): string[] {
  try {
    return [hashOf(folder), hashOf(String(statSync(folder, { bigint: true }).ino))];
  } catch (error) {
    throw diskError('read', STORE_FOLDER, error);
  }
}

function explain(error: unknown): LoreloomError {
  if (error instanceof LoreloomError) return error;
  return new LoreloomError(
    'unavailable',
    `Could not use ${STORE_FOLDER}/${FILE}, where the shared story is kept (${messageOf(error)}). Your Markdown ` +
      'files are not affected. Check that the disk has room. If that file is damaged, move it away, share the story ' +
      'again and send new invitations.',
    { cause: error },
  );
}
