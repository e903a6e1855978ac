// Every message between the extension host and the run pane. No Node or vscode import belongs here.
import type { Run, ToolSwitch, Turn } from '../agents/run';
import type { WorkflowPlan } from '../workflows/plan';
import type { LogEntry, NodeRun, Steering, WorkflowRun, WorkflowRunSummary } from '../workflows/run';
import type { SharedRequest, ViewState } from './agent-messages';

/** What the writer is looking at. Only that is read and sent. */
export interface Watch {
  /** A path. Without it, the whole workflow. */
  node?: string;
  conversation?: boolean;
  /** How many of the log's latest lines. */
  log?: number;
}

/** A field with nothing to say is `null`, which survives JSON. */
export interface RunContent {
  /** This workflow's, newest first. */
  runs: WorkflowRunSummary[];
  run: Omit<WorkflowRun, 'nodes' | 'output'> | null;
  /** By path, without their outputs. */
  nodes: Record<string, NodeRun>;
  /** The node that the five fields below are about. */
  watched: string | null;
  output: string | null;
  agentRun: Run | null;
  /** By path, for nodes inside it: the end of what one is writing, or the start of what it wrote. */
  glimpses: Record<string, string>;
  conversation: { turns: Turn[]; tools: ToolSwitch[] } | null;
  log: { entries: LogEntry[]; earlier: number } | null;
  plan: WorkflowPlan | 'planning' | null;
  /** Those of the run's suggestions that are still open. */
  openSuggestions: string[];
}

export interface NodeChanges {
  changed: NodeRun[];
  /** Every path, in order, if any node came or went. */
  paths?: string[];
}

export type ToRunPane =
  | { type: 'state'; state: ViewState<RunContent> }
  /** The fields and nodes that differ from those last sent. */
  | { type: 'change'; content: Partial<Omit<RunContent, 'nodes'>>; nodes?: NodeChanges }
  /** The answer to a `steer` that named a box. With a `problem`, the words went nowhere. */
  | { type: 'heard'; box: string; text: string; problem?: string }
  /** Bring the pane to the front, at this node if given. */
  | { type: 'show'; node?: string };

export type FeedRequest =
  /** Without a run, none is followed. */
  | { type: 'follow'; run?: string }
  | ({ type: 'watch' } & Watch)
  /** `box` names the text box that the words are in. */
  | { type: 'steer'; run: string; steering: Steering; box?: string }
  | { type: 'closePlan' };

export type FromRunPane =
  | FeedRequest
  /** With a dry run on show, `start` takes the inputs that it was given. */
  | { type: 'start' | 'plan' }
  | { type: 'swapModel'; run: string; node?: string }
  | { type: 'showConversation'; session: string }
  | { type: 'showSteps'; run: string }
  | Extract<SharedRequest, { type: 'openCitation' | 'showSuggestion' }>
  | { type: 'setUpModel' }
  | { type: 'reload' };
