// Runs as every door shows them. The webview reads these types, so this file imports only types.
import type { ErrorCode } from '../errors';
import type { Filter } from '../knowledge/search-api';
import type { Message, Usage } from '../models/exchange';
import type { DiffPart } from '../review/suggestion';

export type RunStatus =
  'pending' | 'running' | 'paused' | 'waiting' | 'done' | 'failed' | 'skipped' | 'cancelled';

/** A stretch of a file's live text, whose lines end in LF. An empty one is the cursor. */
export interface Selection {
  file: string;
  from: number;
  to: number;
}

/** The cursor at the end of a line, counted from 1. */
export interface Line {
  file: string;
  line: number;
}

/** Sends the agent back to work until what it wrote passes, at most `attempts` times in all (3 if not given). */
export interface Check {
  /** It must have proposed an edit. */
  proposes?: boolean;
  /** These apply to the text of its latest proposal, or to its answer if it proposed nothing. */
  contains?: string[];
  avoids?: string[];
  minWords?: number;
  maxWords?: number;
  attempts?: number;
}

/** What an agent is told and may look up. A conversation keeps each until a later run gives another. */
export interface ContextSettings {
  /** The last chapter that it may know: `cursor`, `none`, or one such as `Chapter 9`. It outranks the agent's own. */
  horizon?: string;
  /** The sources that it may use. The agent's own filter holds as well. */
  filter?: Filter;
  /** The tokens of story that it is told with each request. */
  contextBudget?: number;
}

/** Someone who asks from outside the editor. It can only take from what an agent may do. */
export interface Remote {
  /** Their name, for the writer. */
  sender: string;
  /** With `suggest`, nothing is applied unasked. With `write`, the agent keeps its own mode. */
  role: 'suggest' | 'write' | 'owner';
}

export interface RunInput extends ContextSettings {
  agent: string;
  prompt: string;
  /** `PROVIDER:NAME`. Without it, the agent's own model, else the writer's default. */
  model?: string;
  /** The conversation to start or carry on. Without it, a new one. */
  session?: string;
  selection?: Selection | Line;
  /** Takes the place of the agent's own instructions for this run. */
  instruction?: string;
  /** Earlier turns for a new conversation to start from. */
  history?: { role: 'user' | 'assistant'; text: string }[];
  maxSteps?: number;
  maxSeconds?: number;
  until?: Check;
  /** The conversation keeps the lowest role that has spoken in it. */
  remote?: Remote;
}

/** An edit while the model is still writing it. It is for show only, and is never applied. */
export interface EditPreview {
  file: string;
  parts: DiffPart[];
}

export interface Question {
  text: string;
  choices: string[];
  /** The ids of the panels that ask it. `text` is then what they show. */
  panels?: string[];
  /** Set if it asks leave for a call to a tool server, which it identifies. Only the writer may answer. */
  approval?: string;
}

export interface Run {
  id: string;
  session: string;
  agent: string;
  model: string;
  /** The writer's request. */
  task: string;
  /** The remote sender whose conversation it is in, or whom it works for. */
  sender?: string;
  status: RunStatus;
  /** What it is doing, or why it is paused or pending, in a writer's words. */
  detail?: string;
  /** Set when it failed. */
  error?: { code: ErrorCode; message: string };
  /** Set while it is `waiting`. */
  question?: Question;
  /** Its latest answer. */
  text: string;
  /** What the model is writing now, or had written when it was paused. */
  live?: { text: string; edits: EditPreview[] };
  /** The writer's messages that will enter at the next round. */
  queued: string[];
  warnings: string[];
  /** The ids of the suggestions it made. */
  suggestions: string[];
  usage: Usage;
  /** Model calls begun. */
  steps: number;
  started: number;
  ended?: number;
  /** A finished run stays finished. Retry and swap carry its conversation on in this new run. */
  continuedBy?: string;
}

export type RunEvent = { type: 'run'; run: string; session: string } & (
  | { kind: 'status'; status: RunStatus; detail?: string }
  | { kind: 'text'; delta: string }
  /** `Run.live` was replaced: there is more of an edit, or a new attempt began. */
  | { kind: 'live'; live: NonNullable<Run['live']> }
  /** A message joined the conversation. */
  | { kind: 'message'; message: Message }
  | { kind: 'warning'; message: string }
  /** Exactly one for each run, and its last. */
  | { kind: 'final'; result: Run }
);

export type Intervention =
  | { action: 'pause' | 'resume' | 'stop' | 'retry' }
  /** `redirect` abandons what the model is writing and starts the round again; `inject` waits for the next round. */
  | { action: 'redirect' | 'inject'; text: string }
  | { action: 'swapModel'; model: string };

/** One model call. */
export interface Step {
  number: number;
  model: string;
  started: number;
  /** The request body as it went to the provider. Absent if it never left. */
  sent?: unknown;
  reply?: Message;
  usage?: Usage;
  /** Why there is no reply. */
  problem?: string;
}

/** One limit for today: of all agents together, or of the one named. */
export interface BudgetMeter {
  agent?: string;
  unit: 'tokens' | 'dollars';
  used: number;
  limit: number;
  /** As in `Usage`. */
  estimated?: boolean;
  unpriced?: boolean;
}

export interface Totals {
  /** Finished runs, by outcome. */
  done: number;
  failed: number;
  cancelled: number;
  usage: Usage;
  byAgent: { name: string; usage: Usage }[];
  byModel: { name: string; usage: Usage }[];
}

export interface AgentSummary {
  name: string;
  description: string;
  model?: string;
  mode: 'suggest' | 'auto-apply';
  /** Its file in the story folder, if it is the writer's own or overrides one that ships. */
  file?: string;
  /** Why its file cannot be used. */
  problem?: string;
}

export interface ToolSwitch {
  name: string;
  /** For the writer. */
  title: string;
  enabled: boolean;
}

export interface ConversationSummary {
  session: string;
  title: string;
  /** The agent that last spoke or was last addressed. */
  agent?: string;
  updated: number;
  deleted: boolean;
}

/** A message as the writer sees it in a conversation. */
export interface Turn {
  id: number;
  time: number;
  /** `writer`, `loreloom`, or an agent's name. */
  author: string;
  run?: string;
  message: Message;
  /** What the writer typed, when the message also carries a passage or other context. */
  shown?: string;
}
