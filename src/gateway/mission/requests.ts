// The allow-list. A page cannot name a command, and nothing here changes the manuscript.
import { z } from 'zod';
import { LoreloomError } from '../../errors';
import type { ScheduleInput } from '../../story/schedules/api';
import type { FromBrowser } from '../../views/browser-messages';

const name = z.string().min(1).max(1000);
const text = z.string();
const node = name.optional();

const steering = z.discriminatedUnion('action', [
  z.strictObject({ node, action: z.enum(['pause', 'resume', 'stop', 'retry', 'skip']) }),
  z.strictObject({ node, action: z.enum(['redirect', 'inject', 'answer']), text }),
  z.strictObject({ node, action: z.literal('swapModel'), model: name }),
  z.strictObject({ node, action: z.enum(['approve', 'reject']), text: text.optional() }),
]);

const sight = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('conversation'), session: name }),
  z.strictObject({ kind: z.literal('suggestions'), ids: z.array(name) }),
  z.strictObject({ kind: z.literal('passage'), file: name, line: z.int().nonnegative() }),
]);

const ticketed = { type: z.literal('schedule'), ticket: name };

const schedule = z.discriminatedUnion('action', [
  // `saveSchedule` checks its fields, and its refusal is shown in the form.
  z.strictObject({ ...ticketed, action: z.literal('save'), schedule: z.custom<ScheduleInput>(Boolean) }),
  z.strictObject({
    ...ticketed,
    action: z.enum(['approve', 'pause', 'resume', 'run', 'stop', 'remove']),
    id: name,
  }),
]);

const request = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('say'),
    text,
    to: z.discriminatedUnion('as', [
      z.strictObject({ as: z.literal('message'), session: name }),
      z.strictObject({ as: z.enum(['redirect', 'inject']), run: name }),
    ]),
  }),
  z.strictObject({
    type: z.literal('control'),
    run: name,
    action: z.enum(['pause', 'resume', 'stop', 'retry', 'swapModel']),
    model: name.optional(),
  }),
  z.strictObject({ type: z.literal('setTool'), name, enabled: z.boolean() }),
  z.strictObject({ type: z.enum(['pauseAll', 'resumeAll']) }),
  z.strictObject({ type: z.literal('inspect'), run: name.optional() }),
  z.strictObject({ type: z.literal('follow'), run: name.optional() }),
  z.strictObject({
    type: z.literal('watch'),
    node,
    conversation: z.boolean().optional(),
    log: z.int().nonnegative().optional(),
  }),
  z.strictObject({ type: z.literal('steer'), run: name, steering }),
  schedule,
  z.strictObject({ type: z.literal('look'), sight: sight.optional() }),
]) satisfies z.ZodType<FromBrowser>;

const posted = z.strictObject({ page: name, request });

export function requestIn(body: unknown): { page: string; request: FromBrowser } {
  const parsed = posted.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new LoreloomError('invalid', 'Mission Control cannot ask for that. Load the page again.');
}
