import { z } from 'zod';
import type { AgentHost } from '../agents/host';
import type { Reach } from '../agents/reach/reach';
import type { RunnerParts } from '../agents/runner/parts';
import type { Runner } from '../agents/runner/runner';
import type { Documents } from '../documents/documents';
import type { Store } from '../documents/store';
import type { Panels } from '../panels/panels';
import type { Review } from '../review/review';
import type { Workflows } from '../workflows/engine/workflows';
import type { Schedules } from '../workflows/schedules/schedules';
import type { Timekeeper } from '../workflows/schedules/timekeeper';
import type { StoryEvent } from './api';
import type { TaskBoard } from './board/task-board';
import type { Books } from './books';
import type { History } from './history/history';
import type { Authorship } from './authorship/authorship';
import type { Sharing } from './sharing/sharing';
import type { Knowledge } from './knowledge/knowledge';
import type { Scanner } from './scanner';

export interface StoryParts {
  documents: Documents;
  store: Store;
  books: Books;
  knowledge: Knowledge;
  emit: (event: StoryEvent) => void;
  review: Review;
  scanner: Scanner;
  history: History;
  authorship: Authorship;
  sharing: Sharing;
  runner: Runner;
  agents: RunnerParts;
  workflows: Workflows;
  panels: Panels;
  reach: Reach;
  board: TaskBoard;
  schedules: Schedules;
  timekeeper: Timekeeper;
  /** The models and budget of the program that sent the command. */
  host: AgentHost;
}

/** What the parts that follow every change are built from. */
export interface FeatureParts extends Pick<StoryParts, 'documents' | 'store' | 'books' | 'review' | 'emit'> {
  /** Hears every event of the story. Returns the function that stops it. */
  listen: (listener: (event: StoryEvent) => void) => () => void;
  /** Work in the background failed. */
  failed: (error: unknown) => void;
}

/** For each command, the schema of its input and what it does. */
export type Table<Commands extends Record<keyof Commands, { input: unknown; result: unknown }>> = {
  [Name in keyof Commands]: {
    input: z.ZodType<Commands[Name]['input']>;
    run(
      parts: StoryParts,
      input: Commands[Name]['input'],
    ): Commands[Name]['result'] | Promise<Commands[Name]['result']>;
  };
};

export const nothing = z.strictObject({});
export const prose = z.string().refine((text) => text.isWellFormed(), 'holds half of a character');
export const words = prose.refine((text) => text.trim() !== '', 'must not be blank');
