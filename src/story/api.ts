// The public shape of a story: its commands and its events. Types only.
import type { Scope, State } from '../agents/conversations/conversation-store';
import type { Plugin } from '../agents/plugin';
import type {
  AgentSummary,
  BudgetMeter,
  ConversationSummary,
  Intervention,
  Run,
  RunEvent,
  RunInput,
  Step,
  ToolSwitch,
  Totals,
  Turn,
} from '../agents/run';
import type { Edit } from '../markdown/edit';
import type { PanelEvent } from '../panels/panel';
import type { Suggestion } from '../review/suggestion';
import type { WorkflowEvent } from '../workflows/run';
import type { ScheduleEvent } from '../workflows/schedules/schedule';
import type { ScheduleCommands } from './schedules/api';
import type { BoardCommands } from './board/api';
import type { ContextCommands } from './context/api';
import type { ContinuityCommands } from './continuity/api';
import type { DoctorCommands } from './doctor/api';
import type { EntryCommands } from './entry/api';
import type { ExchangeCommands } from './exchange/api';
import type { GraphCommands } from './graph/api';
import type { HistoryCommands } from './history/api';
import type { InboxCommands } from './inbox/api';
import type { AuthorshipCommands } from './authorship/api';
import type { SharingCommands } from './sharing/api';
import type { KnowledgeCommands } from './knowledge/api';
import type { NameCommands } from './names/api';
import type { OutsideCommands } from './outside/api';
import type { PanelCommands } from './panels/api';
import type { ChapterCommands } from './workflows/chapter-api';
import type { PlanCommands, WorkflowCommands } from './workflows/api';
import type { WorkflowFileCommands } from './workflows/file-api';

export interface LoreEntry {
  name: string;
  type: string;
  aliases: string[];
  fields: Record<string, string>;
  /** Occurrences of the name and its aliases in the manuscript. */
  mentions: number;
}

export interface ArchivistStatus {
  state: 'idle' | 'scanning' | 'paused';
  /** From 0 to 1, while scanning. */
  progress?: number;
  /** Why the last scan failed. */
  problem?: string;
}

/** Give `ids`, or `all`. `hunk` goes with a single id. */
interface Selection {
  ids?: string[];
  all?: boolean;
  hunk?: number;
}

interface AcceptInput extends Selection {
  /** The writer's own version of a single hunk's `editable`. */
  text?: string;
  /** Another type for a single new lore entry. */
  group?: string;
  /** Leave stale suggestions open instead of failing. `all` implies it. */
  skipStale?: boolean;
}

type Nothing = Record<string, never>;

export interface AgentCommands {
  /** `model` is the writer's default, if there is one. */
  agents: { input: Nothing; result: { agents: AgentSummary[]; model?: string } };
  /** Resolves at once. In a conversation whose agent has asked a question, the prompt is the answer. */
  startRun: { input: RunInput; result: Run };
  /** The same, but resolves when the run has finished, is paused, or waits for the writer. */
  run: { input: RunInput; result: Run };
  /**
   * The writer speaks in a conversation. It answers an open question, else is queued for the run under way, else
   * starts a run of `agent` or of the agent that last spoke.
   */
  message: {
    input: { session: string; text: string; agent?: string; remote?: RunInput['remote'] };
    result: Run;
  };
  /** Resolves to the run that carries on, which is a new one after a retry or swap of a finished run. */
  intervene: { input: { run: string } & Intervention; result: Run };
  pauseAll: { input: Nothing; result: Nothing };
  resumeAll: { input: Nothing; result: Nothing };
  /** Newest first. Totals and budgets are of the whole story. */
  runs: { input: { session?: string }; result: { runs: Run[]; totals: Totals; budgets: BudgetMeter[] } };
  steps: { input: { run: string }; result: { steps: Step[] } };
  /** `problem` is set when TOOLS.json cannot be read, which switches every tool off. */
  tools: { input: Nothing; result: { tools: ToolSwitch[]; problem?: string } };
  setTool: { input: { name: string; enabled: boolean }; result: Nothing };
  /** Latest first, deleted ones included. */
  conversations: { input: Nothing; result: { conversations: ConversationSummary[] } };
  conversation: { input: { session: string }; result: { turns: Turn[]; summary?: string; state?: State } };
  /** Sets names in the state of the conversation, its user or the app. Null removes one. */
  setState: { input: { session: string; scope: Scope; values: Record<string, unknown> }; result: Nothing };
  deleteConversation: { input: { session: string }; result: Nothing };
  restoreConversation: { input: { session: string }; result: Nothing };
}

