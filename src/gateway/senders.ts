// Whose conversations a token reaches. Each guest has ids of their own, so none can name another's or the writer's.
import type { Remote, Run } from '../agents/run';
import { LoreloomError } from '../errors';
import type { Peer } from '../sharing/protocol';
import type { Story } from '../story/api';

const prefixOf = ({ id, role }: Peer) => (role === 'owner' ? '' : `guest-${id}/`);

/** The story's id for the conversation that this peer calls `conversation`. */
export const sessionOf = (peer: Peer, conversation: string): string => prefixOf(peer) + conversation;

/** What this peer calls a conversation. Undefined if it is not theirs. */
export function conversationOf(peer: Peer, session: string): string | undefined {
  const prefix = prefixOf(peer);
  return session.startsWith(prefix) ? session.slice(prefix.length) : undefined;
}

/** To go with every run that a peer starts or speaks to. */
export function remoteOf({ name, role }: Peer): Remote {
  if (role !== 'read') return { sender: name, role };
  throw new LoreloomError('forbidden', "A read token may not set agents to work. Ask the story's owner.");
}

/** Another's run is answered just like one that does not exist. */
export async function ownRun(story: Story, peer: Peer, id: string): Promise<Run> {
  const run = (await story.call('runs', {})).runs.find((each) => each.id === id);
  if (run && conversationOf(peer, run.session) !== undefined) return run;
  throw new LoreloomError('not_found', `There is no run ${id}.`);
}
