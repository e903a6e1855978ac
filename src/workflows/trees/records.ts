// What trees keep with a run's checkpoints. Plain JSON.
import type { Focus, Limits as Knowledge } from '../../agents/context/focus';

/** The most that the agents inside a split or a critic's node may do and know, and the call that waits for them. */
export interface Grant {
  purpose: 'split' | 'critic';
  run: string;
  callId: string;
  tools: string[];
  /** Lists of globs. A file must pass each. */
  files: string[][];
  mayApply: boolean;
  needsEvidence: boolean;
  focus: Partial<Focus>;
  /** It was paused because its caller was. */
  pausedWithCaller?: boolean;
}

export interface Note {
  key: string;
  text: string;
  /** Its place in the order of the run's notes. */
  order: number;
  /** Every horizon and filter under which something that its author heard was said. */
  knowledge: Knowledge[];
}

/** Cleared when the node starts afresh. */
export interface Working {
  /** What its agent last reported, or a critic's verdict. */
  report?: { outcome: 'succeeded' | 'failed' | 'goal_met'; text: string };
  /** The horizons and filters that its runs have had. */
  knowledge?: Knowledge[];
  notes?: Note[];
  recalled?: string[];
  /** The model calls of `run` that were told to reflect, and that then went ahead. */
  reflection?: { run: string; asked: number; passed?: number };
  /** The receipt of the last tool call that was counted. */
  counted?: string;
}

/** What has been used of one set of limits. */
export interface Spent {
  nodes: number;
  modelCalls: number;
  ms: number;
  tools: Record<string, number>;
  /** The runs that were under way around a model call that was refused, by conversation. */
  refused?: Record<string, string>;
  isOutOfTime?: boolean;
}

/** The call of an agent outside any workflow that a run was begun for. */
export interface Caller {
  run: string;
  receipt: string;
  /** The agent paused because the run cannot go on without the writer. */
  isParked?: boolean;
}

/** The lines that have been taken out of a long log. */
export interface Dropped {
  /** The number of the first line after them. */
  next: number;
  /** The time of the first of them. */
  since: number;
  byEvent: Record<string, number>;
}
