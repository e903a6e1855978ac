// Sequence and fallback. A step succeeds by being done. One that the writer skips is passed over, and one that they
// stop or reject has failed.
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import type { TreeNode } from '../definition';
import type { Kind } from '../engine/kind';
import type { LiveNode } from '../engine/live-node';
import { earlierOf, outputOf } from '../engine/prompts';
import { failIfAnyDid } from '../kinds/group';
import { keepTreeEpisode } from './episodes';
import { meetsGoal } from './outcome';

export const stepsOf = (node: LiveNode<TreeNode>): LiveNode[] =>
  node.spec.steps.map((spec) => node.child(spec));

export const isDone = ({ record }: LiveNode): boolean => record.status === 'done';

/** It has had its turn or the writer asked for it, so it is not one that the tree can do without. */
const isWanted = ({ record }: LiveNode): boolean =>
  record.status !== 'skipped' && (record.started !== undefined || record.isRetried === true);

function after(node: LiveNode<TreeNode>, child: LiveNode): LiveNode[] {
  const steps = [...node.children.values()];
  return steps.slice(steps.indexOf(child) + 1);
}

function earlier(node: LiveNode<TreeNode>, child: LiveNode): LiveNode[] {
  const steps = [...node.children.values()];
  return [...earlierOf(node), ...steps.slice(0, steps.indexOf(child))];
}

/** An error that gives each different reason once, after the steps that it holds for. */
export function failureOf(summary: string, steps: readonly LiveNode[]): LoreloomError {
  const failed = steps.filter((step) => step.isSettled && !step.hasPassed);
  const reasons = new Map<string, string[]>();
  for (const { record, title } of failed) {
    const reason = record.error?.message ?? record.output ?? 'It was stopped.';
    reasons.set(reason, [...(reasons.get(reason) ?? []), quoted(title)]);
  }
  const lines = [...reasons].map(([reason, titles]) => `${titles.join(', ')}: ${reason}`);
  return new LoreloomError(failed.at(-1)?.record.error?.code ?? 'invalid', [summary, ...lines].join('\n'));
}

/** Its output is that of the last step that was done. */
export const sequence: Kind<TreeNode> = {
  async perform(node, signal) {
    const steps = stepsOf(node);
    for (const step of steps) {
      failIfAnyDid([await step.finish(signal)]);
      if (!meetsGoal(step) || after(node, step).some(isWanted)) continue;
      node.log('goal', `${quoted(step.title)} reported that the goal is met.`);
      break;
    }
    const last = steps.findLast(isDone);
    return keepTreeEpisode(node, last ? outputOf(last) : '');
  },
  builtOn: after,
  earlier,
};

/** Its output is that of the first step that succeeds. */
export const fallback: Kind<TreeNode> = {
  async perform(node, signal) {
    const steps = stepsOf(node);
    for (const step of steps) {
      if (!isDone(await step.finish(signal))) continue;
      for (const other of after(node, step))
        if (!other.isSettled && isWanted(other)) await other.finish(signal);
      return keepTreeEpisode(node, outputOf(step));
    }
    throw failureOf('No step succeeded.', steps);
  },
  // An alternative that has had its try keeps the result, in case this one fails again.
  builtOn: (node, child) =>
    after(node, child).filter((step) =>
      step.isSettled ? step.record.started === undefined : !child.isSettled,
    ),
  earlier,
};
