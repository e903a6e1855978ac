import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import type { WorkflowInput } from '../../story/workflows/api';
import type { WorkflowFile } from '../../workflows/files/listing';
import type { WorkflowPlan } from '../../workflows/plan';
import type { Steering, WorkflowRun } from '../../workflows/run';
import { mayRun, offerSetUp } from '../agents/agent-commands';
import { offer } from '../agents/offers';
import { openWorkflow } from '../builder/open';
import { isSeenByOwner } from '../names/choose';
import { plural, showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import { redoneWith } from '../../views/attention';
import { amountOf, lacksModel, priceOf } from './estimate';

/** A run that will take at least this many model calls, or dollars, says so before it starts. */
const LONG_PASS = { modelCalls: 10, dollars: 1 };

export async function findWorkflow({ story }: OpenFolder, file: string): Promise<WorkflowFile> {
  const { workflows } = await story.call('workflows');
  const found = workflows.find((each) => each.file.toLowerCase() === file.toLowerCase());
  if (found) return found;
  throw new LoreloomError(
    'not_found',
    `${file} is not one of this story’s workflows. Move it to workflows/.`,
  );
}

/** One with problems says so, and is opened for them to be put right. */
export function isUsable({ file, name, problems }: WorkflowFile): boolean {
  const [first] = problems;
  if (!first) return true;
  const where = first.node === undefined ? `Line ${first.line}` : `Step “${first.node}”`;
  offer(
    'warning',
    `${name} cannot run: it has ${plural(problems.length, 'problem')}. ${where}: ${first.message}`,
    { Show: () => openWorkflow(file) },
  );
  openWorkflow(file).catch(showFailure);
  return false;
}

/** What can be known before the writer is asked anything. Each refusal comes with its remedy. */
export async function mayStart(folder: OpenFolder, workflow: WorkflowFile): Promise<boolean> {
  return mayRun() && isUsable(workflow) && isSeenByOwner(folder);
}

/** Undefined if it has no model to run on, or the writer found it too dear. */
export async function startWorkflow(
  { story }: OpenFolder,
  input: WorkflowInput,
): Promise<WorkflowRun | undefined> {
  const plan = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Working out the cost' },
    () => story.call('planWorkflow', input),
  );
  if (lacksModel(plan)) {
    offerSetUp();
    return undefined;
  }
  return (await isAffordable(plan)) ? story.call('startWorkflow', input) : undefined;
}

async function isAffordable({ name, estimate }: WorkflowPlan): Promise<boolean> {
  if (estimate.modelCalls[0] < LONG_PASS.modelCalls && estimate.cost[0] < LONG_PASS.dollars) return true;
  const detail =
    `Estimate: ${priceOf(estimate)}, for ${amountOf(estimate.modelCalls, 'model call')} and ` +
    `${amountOf(estimate.tokens, 'token')}. You can pause or stop it at any time, and your daily budgets hold.`;
  return (
    (await vscode.window.showInformationMessage(`Run ${name}?`, { modal: true, detail }, 'Run')) === 'Run'
  );
}

/** Going back over a step that a long pass was built on repeats the pass, so that too is asked first. */
export async function maySteer({ story }: OpenFolder, run: string, steering: Steering): Promise<boolean> {
  if (steering.node === undefined || !['retry', 'swapModel', 'redirect', 'inject'].includes(steering.action))
    return true;
  const { nodes } = await story.call('workflowRun', { run });
  const node = Object.values(nodes).find(({ path }) => path === steering.node);
  const count = node ? redoneWith(nodes, node).length : 0;
  if (count < LONG_PASS.modelCalls) return true;
  const detail = `The ${count} steps inside it or built on it will be done, and paid for, again.`;
  const question = `Run “${node?.title ?? ''}” again?`;
  return (
    (await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Run Again')) !== undefined
  );
}
