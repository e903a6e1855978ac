import type { Check, ContextSettings } from '../run';

/** A limit for one day. */
export interface Budget {
  tokens?: number;
  dollars?: number;
}

/** An agent, as its Markdown file defines it. */
export interface Agent extends ContextSettings {
  name: string;
  description: string;
  /** The file's body, without private notes. */
  instructions: string;
  model?: string;
  tools: string[];
  /** Globs of the files it may change. */
  files: string[];
  /** The same for each agent that it works for. A file must pass them all. */
  within?: string[][];
  mode: 'suggest' | 'auto-apply';
  /** Each of its edits needs a quotation that is in the manuscript. */
  needsEvidence: boolean;
  budget: Budget;
  maxSteps?: number;
  maxSeconds?: number;
  maxOutputTokens?: number;
  until?: Check;
}
