import type { RunnerParts } from '../../agents/runner/parts';
import type { Runner } from '../../agents/runner/runner';
import type { Store } from '../../documents/store';
import type { WorkflowEvent } from '../run';

export interface Addition {
  file: string;
  markdown: string;
  author: string;
  /** Suggesting again with the same receipt changes nothing. */
  receipt: string;
}

/** What the workflow engine works with. */
export interface WorkflowParts {
  runner: Runner;
  agents: RunnerParts;
  store: Store;
  /** Suggests text for the end of a file, which need not exist yet. Resolves to the suggestions' ids. */
  suggest(addition: Addition): Promise<string[]>;
  emit: (event: WorkflowEvent) => void;
  /** Work in the background failed. */
  failed: (error: unknown) => void;
}
