// How a workflow, the task board or any other part above the runner shapes a run, without a loop of its own.
import type { ModelProgress, ToolCall, ToolSpec } from '../models/exchange';
import type { Cap } from './budgets/budgets';
import type { StoryView } from './context/story-view';
import type { Agent } from './definitions/agent';
import type { ToolResult } from './plugin';
import type { LiveRun } from './runner/live-run';
import type { ToolContext, ToolOutcome } from './tools/tool';

/** A call that the conversation has no result for. Its tag is the same after a restart. */
export interface PendingCall {
  call: ToolCall;
  tag: string;
}

/** Thrown by a given tool to pause the run, with the reason. The same call is made again when it is resumed. */
export class Paused extends Error {}

export interface CallContext extends ToolContext {
  /** As the model gave it. */
  callId: string;
  /** Fires when the run is paused, redirected or stopped. After a pause the same call is made again. */
  signal: AbortSignal;
  /** The calls of the same reply that come after this one. */
  later: PendingCall[];
}

export interface GivenTool {
  spec: ToolSpec;
  /** It waits for other runs, so its time does not count against this run's limit. */
  delegates?: boolean;
  /** May be repeated with the same `receipt`. A failure that the model can act on is thrown as a `LoreloomError`. */
  run(input: Record<string, unknown>, context: CallContext): ToolOutcome | Promise<ToolOutcome>;
}

/** It is asked for afresh at each step, so it keeps nothing that must outlast a restart. */
export interface Direction {
  /** The agent as it is to be in this run. It may take tools and files away, and never adds any. */
  narrow?(agent: Agent): Agent;
  /** Joins the system prompt. */
  brief?(view: StoryView): string | Promise<string>;
  /** One that is named in `TOOL_TITLES` is offered only if the agent has it and it is switched on. */
  tools?(agent: Agent): GivenTool[] | Promise<GivenTool[]>;
  /** A limit on spending that this run shares with others. The first that is given holds. */
  cap?(): Cap | undefined;
  /** Before each model call. Throwing fails the run. */
  beforeStep?(): void;
  /** While the model answers. Of tool input, only that for a tool on offer is passed on. */
  onProgress?(progress: ModelProgress): void;
  /** A result takes the place of the call. The wait does not count against the run's time. */
  beforeCall?(call: ToolCall, context: CallContext): ToolResult | undefined | Promise<ToolResult | undefined>;
  afterCall?(call: ToolCall, result: ToolResult, context: CallContext): void;
  /** What is wrong with the finished work. The agent is sent back to it, as with `until`. */
  faults?(): string[];
}

/** Says how a run is to be directed, if at all. */
export type Director = (run: LiveRun) => Direction[];
