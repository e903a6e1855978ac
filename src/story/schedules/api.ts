import type { Schedule, ScheduleSettings } from '../../workflows/schedules/schedule';

export interface ScheduleInput extends Omit<ScheduleSettings, 'name' | 'zone'> {
  /** The schedule to replace. Without it, a new one. */
  id?: string;
  /** By default, that of the agent or workflow. */
  name?: string;
  /** By default, this computer's. */
  zone?: string;
}

/**
 * `run` starts it now, whether or not it is paused. `stop` ends its unfinished run.
 * `seen` says that the writer has had its news.
 */
export type ScheduleAction = 'pause' | 'resume' | 'run' | 'stop' | 'approve' | 'seen';

export interface ScheduleList {
  schedules: Schedule[];
  /** Whether the program that owns the story now is one that fires schedules. */
  isFiring: boolean;
}

/** An `id` may also be a schedule's name. */
export interface ScheduleCommands {
  schedules: { input: Record<string, never>; result: ScheduleList };
  /** Saving a schedule approves it. */
  saveSchedule: { input: ScheduleInput; result: Schedule };
  steerSchedule: { input: { id: string; action: ScheduleAction }; result: Schedule };
  /** Its unfinished run is stopped. */
  removeSchedule: { input: { id: string }; result: Record<string, never> };
}
