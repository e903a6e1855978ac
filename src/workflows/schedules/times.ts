// The only file that imports croner. Import it with `import()`, so that a story with no schedules never loads it.
import { Cron, type CronOptions } from 'croner';
import { LoreloomError, messageOf } from '../../errors';
import type { ScheduleSettings } from './schedule';
import { isZone } from './wording';

type Timing = Pick<ScheduleSettings, 'cron' | 'zone'>;

const LEAST_MINUTES = 5;
/** More than a day of turns at the greatest rate allowed, so that every gap in a pattern is seen. */
const TURNS_CHECKED = 300;

/** A named hour comes once on the night when clocks go back, even if the pattern lists several. */
const READING: CronOptions = { mode: '5-part', fixedTimeRule: 'no-wildcard' };

/** The first times after `after`. Fewer, if the pattern has no more. */
export function nextTimes({ cron, zone }: Timing, after: number, count: number): number[] {
  return timesOf(new Cron(cron, { ...READING, timezone: zone }), after, count);
}

function timesOf(pattern: Cron, after: number, count: number): number[] {
  return pattern.nextRuns(count, new Date(after)).map((date) => date.getTime());
}

export function checkTiming({ cron, zone }: Timing, now: number): void {
  const refuse = (message: string) => new LoreloomError('invalid', message);
  const example = 'It has five fields: minute, hour, day, month and weekday. “0 2 * * *” is 02:00 every day.';
  if (!isZone(zone)) throw refuse(`“${zone}” is not a time zone. Give one such as Europe/Lisbon or UTC.`);
  // croner would take a text with a colon for one single date.
  if (cron.includes(':') || !/^(?:@[a-z]+|\S+(?: \S+){4})$/i.test(cron))
    throw refuse(`“${cron}” is not a cron pattern. ${example}`);
  let times: number[];
  try {
    times = timesOf(new Cron(cron, { ...READING, utcOffset: 0 }), now, TURNS_CHECKED);
  } catch (error) {
    const why = messageOf(error).replace(/^CronPattern: /, '');
    throw refuse(`“${cron}” is not a cron pattern (${why}). ${example}`);
  }
  if (times.length === 0)
    throw refuse(`“${cron}” names a day that never comes. Check the day and the month.`);
  if (times.some((time, position) => time - (times[position - 1] ?? -Infinity) < LEAST_MINUTES * 60_000))
    throw refuse(`“${cron}” is too frequent. Leave at least ${LEAST_MINUTES} minutes between runs.`);
}
