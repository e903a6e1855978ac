import { sql, type CreateTableBuilder, type InsertQueryBuilder, type Kysely } from 'kysely';
import { messageOf, systemCode } from '../../../errors';
import { FORMAT } from './link';

/** PostgreSQL gives a `bigint` as text. */
type Whole = number | string;

/** Every key is a digest. What people wrote is only ever inside JSON, which escapes NUL and lone surrogates. */
export interface Tables {
  format: { version: number };
  stories: { story: string; last_event: Whole };
  heads: { conversation: string; owner: string; updated: Whole; json: string };
  events: { conversation: string; tag: string; id: Whole; json: string };
  states: { scope: string; json: string };
}

export type Database = Kysely<Tables>;

export type Flavour = 'sqlite' | 'postgres' | 'mysql';

/** Any number serves, so long as every process uses the same. */
const ADVISORY_LOCK = 0x636f6e76;

/** The tables' real names, typed as the names that `Tables` has for them. */
export function tableNames(prefix: string) {
  const named = <Name extends keyof Tables>(name: Name) => `${prefix}conversation_${name}` as Name;
  return {
    format: named('format'),
    stories: named('stories'),
    heads: named('heads'),
    events: named('events'),
    states: named('states'),
  };
}

/** Tables that are there are not made again, so the user then needs no right to make any. */
export async function prepareTables(
  db: Database,
  flavour: Flavour,
  prefix: string,
  story: string,
): Promise<number> {
  const names = tableNames(prefix);
  const version = await versionIn(db, names.format);
  if (version !== undefined && version > FORMAT) return version;
  if (version === undefined) {
    await db.transaction().execute(async (tx) => {
      // PostgreSQL's "if not exists" fails when two make the same table at once.
      if (flavour === 'postgres') await sql`select pg_advisory_xact_lock(${ADVISORY_LOCK})`.execute(tx);
      await makeTables(tx, flavour, prefix);
      await unlessThere(tx.insertInto(names.format).values({ version: FORMAT }), flavour);
    });
  }
  await unlessThere(db.insertInto(names.stories).values({ story, last_event: 0 }), flavour);
  return FORMAT;
}

async function versionIn(db: Database, table: 'format'): Promise<number | undefined> {
  try {
    return (await db.selectFrom(table).select('version').orderBy('version', 'desc').executeTakeFirst())
      ?.version;
  } catch (error) {
    const isMissing = ['42P01', 'ER_NO_SUCH_TABLE'].includes(systemCode(error) ?? '');
    if (isMissing || messageOf(error).startsWith('no such table')) return undefined;
    throw error;
  }
}

function unlessThere<Name extends keyof Tables, Result>(
  insert: InsertQueryBuilder<Tables, Name, Result>,
  flavour: Flavour,
): Promise<unknown> {
  return (flavour === 'mysql' ? insert.ignore() : insert.onConflict((row) => row.doNothing())).execute();
}

async function makeTables(db: Database, flavour: Flavour, prefix: string): Promise<void> {
  const names = tableNames(prefix);
  const key = 'varchar(64)';
  const json = flavour === 'mysql' ? sql`longtext` : sql`text`;
  const make = (name: string, primary: string[], add: (table: Table) => Table) => {
    const table = add(db.schema.createTable(name).ifNotExists()).addPrimaryKeyConstraint(
      `${name}_key`,
      primary,
    );
    return (flavour === 'mysql' ? table.modifyEnd(sql`engine = InnoDB charset = utf8mb4`) : table).execute();
  };
  await make(names.stories, ['story'], (table) =>
    table.addColumn('story', key).addColumn('last_event', 'bigint'),
  );
  await make(names.heads, ['conversation'], (table) =>
    table
      .addColumn('conversation', key)
      .addColumn('owner', key)
      .addColumn('updated', 'bigint')
      .addColumn('json', json)
      // For its index, which MySQL could not make "if not exists".
      .addUniqueConstraint(`${names.heads}_age`, ['owner', 'updated', 'conversation']),
  );
  await make(names.events, ['conversation', 'tag'], (table) =>
    table
      .addColumn('conversation', key)
      .addColumn('tag', key)
      .addColumn('id', 'bigint')
      .addColumn('json', json),
  );
  await make(names.states, ['scope'], (table) => table.addColumn('scope', key).addColumn('json', json));
  await make(names.format, ['version'], (table) => table.addColumn('version', 'integer'));
}

type Table = CreateTableBuilder<string, string>;
