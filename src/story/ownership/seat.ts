import type { StoryEvent } from '../api';
import type { OwnedStory, OwnerOptions } from '../owned-story';
import type { Call } from './protocol';

export type Emit = (event: StoryEvent) => void;

export interface SeatOptions extends OwnerOptions {
  /** For a process that stays: watch the folder, and take over as soon as an owner leaves. */
  watch: boolean;
  /** For one that stays, and that the writer began with their own models and budgets. */
  firesSchedules?: boolean;
  /** For one that stays and fires none. It gives way to one that does. */
  isCaretaker?: boolean;
  /** Called whenever this process becomes the owner, before any guest is let in. */
  onOwned?: (owned: OwnedStory) => void;
  /** Called whenever it stops being the owner, once that story is closed. */
  onReleased?: () => void;
}

/** This process's way into a story: as its owner, or as a guest of the owner. */
export interface Seat {
  call: Call;
  close(): Promise<void>;
  owned?: OwnedStory;
  /** Settles when the seat is of no more use, for whatever reason. */
  ended: Promise<{ isForEditor: boolean }>;
}

/** The owner left without doing any of the request, so it can go to the next owner. */
export class OwnerLeft extends Error {}

/** The commands that can set a model to work. */
export const STARTS_WORK = new Set([
  'run',
  'startRun',
  'message',
  'intervene',
  'resumeAll',
  'handCard',
  'workflow',
  'startWorkflow',
  'steerWorkflow',
  'pressPanel',
  'steerSchedule',
  'sendPanelAction',
]);

/** Only the owner can bind an editor's buffers, so an editor is owner before any other program that stays. */
export function isEditor({ agents }: SeatOptions): boolean {
  return agents?.installation !== undefined;
}
