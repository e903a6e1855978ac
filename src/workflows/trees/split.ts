// split_goal: an agent has a subtree do its goal, with no more than it has itself.
import type { CallContext, Direction, GivenTool } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { isSwitchedOn, toolSwitches } from '../../agents/tools/switches';
import type { ToolOutcome } from '../../agents/tools/tool';
import { LoreloomError } from '../../errors';
import type { Limits, TreeNode } from '../definition';
import type { LiveNode } from '../engine/live-node';
import { delegate } from './delegated';
import { grantFrom } from './grant';
import {
  allowanceOf,
  count,
  isSplit,
  limitReached,
  SPLIT_LIMITS,
  splitterOf,
  type Allowance,
} from './limits';
import type { Grant } from './records';
import { depthOf, sizeOf, splitSpec, treeOf } from './split-input';
import { isTree, treePrompt } from './working';

export interface Split {
  grant: Grant;
  /** Reads the tree that the call asks for. A call that is made again has no need to. */
  tree: () => Promise<TreeNode>;
}

/** The tool, given the way to have a subtree done. */
export function splitGoal(
  run: LiveRun,
  perform: (split: Split, context: CallContext) => Promise<ToolOutcome>,
): GivenTool {
  return {
    spec: splitSpec(),
    delegates: true,
    async run(input, context) {
      const { agent, callId } = context;
      const { story } = run.parts;
      const switches = (await toolSwitches(story)).tools;
      const tools = agent.tools.filter((tool) => isSwitchedOn(switches, tool));
      const tree = async () => {
        const asked = await treeOf(input, { story, agent: agent.name, tools });
        context.signal.throwIfAborted();
        return { ...asked, model: run.state.model };
      };
      return perform({ grant: grantFrom(run, agent, { purpose: 'split', callId, tools }), tree }, context);
    },
  };
}

type Allowances = Record<'nodes' | 'modelCalls' | 'seconds', Allowance | undefined>;

/** The limit that keeps a tree from being begun, if any does. */
export function limitAgainst(
  tree: TreeNode,
  depth: { most: number; used: number },
  { nodes, modelCalls, seconds }: Allowances,
): [name: keyof Limits, amount: string, next: string] | undefined {
  const alone = 'Do the work without splitting it.';
  if (depth.used + depthOf(tree) > depth.most)
    return [
      'depth',
      `${count(depth.most, 'level')} of splitting`,
      depth.used < depth.most ? 'Nest fewer steps.' : alone,
    ];
  const left = nodes ? nodes.most - nodes.spent.nodes : Infinity;
  if (nodes && sizeOf(tree) > left)
    return ['nodes', count(nodes.most, 'step'), left > 0 ? `Split it into at most ${left}.` : alone];
  if (modelCalls && modelCalls.spent.modelCalls >= modelCalls.most)
    return ['modelCalls', count(modelCalls.most, 'model call'), alone];
  return seconds?.spent.isOutOfTime ? ['seconds', count(seconds.most, 'second'), alone] : undefined;
}

export function logSplit(node: LiveNode, tree: TreeNode): void {
  node.log('split', `A ${tree.kind} of ${count(sizeOf(tree), 'step')}, for: ${tree.goal ?? ''}`);
}

export function outcomeOf(tree: LiveNode): ToolOutcome {
  const { status, output = '', error } = tree.record;
  for (const each of tree.subtree) each.noteRuns();
  const runs = tree.subtree.flatMap(({ record }) => Object.values(record.runs));
  const suggestions = runs.flatMap((each) => each.suggestions);
  if (status === 'done') return { output: treePrompt('split_done', { output }), isError: false, suggestions };
  const reason =
    error?.message ??
    `The writer ${status === 'skipped' ? 'skipped' : 'stopped'} them. Do not start them again.`;
  return { output: treePrompt('split_failed', { reason }), isError: true, suggestions };
}

/** Checks and counts in one turn, so that agents splitting side by side cannot both take the last steps. */
function plant(node: LiveNode, tree: TreeNode, key: string): LiveNode {
  const { lineage, workflow } = node;
  const splitter = splitterOf(node) ?? node;
  const [nodes, modelCalls, seconds] = (['nodes', 'modelCalls', 'seconds'] as const).map((name) =>
    allowanceOf(node, name, { splitter }),
  );
  const used = lineage.slice(0, lineage.findLastIndex(isSplit) + 1).filter(({ spec }) => isTree(spec)).length;
  const most = workflow.record.settings.limits?.depth ?? SPLIT_LIMITS.depth;
  const limit = limitAgainst(tree, { most, used }, { nodes, modelCalls, seconds });
  if (limit) throw limitReached(node, ...limit);
  if (nodes) nodes.spent.nodes += sizeOf(tree);
  logSplit(node, tree);
  return node.child(tree, { key });
}

export function splitting(node: LiveNode, run: LiveRun): Direction {
  const perform = async ({ grant, tree }: Split, { receipt, signal }: CallContext) => {
    if (node.isSettled || node.record.session !== run.state.session)
      throw new LoreloomError(
        'invalid',
        'This step of the workflow has ended. Do the work without splitting it.',
      );
    const key = `split/${receipt}`;
    const child = node.children.get(key) ?? plant(node, await tree(), key);
    await delegate(child, grant);
    return outcomeOf(await child.finish(signal));
  };
  return { tools: ({ tools }) => (tools.includes('split_goal') ? [splitGoal(run, perform)] : []) };
}
