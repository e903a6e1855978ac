// A split or a critic's node works for one tool call, and shares that call's fate.
import type { LiveNode } from '../engine/live-node';
import { hold } from '../engine/steering';
import type { Grant } from './records';

const workingFor = (holder: LiveNode, run: string): LiveNode[] =>
  [...holder.children.values()].filter(({ record, isSettled }) => record.grant?.run === run && !isSettled);

export async function pauseDelegated(holder: LiveNode, run: string): Promise<void> {
  await Promise.all(
    workingFor(holder, run).map((node) => {
      node.save({ grant: node.record.grant && { ...node.record.grant, pausedWithCaller: true } });
      return hold(node, 'pause');
    }),
  );
}

/** Without `callId`, for every call of that run. */
export function stopDelegated(holder: LiveNode, run: string, callId?: string): void {
  for (const node of workingFor(holder, run))
    if (callId === undefined || node.record.grant?.callId === callId) node.settle({ status: 'cancelled' });
}

/** Sets a node to work for a call, or joins it again under what the caller has now. */
export async function delegate(node: LiveNode, grant: Grant): Promise<void> {
  const wasPaused = node.record.grant?.pausedWithCaller;
  node.save({ grant });
  if (wasPaused) await hold(node, 'resume');
}
