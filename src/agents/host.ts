import type { Configuration } from '../config/configuration';
import type { ModelHost } from '../models/host';
import type { Budget } from './definitions/agent';

export interface ConversationSettings {
  /** The oldest events beyond this many are dropped. */
  maxEvents?: number;
  /** A conversation untouched for this long is removed. */
  expireDays?: number;
  /** Any one of these, since the last summary, brings on the next. */
  summariseAfter?: { events?: number; tokens?: number; minutes?: number };
}

/** What the writer lets the knowledge base send to a model. With neither, it sends nothing. */
export interface KnowledgeSettings {
  /** `PROVIDER:NAME`. */
  embeddingModel?: string;
  /** Whether the default model writes the summary of a new PDF. */
  summariseWithModel?: boolean;
}

/** What the program that runs agents supplies: the editor, the command line or a library's caller. */
export interface AgentHost extends ModelHost {
  /** The user's settings, for any part that has declared some. */
  config: Configuration;
  /** Agents run only in a folder that the user trusts. */
  isTrusted(): boolean;
  /** For all agents together. */
  dailyBudget(): Budget;
  conversations(): ConversationSettings;
  knowledge(): KnowledgeSettings;
  /** Set by a host that carries on interrupted runs unasked. Only runs begun under the same value qualify. */
  installation?: string;
}
