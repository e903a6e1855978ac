import type { CardWork } from '../../src/board/board';
import { countOf, STATUSES } from '../agents/wording';
import { Icon } from '../controls/icon';
import { useBoardLink } from './board-link';
import { Tool } from './tool';

export function isBusy(work: CardWork | undefined): boolean {
  return work !== undefined && ['pending', 'running', 'paused', 'waiting'].includes(work.status);
}

/** The agent that has the card, and the writer's controls over it. */
export function Work({ work, task }: { work: CardWork; task: string }) {
  const link = useBoardLink();
  const { agent, run, session, status, detail, suggestions, isTakenBack } = work;
  const [suggestion] = suggestions;
  const control = (action: 'pause' | 'resume' | 'stop' | 'retry') => () =>
    link.send({ type: 'control', run, action });
  const { icon, word } = status === 'done' ? { icon: 'check', word: 'Finished' } : STATUSES[status];
  const isPaused = status === 'paused';
  return (
    <div className="task-work" data-status={status}>
      <p className="task-state" role="status">
        <Icon name={icon} />
        <span>
          <strong>{agent}</strong> · {word}
        </span>
      </p>
      {detail && detail !== word && <p className="quiet task-detail">{detail}</p>}
      {isTakenBack && <p className="quiet">You changed this card, so it stays where you put it.</p>}
      {suggestion !== undefined && (
        <button className="link" onClick={() => link.send({ type: 'showSuggestion', id: suggestion })}>
          Review {countOf(suggestions.length, 'suggestion')}
        </button>
      )}
      <div className="task-controls">
        {isBusy(work) && status !== 'waiting' && (
          <Tool
            label={isPaused ? 'Resume' : 'Pause'}
            about={task}
            icon={isPaused ? 'play' : 'debug-pause'}
            onPress={control(isPaused ? 'resume' : 'pause')}
          />
        )}
        {isBusy(work) && <Tool label="Stop" about={task} icon="debug-stop" onPress={control('stop')} />}
        {(status === 'failed' || status === 'cancelled') && (
          <Tool label="Retry" about={task} icon="refresh" onPress={control('retry')} />
        )}
        <button className="link" onClick={() => link.send({ type: 'openConversation', session })}>
          {status === 'waiting' ? 'Answer' : 'Open conversation'}
        </button>
      </div>
    </div>
  );
}
