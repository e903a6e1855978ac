import type { Run, RunStatus } from '../../src/agents/run';
import type { Usage } from '../../src/models/exchange';

export const STATUSES: Record<RunStatus, { icon: string; word: string }> = {
  pending: { icon: 'clock', word: 'Waiting its turn' },
  running: { icon: 'edit', word: 'Working' },
  paused: { icon: 'debug-pause', word: 'Paused' },
  waiting: { icon: 'question', word: 'Waiting for you' },
  done: { icon: 'check', word: 'Done' },
  failed: { icon: 'warning', word: 'Failed' },
  skipped: { icon: 'debug-step-over', word: 'Skipped' },
  cancelled: { icon: 'debug-stop', word: 'Stopped' },
};

export function isUnderWay({ status }: Run): boolean {
  return status === 'pending' || status === 'running' || status === 'paused' || status === 'waiting';
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function tokensOf({ inputTokens, outputTokens, estimated }: Usage): string {
  return `${estimated ? '≈ ' : ''}${countOf(inputTokens + outputTokens, 'token')}`;
}

/** Small sums keep four decimals, so that one that was spent never reads as nothing. */
export function dollars(sum: number): string {
  if (sum > 0 && sum < 0.0001) return '< $0.0001';
  const maximumFractionDigits = sum < 0.1 ? 4 : 2;
  return `$${sum.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits })}`;
}

export function costOf({ cost, estimated, unpriced }: Usage): string {
  if (unpriced && cost === 0) return 'price unknown';
  return `${estimated ? '≈ ' : ''}${dollars(cost)}${unpriced ? ' + price unknown' : ''}`;
}

/** The time alone if it is today's. */
export function timeOf(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { dateStyle: isToday ? undefined : 'medium', timeStyle: 'short' });
}
