import type { Message, ModelReply, ModelRequest, ToolCall } from '../models/exchange';
import type { Question, Run, RunStatus, Turn } from './run';

export type ToolResult = { output: string; isError: boolean } | { question: Question };

/**
 * Code around the runner. Plugins nest in the order given, the first outermost. Each `around` hook may change what
 * it passes to `next`, change the result, or answer without calling it. One that throws fails the run.
 */
export interface Plugin {
  /** Around each stretch of work: from a start or resume until it finishes, pauses or asks. No `next` skips it. */
  aroundAgent?(run: Run, next: () => Promise<RunStatus>): Promise<unknown>;
  aroundModel?(
    request: ModelRequest,
    next: (request: ModelRequest) => Promise<ModelReply>,
    run: Run,
  ): Promise<ModelReply>;
  aroundTool?(call: ToolCall, next: (call: ToolCall) => Promise<ToolResult>, run: Run): Promise<ToolResult>;
  /** Before a message is stored. What it returns is stored instead. */
  onAppend?(message: Message, session: string): Message | undefined | Promise<Message | undefined>;
  /** When a conversation is read for a model or for the writer. The store is not changed. */
  onRead?(turns: Turn[], session: string): Turn[] | Promise<Turn[]>;
}

type Layer<In, Out> = (input: In, next: (input: In) => Promise<Out>) => Promise<Out> | undefined;

/** `core` inside `layers`. A layer that returns undefined has no such hook. */
export function nest<In, Out>(
  layers: Layer<In, Out>[],
  core: (input: In) => Promise<Out>,
): (input: In) => Promise<Out> {
  return layers.reduceRight<typeof core>((next, layer) => (input) => layer(input, next) ?? next(input), core);
}
