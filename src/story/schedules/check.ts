import type { Schedule } from '../../workflows/schedules/schedule';
import { NOT_FIRING, UNAPPROVED, whenOf } from '../../workflows/schedules/wording';
import type { CheckupItem } from '../doctor/api';
import { note, ok, problem, type Check } from '../doctor/check';
import { listSchedules } from './commands';

function itemFor(schedule: Schedule): CheckupItem {
  const { name, state, turns } = schedule;
  if (state !== 'on') return note(name, state === 'paused' ? 'Paused' : UNAPPROVED);
  if (schedule.problem !== undefined) return problem(name, schedule.problem);
  const [last] = turns;
  if (last?.status !== 'failed' && last?.status !== 'skipped') return ok(name, whenOf(schedule));
  return note(
    name,
    `Its last turn ${last.status === 'failed' ? 'failed' : 'was skipped'}. ${last.detail ?? ''}`,
  );
}

export const SCHEDULES_CHECK: Check = {
  title: 'Schedules',
  async run(parts) {
    const { schedules, isFiring } = await listSchedules(parts);
    if (schedules.length === 0) return [ok('None')];
    return [...schedules.map(itemFor), ...(isFiring ? [] : [note('Not running now', NOT_FIRING)])];
  },
};
