import type { Seen } from '../context/seen';
import type { StoryView } from '../context/story-view';
import type { Agent } from '../definitions/agent';
import type { Question } from '../run';

export interface ToolContext {
  agent: Agent;
  story: StoryView;
  /** Names the call, so that running it again after a restart proposes nothing twice. */
  receipt: string;
  /** The run's own, which tools add to. With it, replacing a section that changed after it was read is refused. */
  seen?: Seen;
}

export type ToolOutcome =
  | {
      output: string;
      isError: boolean;
      /** The ids of the suggestions that it made. */
      suggestions?: string[];
      /** The new text of the edits that it proposed. */
      proposedText?: string;
      /** The run ends with this as its answer, once the reply's other calls are made. */
      final?: string;
    }
  | { question: Question };

/** A failure that the model can act on is thrown as a `LoreloomError`. */
export type Tool = (
  input: Record<string, unknown>,
  context: ToolContext,
) => ToolOutcome | Promise<ToolOutcome>;

export function answer(...lines: string[]): ToolOutcome {
  return { output: lines.join('\n'), isError: false };
}
