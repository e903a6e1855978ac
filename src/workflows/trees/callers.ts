// An agent outside any workflow that splits its goal gets a workflow run for it, which the writer can watch and steer.
import { Paused, type CallContext, type Direction } from '../../agents/direction';
import type { LiveRun } from '../../agents/runner/live-run';
import { INTERRUPTED } from '../../agents/runner/schedule';
import { LoreloomError } from '../../errors';
import { quoted } from '../../markdown/wording';
import { untilAborted } from '../../models/abort';
import { addUsage } from '../../models/usage';
import type { TreeNode } from '../definition';
import type { LiveWorkflow } from '../engine/live-workflow';
import { hold } from '../engine/steering';
import type { Workflows } from '../engine/workflows';
import { delegate } from './delegated';
import { noneSpent, SPLIT_LIMITS, spentBy } from './limits';
import { limitAgainst, logSplit, outcomeOf, splitGoal, type Split } from './split';
import { sizeOf } from './split-input';

export const splitsOf = ({ runs }: Workflows, run: string): LiveWorkflow[] =>
  runs.filter(({ record }) => record.caller?.run === run);

/** The limits hold for all the splits of the agent's run together. */
function begin(workflows: Workflows, run: LiveRun, tree: TreeNode, receipt: string): LiveWorkflow {
  const last = splitsOf(workflows, run.state.id).at(-1);
  const spent = last ? structuredClone(spentBy(last.root)) : noneSpent();
  const [nodes, modelCalls, seconds] = (['nodes', 'modelCalls', 'seconds'] as const).map((name) => ({
    most: SPLIT_LIMITS[name],
    spent,
  }));
  const limit = limitAgainst(tree, { most: SPLIT_LIMITS.depth, used: 0 }, { nodes, modelCalls, seconds });
  if (limit) throw new LoreloomError('too_large', `The limit of ${limit[1]} was reached. ${limit[2]}`);
  spent.nodes += sizeOf(tree);
  const workflow = workflows.start({ name: tree.title ?? tree.id, nodes: [tree] }, {}, run.host);
  Object.assign(workflow.record, { caller: { run: run.state.id, receipt }, spent: { caller: spent } });
  logSplit(workflow.root, tree);
  return workflow;
}

export function splittingAlone(workflows: Workflows, run: LiveRun): Direction {
  const perform = async ({ grant, tree }: Split, { receipt, signal }: CallContext) => {
    const known = splitsOf(workflows, run.state.id).find(({ record }) => record.caller?.receipt === receipt);
    const workflow = known ?? begin(workflows, run, await tree(), receipt);
    const node = workflow.find('split');
    const wasParked = workflow.record.caller?.isParked;
    workflow.record.caller = { run: run.state.id, receipt };
    const delegated = delegate(node, grant);
    workflow.wake(run.host);
    await Promise.all([delegated, wasParked && hold(workflow.root, 'resume')]);
    const { status, detail, usage } = await untilAborted(workflow.rest(), signal);
    if (!workflow.isAwake) throw new Paused(INTERRUPTED);
    if (workflow.root.isSettled) {
      run.state.usage = addUsage(run.state.usage, usage);
      return outcomeOf(node);
    }
    // Whoever waits for the agent, such as a terminal, must hear that the writer is needed.
    workflow.record.caller.isParked = true;
    workflow.changed();
    const where = `the workflow run ${quoted(workflow.record.name)} (${workflow.record.id})`;
    throw new Paused(
      status === 'waiting'
        ? `A step of ${where} waits for your answer.`
        : (detail ?? `Its steps are paused, in ${where}.`),
    );
  };
  return { tools: ({ tools }) => (tools.includes('split_goal') ? [splitGoal(run, perform)] : []) };
}

/** An agent that paused for its steps goes on when they do. */
export async function unpark(workflow: LiveWorkflow): Promise<void> {
  const { record, parts, host } = workflow;
  const { caller } = record;
  if (!caller?.isParked || record.status === 'paused' || record.status === 'waiting') return;
  caller.isParked = undefined;
  const run = parts.runner.schedule.runs.find(({ state }) => state.id === caller.run);
  await run?.work?.done;
  if (run) await parts.runner.intervene(caller.run, { action: 'resume' }, host);
}
