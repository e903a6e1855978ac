import { Mutex } from 'async-mutex';
import { LoreloomError } from '../../errors';
import type { Focus } from '../context/focus';
import type { ConversationSettings } from '../host';
import type { Plugin } from '../plugin';
import type { ChosenStore } from './chosen-store';
import type {
  ConversationEvent,
  ConversationHead,
  ConversationKey,
  ConversationStore,
  NewEvent,
  Scope,
  State,
  Summary,
} from './conversation-store';
import type { StoreAddress } from './store-address';

const DAY_MS = 24 * 60 * 60 * 1000;
const TITLE_LENGTH = 80;

/** One user's conversations, by id, with the hooks, event limit and expiry that hold for every store. */
export class Conversations {
  /** The parts that keep something for each conversation add themselves, to hear when one is gone for good. */
  readonly onRemoved: ((id: string) => void)[] = [];
  /** A slow removal must not take a conversation that was begun again meanwhile. */
  private readonly expiring = new Mutex();

  constructor(
    private readonly chosen: ChosenStore,
    private readonly owner: Omit<ConversationKey, 'id'>,
    private readonly settings: () => ConversationSettings,
    private readonly plugins: Plugin[],
  ) {}

  get place(): StoreAddress {
    return this.chosen.address;
  }

  async list(): Promise<ConversationHead[]> {
    return this.store.list(this.owner.app, this.owner.user);
  }

  async find(id: string): Promise<ConversationHead | undefined> {
    return this.store.head(this.key(id));
  }

  async head(id: string): Promise<ConversationHead> {
    const head = await this.find(id);
    if (!head) throw new LoreloomError('not_found', `There is no conversation ${id}.`);
    return head;
  }

  /** Starts the conversation, or notes which agent and which place it has turned to. */
  async address(id: string, agent: string, request: string, focus: Focus | undefined): Promise<void> {
    const head = await this.find(id);
    if (head?.deleted)
      throw new LoreloomError('invalid', 'That conversation was deleted. Restore it to carry on.');
    const title =
      head?.title ?? Array.from(request.replace(/\s+/g, ' ').trim()).slice(0, TITLE_LENGTH).join('');
    await this.store.update(this.key(id), { title, agent, focus, updated: Date.now() });
  }

  async setDeleted(id: string, deleted: boolean): Promise<void> {
    await this.head(id);
    await this.store.update(this.key(id), { deleted });
  }

  async setSummary(id: string, summary: Summary): Promise<void> {
    return this.store.update(this.key(id), { summary });
  }

  /** The events as they were stored. */
  async stored(id: string): Promise<ConversationEvent[]> {
    return this.store.events(this.key(id));
  }

  /** The events as models and the writer get them, after the plugins' read hooks. */
  async read(id: string): Promise<ConversationEvent[]> {
    let events = await this.stored(id);
    for (const plugin of this.plugins) {
      if (!plugin.onRead) continue;
      const own = new Map(events.map(({ id, tag, limits }) => [id, { tag, limits }]));
      events = (await plugin.onRead(events, id)).map((turn) => ({ ...turn, tag: '', ...own.get(turn.id) }));
    }
    return events;
  }

  /** The summary, if there is one, and the events after it. */
  async context(id: string): Promise<{ summary: Summary | undefined; events: ConversationEvent[] }> {
    const { summary } = await this.head(id);
    return { summary, events: (await this.read(id)).filter((event) => event.id > (summary?.through ?? 0)) };
  }

  async append(id: string, event: NewEvent): Promise<ConversationEvent | undefined> {
    let { message } = event;
    for (const plugin of this.plugins) message = (await plugin.onAppend?.(message, id)) ?? message;
    return this.store.append(this.key(id), { ...event, message }, Date.now());
  }

  async state(id: string): Promise<State> {
    return this.store.state(this.key(id));
  }

  async setState(id: string, scope: Scope, values: Record<string, unknown>): Promise<void> {
    return this.store.setState(this.key(id), scope, values);
  }

  /** Drops the oldest events past the limit, in whole exchanges, so that no tool call loses its result. */
  async trim(id: string): Promise<void> {
    const { maxEvents } = this.settings();
    if (!maxEvents) return;
    const events = await this.stored(id);
    const opens = ({ message }: ConversationEvent) => message.role === 'user';
    const first = events.slice(-maxEvents).find(opens) ?? events.findLast(opens);
    if (first && events.length > maxEvents) await this.store.dropEventsBefore(this.key(id), first.id);
  }

  /** Removes the conversations that have expired and are not in use, and returns their ids. */
  expire(inUse: () => string[]): Promise<string[]> {
    return this.expiring.runExclusive(async () => {
      const { store, lifetime } = this;
      const { app, user } = this.owner;
      const old = lifetime ? await store.untouchedSince(app, user, Math.max(0, Date.now() - lifetime)) : [];
      const removed: string[] = [];
      for (const id of old) {
        if (inUse().includes(id)) continue;
        await store.remove(this.key(id));
        for (const forget of this.onRemoved) forget(id);
        removed.push(id);
      }
      await store.expireUnattended?.(app, user, lifetime, inUse());
      return removed;
    });
  }

  /** Call when a run has ended, so that its conversation can expire even if the story is never opened again. */
  async release(inUse: string[]): Promise<void> {
    const { lifetime, owner } = this;
    if (lifetime) await this.store.expireUnattended?.(owner.app, owner.user, lifetime, inUse);
  }

  close(): void {
    this.chosen.close();
  }

  private get store(): ConversationStore {
    return this.chosen.store;
  }

  private get lifetime(): number | undefined {
    const { expireDays } = this.settings();
    return expireDays ? expireDays * DAY_MS : undefined;
  }

  private key(id: string): ConversationKey {
    return { ...this.owner, id };
  }
}
