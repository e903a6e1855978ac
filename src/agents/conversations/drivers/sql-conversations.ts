import { sql } from 'kysely';
import type {
  ConversationEvent,
  ConversationHead,
  ConversationKey,
  ConversationStore,
  HeadChange,
  NewEvent,
  Scope,
  State,
} from '../conversation-store';
import { changedHead, changedState, latestFirst, pathOf } from '../records';
import { digest } from './digest';
import type { Link } from './link';
import { prepareTables, tableNames, type Database, type Flavour } from './sql-tables';

/** Lends the database for one piece of work. */
export type Lend = <Result>(work: (db: Database) => Promise<Result>) => Promise<Result>;

export function sqlStore(
  lend: Lend,
  flavour: Flavour,
  prefix: string,
  story: string,
): Pick<Link, 'prepare' | 'store'> {
  return {
    prepare: () => lend((db) => prepareTables(db, flavour, prefix, digest(story))),
    store: new SqlConversations(lend, tableNames(prefix), story),
  };
}

/** Conversations in PostgreSQL, MySQL or an SQLite file, in the SQL that the three have in common. */
class SqlConversations implements ConversationStore {
  constructor(
    private readonly lend: Lend,
    private readonly names: ReturnType<typeof tableNames>,
    private readonly story: string,
  ) {}

  async list(app: string, user: string): Promise<ConversationHead[]> {
    const rows = await this.lend((db) => this.ownedBy(db, app, user).execute());
    return latestFirst(rows.map(({ json }) => JSON.parse(json) as ConversationHead));
  }

  async untouchedSince(app: string, user: string, time: number): Promise<string[]> {
    const rows = await this.lend((db) =>
      this.ownedBy(db, app, user).where('updated', '<', Math.ceil(time)).execute(),
    );
    return rows.map(({ json }) => (JSON.parse(json) as ConversationHead).id);
  }

  head(key: ConversationKey): Promise<ConversationHead | undefined> {
    return this.lend((db) => this.headIn(db, key));
  }

  update(key: ConversationKey, change: HeadChange): Promise<void> {
    return this.write((tx) => this.updateIn(tx, key, change));
  }

  remove(key: ConversationKey): Promise<void> {
    const conversation = this.keyOf(key);
    return this.write(async (tx) => {
      await tx.deleteFrom(this.names.heads).where('conversation', '=', conversation).execute();
      await tx.deleteFrom(this.names.events).where('conversation', '=', conversation).execute();
      await tx.deleteFrom(this.names.states).where('scope', '=', conversation).execute();
    });
  }

  async events(key: ConversationKey): Promise<ConversationEvent[]> {
    const rows = await this.lend((db) =>
      db.selectFrom(this.names.events).select('json').where('conversation', '=', this.keyOf(key)).execute(),
    );
    // MySQL runs out of memory when it sorts long rows.
    return rows.map(({ json }) => JSON.parse(json) as ConversationEvent).sort((a, b) => a.id - b.id);
  }

  append(key: ConversationKey, event: NewEvent, time: number): Promise<ConversationEvent | undefined> {
    const [conversation, tag] = [this.keyOf(key), digest(event.tag)];
    const { events, stories } = this.names;
    return this.write(async (tx) => {
      const same = tx
        .selectFrom(events)
        .select('id')
        .where('conversation', '=', conversation)
        .where('tag', '=', tag);
      if (await same.executeTakeFirst()) return undefined;
      const counter = tx.selectFrom(stories).select('last_event').where('story', '=', digest(this.story));
      const id = Number((await counter.executeTakeFirstOrThrow()).last_event);
      const added = { ...event, time, id };
      await tx
        .insertInto(events)
        .values({ conversation, tag, id, json: JSON.stringify(added) })
        .execute();
      await this.updateIn(tx, key, { updated: time });
      return added;
    }, 1);
  }

  async dropEventsBefore(key: ConversationKey, id: number): Promise<void> {
    await this.write((tx) =>
      tx
        .deleteFrom(this.names.events)
        .where('conversation', '=', this.keyOf(key))
        .where('id', '<', id)
        .execute(),
    );
  }

  async state(key: ConversationKey): Promise<State> {
    const scopes = (['app', 'user', 'conversation'] as const).map((scope) => this.keyOf(key, scope));
    const rows = await this.lend((db) =>
      db.selectFrom(this.names.states).selectAll().where('scope', 'in', scopes).execute(),
    );
    const [app = {}, user = {}, conversation = {}] = scopes.map((each) =>
      stateOf(rows.find(({ scope }) => scope === each)),
    );
    return { app, user, conversation };
  }

  setState(key: ConversationKey, within: Scope, values: State[Scope]): Promise<void> {
    const scope = this.keyOf(key, within);
    const { states } = this.names;
    return this.write(async (tx) => {
      const row = await tx.selectFrom(states).select('json').where('scope', '=', scope).executeTakeFirst();
      const json = JSON.stringify(changedState(stateOf(row), values));
      if (row) await tx.updateTable(states).set({ json }).where('scope', '=', scope).execute();
      else await tx.insertInto(states).values({ scope, json }).execute();
    });
  }

  /** Each write begins by locking the story's row, so writers take turns, and ids are committed in order. */
  private write<Result>(work: (tx: Database) => Promise<Result>, newIds = 0): Promise<Result> {
    return this.lend((db) =>
      db.transaction().execute(async (tx) => {
        await tx
          .updateTable(this.names.stories)
          .set({ last_event: sql<number>`last_event + ${newIds}` })
          .where('story', '=', digest(this.story))
          .execute();
        return work(tx);
      }),
    );
  }

  private async headIn(db: Database, key: ConversationKey): Promise<ConversationHead | undefined> {
    const heads = db.selectFrom(this.names.heads).select('json');
    const row = await heads.where('conversation', '=', this.keyOf(key)).executeTakeFirst();
    return row && (JSON.parse(row.json) as ConversationHead);
  }

  private async updateIn(tx: Database, key: ConversationKey, change: HeadChange): Promise<void> {
    const before = await this.headIn(tx, key);
    const head = changedHead(key.id, before, change);
    const [conversation, owner] = [this.keyOf(key), this.keyOf(key, 'user')];
    const row = { updated: Math.floor(head.updated), json: JSON.stringify(head) };
    if (before)
      await tx.updateTable(this.names.heads).set(row).where('conversation', '=', conversation).execute();
    else
      await tx
        .insertInto(this.names.heads)
        .values({ conversation, owner, ...row })
        .execute();
  }

  private ownedBy(db: Database, app: string, user: string) {
    return db
      .selectFrom(this.names.heads)
      .select('json')
      .where('owner', '=', digest(this.story, app, user));
  }

  private keyOf(key: ConversationKey, scope?: Scope): string {
    return digest(this.story, ...pathOf(key, scope));
  }
}

function stateOf(row: { json: string } | undefined): State[Scope] {
  return row ? (JSON.parse(row.json) as State[Scope]) : {};
}
