import type {
  ConversationEvent,
  ConversationHead,
  ConversationKey,
  ConversationStore,
  HeadChange,
  Scope,
  State,
} from './conversation-store';
import { changedHead, changedState, later, latestFirst, pathOf } from './records';

interface Kept {
  head: ConversationHead;
  /** By tag, oldest first. */
  events: Map<string, ConversationEvent>;
}

/** Through JSON, so that a caller gets what any other store would give back. */
const copy = <Value>(value: Value) => JSON.parse(JSON.stringify(value)) as Value;

/** Conversations that last until the story is closed. */
export function memoryConversations(): ConversationStore {
  const owners = new Map<string, Map<string, Kept>>();
  const states = new Map<string, State[Scope]>();
  let lastEvent = 0;

  const ownedBy = (app: string, user: string) => {
    const name = JSON.stringify([app, user]);
    const owned = owners.get(name) ?? new Map<string, Kept>();
    owners.set(name, owned);
    return owned;
  };
  const headsOf = (app: string, user: string) => [...ownedBy(app, user).values()].map(({ head }) => head);
  const find = ({ app, user, id }: ConversationKey) => ownedBy(app, user).get(id);
  const update = (key: ConversationKey, change: HeadChange): Kept => {
    const { head, events = new Map<string, ConversationEvent>() } = find(key) ?? {};
    const kept = { head: copy(changedHead(key.id, head, change)), events };
    ownedBy(key.app, key.user).set(key.id, kept);
    return kept;
  };
  const nameOf = (key: ConversationKey, scope: Scope) => JSON.stringify(pathOf(key, scope));
  const stateOf = (key: ConversationKey, scope: Scope) => states.get(nameOf(key, scope)) ?? {};

  return {
    list: later((app, user) => latestFirst(copy(headsOf(app, user)))),
    untouchedSince: later((app, user, time) =>
      headsOf(app, user).flatMap(({ id, updated }) => (updated < time ? [id] : [])),
    ),
    head: later((key) => structuredClone(find(key)?.head)),
    update: later((key, change) => void update(key, change)),
    remove: later((key) => {
      ownedBy(key.app, key.user).delete(key.id);
      states.delete(nameOf(key, 'conversation'));
    }),
    events: later((key) => copy([...(find(key)?.events.values() ?? [])])),
    append: later((key, event, time) => {
      if (find(key)?.events.has(event.tag)) return undefined;
      const added = { ...event, time, id: ++lastEvent };
      update(key, { updated: time }).events.set(event.tag, copy(added));
      return added;
    }),
    dropEventsBefore: later((key, id) => {
      const events = find(key)?.events;
      for (const event of events?.values() ?? []) if (event.id < id) events?.delete(event.tag);
    }),
    state: later((key) =>
      copy({
        app: stateOf(key, 'app'),
        user: stateOf(key, 'user'),
        conversation: stateOf(key, 'conversation'),
      }),
    ),
    setState: later((key, scope, values) => {
      states.set(nameOf(key, scope), copy(changedState(stateOf(key, scope), values)));
    }),
  };
}
