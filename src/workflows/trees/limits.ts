// A limit in the workflow's file holds for the whole run. Any other holds for all that one agent splits off.
import type { Direction } from '../../agents/direction';
import type { ToolResult } from '../../agents/plugin';
import type { LiveRun } from '../../agents/runner/live-run';
import { familyOf, isToolName } from '../../agents/tools/names';
import { LoreloomError } from '../../errors';
import type { Limits } from '../definition';
import type { LiveNode } from '../engine/live-node';
import type { Spent } from './records';
import { keep } from './working';

export const SPLIT_LIMITS = { depth: 3, nodes: 24, modelCalls: 100, seconds: 1800, callsPerTool: 50 };

export interface Allowance {
  most: number;
  spent: Spent;
}

export const isSplit = ({ record }: LiveNode): boolean => record.grant?.purpose === 'split';

export const noneSpent = (): Spent => ({ nodes: 0, modelCalls: 0, ms: 0, tools: {} });

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

/** A node that starts afresh has a new conversation or a new start, and so a new account. */
export function spentBy({ workflow, record }: LiveNode): Spent {
  const accounts = (workflow.record.spent ??= {});
  const key = record.session ?? (workflow.record.caller ? 'caller' : String(record.started));
  return (accounts[key] ??= noneSpent());
}

/** The agent that began the splitting, or the whole run if that agent is outside it. */
export function splitterOf(node: LiveNode): LiveNode | undefined {
  return node.lineage.findLast(isSplit)?.parent;
}

/** Not the tools by which a step hands its work in or on. A team's members are its `call_` tools. */
const isLimited = (tool: string): boolean =>
  isToolName(tool) || tool === 'write_memory' || tool.startsWith('call_');

export function allowanceOf(
  node: LiveNode,
  name: Exclude<keyof Limits, 'depth'>,
  { tool = '', splitter = splitterOf(node) }: { tool?: string; splitter?: LiveNode } = {},
): Allowance | undefined {
  const { root, record } = node.workflow;
  const set = record.settings.limits?.[name];
  const isCovered = name !== 'callsPerTool' || isLimited(tool);
  const named = typeof set === 'object' && Object.hasOwn(set, tool) ? set[tool] : undefined;
  const most = named ?? (typeof set === 'number' && isCovered ? set : undefined);
  if (most !== undefined) return { most, spent: spentBy(root) };
  return splitter && isCovered ? { most: SPLIT_LIMITS[name], spent: spentBy(splitter) } : undefined;
}

/** Logs the limit, and returns the error for it. */
export function limitReached(
  node: LiveNode,
  name: keyof Limits,
  amount: string,
  next: string,
): LoreloomError {
  const { file } = node.workflow.record;
  const raise = file === undefined ? '' : ` For later runs, set "limits": {"${name}": …} higher in ${file}.`;
  const message = `The limit of ${amount} was reached. ${next}${raise}`;
  node.log('limit', message);
  return new LoreloomError('too_large', message);
}

function countModelCall(node: LiveNode, { state }: LiveRun): void {
  const allowance = allowanceOf(node, 'modelCalls');
  if (!allowance) return;
  const { most, spent } = allowance;
  // Only the writer can begin another run in a conversation that the limit ended.
  if ((spent.refused?.[state.session] ?? state.id) !== state.id) {
    Object.assign(spent, { modelCalls: 0, refused: undefined });
    node.log('limit', `Retried, with another ${count(most, 'model call')}.`);
  }
  if (spent.modelCalls >= most) {
    for (const { run } of node.lineage) if (run) (spent.refused ??= {})[run.state.session] = run.state.id;
    throw limitReached(node, 'modelCalls', count(most, 'model call'), 'Retry to allow as many again.');
  }
  spent.modelCalls++;
  node.workflow.changed();
}

/** Begins a call ahead of its turn and counts it, if the limit allows. If not, it is refused when its turn comes. */
export function callEarly(node: LiveNode, tool: string, begin: () => void): void {
  const allowance = allowanceOf(node, 'callsPerTool', { tool });
  if (allowance && usesOf(allowance, tool) >= allowance.most) return;
  begin();
  if (!allowance) return;
  allowance.spent.tools[tool] = usesOf(allowance, tool) + 1;
  node.workflow.changed();
}

const usesOf = ({ spent }: Allowance, tool: string): number => spent.tools[tool] ?? 0;

/** A call counts once, though it is made again after a pause or its step was begun early. */
function admitCall(node: LiveNode, name: string, receipt: string, counts: boolean): ToolResult | undefined {
  const tool = familyOf(name);
  const allowance = allowanceOf(node, 'callsPerTool', { tool });
  if (!allowance || node.record.working?.counted === receipt || node.children.has(receipt)) return undefined;
  const { most, spent } = allowance;
  const used = usesOf(allowance, tool);
  if (used >= most) {
    const amount = `${count(most, 'call')} of ${tool}`;
    const { code, message } = limitReached(node, 'callsPerTool', amount, 'The work must go on without it.');
    return { output: `Error (${code}): ${message}`, isError: true };
  }
  if (!counts) return undefined;
  spent.tools[tool] = used + 1;
  keep(node, { counted: receipt });
  return undefined;
}

/** Comes before reflection and the critic, so that neither is spent on a call that cannot be made. */
export function withinLimits(node: LiveNode, run: LiveRun): Direction {
  return {
    beforeStep: () => countModelCall(node, run),
    beforeCall: ({ name }, { receipt }) => admitCall(node, name, receipt, false),
  };
}

/** Comes after them, so that only a call that is made counts. */
export function countingCalls(node: LiveNode): Direction {
  return { beforeCall: ({ name }, { receipt }) => admitCall(node, name, receipt, true) };
}
