import { useState } from 'react';
import type { ScheduleAction } from '../../../src/story/schedules/api';
import type { SchedulesContent } from '../../../src/story/schedules/messages';
import type { Schedule } from '../../../src/workflows/schedules/schedule';
import { capOf, isUnfinished, momentOf, UNAPPROVED, whenOf } from '../../../src/workflows/schedules/wording';
import { Button } from '../../controls/button';
import { Notice } from '../../controls/notice';
import { useRequests } from './requests';
import { Turns } from './turns';

interface RowProps {
  schedule: Schedule;
  content: SchedulesContent;
  edit: () => void;
}

export function ScheduleRow({ schedule, content, edit }: RowProps) {
  const { id, name, work, model, state, problem } = schedule;
  const { ask, reply } = useRequests(id, content.answer);
  const title =
    'agent' in work
      ? work.agent
      : (content.workflows.find(({ file }) => file === work.workflow)?.name ?? work.workflow);
  const words = 'agent' in work ? work.prompt : work.input;
  return (
    <li className="stack schedule" data-state={state}>
      <div className="schedule-head">
        <h3 dir="auto">{name}</h3>
        <span>{nextOf(schedule)}</span>
      </div>
      {(title !== name || words) && (
        <p dir="auto" className="schedule-work">
          {[title !== name && title, words].filter(Boolean).join(': ')}
        </p>
      )}
      <p className="quiet">{[whenOf(schedule), model, capOf(schedule)].filter(Boolean).join(' · ')}</p>
      {state === 'unapproved' && <Notice>{UNAPPROVED}</Notice>}
      {problem !== undefined && <Notice>{problem}</Notice>}
      <Turns schedule={schedule} />
      {reply?.problem !== undefined && <Notice problem>{reply.problem}</Notice>}
      <Controls schedule={schedule} edit={edit} act={(action) => ask({ id, action })} />
    </li>
  );
}

function nextOf({ state, next, zone }: Schedule): string {
  if (state !== 'on') return state === 'paused' ? 'Paused' : 'Waiting for your approval';
  if (next === undefined) return 'No more runs';
  return next > Date.now() ? `Next: ${momentOf(next, zone)}` : 'Due now';
}

interface ControlsProps {
  schedule: Schedule;
  edit: () => void;
  act: (action: ScheduleAction | 'remove') => void;
}

function Controls({ schedule: { name, state, turns }, edit, act }: ControlsProps) {
  const [isRemoving, setRemoving] = useState(false);
  const isBusy = turns.some(isUnfinished);
  const isPaused = state === 'paused';
  return (
    <div className="row schedule-controls">
      {state === 'unapproved' ? (
        <Button label="Approve" about={name} look="primary" onPress={() => act('approve')} />
      ) : (
        <>
          <Button
            label={isBusy ? 'Stop Its Run' : 'Run Now'}
            about={name}
            onPress={() => act(isBusy ? 'stop' : 'run')}
          />
          <Button
            label={isPaused ? 'Resume' : 'Pause'}
            about={name}
            onPress={() => act(isPaused ? 'resume' : 'pause')}
          />
        </>
      )}
      <Button label="Edit" about={name} onPress={edit} />
      <Button label={isRemoving ? 'Keep' : 'Remove'} about={name} onPress={() => setRemoving(!isRemoving)} />
      {isRemoving && (
        <Button
          label={isBusy ? 'Stop and Remove for Good' : 'Remove for Good'}
          about={name}
          look="secondary"
          onPress={() => act('remove')}
        />
      )}
    </div>
  );
}
