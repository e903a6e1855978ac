import type { PanelStory } from '../../src/extension/panel/messages';
import { Button, type Press } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { focusPast } from './focus';
import { usePanel } from './panel';

const ARCHIVIST = {
  idle: { icon: 'book', text: 'The Archivist reads when you pause' },
  scanning: { icon: 'eye', text: 'The Archivist is reading…' },
  paused: { icon: 'coffee', text: 'The Archivist is paused' },
};

export function ArchivistBar({ archivist: { state, progress, problem } }: Pick<PanelStory, 'archivist'>) {
  const panel = usePanel();
  const isPaused = state === 'paused';
  return (
    <div className="archivist">
      <p className="archivist-state" tabIndex={-1}>
        <Icon name={ARCHIVIST[state].icon} />
        <span>{ARCHIVIST[state].text}</span>
      </p>
      <div className="row">
        <Button label="Scan Draft" onPress={() => panel.send({ type: 'scan' })} />
        <Button
          label={isPaused ? 'Resume' : 'Pause'}
          about="the Archivist"
          look={isPaused ? 'primary' : 'plain'}
          onPress={() => panel.send({ type: isPaused ? 'resume' : 'pause' })}
        />
      </div>
      {problem && <Notice problem>{problem}</Notice>}
      {state === 'scanning' && <progress aria-label="Reading the draft" value={progress} />}
    </div>
  );
}

export function ReviewBar({ suggestions, undo }: Pick<PanelStory, 'suggestions' | 'undo'>) {
  const panel = usePanel();
  const { length } = suggestions;
  const decideAll = (type: 'acceptAll' | 'rejectAll') => (press: Press) => {
    panel.send({ type });
    focusPast(press, 'main');
  };
  return (
    <div className="review-bar">
      <p className="for-screen-readers" role="status">
        {length === 0 ? 'No' : length} {length === 1 ? 'suggestion' : 'suggestions'}
      </p>
      <div className="row">
        <Button
          label="Accept All"
          disabled={!suggestions.some(({ state }) => state === 'pending')}
          onPress={decideAll('acceptAll')}
        />
        <Button label="Reject All" disabled={length === 0} onPress={decideAll('rejectAll')} />
      </div>
      <Button
        label="Undo"
        about={undo}
        icon="discard"
        disabled={undo === undefined}
        onPress={() => panel.send({ type: 'undo' })}
      />
    </div>
  );
}
