// Schedules in a writer's words, for every door. The webview uses this too, so it imports only types.
import type { Schedule, ScheduleSettings, ScheduleTurn } from './schedule';

export const DAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

export const NOT_FIRING =
  'Schedules run only while the story is held by the editor, “loreloom serve” or “loreloom sync”.';

export const UNAPPROVED =
  'This schedule was not made by you in this folder. It will not run, or spend anything, until you approve it.';

export const localZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone;

export function isZone(zone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: zone }));
  } catch {
    return false;
  }
}

/** A pattern that can be said plainly. `time` is `HH:MM`, and `days` is `*`, `1-5` or the number of a weekday. */
export interface PlainTime {
  time: string;
  days: string;
}

export function plainTimeOf(cron: string): PlainTime | undefined {
  const [, minute, hour, days] = /^(\d\d?) (\d\d?) \* \* (\*|1-5|[0-6])$/.exec(cron) ?? [];
  if (minute === undefined || hour === undefined || days === undefined) return undefined;
  return { time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}`, days };
}

export function cronOf({ time, days }: PlainTime): string {
  const [hour, minute] = time.split(':').map(Number);
  return `${minute ?? ''} ${hour ?? ''} * * ${days}`;
}

export function whenOf({ cron, zone }: ScheduleSettings): string {
  const plain = plainTimeOf(cron);
  const where = zone === localZone() ? '' : ` (${zone})`;
  if (!plain) return `On the pattern ${cron}${where}`;
  const { time, days } = plain;
  const daily = time < '06:00' || time >= '21:00' ? 'night' : 'day';
  return `Every ${days === '*' ? daily : (DAYS[Number(days)] ?? 'weekday')} at ${time}${where}`;
}

export function capOf({ cap: { tokens, dollars } = {} }: ScheduleSettings): string | undefined {
  const limits = [
    tokens && `${tokens.toLocaleString('en')} tokens`,
    dollars && `$${dollars.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 6 })}`,
  ].filter(Boolean);
  return limits.length > 0 ? `at most ${limits.join(' and ')} a run` : undefined;
}

/** On the schedule's own clock. */
export function momentOf(time: number, zone: string): string {
  return new Date(time).toLocaleString(undefined, {
    timeZone: zone,
    ...(Math.abs(time - Date.now()) > 180 * 86_400_000 && { year: 'numeric' }),
    ...{ weekday: 'short', day: 'numeric', month: 'short' },
    ...{ hour: '2-digit', minute: '2-digit', hourCycle: 'h23' },
  });
}

export function isUnfinished({ status }: Pick<ScheduleTurn, 'status'>): boolean {
  return status === 'pending' || status === 'running' || status === 'paused' || status === 'waiting';
}

/** What a writer who was away should hear of these turns, which are newest first. */
export function newsOf({ name, turns }: Pick<Schedule, 'name' | 'turns'>) {
  const fresh = turns.filter(({ isNews }) => isNews);
  if (fresh.length === 0) return undefined;
  const suggestions = fresh.reduce((sum, turn) => sum + turn.suggestions, 0);
  const trouble = fresh.find(({ status }) => status !== 'done' && status !== 'cancelled');
  const made = `made ${suggestions} suggestion${suggestions === 1 ? '' : 's'}.`;
  const sentences = trouble ? [troubleOf(trouble), trouble.detail, suggestions > 0 && `It ${made}`] : [made];
  const message = [`The schedule “${name}”`, ...sentences].filter(Boolean).join(' ');
  return { message, isTrouble: trouble !== undefined, suggestions };
}

function troubleOf({ status }: ScheduleTurn): string {
  if (status === 'failed') return 'could not finish.';
  return status === 'skipped' ? 'missed its turn.' : 'is waiting for you.';
}
