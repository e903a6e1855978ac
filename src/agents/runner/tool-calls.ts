import type { ToolCall } from '../../models/exchange';
import { withoutNotes } from '../../markdown/private-notes';
import { StoryView } from '../context/story-view';
import type { ConversationEvent } from '../conversations/conversation-store';
import type { Agent } from '../definitions/agent';
import type { CallContext, GivenTool, PendingCall } from '../direction';
import { nest, type ToolResult } from '../plugin';
import type { Question } from '../run';
import { runTool } from '../tools/toolbox';
import type { Clock } from './clock';
import type { LiveRun } from './live-run';

export function pendingCalls(events: ConversationEvent[]): PendingCall[] {
  const last = events.findLast(({ message }) => message.role === 'assistant');
  if (last?.message.role !== 'assistant') return [];
  const answered = new Set(events.map(({ tag }) => tag));
  return last.message.toolCalls
    .map((call, position) => ({ call, tag: `${last.tag}/${position}` }))
    .filter(({ tag }) => !answered.has(tag));
}

/** Makes the first call and stores its result, unless it is a question that the writer has yet to answer. */
export async function makeCall(
  run: LiveRun,
  agent: Agent,
  [pending, ...later]: [PendingCall, ...PendingCall[]],
  clock: Clock,
): Promise<Question | undefined> {
  const { record, parts } = run;
  if (record.asked?.tag === pending.tag && record.asked.answer !== undefined && !record.asked.isApproval) {
    const { answer, shown } = record.asked;
    await storeResult(run, pending, { output: withoutNotes(answer), isError: false }, 'writer', shown);
    return undefined;
  }
  const core = async (call: ToolCall): Promise<ToolResult> => {
    const seen = call.name === 'propose_edit' ? record.seen : (record.reading ??= {});
    const story = await StoryView.of(parts.story, agent, record.focus);
    const context = {
      agent,
      story,
      callId: pending.call.id,
      receipt: pending.tag,
      seen,
      signal: clock.signal,
      later,
    };
    const { directions } = run;
    let result: ToolResult | undefined;
    for (const direction of directions) {
      if (direction.beforeCall) result ??= await clock.stoppedFor(direction.beforeCall(call, context));
    }
    result ??= await useTool(run, call, context, clock);
    for (const direction of directions) direction.afterCall?.(call, result, context);
    return result;
  };
  const layers = parts.plugins.map(
    (plugin) => (call: ToolCall, next: typeof core) => plugin.aroundTool?.(call, next, run.view),
  );
  const result = await nest(layers, core)(pending.call);
  if ('question' in result) {
    record.asked = { tag: pending.tag, isApproval: result.question.approval !== undefined };
    return result.question;
  }
  await storeResult(run, pending, result, 'loreloom');
  return undefined;
}

export async function givenTools(run: LiveRun, agent: Agent): Promise<GivenTool[]> {
  return (await Promise.all(run.directions.map(async (direction) => direction.tools?.(agent) ?? []))).flat();
}

async function useTool(
  run: LiveRun,
  call: ToolCall,
  context: CallContext,
  clock: Clock,
): Promise<ToolResult> {
  const { record } = run;
  const given = await givenTools(run, context.agent);
  const work = runTool(call, context, given);
  const delegates = given.find(({ spec }) => spec.name === call.name)?.delegates;
  const outcome = await (delegates ? clock.stoppedFor(work) : work);
  if ('question' in outcome) return outcome;
  const { output, isError, suggestions = [], proposedText, final } = outcome;
  if (suggestions.length > 0) {
    run.state.suggestions = [...new Set([...run.state.suggestions, ...suggestions])];
    record.proposedText = proposedText ?? record.proposedText;
  }
  if (final !== undefined) record.final = { tag: `${context.receipt}/final`, text: final };
  run.save();
  return { output, isError };
}

/** Every provider refuses a conversation in which a call has no result. */
export async function dropCalls(run: LiveRun, calls: PendingCall[], why: string): Promise<void> {
  for (const call of calls)
    await storeResult(run, call, { output: `Not done: ${why}`, isError: true }, 'loreloom');
}

function storeResult(
  run: LiveRun,
  { call, tag }: PendingCall,
  result: { output: string; isError: boolean },
  author: string,
  shown?: string,
): Promise<void> {
  return run.append({
    tag,
    author,
    shown,
    message: { role: 'tool', callId: call.id, name: call.name, ...result },
  });
}
