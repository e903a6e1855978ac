// What ends a swarm that would not end by itself. After each, a retry has the whole allowance again.
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import type { LiveNode } from '../engine/live-node';
import { statusOf } from '../engine/view';
import { handoffOf, keep, stateOf, turnsOf, type Swarm } from './handoffs';
import { memberKey, SWARM_LIMITS } from './members';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;

function limitReached(swarm: Swarm, what: string, setting: string): LoreloomError {
  keep(swarm, { forgiven: turnsOf(swarm).length - 1, workedMs: 0 });
  return new LoreloomError(
    'too_large',
    `${quoted(swarm.title)} ${what}. Its work so far is kept. Retry to let it carry on, or redirect its last ` +
      `turn and tell it to finish. For later runs, ${setting} in the workflow.`,
  );
}

/** Throws if the swarm may not make one more handoff, to that member. */
export function checkHandoff(swarm: Swarm, to: string): void {
  const { maxHandoffs, loopWindow, loopAgents, members } = { ...SWARM_LIMITS, ...swarm.spec };
  const turns = turnsOf(swarm);
  const handoffs = turns
    .map((turn, at) => ({ to: turns[at + 1]?.title ?? to, message: handoffOf(swarm, turn)?.message ?? '' }))
    .slice(stateOf(swarm).forgiven);
  if (handoffs.length > maxHandoffs)
    throw limitReached(
      swarm,
      `reached its limit of ${counted(maxHandoffs, 'handoff')}`,
      'raise "maxHandoffs"',
    );
  if (handoffs.length < loopWindow) return;

  const latest = handoffs.slice(-loopWindow);
  const names = [...new Set(latest.map((each) => each.to))];
  // Two members can only take turns, so they are going in circles when they repeat themselves.
  const isSmall = members.length < loopAgents;
  const variety = isSmall ? new Set(latest.map(({ message }) => memberKey(message))).size : names.length;
  if (variety >= loopAgents) return;
  const how = isSmall ? 'repeated the same words' : `went only to ${listed(names, quoted)}`;
  throw limitReached(
    swarm,
    `is going in circles: its last ${counted(loopWindow, 'handoff')} ${how}`,
    'raise "loopWindow"',
  );
}

/** Sees the turn to its end, or breaks it off when the swarm's time is up. Only time spent working counts. */
export async function finishInTime(swarm: Swarm, turn: LiveNode, signal: AbortSignal): Promise<void> {
  const { maxSeconds = SWARM_LIMITS.maxSeconds } = swarm.spec;
  signal.throwIfAborted();
  const overtime = new AbortController();
  let since: number | undefined;
  let timer: NodeJS.Timeout | undefined;
  const workedMs = () => stateOf(swarm).workedMs + (since === undefined ? 0 : performance.now() - since);
  const halt = () => {
    clearTimeout(timer);
    if (since !== undefined) keep(swarm, { workedMs: workedMs() });
    since = undefined;
  };
  const look = () => {
    if (signal.aborted || statusOf(turn).status !== 'running') {
      halt();
      return;
    }
    since ??= performance.now();
    const left = maxSeconds * 1000 - workedMs();
    clearTimeout(timer);
    if (left > 0) timer = setTimeout(look, Math.min(left, LONGEST_TIMER_MS));
    else overtime.abort();
  };
  const unwatch = swarm.workflow.watch(look);
  // At once, since whoever abandons this call may go on to clear the state or close the store.
  signal.addEventListener('abort', halt);
  try {
    turn.start();
    look();
    await turn.finish(AbortSignal.any([signal, overtime.signal]));
  } catch (error) {
    if (!overtime.signal.aborted) throw error;
  } finally {
    unwatch();
    signal.removeEventListener('abort', halt);
    halt();
  }
  signal.throwIfAborted();
  if (turn.isSettled) return;
  turn.settle({ status: 'cancelled' });
  const what = `reached its limit of ${counted(maxSeconds, 'second')} during the turn of ${quoted(turn.title)}`;
  throw limitReached(swarm, what, 'raise "maxSeconds"');
}
