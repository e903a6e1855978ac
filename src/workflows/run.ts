// Workflow runs as every door shows them. The webview reads these types, so this file imports only types.
import type { Question, RunStatus } from '../agents/run';
import type { ErrorCode } from '../errors';
import type { Usage } from '../models/exchange';
import type { NodeKind } from './definition';

export interface NodeRun {
  /** The ids from the top of the workflow down to this node, with `/` between them. */
  path: string;
  /** The path of the node that it is inside. */
  parent?: string;
  /** The paths of the siblings that it waits for. */
  dependsOn?: string[];
  kind: NodeKind;
  title: string;
  status: RunStatus;
  /** What it is doing, or why it is not, in a writer's words. */
  detail?: string;
  /** It is `pending` until these failed or stopped nodes are retried or skipped. Each is a path. */
  blockedBy?: string[];
  output?: string;
  error?: { code: ErrorCode; message: string };
  /** Set while it is the one that waits for the writer. */
  question?: Question;
  agent?: string;
  model?: string;
  /** Its conversation, and the latest run in it. */
  session?: string;
  run?: string;
  /** These two include the nodes inside it, and its earlier attempts. */
  usage: Usage;
  suggestions: string[];
  started?: number;
  ended?: number;
}

export interface WorkflowRunSummary {
  id: string;
  name: string;
  /** The file that it was started from. */
  file?: string;
  input: string;
  status: RunStatus;
  started: number;
  ended?: number;
}

export interface WorkflowRun extends WorkflowRunSummary {
  detail?: string;
  /** The outputs of the nodes that no other depends on. */
  output?: string;
  usage: Usage;
  suggestions: string[];
  /** By path, each before the nodes inside it. */
  nodes: Record<string, NodeRun>;
}

/** With no `node`, it is meant for the whole workflow. */
export type Steering = { node?: string } & (
  | { action: 'pause' | 'resume' | 'stop' | 'retry' | 'skip' }
  | { action: 'redirect' | 'inject' | 'answer'; text: string }
  | { action: 'swapModel'; model: string }
  /** For an approval. With no `node`, the only one that is waiting. */
  | { action: 'approve' | 'reject'; text?: string }
);

/** One line of a run's audit log. */
export interface LogEntry {
  time: number;
  /** A path. Absent for the whole workflow. */
  node?: string;
  /** One word for what happened, such as `started`, `failed`, `writer`, `tool` or `critic`. */
  event: string;
  text: string;
}

export interface WorkflowProblem {
  /** The path of the node at fault. */
  node?: string;
  line?: number;
  message: string;
}

/** A run began, or one of its nodes changed. What its agents write arrives as the events of their runs. */
export interface WorkflowEvent {
  type: 'workflow';
  run: string;
  status: RunStatus;
}
