import type { ContextSettings, Line, Selection } from '../../agents/run';
import type { AssembledContext } from '../../knowledge/context/api';
import type { Usage } from '../../models/exchange';

export interface ContextInput extends ContextSettings {
  /** Without it, a request that has no cursor. */
  at?: Selection | Line;
  /** `cowriter` if not given. */
  agent?: string;
  /** A request, whose names and words also choose what is told. */
  prompt?: string;
}

export interface Summarised {
  /** The labels of the chapters that this call summarised. */
  written: string[];
  /** The chapters that still have no summary, and about how many tokens they hold. */
  remaining: number;
  remainingTokens: number;
  usage: Usage;
}

export interface ContextCommands {
  /** What an agent would be told of the story. It calls no model. */
  context: { input: ContextInput; result: AssembledContext };
  /** Has a model summarise the chapters that lack a summary, in order. `limit: 0` only counts them. */
  summariseChapters: { input: { model?: string; limit?: number }; result: Summarised };
}
