import { checkSameStore, describeStore } from '../../agents/conversations/store-address';
import { note, ok, problem, type Check } from './check';

const KINDS = 'memory:, sqlite:PATH, redis://, rediss://, postgres://, mysql://';

export const CONVERSATIONS_CHECK: Check = {
  title: 'Conversations',
  async run({ agents, host }) {
    const { conversations } = agents;
    const address = conversations.place;
    const kinds = note('Stores', KINDS);
    try {
      checkSameStore(host.config, agents.host.config);
      const count = `Conversations: ${(await conversations.list()).length}`;
      return address.kind === 'memory'
        ? [note(address.name, `${count}. New ones last until the story is closed.`), kinds]
        : [ok(describeStore(address), count), kinds];
    } catch (error) {
      return [problem(address.name, error), kinds];
    }
  },
};
