// A schedule in the store. The store may be a stranger's, so nothing in it is taken on trust.
import { z } from 'zod';
import type { Store } from '../../documents/store';
import { isZone } from './wording';

export const MOST_SCHEDULES = 50;

const PREFIX = 'schedule/';

const text = (most: number) =>
  z
    .string()
    .max(most)
    .refine((words) => words.isWellFormed(), 'holds half of a character');

export const shortText = text(200).trim().min(1, 'must not be blank');

export const SETTINGS = z.strictObject({
  name: shortText,
  work: z.union(
    [
      z.strictObject({ agent: shortText, prompt: text(20_000).regex(/\S/, 'must not be blank') }),
      z.strictObject({ workflow: shortText, input: text(20_000).optional() }),
    ],
    'Give an "agent" and its "prompt", or a "workflow"',
  ),
  cron: shortText,
  zone: shortText,
  model: shortText.optional(),
  cap: z
    .strictObject({ tokens: z.int().positive().optional(), dollars: z.number().positive().optional() })
    .optional(),
});

const time = z.number().min(0).max(8e15);

const TURN = z.object({
  time,
  cause: z.enum(['due', 'late', 'writer']),
  status: z.enum(['pending', 'running', 'paused', 'waiting', 'done', 'failed', 'skipped', 'cancelled']),
  detail: z.string().optional(),
  skips: z.number().optional(),
  run: z.string().optional(),
  workflowRun: z.string().optional(),
  usage: z
    .object({
      inputTokens: z.number(),
      outputTokens: z.number(),
      cost: z.number(),
      estimated: z.boolean(),
      unpriced: z.boolean(),
    })
    .optional(),
  suggestions: z.number(),
  /** An agent's conversation. It is stored before the run begins, so the run can be found after a kill. */
  session: z.string().optional(),
  /** Set until the run is on record: what the schedule's `after` was before this turn. */
  claimedAfter: time.optional(),
  /** Why the cap stopped it. */
  capped: z.string().optional(),
  /** The status that the writer has been told of. */
  told: z.string().optional(),
});

const RECORD = z.object({
  id: z.string(),
  created: time,
  settings: SETTINGS.refine(({ zone }) => isZone(zone)),
  seal: z.string(),
  isPaused: z.boolean(),
  /** Every turn up to this time has been dealt with. */
  after: time,
  /** Newest first. */
  turns: z.array(TURN),
});

export type TurnRecord = z.infer<typeof TURN>;
export type ScheduleRecord = z.infer<typeof RECORD>;

/** Oldest first. A record that is not a schedule is left where it is. */
export function readSchedules(store: Store): ScheduleRecord[] {
  return store
    .keysAfter(PREFIX)
    .flatMap((id) => {
      const { data } = RECORD.safeParse(store.read(PREFIX + id));
      return data?.id === id ? data : [];
    })
    .sort((a, b) => a.created - b.created)
    .slice(0, MOST_SCHEDULES);
}

export const keyOf = (id: string): string => PREFIX + id;
