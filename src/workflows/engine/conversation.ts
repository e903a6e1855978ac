// A node's own conversation. Its runs are the runner's, so budgets, interventions and review hold for them.
import type { RunInput } from '../../agents/run';
import { LoreloomError } from '../../errors';
import { findBookmark } from '../../knowledge/context/bookmark';
import { grantedSelection, grantsAround } from '../trees/grant';
import { Stopped } from './kind';
import type { LiveNode } from './live-node';
import { fill, outputOf, workflowPrompt } from './prompts';
import { chapterOf, horizonOf, modelOf } from './settings';
import { vouchedFor } from './vouched';

export type Request = Pick<RunInput, 'agent' | 'prompt' | 'until' | 'history' | 'instruction' | 'maxSeconds'>;

/** The workflow run and the serial of the node that a conversation belongs to. */
export function ownerOf(session: string): { run: string; serial: number } | undefined {
  const [, run, serial] = /^(w[\da-f]{12})-(\d+)-\d+$/.exec(session) ?? [];
  return run === undefined ? undefined : { run, serial: Number(serial) };
}

/** Has the agent do the node's work, or joins it if it already has, and resolves to its answer. */
export async function converse(node: LiveNode, request: Request, signal: AbortSignal): Promise<string> {
  for (const key of node.record.revised ?? []) {
    const child = await node.children.get(key)?.finish(signal);
    const news = child ? [workflowPrompt('revised', { title: child.title, output: outputOf(child) })] : [];
    node.save({ revised: node.record.revised?.slice(1), notes: [...(node.record.notes ?? []), ...news] });
  }
  // An abandoned call may still be starting the run.
  while (node.starting) await node.starting.catch(() => undefined);
  signal.throwIfAborted();
  await (node.starting = bringAbout(node, request).finally(() => (node.starting = undefined)));
  const { state } = await node.until(() => node.run?.isFinished && node.run, signal);
  if (state.status === 'cancelled') throw new Stopped();
  if (state.error) throw new LoreloomError(state.error.code, state.error.message);
  return state.text;
}

/** Sees to it that the conversation's latest run is the one that the node should wait for. */
async function bringAbout(node: LiveNode, request: Request): Promise<void> {
  const { record, workflow } = node;
  const { runner } = workflow.parts;
  const { isRetried, notes = [] } = record;
  if (node.run?.isStopping) await node.run.work?.done;
  let { run } = node;
  if (run && !isRetried && notes.length === 0) return;

  const model = modelOf(node);
  if (!run) run = await begin(node, request, notes);
  else if (notes.length > 0 && !run.isFinished) run.enqueue(notes.join('\n\n'));
  else if (notes.length > 0) {
    const { session, agent } = run.state;
    run = await runner.start({ session, agent, model, prompt: notes.join('\n\n') }, workflow.host);
  } else if (run.isFinished && run.state.status !== 'done') {
    const how =
      model === undefined ? ({ action: 'retry' } as const) : ({ action: 'swapModel', model } as const);
    run = runner.find((await runner.intervene(run.state.id, how, workflow.host)).id);
  }
  node.save({ isRetried: undefined, notes: record.notes?.slice(notes.length) });

  // The writer may have stepped in meanwhile.
  const { id, session } = run.state;
  if (node.isSettled || session !== record.session)
    await runner.intervene(id, { action: 'stop' }, workflow.host);
  else if (record.isHeld) await runner.intervene(id, { action: 'pause' }, workflow.host);
  else for (const text of record.notes?.splice(0) ?? []) run.enqueue(text);
}

async function begin(node: LiveNode, request: Request, notes: string[]) {
  const { record, workflow } = node;
  const { runner, agents } = workflow.parts;
  const session = `${workflow.record.id}-${record.serial}-${record.conversations + 1}`;
  node.save({ session, conversations: record.conversations + 1 });
  const chapter = chapterOf(node);
  const found = chapter && findBookmark(await agents.story.book(), chapter.mark)?.chapter;
  const horizon = horizonOf(node);
  const input: RunInput = {
    ...request,
    prompt: [request.prompt, ...notes].join('\n\n'),
    session,
    model: modelOf(node),
    horizon: horizon && fill(node, horizon).trim(),
    selection: found && { file: found.file, from: found.from, to: found.to },
  };
  const [grant] = grantsAround(node);
  if (grant) input.selection = grantedSelection(await agents.story.book(), grant);
  return runner.start(input, workflow.host, grant?.focus ?? { vouched: vouchedFor(node) });
}
