import type { Version } from '../../history/version';
import { inertLabel } from '../notices';

/** The time of day, with as much of the date as it takes. */
export function when(time: number): string {
  const [date, today] = [new Date(time), new Date()];
  return date.toLocaleString(undefined, {
    ...(date.toDateString() !== today.toDateString() && { day: 'numeric', month: 'short' }),
    ...(date.getFullYear() !== today.getFullYear() && { year: 'numeric' }),
    hour: 'numeric',
    minute: '2-digit',
  });
}

export function labelOf({ checkpoints, reason }: Version): string {
  return inertLabel(checkpoints.length > 0 ? checkpoints.join(', ') : reason);
}

export function descriptionOf({ id, summary, author, time }: Version): string {
  return inertLabel(`${summary} · ${author} · ${when(time)} · version ${id}`);
}

const ICONS: Record<Version['kind'] | Exclude<Version['event'], 'edited'>, string> = {
  writer: 'edit',
  agent: 'sparkle',
  disk: 'desktop-download',
  peer: 'organization',
  first: 'file',
  resaved: 'save',
  renamed: 'arrow-right',
  deleted: 'trash',
  returned: 'history',
};

export function iconOf({ checkpoints, event, kind }: Version): string {
  return checkpoints.length > 0 ? 'bookmark' : ICONS[event === 'edited' ? kind : event];
}
