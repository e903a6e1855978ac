import { randomUUID } from 'node:crypto';
import type { Configuration } from '../../config/configuration';
import type { Store } from '../../documents/store';
import type { ConversationKey, ConversationStore } from './conversation-store';
import { memoryConversations } from './memory-conversations';
import { latestFirst } from './records';
import { RemoteConversations } from './remote-conversations';
import { sqliteConversations } from './sqlite-conversations';
import { addressIn, type StoreAddress } from './store-address';

const IDENTITY = 'conversations/story';

interface Choice {
  address: StoreAddress;
  store: ConversationStore;
  remote?: RemoteConversations;
}

/** The store that the settings choose for a story. Nothing is read or connected until it is asked for. */
export class ChosenStore {
  private readonly own: ConversationStore;
  private readonly memory = memoryConversations();
  private choice: Choice | undefined;
  private isClosed = false;

  constructor(
    private readonly story: Store,
    private readonly config: () => Configuration,
    /** While agents are at work, a store that answers is kept whatever the settings say. */
    private readonly isBusy: () => boolean,
    /** A store that was down is back, so whatever failed to read it may read it again. */
    private readonly onBack: () => void,
  ) {
    this.own = sqliteConversations(story);
  }

  get address(): StoreAddress {
    return this.chosen().address;
  }

  get store(): ConversationStore {
    return this.chosen().store;
  }

  close(): void {
    this.isClosed = true;
    this.choice?.remote?.close();
  }

  private chosen(): Choice {
    const { choice } = this;
    if (choice && (this.isClosed || (this.isBusy() && !choice.remote?.isDown))) return choice;
    const address = addressIn(this.config());
    if (choice && JSON.stringify(address) === JSON.stringify(choice.address)) return choice;
    this.choice = this.open(address);
    choice?.remote?.close();
    return this.choice;
  }

  private open(address: StoreAddress): Choice {
    if (address.kind === 'own') return { address, store: this.own };
    if (address.kind === 'memory') return { address, store: beside(this.own, this.memory) };
    const remote = new RemoteConversations(address, this.identity(), this.onBack);
    return { address, remote, store: beside(this.own, remote.store) };
  }

  /** It moves with the folder, and cannot be guessed, so a stranger's story cannot name one of the writer's. */
  private identity(): string {
    const known = this.story.read(IDENTITY);
    if (typeof known === 'string') return known;
    const made = randomUUID();
    this.story.write(IDENTITY, made);
    return made;
  }
}

/** New conversations go to `chosen`. Those that began in the story's own store stay there, and carry on there. */
function beside(own: ConversationStore, chosen: ConversationStore): ConversationStore {
  const home = async (key: ConversationKey) => ((await own.head(key)) ? own : chosen);
  const isOwn = async (app: string, user: string) => {
    const ids = new Set((await own.list(app, user)).map(({ id }) => id));
    return (id: string) => ids.has(id);
  };
  return {
    async list(app, user) {
      const [others, hides] = [await chosen.list(app, user), await isOwn(app, user)];
      return latestFirst([...(await own.list(app, user)), ...others.filter(({ id }) => !hides(id))]);
    },
    async untouchedSince(app, user, time) {
      const [others, hides] = [await chosen.untouchedSince(app, user, time), await isOwn(app, user)];
      return [...(await own.untouchedSince(app, user, time)), ...others.filter((id) => !hides(id))];
    },
    head: async (key) => (await own.head(key)) ?? chosen.head(key),
    update: async (key, change) => (await home(key)).update(key, change),
    remove: async (key) => (await home(key)).remove(key),
    events: async (key) => (await home(key)).events(key),
    append: async (key, event, time) => (await home(key)).append(key, event, time),
    dropEventsBefore: async (key, id) => (await home(key)).dropEventsBefore(key, id),
    async state(key) {
      const [under, over] = [await own.state(key), await chosen.state(key)];
      return {
        app: { ...under.app, ...over.app },
        user: { ...under.user, ...over.user },
        conversation: (await own.head(key)) ? under.conversation : over.conversation,
      };
    },
    async setState(key, scope, values) {
      if (scope === 'conversation') return (await home(key)).setState(key, scope, values);
      await chosen.setState(key, scope, values);
      const removed = Object.entries(values).filter(([, value]) => value === null);
      if (removed.length > 0) await own.setState(key, scope, Object.fromEntries(removed));
    },
    expireUnattended: async (...input) => chosen.expireUnattended?.(...input),
  };
}
