// Every message between a host (the extension or the gateway) and the chat or Mission Control. No Node or vscode import belongs here.
import type {
  AgentSummary,
  BudgetMeter,
  ConversationSummary,
  Run,
  Step,
  ToolSwitch,
  Totals,
  Turn,
} from '../agents/run';
import type { FieldValue, Panel, Press } from '../panels/panel';
import type { ScheduleRequest, SchedulesContent } from '../story/schedules/messages';
import type { WorkflowRunSummary } from '../workflows/run';

/** The words selected in the editor. */
export interface Passage {
  /** Differs from one selection to the next. */
  key: string;
  file: string;
  opening: string;
  words: number;
}

/** What both views show. Here and below, a field with nothing to say is `null`, which survives JSON. */
export interface Shared {
  tools: { tools: ToolSwitch[]; problem?: string };
  /** The ids of the suggestions that are still open. */
  openSuggestions: string[];
}

export interface Chat extends Shared {
  agents: AgentSummary[];
  /** The writer's default. */
  model: string | null;
  conversations: ConversationSummary[];
  /** `null` in a new conversation, until its first message. */
  session: string | null;
  turns: Turn[];
  /** This conversation's, newest first. */
  runs: Run[];
  panels: Panel[];
  passage: Passage | null;
}

/** The step of a workflow run that a conversation belongs to. */
export interface WorkflowStep {
  run: string;
  node?: string;
  title: string;
}

export interface Mission extends Shared {
  /** Newest first. */
  workflows: WorkflowRunSummary[];
  /** By conversation. */
  workflowSteps: Record<string, WorkflowStep>;
  /** Newest first, without what they wrote. */
  runs: Run[];
  schedules: SchedulesContent;
  totals: Totals;
  budgets: BudgetMeter[];
  /** The run whose steps the writer has opened. */
  inspected: { run: string; steps: Step[]; problem?: string } | null;
}

export type ViewState<Content> =
  | { phase: 'loading' | 'untrusted' }
  | { phase: 'failed'; message: string }
  | { phase: 'ready'; content: Content };

export type ToView<Content> =
  | { type: 'state'; state: ViewState<Content> }
  /** The fields that differ from those last sent. */
  | { type: 'change'; content: Partial<Content> }
  /** The answer to `say`. With a `problem`, the words went nowhere. */
  | { type: 'heard'; box: string; text: string; problem?: string }
  /** The answer to `pressPanel`: the entries that reached the agent, or why nothing did. */
  | { type: 'pressed'; session: string; panel: string; sent: Record<string, FieldValue>; problem?: string }
  /** In the chat: turn to the conversation, with this agent, and perhaps put the cursor in the message box. */
  | { type: 'showChat'; session: string | null; agent?: string; focus: boolean }
  /** In Mission Control: scroll to a run. */
  | { type: 'showRun'; run: string };

/** Where the writer's words go. */
export type Addressee =
  | { as: 'request'; agent: string; session?: string; withSelection: boolean }
  /** An answer to the open question, or context for the run under way. */
  | { as: 'message'; session: string }
  | { as: 'redirect' | 'inject'; run: string };

export type SharedRequest =
  /** `box` names the text box that the words are in. The host answers with `heard`. */
  | { type: 'say'; box: string; text: string; to: Addressee }
  | { type: 'control'; run: string; action: 'pause' | 'resume' | 'stop' | 'retry' | 'swapModel' }
  | { type: 'setTool'; name: string; enabled: boolean }
  | { type: 'openCitation'; file: string; line: number }
  | { type: 'showSuggestion'; id: string }
  | { type: 'revertRun'; run: string }
  | { type: 'pauseAll' | 'resumeAll' }
  | { type: 'setUpModel' | 'manageTrust' | 'reload' };

export type ChatRequest =
  /** Without a session, a new conversation. */
  | { type: 'openConversation'; session?: string }
  | { type: 'deleteConversation' | 'restoreConversation'; session: string }
  | { type: 'pressPanel'; press: Press };

export type MissionRequest =
  | ScheduleRequest
  /** Without a run, closes the steps. */
  | { type: 'inspect'; run?: string }
  | { type: 'showWorkflow'; run: string; node?: string }
  | { type: 'showConversation'; session: string };

/** `ready` is sent once the page listens. The host answers with `state`. */
export type FromView<Own> = { type: 'ready' } | SharedRequest | Own;
