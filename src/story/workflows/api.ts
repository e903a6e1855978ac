import type { WorkflowPlan } from '../../workflows/plan';
import type { LogEntry, Steering, WorkflowRun, WorkflowRunSummary } from '../../workflows/run';

export interface WorkflowInput {
  /** A file in `workflows/`, or the name of a workflow. */
  file: string;
  /** The workflow itself, from wherever it is kept. `file` then only names it. */
  text?: string;
  /** `{{input}}`, which is also the value of the first input node. */
  input?: string;
  /** For the other input nodes, by id. One with no value and no default asks the writer. */
  values?: Record<string, string>;
  /** `PROVIDER:NAME`, for the nodes that name no model. */
  model?: string;
}

export interface WorkflowCommands {
  /** Resolves at once. */
  startWorkflow: { input: WorkflowInput; result: WorkflowRun };
  /** The same, but resolves when it has ended, is paused, or waits for the writer. */
  workflow: { input: WorkflowInput; result: WorkflowRun };
  /** With `wait`, it resolves as `workflow` does. */
  steerWorkflow: { input: { run: string; wait?: boolean } & Steering; result: WorkflowRun };
  /** Newest first. */
  workflowRuns: { input: Record<string, never>; result: { runs: WorkflowRunSummary[] } };
  /** With `wait`, it resolves as `workflow` does. */
  workflowRun: { input: { run: string; wait?: boolean }; result: WorkflowRun };
  workflowLog: { input: { run: string }; result: { entries: LogEntry[] } };
}

export interface PlanCommands {
  /** A dry run: it calls no model and changes nothing. */
  planWorkflow: { input: WorkflowInput; result: WorkflowPlan };
}
