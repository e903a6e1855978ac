import { z } from 'zod';
import { checkTrusted } from '../../agents/runner/schedule';
import { SETTINGS, shortText, type ScheduleRecord } from '../../workflows/schedules/records';
import { localZone } from '../../workflows/schedules/wording';
import { nothing, type StoryParts, type Table } from '../command-table';
import type { ScheduleAction, ScheduleCommands, ScheduleList } from './api';

export async function listSchedules({ schedules, timekeeper }: StoryParts): Promise<ScheduleList> {
  const views = await Promise.all(schedules.records.map((record) => schedules.viewOf(record)));
  return { schedules: views, isFiring: timekeeper.isKeeping };
}

async function changing<T>({ schedules, timekeeper }: StoryParts, change: () => Promise<T>): Promise<T> {
  const result = await schedules.deciding.runExclusive(change);
  await timekeeper.look();
  return result;
}

async function steer(
  { schedules, host }: StoryParts,
  record: ScheduleRecord,
  action: ScheduleAction,
): Promise<void> {
  switch (action) {
    case 'pause':
    case 'resume':
      schedules.setPaused(record, action === 'pause');
      return;
    case 'run':
      return schedules.runNow(record, host);
    case 'stop':
      return schedules.stop(record, host);
    case 'seen':
      schedules.markSeen(record);
      return;
    case 'approve':
      checkTrusted(host);
      await schedules.save(record.id, record.settings, host);
  }
}

export const SCHEDULE_COMMANDS: Table<ScheduleCommands> = {
  schedules: { input: nothing, run: listSchedules },
  saveSchedule: {
    input: SETTINGS.partial({ name: true, zone: true }).extend({ id: shortText.optional() }),
    async run(parts, { id, zone = localZone(), ...settings }) {
      const { schedules, host } = parts;
      checkTrusted(host);
      return schedules.viewOf(await changing(parts, () => schedules.save(id, { ...settings, zone }, host)));
    },
  },
  steerSchedule: {
    input: z.strictObject({
      id: shortText,
      action: z.enum(['pause', 'resume', 'run', 'stop', 'approve', 'seen']),
    }),
    async run(parts, { id, action }) {
      const record = await changing(parts, async () => {
        const found = parts.schedules.find(id);
        await steer(parts, found, action);
        return found;
      });
      return parts.schedules.viewOf(record);
    },
  },
  removeSchedule: {
    input: z.strictObject({ id: shortText }),
    async run(parts, { id }) {
      const { schedules, host } = parts;
      await changing(parts, () => schedules.remove(schedules.find(id), host));
      return {};
    },
  },
};
