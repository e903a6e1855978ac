import { accessSync, constants, existsSync, rmSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Database } from 'node-sqlite3-wasm';
import { LoreloomError, messageOf, systemCode } from '../../errors';
import { causeOf } from '../disk-error';
import { STORE_FOLDER } from '../store-folder';

export const STORE_FILE = 'story.db';
export const STORE_NAME = `${STORE_FOLDER}/${STORE_FILE}`;

/** With less free space than this, a failed write is put down to a full disk. */
const NEARLY_FULL_BYTES = 1024 * 1024;

/** Opens a database that no other process has open, or with no path an empty one in memory. */
export type Connect = (path?: string) => Database;

export async function loadSqlite(): Promise<Connect> {
  const { default: sqlite } = await import('node-sqlite3-wasm');
  return (path) => {
    // The library locks with a folder, which a killed owner leaves behind.
    if (path) rmSync(`${path}.lock`, { recursive: true, force: true });
    const database = new sqlite.Database(path);
    database.exec('PRAGMA locking_mode = EXCLUSIVE');
    return database;
  };
}

export function inTransaction(database: Database, work: () => void): void {
  database.exec('BEGIN');
  try {
    work();
    database.exec('COMMIT');
  } finally {
    if (database.inTransaction) database.exec('ROLLBACK');
  }
}

export function removeDatabase(path: string): void {
  for (const suffix of ['', '-wal', '-journal', '.lock'])
    rmSync(path + suffix, { recursive: true, force: true });
}

/** Whether SQLite found the file's content wrong. A disk that is full, read-only or failing gives other errors. */
export function isCorruption(error: unknown): boolean {
  const signs =
    /^(?:database disk image is malformed|malformed database schema|malformed JSON|file is not a database|unsupported file format)/;
  return !(error instanceof LoreloomError) && signs.test(messageOf(error));
}

export class StoreDamaged extends LoreloomError {
  constructor(cause: unknown) {
    super(
      'unavailable',
      `${STORE_NAME} is damaged, and is being rebuilt. Your Markdown files are unharmed. Try again in a moment.`,
      { cause },
    );
  }
}

/** Puts a failure of the store at `path` into a writer's words. */
export function storeError(path: string, error: unknown): LoreloomError {
  if (error instanceof LoreloomError) return error;
  if (isCorruption(error)) return new StoreDamaged(error);
  return new LoreloomError(
    'unavailable',
    `Could not use ${STORE_NAME}, where suggestions and history are kept: ${diagnose(path, error)}. ` +
      'Your Markdown files are unharmed.',
    { cause: error },
  );
}

/** The library does not pass on what the system said, so the disk is asked again. */
function diagnose(path: string, error: unknown): string {
  if (systemCode(error)) return causeOf(error);
  if (!/disk I\/O error|disk is full|open (?:the )?database|readonly/.test(messageOf(error)))
    return messageOf(error);
  try {
    for (const each of [dirname(path), path, `${path}-wal`].filter(existsSync))
      accessSync(each, constants.R_OK | constants.W_OK);
    const { bavail, bsize } = statfsSync(dirname(path));
    if (bavail * bsize < NEARLY_FULL_BYTES) return 'the disk is full. Free some space and try again';
  } catch (refusal) {
    return causeOf(refusal);
  }
  return 'the disk would not take it. Check that the disk is connected and has room, and try again';
}
