// Workflow files as every door shows them. The webview reads these types, so this file imports only types.
import type { Range } from '../../markdown/splices';
import type { InputNode, Workflow } from '../definition';
import type { WorkflowProblem } from '../run';

/** `node` is the ids from the top down, with `/` between them. `from` and `to` are offsets in the checked text. */
export interface FileProblem extends WorkflowProblem, Range {
  line: number;
  /** The field at fault, such as `prompt`. */
  key?: string;
}

export interface CheckedWorkflow {
  /** Absent if the text has any problem. */
  workflow?: Workflow;
  /** In the order of the text. */
  problems: FileProblem[];
}

export interface WorkflowFile {
  /** Such as `workflows/revise-chapter.json`. */
  file: string;
  /** It comes with Loreloom, and the story has no such file. */
  isShipped: boolean;
  name: string;
  description?: string;
  /** What it asks for: its input nodes, or else `{{input}}` if it uses that. The first is given as `input`. */
  inputs: (Required<Pick<InputNode, 'id' | 'question' | 'type'>> & Pick<InputNode, 'default'>)[];
  problems: FileProblem[];
}
