// What a run loses when a remote sender has spoken in its conversation.
import { LoreloomError } from '../../errors';
import type { Agent } from '../definitions/agent';
import type { Remote, RunInput } from '../run';
import type { LiveRun } from './live-run';
import type { RunnerParts } from './parts';

const LOWEST_FIRST: readonly Remote['role'][] = ['suggest', 'write', 'owner'];

/** Each of these outranks something that the writer set in the agent's file. */
const OWNERS_CHOICES = [
  'model',
  'instruction',
  'horizon',
  'contextBudget',
  'maxSteps',
  'maxSeconds',
  'until',
] as const satisfies (keyof RunInput)[];

/** Among equals, the first. */
export function lowestOf(...remotes: (Remote | undefined)[]): Remote | undefined {
  return LOWEST_FIRST.flatMap((role) => remotes.filter((remote) => remote?.role === role))[0];
}

export function checkRemote(input: RunInput): void {
  if (!input.remote || input.remote.role === 'owner') return;
  const choice = OWNERS_CHOICES.find((name) => input[name] !== undefined);
  if (choice)
    throw new LoreloomError('forbidden', `Only the story's owner may set "${choice}". Leave it out.`);
}

export function asAskedBy(remote: Remote | undefined, agent: Agent): Agent {
  return remote?.role === 'suggest' ? { ...agent, mode: 'suggest' } : agent;
}

/** For a conversation's unfinished runs, before the sender's words can reach any of them. */
export async function narrowConversation(
  { conversations }: RunnerParts,
  unfinished: readonly LiveRun[],
  remote: Remote,
): Promise<void> {
  for (const run of unfinished) {
    const { focus } = run.record;
    run.record.focus = { asked: '', spent: 0, ...focus, remote: lowestOf(focus?.remote, remote) };
    run.save();
  }
  const last = unfinished.at(-1);
  if (last)
    await conversations.address(last.state.session, last.state.agent, last.state.task, last.record.focus);
}
