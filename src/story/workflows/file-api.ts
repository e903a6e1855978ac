import type { CheckedWorkflow, WorkflowFile } from '../../workflows/files/listing';

export interface WorkflowFileCommands {
  /** The story's own, then the shipped ones, with the templates and written chapters that a node can name. */
  workflows: {
    input: Record<string, never>;
    result: { workflows: WorkflowFile[]; templates: string[]; chapters: string[] };
  };
  /** Checks `text`, or else the workflow that `file` names. Problems are its result, and are not thrown. */
  checkWorkflow: {
    input: { file: string; text?: string } | { file?: string; text: string };
    result: CheckedWorkflow & { file?: string; text: string };
  };
  /** Describes it in AGENTS.md, or under the next free name, which is the result. */
  exportWorkflow: { input: { file: string; text?: string }; result: { file: string } };
}
