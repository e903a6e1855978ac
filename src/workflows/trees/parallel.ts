// A step votes for by being done, and against by failing or being stopped. One that the writer skips has no vote.
import { quoted } from '../../markdown/wording';
import type { TreeNode } from '../definition';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { earlierOf, joined } from '../engine/prompts';
import { failureOf, isDone, stepsOf } from './control';
import { keepTreeEpisode } from './episodes';

const isOpen = (step: LiveNode): boolean => !step.isSettled || step.record.mayRetry === true;

/** `passes` is undefined while the open votes could still decide it either way. A tie does not pass. */
function tally(steps: readonly LiveNode[]): { passes: boolean | undefined; count: string } {
  const open = steps.filter(isOpen).length;
  const ayes = steps.filter(isDone).length;
  const noes = steps.filter((step) => !isOpen(step) && !step.hasPassed).length;
  const passes = ayes > noes + open ? true : ayes + open <= noes ? false : undefined;
  const rest = open > 0 ? `, with ${open} not waited for` : ayes === noes ? ', and a tie fails' : '';
  return { passes, count: `${ayes} for, ${noes} against${rest}` };
}

/** It carries on from where it was if its vote is needed after all. */
function cutShort(step: LiveNode): void {
  const unfinished = step.subtree.filter(({ isSettled }) => !isSettled);
  step.settle({ status: 'skipped' });
  for (const each of unfinished) each.save({ mayRetry: true });
}

async function vote(node: LiveNode, step: LiveNode, signal: AbortSignal): Promise<void> {
  await step.finish(signal);
  if (isOpen(step)) return;
  node.log(
    'vote',
    `${quoted(step.title)} ${isDone(step) ? 'is for' : step.hasPassed ? 'has no vote' : 'is against'}.`,
  );
}

/** Its output is the work of the steps that voted for. */
export const parallel: Kind<TreeNode> = {
  async perform(node, signal) {
    const steps = stepsOf(node);
    // A decision leaves no step unsettled, so after one these are steps that the writer wants done again.
    const rerun = node.record.state === 'decided' ? steps.filter(({ isSettled }) => !isSettled) : [];
    await Promise.all(rerun.map((step) => vote(node, step, signal)));
    const waits = new Map<LiveNode, Promise<unknown>>();
    while (tally(steps).passes === undefined) {
      for (const step of steps.filter((each) => isOpen(each) && !waits.has(each)))
        waits.set(
          step,
          vote(node, step, signal).then(() => waits.delete(step)),
        );
      await Promise.race(waits.values());
    }
    signal.throwIfAborted();
    const { passes, count } = tally(steps);
    const failure = failureOf(
      `The vote failed: ${count}.`,
      steps.filter((step) => !isOpen(step)),
    );
    node.save({ state: 'decided' });
    node.log('vote', `${passes ? 'Passed' : 'Failed'}: ${count}.`);
    for (const step of steps) if (!step.isSettled) cutShort(step);
    if (!passes) throw failure;
    return keepTreeEpisode(node, joined(steps.filter(isDone)));
  },
  builtOn: () => [],
  earlier: (node) => earlierOf(node),
};
