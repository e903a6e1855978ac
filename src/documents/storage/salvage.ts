// Copies what can still be read from a damaged store into a new one.
import type { Database, NormalQueryResult as Row } from 'node-sqlite3-wasm';
import * as Y from 'yjs';
import { messageOf } from '../../errors';
import { isCorruption } from './database';
import { tablesOf } from './format';

const BATCH = 64;

export interface Salvage {
  rowsKept: number;
  /** The tables that lost rows. */
  incomplete: Set<string>;
}

/** Whether a row is fit to keep. It is asked in order, and told how many holes the table has had so far. */
type Sieve = (row: Row, holes: number) => boolean;

/** Call inside a transaction of `to`, which has the same format. */
export function salvage(from: Database, to: Database): Salvage {
  // Lets SQLite read a file that is shorter than its header says.
  from.exec('PRAGMA writable_schema = ON');
  const sieves: Record<string, Sieve | undefined> = { updates: updateSieve(), versions: versionSieve() };
  const outcome: Salvage = { rowsKept: 0, incomplete: new Set() };
  for (const table of tablesOf(to)) {
    const columns = to
      .all('SELECT name FROM pragma_table_info(?)', [table])
      .map(({ name }) => name as string);
    const insert = `INSERT OR IGNORE INTO ${table} VALUES (${columns.map(() => '?').join()})`;
    let [holes, sifted] = [0, 0];
    for (const row of readableRows(from, table, columns)) {
      if (!row || ('json' in row && !isJson(row.json))) holes++;
      else if (sieves[table]?.(row, holes) === false) sifted++;
      else
        outcome.rowsKept += to.run(
          insert,
          columns.map((column) => row[column] ?? null),
        ).changes;
    }
    if (holes + sifted > 0) outcome.incomplete.add(table);
  }
  return outcome;
}

/** Co-writers would send again what these states have lost, on top of the same words read from the disk. */
export function endSharing(database: Database): void {
  database.exec(
    "UPDATE records SET json = json_remove(json, '$.sharedAs', '$.base') WHERE key LIKE 'file/%'",
  );
}

export function isJson(value: unknown): boolean {
  try {
    JSON.parse(value as string);
    return typeof value === 'string';
  } catch {
    return false;
  }
}

/** The rows in order, with `undefined` for each hole. A hole is crossed by ever longer jumps. */
function* readableRows(database: Database, table: string, columns: string[]): Generator<Row | undefined> {
  const query = `SELECT rowid AS place, ${columns.join()} FROM ${table} NOT INDEXED WHERE rowid >= ? ORDER BY rowid LIMIT ?`;
  let [last, jump, batch] = [0, 1, BATCH];
  while (jump < 2 ** 32) {
    const rows = rowsOrNothing(database, query, [last + jump, batch]);
    if (rows?.length === 0) return;
    const place = Number(rows?.at(-1)?.place);
    // Rows out of order would lead round in a circle.
    if (rows && place > last) {
      yield* rows;
      [last, jump, batch] = [place, 1, Math.min(BATCH, batch * 2)];
    } else if (batch > 1) batch = 1;
    else {
      if (jump === 1) yield undefined;
      jump = Math.ceil(jump * 1.25);
    }
  }
}

function rowsOrNothing(database: Database, query: string, values: number[]): Row[] | undefined {
  try {
    return database.all(query, values) as Row[];
  } catch (error) {
    if (isCorruption(error) || /^no such (?:table|column)/.test(messageOf(error))) return undefined;
    throw error;
  }
}

/** Keeps each file's updates up to the first that cannot be read or that builds on a lost one. */
function updateSieve(): Sieve {
  const docs = new Map<unknown, Y.Doc | 'broken'>();
  return ({ file, data }, holes) => {
    const doc = docs.get(file) ?? new Y.Doc();
    if (doc === 'broken') return false;
    let isSound: boolean;
    try {
      Y.applyUpdate(doc, data as Uint8Array);
      isSound = holes === 0 || !(doc.store.pendingStructs ?? doc.store.pendingDs);
    } catch {
      isSound = false;
    }
    docs.set(file, isSound ? doc : 'broken');
    return isSound;
  };
}

/** A version is a change to the one before it, so after a hole each timeline resumes at its next whole text. */
function versionSieve(): Sieve {
  const holesAtLastKept = new Map<unknown, number>();
  return ({ id, line, whole }, holes) => {
    if (whole === null && id !== line && (holesAtLastKept.get(line) ?? 0) < holes) return false;
    holesAtLastKept.set(line, holes);
    return true;
  };
}
