// Every message between the extension host and the Suggestions view. No Node or vscode import belongs here.
import type { Suggestion } from '../../review/suggestion';

export interface PanelStory {
  phase: 'ready';
  /** In display order: fresh ones first, then by type, most mentioned first. */
  suggestions: Suggestion[];
  archivist: {
    state: 'idle' | 'scanning' | 'paused';
    /** From 0 to 1, while scanning. */
    progress?: number;
    /** Why the last scan failed. */
    problem?: string;
  };
  /** What Undo would take back, such as "Accept Mara Voss". */
  undo?: string;
}

export type PanelState = { phase: 'loading' } | { phase: 'failed'; message: string } | PanelStory;

export type ToPanel =
  | { type: 'state'; state: PanelState }
  /** The writer's own wording of a hunk is in the file, so its text box can close. */
  | { type: 'accepted'; id: string; hunk: number; text: string }
  /** Scroll to a suggestion and open it; with `edit`, put the cursor in the text box of that hunk. */
  | { type: 'show'; id: string; edit?: { hunk: number } };

export type FromPanel =
  /** Sent once the page listens. The host answers with `state`. */
  | { type: 'ready' }
  /** `hunk`, `text` (the writer's version of `editable`) and `group` (another entry type) go with a single id. */
  | { type: 'accept'; ids: string[]; hunk?: number; text?: string; group?: string }
  /** `why` is for the agent that made the suggestion. */
  | { type: 'reject'; ids: string[]; hunk?: number; why?: string }
  | { type: 'reveal'; id: string; hunk?: number }
  | { type: 'revealEvidence'; id: string; position: number }
  | { type: 'compare'; id: string }
  /** A verdict was given with the mouse, so the next keys are meant for the text. */
  | { type: 'backToText' }
  | { type: 'acceptAll' | 'rejectAll' | 'undo' | 'scan' | 'pause' | 'resume' | 'retry' };
