// What the writer can do to a node. Only the node, the nodes around it and what was built on it are touched.
import type { AgentHost } from '../../agents/host';
import type { Intervention } from '../../agents/run';
import { LoreloomError } from '../../errors';
import { listed, quoted } from '../../markdown/wording';
import { parseModel } from '../../models/model-name';
import { kindOf } from '../kinds/kinds';
import type { Steering } from '../run';
import type { LiveNode } from './live-node';
import type { LiveWorkflow } from './live-workflow';
import { workflowPrompt } from './prompts';

const ANSWERS = ['approve', 'reject', 'answer'];
const HAS_NO_AGENT = ['input', 'approval', 'output'];

const named = ({ title }: LiveNode): string => quoted(title);
const hasFailed = (node: LiveNode): boolean => node.isSettled && !node.hasPassed;
const isAsking = ({ record, run }: LiveNode): boolean =>
  record.status === 'running' && (record.question ? !record.answer : run?.state.status === 'waiting');

export async function steer(workflow: LiveWorkflow, steering: Steering, host: AgentHost): Promise<void> {
  const { action } = steering;
  const node =
    steering.node !== undefined
      ? workflow.find(steering.node)
      : ANSWERS.includes(action)
        ? onlyAsker(workflow)
        : workflow.root;
  check(node, steering);
  if (action !== 'pause' && action !== 'stop') workflow.wake(host);
  const words = 'model' in steering ? steering.model : 'text' in steering ? steering.text : undefined;
  node.log('writer', words ? `${action}: ${words}` : action);
  await act(node, steering);
}

function onlyAsker({ root, record }: LiveWorkflow): LiveNode {
  const askers = root.subtree.filter(isAsking);
  if (askers[0] && askers.length === 1) return askers[0];
  throw askers.length === 0
    ? new LoreloomError('invalid', `Nothing in ${record.name} is waiting for you.`)
    : new LoreloomError(
        'ambiguous',
        `Several steps are waiting. Name one of ${listed(askers, ({ path }) => path)}.`,
      );
}

function check(node: LiveNode, steering: Steering): void {
  const { action } = steering;
  const refuse = (why: string) => new LoreloomError('invalid', `${named(node)} ${why}`);
  if (action === 'swapModel') parseModel(steering.model);
  if (ANSWERS.includes(action) && !isAsking(node)) throw refuse('is not waiting for you.');
  if (ANSWERS.includes(action) && (action === 'answer') === (node.kind === 'approval'))
    throw refuse(action === 'answer' ? 'waits to be approved or rejected.' : 'waits for an answer.');
  if (action === 'skip' && !node.parent)
    throw refuse('is the whole workflow. Name a step to skip, or stop it.');
  if (action === 'skip' && node.record.status === 'done') throw refuse('is already done.');
  const hasNoAgent =
    HAS_NO_AGENT.includes(node.kind) || (node.kind === 'template' && !('agent' in node.spec));
  if (hasNoAgent && ['redirect', 'inject', 'swapModel'].includes(action)) throw refuse('has no agent.');
  const isOver = node.isSettled && node.record.session === undefined && node.children.size > 0;
  if (isOver && ['redirect', 'inject'].includes(action)) throw refuse('has ended. Name the step to tell.');
}

function act(node: LiveNode, steering: Steering): Promise<void> | void {
  switch (steering.action) {
    case 'pause':
    case 'resume':
      return hold(node, steering.action);
    case 'stop':
      return node.isSettled ? undefined : node.settle({ status: 'cancelled' });
    case 'skip':
      node.save({ isLeftOut: node.record.started === undefined || undefined });
      if (!node.isSettled) return node.settle({ status: 'skipped' });
      return rerun(node, () => node.settle({ status: 'skipped', error: undefined, output: undefined }));
    case 'retry':
      return retry(node, steering);
    case 'swapModel':
      for (const each of node.subtree) each.save({ model: each === node ? steering.model : undefined });
      return retry(node, steering);
    case 'redirect':
    case 'inject':
      return tell(node, steering.action, steering.text);
    case 'approve':
    case 'reject':
    case 'answer': {
      const { text = '', action } = steering;
      if (node.record.question) return node.save({ answer: { text, isRefusal: action === 'reject' } });
      return pass([node], { action: 'redirect', text });
    }
  }
}