export interface TextCommands {
  /** Applies edits at once, as the writer. */
  edit: { input: { edits: Edit[] }; result: { files: string[] } };
  /** Opens a suggestion in each file that the edits change. */
  propose: {
    input: { edits: Edit[]; reason: string; author?: string };
    result: { suggestions: Suggestion[] };
  };
  read: { input: { file: string }; result: { file: string; text: string } };
  scan: {
    /** An `automatic` scan does nothing while the Archivist is paused. */
    input: { minMentions?: number; automatic?: boolean };
    /** `withheld` counts the names left out as minor. */
    result: { suggestions: Suggestion[]; withheld: number };
  };
  suggestions: { input: Nothing; result: { suggestions: Suggestion[] } };
  accept: { input: AcceptInput; result: { accepted: string[]; skipped: string[] } };
  /** `why` is passed on to the agent that made the suggestion. */
  reject: { input: Selection & { why?: string }; result: { rejected: string[] } };
  undo: { input: Nothing; result: { undone: string } };
  lore: { input: Nothing; result: { entries: LoreEntry[] } };
  pauseArchivist: { input: Nothing; result: Nothing };
  resumeArchivist: { input: Nothing; result: Nothing };
  status: { input: Nothing; result: { archivist: ArchivistStatus; undo?: string } };
}

export interface Commands
  extends
    TextCommands,
    AgentCommands,
    EntryCommands,
    NameCommands,
    OutsideCommands,
    GraphCommands,
    ContinuityCommands,
    ContextCommands,
    KnowledgeCommands,
    HistoryCommands,
    InboxCommands,
    AuthorshipCommands,
    SharingCommands,
    DoctorCommands,
    BoardCommands,
    ScheduleCommands,
    WorkflowCommands,
    PanelCommands,
    WorkflowFileCommands,
    PlanCommands,
    ChapterCommands,
    ExchangeCommands {}

export type CommandName = keyof Commands;

export type StoryEvent =
  | { type: 'text'; file: string; by: 'writer' | 'agent' | 'disk' | 'peer' }
  /** Suggestions were opened, settled or moved. */
  | { type: 'suggestions' }
  | { type: 'archivist'; status: ArchivistStatus }
  | RunEvent
  | WorkflowEvent
  | PanelEvent
  | ScheduleEvent
  /** The agents' files, the tool switches or the list of conversations changed. */
  | { type: 'agents' }
  /** A source of the knowledge base was added, changed or removed. */
  | { type: 'sources' }
  /** A finding was marked as intended, or a mark was taken back. */
  | { type: 'intended' }
  /** The file's timeline gained a version, or one of them changed. */
  | { type: 'history'; file: string }
  /** The connection to co-writers changed, or what waits for the writer's decision. */
  | { type: 'sharing' }
  /** A co-writer or an agent came, went or moved their cursor. */
  | { type: 'presence' }
  /** Another process owns the story now, or its store was rebuilt. What was asked of the last owner must be asked again. */
  | { type: 'owner' }
  /** Something happened that the writer should know of, though nothing failed. */
  | { type: 'notice'; message: string }
  /** Work in the background failed. */
  | { type: 'problem'; message: string };

export interface StoryOptions {
  plugins?: Plugin[];
  /** Where keys, the default model and budgets are read from, if not `process.env`. */
  env?: Record<string, string | undefined>;
}

export interface Story {
  /** Rejects with an error that has a `code`. */
  call<Name extends CommandName>(
    command: Name,
    input?: Commands[Name]['input'],
  ): Promise<Commands[Name]['result']>;
  /** Returns the function that removes the listener. */
  on(listener: (event: StoryEvent) => void): () => void;
  /** Waits for the commands under way. Runs that nobody waits for are interrupted, and can be resumed later. */
  close(): Promise<void>;
}
