// Schedules as every door shows them. The webview reads these types, so this file imports only types.
import type { RunStatus } from '../../agents/run';
import type { Usage } from '../../models/exchange';

/** What a schedule sets going. `workflow` is a file in `workflows/`, or the name of a workflow. */
export type ScheduledWork = { agent: string; prompt: string } | { workflow: string; input?: string };

export interface ScheduleSettings {
  name: string;
  work: ScheduledWork;
  /** Five fields: minute, hour, day of the month, month, day of the week. */
  cron: string;
  /** An IANA time zone, such as `Europe/Lisbon`. */
  zone: string;
  /** `PROVIDER:NAME`. */
  model?: string;
  /** The most that one run may use. The daily budgets hold as well. */
  cap?: { tokens?: number; dollars?: number };
}

/** One time that a schedule was due, or was run by hand. */
export interface ScheduleTurn {
  time: number;
  /** `late` stands for all the turns that were missed while nothing was running. */
  cause: 'due' | 'late' | 'writer';
  status: RunStatus;
  /** Why it failed, was skipped or is held up, in a writer's words. */
  detail?: string;
  /** How many turns in a row were skipped, up to `time`. */
  skips?: number;
  /** The id of the agent's run or of the workflow run, while the story still has it. */
  run?: string;
  workflowRun?: string;
  usage?: Usage;
  /** How many suggestions it made. */
  suggestions: number;
  /** It failed, was held up or made suggestions, and the writer has yet to be told. */
  isNews?: boolean;
}

export interface Schedule extends ScheduleSettings {
  id: string;
  /** An `unapproved` one was not saved by this user in this folder, and never fires. */
  state: 'on' | 'paused' | 'unapproved';
  /** In the past, if turns have been missed and are yet to be made up for. */
  next?: number;
  /** Why its agent or workflow could not start as things are. */
  problem?: string;
  /** Newest first. */
  turns: ScheduleTurn[];
}

/** A schedule was saved or removed, or one of its turns changed. */
export interface ScheduleEvent {
  type: 'schedules';
}