/** Hands an intervention on to the nodes' unfinished runs. */
async function pass(nodes: LiveNode[], intervention: Intervention): Promise<void> {
  await Promise.all(
    nodes.flatMap(({ run, workflow: { parts, host } }) =>
      run && !run.isFinished ? parts.runner.intervene(run.state.id, intervention, host) : [],
    ),
  );
}

export function hold(node: LiveNode, action: 'pause' | 'resume'): Promise<void> {
  const unfinished = node.subtree.filter(({ isSettled }) => !isSettled);
  for (const each of unfinished) each.save({ isHeld: action === 'pause' || undefined });
  return pass(unfinished, { action });
}

/** What failed in the node is carried on. A node that is done starts afresh, and one that is working goes again. */
async function retry(node: LiveNode, steering: Steering): Promise<void> {
  if (node.hasPassed) rerun(node, () => reset(node, true));
  else if (node.isSettled) {
    for (const each of node.subtree.slice(1).filter(hasFailed)) each.save({ mayRetry: true });
    rerun(node, () => node.reopen({ isRetried: true, answer: undefined }));
  } else await retryAtWork(node, steering);
}

async function retryAtWork(node: LiveNode, steering: Steering): Promise<void> {
  const failed = node.record.session === undefined ? [...node.children.values()].filter(hasFailed) : [];
  for (const child of failed) await retry(child, steering);
  if ('model' in steering) return pass(node.subtree, { action: 'swapModel', model: steering.model });
  return pass([node], { action: 'retry' });
}

/** The words go to the node's own agent, or else to each agent at work inside it or still to come. */
async function tell(node: LiveNode, action: 'redirect' | 'inject', text: string): Promise<void> {
  const note = (words: string) => ({ notes: [...(node.record.notes ?? []), words] });
  if (node.isSettled) {
    rerun(node, () => node.reopen(note(text)));
    return;
  }
  if (node.run && !node.run.isFinished) {
    if (action === 'redirect') node.save({ isHeld: undefined });
    return pass([node], { action, text });
  }
  const inside = [...node.children.values()].filter(({ isSettled }) => !isSettled);
  if (inside.length > 0) {
    // For the nodes that it has yet to add.
    if (node.record.session === undefined) node.save(note(workflowPrompt('note', { text })));
    await Promise.all(inside.map((child) => tell(child, action, text)));
    return;
  }
  node.save(note(workflowPrompt('note', { text })));
  // Its run has only just ended, so the node would finish without having heard.
  if (node.run) rerun(node, () => node.reopen());
}

/** Back to how it was before it began, but for what the writer chose and what it cost. Its suggestions stay open. */
function reset(node: LiveNode, isRetried?: boolean): void {
  node.detach();
  node.noteRuns();
  node.stopRuns();
  for (const child of [...node.children.values()]) node.workflow.discard(child);
  const none = {
    session: undefined,
    question: undefined,
    answer: undefined,
    state: undefined,
    working: undefined,
    isLeftOut: undefined,
  };
  node.reopen({ ...none, status: 'pending', started: undefined, revised: undefined, isRetried });
}

/** Changes a node that has ended, and has the nodes around it take that up. */
export function rerun(node: LiveNode, change: () => void): void {
  change();
  let child = node;
  let wasHeard = true;
  for (const parent of node.lineage.slice(1)) {
    const builtOn = kindOf(parent).builtOn?.(parent, child);
    for (const each of builtOn ?? []) if (!each.record.isLeftOut) reset(each);
    const revised = [...new Set([...(parent.record.revised ?? []), child.record.key])];
    const isOver = parent.isSettled;
    parent.reopen({
      ...(!builtOn && wasHeard && { revised }),
      ...(hasFailed(parent) && { isRetried: true }),
    });
    [child, wasHeard] = [parent, isOver];
  }
  // A node that an agent called on is started by nobody else.
  for (const each of node.lineage) if (!each.parent || !kindOf(each.parent).builtOn) each.start();
}
