import type { Run } from '../../src/agents/run';
import { Button, type Press } from '../controls/button';
import { Icon } from '../controls/icon';
import { useLink } from './link';
import { isUnderWay, STATUSES } from './wording';

/** The interventions that need words from the writer. */
export type Steer = 'redirect' | 'inject';

export const STEERS: Record<Steer, { label: string; prompt: string }> = {
  redirect: { label: 'Redirect', prompt: 'Say what to do instead' },
  inject: { label: 'Add Context', prompt: 'Tell it more' },
};

export function isSteer(value: string | undefined): value is Steer {
  return value === 'redirect' || value === 'inject';
}

/** Whether the writer's words can reach it other than as an answer. */
export function isSteerable(run: Run): boolean {
  return isUnderWay(run) && run.status !== 'waiting';
}

export function RunState({ run: { status, detail, continuedBy } }: { run: Run }) {
  const { icon, word } = STATUSES[status];
  const more = continuedBy ? 'tried again' : detail;
  return (
    <p className="run-state" tabIndex={-1}>
      <Icon name={icon} />
      <span>
        <strong role="status">{word}</strong>
        {more && more !== word && <span className="quiet"> · {more}</span>}
      </span>
    </p>
  );
}

export function RunControls({ run, onSteer }: { run: Run; onSteer: (steer: Steer) => void }) {
  const link = useLink();
  const { id, status, continuedBy, agent, task } = run;
  const canRetry = (status === 'failed' || status === 'cancelled') && continuedBy === undefined;
  if (!isUnderWay(run) && !canRetry) return null;

  const control = (action: 'pause' | 'resume' | 'stop' | 'retry' | 'swapModel') => (press: Press) => {
    link.send({ type: 'control', run: id, action });
    // These two buttons go away, and would take the keyboard's place with them.
    if (press.byKeyboard && (action === 'stop' || action === 'retry')) {
      press.element.closest('[data-run]')?.querySelector<HTMLElement>('.run-state')?.focus();
    }
  };
  const isPaused = status === 'paused';
  return (
    <div className="row run-controls" role="group" aria-label={`${agent}: ${task}`}>
      {isSteerable(run) && (
        <Button
          label={isPaused ? 'Resume' : 'Pause'}
          look={isPaused ? 'primary' : 'plain'}
          onPress={control(isPaused ? 'resume' : 'pause')}
        />
      )}
      {isUnderWay(run) && <Button label="Stop" onPress={control('stop')} />}
      {isSteerable(run) && <Button label={STEERS.redirect.label} onPress={() => onSteer('redirect')} />}
      {isSteerable(run) && <Button label={STEERS.inject.label} onPress={() => onSteer('inject')} />}
      {canRetry && (
        <Button label="Retry" look={status === 'failed' ? 'primary' : 'plain'} onPress={control('retry')} />
      )}
      <Button
        label="Swap Model"
        icon={isSteerable(run) ? 'arrow-swap' : undefined}
        onPress={control('swapModel')}
      />
    </div>
  );
}
