// Which steps of a run need the writer. The run pane uses this too, so it imports only types.
import type { NodeRun } from '../workflows/run';

type Nodes = Record<string, NodeRun>;

/** Whether the path is that of a node inside this one. Without a node, every path is. */
export function isInside(path: string, node: string | undefined): boolean {
  return node === undefined || path.startsWith(`${node}/`);
}

/** The nodes around this one, outermost first. */
export function around(nodes: Nodes, node: NodeRun): NodeRun[] {
  const parent = node.parent === undefined ? undefined : nodes[node.parent];
  return parent ? [...around(nodes, parent), parent] : [];
}

/** Such as "Each chapter › Chapter 9 › Check". */
export function fullTitle(nodes: Nodes, node: NodeRun): string {
  return [...around(nodes, node), node].map(({ title }) => title).join(' › ');
}

export function askers(nodes: Nodes): NodeRun[] {
  return Object.values(nodes).filter(({ status, question }) => status === 'waiting' && question);
}

/** Where each failure began, less those that a tree or a team has got round, or still may. */
export function failures(nodes: Nodes): NodeRun[] {
  const failed = Object.values(nodes).filter(({ status }) => status === 'failed');
  const passedOn = new Set(failed.map(({ parent }) => parent));
  const isHeldUp = ({ status, kind }: NodeRun) =>
    status === 'failed' || (status !== 'skipped' && (kind === 'group' || kind === 'forEachChapter'));
  return failed.filter((node) => !passedOn.has(node.path) && around(nodes, node).every(isHeldUp));
}

/** The finished agents' steps that would be paid for again if this finished node were set to work afresh. */
export function redoneWith(nodes: Nodes, node: NodeRun): NodeRun[] {
  if (node.status !== 'done' && node.status !== 'skipped') return [];
  const all = Object.values(nodes);
  const outer = around(nodes, node);
  const changed = new Set([node, ...outer]);
  for (const { path } of changed)
    for (const each of all) if (each.dependsOn?.includes(path)) changed.add(each);
  const afresh = [...changed].filter((each) => !outer.includes(each));
  return all.filter(
    (each) =>
      each.session !== undefined && afresh.some((one) => one === each || isInside(each.path, one.path)),
  );
}
