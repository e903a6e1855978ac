import type { Run } from '../../agents/run';
import { INTERRUPTED } from '../../agents/runner/schedule';
import { listed, quoted } from '../../markdown/wording';
import { addUsage, NO_USAGE } from '../../models/usage';
import type { NodeRun, WorkflowRun, WorkflowRunSummary } from '../run';
import type { LiveNode } from './live-node';
import type { LiveWorkflow } from './live-workflow';
import { dependenciesOf } from './prompts';
import { modelOf } from './settings';

type Standing = Pick<Run, 'status' | 'detail' | 'question'>;

/** A node that holds others is as lively as the liveliest of them. */
export function statusOf(node: LiveNode): Standing {
  const { record } = node;
  if (record.status === 'pending' && record.isHeld) return { status: 'paused' };
  if (record.status === 'pending' && node.isActive) return { status: 'running' };
  if (record.status !== 'running') return { status: record.status };
  if (record.question && !record.answer) return { status: 'waiting', question: record.question };
  const run = node.run?.state;
  if (run?.status === 'paused' || run?.status === 'waiting')
    return { status: run.status, detail: run.detail, question: run.question };
  const inside = [...node.children.values()].filter(({ isActive }) => isActive).map(statusOf);
  for (const status of ['running', 'waiting', 'paused'] as const) {
    const first = inside.find((each) => each.status === status);
    if (first) return { status, detail: status === 'paused' ? first.detail : undefined };
  }
  return node.workflow.isAwake
    ? { status: 'running', detail: run?.detail }
    : { status: 'paused', detail: INTERRUPTED };
}

export function summaryOf({ record, isAwake }: LiveWorkflow): WorkflowRunSummary {
  const { id, name, file, input, started, ended } = record;
  const status = !isAwake && ['running', 'pending'].includes(record.status) ? 'paused' : record.status;
  return { id, name, file, input, status, started, ended };
}

export function viewOf(workflow: LiveWorkflow): WorkflowRun {
  const blockers = new Map<LiveNode, LiveNode[]>();
  const [whole, ...nodes] = viewsOf(workflow.root, blockers);
  const { status, detail, error, output, usage, suggestions, ended } = whole;
  return {
    ...summaryOf(workflow),
    ...{ status, detail: detail ?? error?.message, output, usage, suggestions, ended },
    nodes: Object.fromEntries(nodes.map((node) => [node.path, node])),
  };
}

/** The failed or stopped nodes that keep this one from starting. */
function blockersOf(node: LiveNode, known: Map<LiveNode, LiveNode[]>): LiveNode[] {
  let found = known.get(node);
  if (found) return found;
  const needs = dependenciesOf(node);
  found = [
    ...new Set(needs.flatMap((each) => (each.isSettled && !each.hasPassed ? each : blockersOf(each, known)))),
  ];
  known.set(node, found);
  return found;
}

/** The node's own view comes first. */
function viewsOf(node: LiveNode, blockers: Map<LiveNode, LiveNode[]>): [NodeRun, ...NodeRun[]] {
  const { record, spec, run } = node;
  const inside = [...node.children.values()].map((child) => viewsOf(child, blockers));
  const own = { ...record.runs, ...(run && { [run.state.id]: run.state }) };
  const shares = [...Object.values(own), ...inside.map(([child]) => child)];
  const blocked = record.status === 'pending' ? blockersOf(node, blockers) : [];
  const view: NodeRun = {
    path: node.path,
    parent: node.parent?.parent && node.parent.path,
    dependsOn: spec.dependsOn && dependenciesOf(node).map(({ path }) => path),
    kind: node.kind,
    title: node.title,
    ...statusOf(node),
    ...(blocked.length > 0 && {
      status: 'pending',
      blockedBy: blocked.map(({ path }) => path),
      detail: `Blocked by ${listed(blocked, ({ title }) => quoted(title))}`,
    }),
    output: record.output,
    error: record.error,
    agent: run?.state.agent ?? ('agent' in spec ? spec.agent : undefined),
    model: (record.isRetried ? modelOf(node) : undefined) ?? run?.state.model ?? modelOf(node),
    session: record.session,
    run: run?.state.id,
    usage: shares.map(({ usage }) => usage).reduce(addUsage, NO_USAGE),
    suggestions: [...new Set(shares.flatMap(({ suggestions }) => suggestions))],
    started: record.started,
    ended: record.ended,
  };
  return [view, ...inside.flat()];
}
