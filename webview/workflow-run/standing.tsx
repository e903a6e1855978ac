import type { NodeRun } from '../../src/workflows/run';
import { STATUSES } from '../agents/wording';
import { Icon } from '../controls/icon';

type Standing = Pick<NodeRun, 'status' | 'blockedBy'>;

const OWN = {
  blocked: { icon: 'circle-slash', word: 'Blocked' },
  pending: { icon: 'circle-large-outline', word: 'Not started' },
  running: { icon: 'edit', word: 'Running' },
  failed: { icon: 'error', word: 'Failed' },
};

export function isOver({ status }: Standing): boolean {
  return ['done', 'failed', 'skipped', 'cancelled'].includes(status);
}

/** A step's or a run's status in the canvas's words. `isMain` marks the one that is read out when it changes. */
export function Status({ of, more, isMain = false }: { of: Standing; more?: string; isMain?: boolean }) {
  const status = of.blockedBy ? 'blocked' : of.status;
  const { icon, word } = { ...STATUSES, ...OWN }[status];
  return (
    <span className="standing" data-standing={status} tabIndex={isMain ? -1 : undefined}>
      <Icon name={icon} />
      <span>
        <span role={isMain ? 'status' : undefined}>{word}</span>
        {more && more !== word && <span className="quiet"> · {more}</span>}
      </span>
    </span>
  );
}

/** Such as "3 of 365 done". */
export function progressOf(children: NodeRun[]): string | undefined {
  const done = children.filter(({ status }) => status === 'done').length;
  return children.length > 1 ? `${done} of ${children.length} done` : undefined;
}

/** For a button that goes away when pressed, and would take the keyboard's place with it. */
export function keepKeyboard(element: Element): void {
  element.closest('.run-pane')?.querySelector<HTMLElement>('.standing[tabindex]')?.focus();
}
