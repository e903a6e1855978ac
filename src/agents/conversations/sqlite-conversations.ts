import type { Store } from '../../documents/store';
import type {
  ConversationEvent,
  ConversationHead,
  ConversationKey,
  ConversationStore,
  Scope,
  State,
} from './conversation-store';
import { changedHead, changedState, later, latestFirst } from './records';

const KEY = 'app = ? AND user = ? AND conversation = ?';

/** Conversations in the story's own store. */
export function sqliteConversations(store: Store): ConversationStore {
  const parsed = <T>(sql: string, values: (string | number)[]) =>
    store.query(sql, values).map((row) => JSON.parse(row.json as string) as T);
  const headsOf = (app: string, user: string) =>
    parsed<ConversationHead>(
      'SELECT json FROM conversations WHERE app = ? AND user = ?',
      [app, user].map(column),
    );
  const headOf = (key: ConversationKey) =>
    parsed<ConversationHead>(`SELECT json FROM conversations WHERE ${KEY}`, columns(key))[0];
  const update: (...input: Parameters<ConversationStore['update']>) => void = (key, change) => {
    const head = changedHead(key.id, headOf(key), change);
    store.query('INSERT OR REPLACE INTO conversations VALUES (?, ?, ?, ?)', [
      ...columns(key),
      JSON.stringify(head),
    ]);
  };
  const stateOf = (key: ConversationKey, scope: Scope) =>
    parsed<State[Scope]>(`SELECT json FROM states WHERE ${KEY}`, columns(key, scope))[0] ?? {};

  return {
    list: later((app, user) => latestFirst(headsOf(app, user))),
    untouchedSince: later((app, user, time) =>
      headsOf(app, user).flatMap(({ id, updated }) => (updated < time ? [id] : [])),
    ),
    head: later(headOf),
    update: later(update),
    remove: later((key) =>
      store.transaction(() => {
        for (const table of ['conversations', 'events', 'states']) {
          store.query(`DELETE FROM ${table} WHERE ${KEY}`, columns(key));
        }
      }),
    ),
    events: later((key) =>
      store
        .query(`SELECT id, json FROM events WHERE ${KEY} ORDER BY id`, columns(key))
        .map((row) => ({ ...(JSON.parse(row.json as string) as ConversationEvent), id: Number(row.id) })),
    ),
    append: later((key, event, time) => {
      const sql =
        'INSERT OR IGNORE INTO events (app, user, conversation, tag, json) VALUES (?, ?, ?, ?, ?) RETURNING id';
      let added: ConversationEvent | undefined;
      store.transaction(() => {
        const [row] = store.query(sql, [
          ...columns(key),
          column(event.tag),
          JSON.stringify({ ...event, time }),
        ]);
        added = row && { ...event, time, id: Number(row.id) };
        if (added) update(key, { updated: time });
      });
      return added;
    }),
    dropEventsBefore: later((key, id) => {
      store.query(`DELETE FROM events WHERE ${KEY} AND id < ?`, [...columns(key), id]);
    }),
    state: later((key) => ({
      app: stateOf(key, 'app'),
      user: stateOf(key, 'user'),
      conversation: stateOf(key, 'conversation'),
    })),
    setState: later((key, scope, values) => {
      const json = JSON.stringify(changedState(stateOf(key, scope), values));
      store.query('INSERT OR REPLACE INTO states VALUES (?, ?, ?, ?)', [...columns(key, scope), json]);
    }),
  };
}

/** Wider scopes leave the narrower columns empty. */
function columns({ app, user, id }: ConversationKey, scope: Scope = 'conversation'): string[] {
  return [app, scope === 'app' ? '' : user, scope === 'conversation' ? id : ''].map(column);
}

/** This SQLite ends text at a NUL, so such a key is escaped, behind a character that is never in text. */
function column(text: string): string {
  return text.includes('\0') || text.startsWith('\uffff') ? `\uffff${JSON.stringify(text)}` : text;
}
