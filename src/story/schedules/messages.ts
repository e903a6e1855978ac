// What the Schedules section of Mission Control shows and asks, in the editor and in a browser. Types only.
import type { ScheduleAction, ScheduleInput, ScheduleList } from './api';

export interface SchedulesContent extends ScheduleList {
  /** What can be scheduled. */
  agents: string[];
  /** `asks` is the question that a workflow's input answers. */
  workflows: { file: string; name: string; asks?: string }[];
  /** The answer to the page's latest request. */
  answer: { ticket: string; problem?: string } | null;
  /** Differs each time the writer asks to be shown the section. */
  shown: string | null;
}

export type ScheduleRequest = { type: 'schedule'; ticket: string } & (
  { action: 'save'; schedule: ScheduleInput } | { action: ScheduleAction | 'remove'; id: string }
);
