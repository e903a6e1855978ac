// The server's tables, the same in SQLite and PostgreSQL.
import { randomUUID } from 'node:crypto';
import { Kysely, sql, type ColumnType, type Dialect } from 'kysely';
import { LoreloomError } from '../errors';
import type { Invitation, InvitedRole } from '../sharing/protocol';

const FORMAT = 1;

/** PostgreSQL returns 64-bit integers as strings. */
type BigNumber = ColumnType<number | string, number, number>;

interface Tables {
  /** One row. Every write to the log locks it, so commits become visible in the order of their numbers. */
  loreloom_story: { id: string; format: number; head: BigNumber; home: string };
  loreloom_updates: { document: string; seq: BigNumber; data: Uint8Array };
  loreloom_invitations: { id: string; name: string; role: InvitedRole; created: BigNumber; hash: string };
  /** The Yjs client ids under which each suggester has written. */
  loreloom_claims: { document: string; client: BigNumber; invitation: string };
}

export interface Backend {
  dialect: Dialect;
  bytesType: 'blob' | 'bytea';
  /** Runs `work` while no other server on this database runs any. */
  exclusively<T>(work: () => Promise<T>): Promise<T>;
  /** A failure in words for whoever runs the server. It never holds a password. */
  explain(error: unknown): LoreloomError;
  /** Marks of where the database lies. One that shares none with those it last had is a copy. */
  home: string[];
}

export interface LogEntry {
  document: string;
  data: Uint8Array;
}

export type StoredInvitation = Invitation & { hash: string };

export class Database {
  private constructor(
    private readonly db: Kysely<Tables>,
    readonly story: string,
  ) {}

  static async open(backend: Backend, warn: (message: string) => void): Promise<Database> {
    const db = new Kysely<Tables>({ dialect: backend.dialect });
    try {
      const story = await backend.exclusively(() =>
        db.transaction().execute((transaction) => prepare(transaction, backend, warn)),
      );
      return new Database(db, story);
    } catch (error) {
      await db.destroy();
      throw backend.explain(error);
    }
  }

  /** The number of the latest commit. */
  async head(): Promise<number> {
    const row = await this.db
      .selectFrom('loreloom_story')
      .select('head')
      .where('id', '=', this.story)
      .executeTakeFirstOrThrow(replacedError);
    return Number(row.head);
  }

  /** Resolves to the commit's number once it is durable. */
  append(entries: LogEntry[]): Promise<number> {
    return this.db.transaction().execute(async (transaction) => {
      const seq = await this.advance(transaction, 1);
      await transaction
        .insertInto('loreloom_updates')
        .values(entries.map(({ document, data }) => ({ document, seq, data })))
        .execute();
      return seq;
    });
  }

  /**
   * Replaces a document's updates through commit `seq` by one that holds them all. It takes that number, so a server
   * that has not read so far still finds everything.
   */
  compact({ document, data }: LogEntry, seq: number): Promise<void> {
    return this.db.transaction().execute(async (transaction) => {
      await this.advance(transaction, 0);
      await transaction
        .deleteFrom('loreloom_updates')
        .where('document', '=', document)
        .where('seq', '<=', seq)
        .execute();
      await transaction.insertInto('loreloom_updates').values({ document, seq, data }).execute();
    });
  }

  private async advance(transaction: Kysely<Tables>, step: number): Promise<number> {
    const row = await transaction
      .updateTable('loreloom_story')
      .set({ head: sql`head + ${step}` })
      .where('id', '=', this.story)
      .returning('head')
      .executeTakeFirstOrThrow(replacedError);
    return Number(row.head);
  }

  async updatesOf(document: string): Promise<Uint8Array[]> {
    const rows = await this.db
      .selectFrom('loreloom_updates')
      .select('data')
      .where('document', '=', document)
      .orderBy('seq')
      .execute();
    return rows.map(({ data }) => data);
  }

  updatesAfter(seq: number): Promise<LogEntry[]> {
    return this.db
      .selectFrom('loreloom_updates')
      .select(['document', 'data'])
      .where('seq', '>', seq)
      .orderBy('seq')
      .execute();
  }

  /** Gives the invitation those of `clients` that nobody has, and returns all that it has. */
  async claim(document: string, invitation: string, clients: number[]): Promise<Set<number>> {
    if (clients.length > 0) {
      await this.db
        .insertInto('loreloom_claims')
        .values(clients.map((client) => ({ document, client, invitation })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
    const rows = await this.db
      .selectFrom('loreloom_claims')
      .select('client')
      .where('document', '=', document)
      .where('invitation', '=', invitation)
      .execute();
    return new Set(rows.map(({ client }) => Number(client)));
  }

  async invitations(): Promise<StoredInvitation[]> {
    const rows = await this.db.selectFrom('loreloom_invitations').selectAll().orderBy('created').execute();
    return rows.map((row) => ({ ...row, created: Number(row.created) }));
  }

  async addInvitation(invitation: StoredInvitation): Promise<void> {
    await this.db.insertInto('loreloom_invitations').values(invitation).execute();
  }

  async removeInvitation(id: string): Promise<void> {
    await this.db.deleteFrom('loreloom_invitations').where('id', '=', id).execute();
  }

  close(): Promise<void> {
    return this.db.destroy();
  }
}

export function replacedError(): LoreloomError {
  return new LoreloomError(
    'unavailable',
    'The database was emptied or replaced while the server was running. Start the server again.',
  );
}

/** Returns the story's identity, which is made with the tables. */
async function prepare(db: Kysely<Tables>, backend: Backend, warn: (message: string) => void) {
  const home = backend.home.join(' ');
  await sql`CREATE TABLE IF NOT EXISTS loreloom_story
    (id text PRIMARY KEY, format integer NOT NULL, head bigint NOT NULL, home text NOT NULL)`.execute(db);
  const story = await db.selectFrom('loreloom_story').selectAll().executeTakeFirst();
  if (!story) {
    const id = randomUUID();
    for (const statement of schema(backend.bytesType)) await sql.raw(statement).execute(db);
    await db.insertInto('loreloom_story').values({ id, format: FORMAT, head: 0, home }).execute();
    return id;
  }
  if (story.format > FORMAT) {
    throw new LoreloomError('invalid', 'This story was last served by a newer Loreloom. Update Loreloom.');
  }
  if (story.home === home) return story.id;
  // A folder may come from a stranger, along with invitations to which they hold the tokens.
  if (!story.home.split(' ').some((mark) => backend.home.includes(mark))) {
    const removed = await db.deleteFrom('loreloom_invitations').returning('id').execute();
    if (removed.length > 0) warn('This folder is a copy, so its invitations were withdrawn. Make new ones.');
  }
  await db.updateTable('loreloom_story').set({ home }).execute();
  return story.id;
}

const schema = (bytes: string) => [
  `CREATE TABLE IF NOT EXISTS loreloom_updates (document text NOT NULL, seq bigint NOT NULL, data ${bytes} NOT NULL)`,
  'CREATE INDEX IF NOT EXISTS loreloom_updates_by_document ON loreloom_updates (document, seq)',
  'CREATE INDEX IF NOT EXISTS loreloom_updates_by_seq ON loreloom_updates (seq)',
  `CREATE TABLE IF NOT EXISTS loreloom_invitations
    (id text PRIMARY KEY, name text NOT NULL, role text NOT NULL, created bigint NOT NULL, hash text NOT NULL)`,
  `CREATE TABLE IF NOT EXISTS loreloom_claims
    (document text, client bigint, invitation text NOT NULL, PRIMARY KEY (document, client))`,
];
