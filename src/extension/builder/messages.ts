// Every message between the extension host and the Builder. No Node or vscode import belongs here.
import type { AgentSummary } from '../../agents/run';
import type { FromRunPane, ToRunPane } from '../../views/run-messages';
import type { Change } from './editing/change';
import type { TemplateVariables } from './editing/references';

/** Only `own` can be edited. A `run` has no file, and `other` is an old version, such as one from git. */
export type Origin = 'own' | 'shipped' | 'run' | 'other';

export interface StepProblem {
  /** The path of the step at fault, which is empty for the workflow itself. */
  at: string;
  /** The setting at fault. */
  key?: string;
  message: string;
}

/** What the story offers a step. */
export interface Choices {
  agents: AgentSummary[];
  templates: TemplateVariables;
  chapters: string[];
}

export type ToBuilder =
  /** The document with LF line ends, once the page's changes up to `serial` have been made or refused. */
  | { type: 'text'; text: string; serial: number; origin: Origin }
  | { type: 'problems'; problems: StepProblem[] }
  | { type: 'choices'; choices: Choices }
  | { type: 'refused'; reason: string }
  /** The answer to `choose`. */
  | { type: 'chosen'; change: Change }
  | { type: 'run'; message: ToRunPane };

/** One gesture. Those with the same `burst`, such as keystrokes in one box, are one step of undo until a pause. */
export interface Gesture {
  serial: number;
  changes: Change[];
  burst?: string;
}

export type FromBuilder =
  | { type: 'ready' }
  | ({ type: 'gesture' } & Gesture)
  /** Asks the writer for a model, or for the name of a new template, as the value of a step's setting. */
  | { type: 'choose'; at: string; key: 'model' | 'template'; was: unknown }
  | { type: 'openTemplate'; name: string }
  | { type: 'undo' | 'redo' | 'save' | 'showText' | 'export' | 'makeCopy' }
  | { type: 'run'; message: FromRunPane };
