import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Credit } from '../documents/credits';
import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { applySplices } from '../markdown/splices';
import { creditsIn, marksOf } from './credit-marks';
import { composeAll, type Delta } from './delta';
import type { Version } from './version';

export type About = Omit<Version, 'id' | 'file' | 'checkpoints'>;

/** A `line` is one file's versions through all its names. Each is its predecessor's text with a delta applied. */
export interface Row {
  id: number;
  line: number;
  file: string;
  about: About;
}

export interface NewRow extends Row {
  delta: Delta;
  /** Now and then a version keeps its whole text, so that no reading starts far back. */
  whole?: string;
}

export interface Search {
  file?: string;
  run?: string;
  before?: number;
  after?: number;
  /** Only the last version of each file that is deleted now. */
  isDeleted?: boolean;
  limit?: number;
}

type StoredPart = [from: number, insert: string, removed: string, credits: Credit[]];

const COLUMNS = 'id, line, file, json';
const IS_LATEST = 'id IN (SELECT max(id) FROM versions GROUP BY file)';

/** The store's `versions` table. */
export class VersionStore {
  constructor(private readonly store: Store) {}

  lastId(): number {
    return Number(this.store.query('SELECT max(id) AS id FROM versions', [])[0]?.id ?? 0);
  }

  put({ id, line, file, about, delta, whole }: NewRow): void {
    const parts = delta.map(({ from, insert, removed, marks }): StoredPart => [
      from,
      insert,
      removed,
      creditsIn(marks),
    ]);
    this.store.query('INSERT OR REPLACE INTO versions VALUES (?, ?, ?, ?, ?, ?, ?)', [
      ...[id, line, file, about.run ?? null, JSON.stringify(about)],
      ...[packed(parts), whole === undefined ? null : packed(whole)],
    ]);
  }

  remove(id: number): void {
    this.store.query('DELETE FROM versions WHERE id = ?', [id]);
  }

  rename(line: number, file: string): void {
    this.store.query('UPDATE versions SET file = ? WHERE line = ?', [file, line]);
  }

  get(id: number): Row | undefined {
    return this.rows('WHERE id = ?', [id])[0];
  }

  /** Newest first. */
  find({ file, run, before, after, isDeleted, limit = -1 }: Search): Row[] {
    const tests = Object.entries({ 'file = ?': file, 'run = ?': run, 'id < ?': before, 'id > ?': after });
    const given = tests.flatMap(([sql, value]) => (value === undefined ? [] : [{ sql, value }]));
    const where = [
      isDeleted ? `${IS_LATEST} AND json ->> 'event' = 'deleted'` : '1',
      ...given.map(({ sql }) => sql),
    ].join(' AND ');
    return this.rows(`WHERE ${where} ORDER BY id DESC LIMIT ?`, [...given.map(({ value }) => value), limit]);
  }

  /** It belongs to the line that has the name now, or had it last. */
  latest(file: string): Row | undefined {
    return this.find({ file, limit: 1 })[0];
  }

  latestOfEachFile(): Row[] {
    return this.rows(`WHERE ${IS_LATEST}`, []);
  }

  /** The deltas of a line's versions that come after `after`, oldest first. */
  deltas(line: number, after: number, upTo = Number.MAX_SAFE_INTEGER): { id: number; delta: Delta }[] {
    const sql = 'SELECT id, file, delta FROM versions WHERE line = ? AND id > ? AND id <= ? ORDER BY id';
    return this.store.query(sql, [line, after, upTo]).map((row) => ({
      id: Number(row.id),
      delta: (unpacked(row, row.delta) as StoredPart[]).map(([from, insert, removed, credits]) => ({
        from,
        to: from + removed.length,
        insert,
        removed,
        marks: marksOf(credits),
      })),
    }));
  }

  /** The line's text as of `id`, and how many deltas it took to reach. */
  textAt(line: number, id: number): { text: string; steps: number } {
    const sql = `SELECT id, file, whole FROM versions WHERE line = ? AND id <= ? AND typeof(whole) = 'blob'
      ORDER BY id DESC LIMIT 1`;
    const [start] = this.store.query(sql, [line, id]);
    const deltas = this.deltas(line, Number(start?.id ?? 0), id).map(({ delta }) => delta);
    const base = start ? (unpacked(start, start.whole) as string) : '';
    return { text: applySplices(base, composeAll(deltas)), steps: deltas.length };
  }

  private rows(rest: string, values: (string | number)[]): Row[] {
    return this.store.query(`SELECT ${COLUMNS} FROM versions ${rest}`, values).map((row) => ({
      id: Number(row.id),
      line: Number(row.line),
      file: row.file as string,
      about: JSON.parse(row.json as string) as About,
    }));
  }
}

/** The quickest level: a novel's first version is packed while the story opens. */
function packed(value: unknown): Uint8Array {
  return deflateRawSync(JSON.stringify(value), { level: 1 });
}

function unpacked({ id, file }: Record<string, unknown>, blob: unknown): unknown {
  try {
    return JSON.parse(inflateRawSync(blob as Uint8Array).toString());
  } catch (error) {
    throw new LoreloomError(
      'unavailable',
      `Version ${String(id)} of ${String(file)} is damaged, so the versions that build on it cannot be read. ` +
        'The file itself is not affected. Choose an earlier version.',
      { cause: error },
    );
  }
}
