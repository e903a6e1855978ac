// How an agent that is a step of a tree says that it failed, or that the tree's goal is met.
import { z } from 'zod';
import type { Direction, GivenTool } from '../../agents/direction';
import { readInput } from '../../agents/tools/arguments';
import { LoreloomError } from '../../errors';
import type { LiveNode } from '../engine/live-node';
import { fill } from '../engine/prompts';
import { isTree, keep, treePrompt } from './working';

/** The goal of the nearest tree that has one, and whether meeting it would spare any step. */
function goalOf(step: LiveNode): { goal: string; endsEarly: boolean } | undefined {
  let endsEarly = false;
  for (let tree = step.parent; tree && isTree(tree.spec); tree = tree.parent) {
    endsEarly ||= tree.kind === 'sequence';
    if (tree.spec.goal) return { goal: fill(tree, tree.spec.goal), endsEarly };
  }
  return undefined;
}

function reportOutcome(node: LiveNode, endsEarly: boolean): GivenTool {
  // An extraction succeeds only by giving its fields.
  const good =
    node.kind === 'extract' ? [] : (['succeeded', 'goal_met'] as const).slice(0, endsEarly ? 2 : 1);
  const outcomes = ['failed' as const, ...good];
  const properties = { outcome: { type: 'string', enum: outcomes }, answer: { type: 'string' } };
  const schema = { type: 'object', properties, required: ['outcome', 'answer'] };
  return {
    spec: { name: 'report_outcome', description: treePrompt('report_outcome'), schema },
    run(input) {
      const { outcome, answer } = readInput(input, { outcome: z.enum(outcomes), answer: z.string() });
      keep(node, { report: { outcome, text: answer } });
      return { output: 'Received.', isError: false, final: answer };
    },
  };
}

export function asStep(node: LiveNode): Direction | undefined {
  if (!node.parent || !isTree(node.parent.spec)) return undefined;
  const isVoter = node.parent.kind === 'parallel';
  return {
    brief() {
      const found = goalOf(node);
      const isOffered = found?.endsEarly && node.kind !== 'extract';
      const goal = found ? [treePrompt(isOffered ? 'goal' : 'purpose', { goal: found.goal })] : [];
      return [treePrompt('step'), ...goal, ...(isVoter ? [treePrompt('voter')] : [])].join('\n\n');
    },
    tools: () => [reportOutcome(node, goalOf(node)?.endsEarly ?? false)],
    // A report stands only if it is the agent's last word.
    beforeStep: () => node.record.working?.report && keep(node, { report: undefined }),
    faults() {
      const report = node.record.working?.report;
      if (report?.outcome !== 'failed' || node.isSettled) return [];
      throw new LoreloomError('invalid', `Its agent reported: ${report.text}`);
    },
  };
}

/** Whether a step says that the goal around it is met. A tree with a goal of its own speaks only of that. */
export function meetsGoal(step: LiveNode): boolean {
  const { spec, record } = step;
  if (record.status !== 'done') return false;
  if (!isTree(spec)) return record.working?.report?.outcome === 'goal_met';
  if (spec.goal) return false;
  const inside = [...step.children.values()];
  const done = inside.filter((each) => each.record.status === 'done');
  if (spec.kind === 'parallel') return done.length > 0 && done.every(meetsGoal);
  return done.slice(0, spec.kind === 'fallback' ? 1 : undefined).some(meetsGoal);
}
