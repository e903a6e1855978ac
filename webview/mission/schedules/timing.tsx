import { useEffect, useId, useState } from 'react';
import { messageOf } from '../../../src/errors';
import { DAYS, momentOf } from '../../../src/workflows/schedules/wording';
import { patternOf, type Draft } from './draft';
import { Choice, Field } from './field';

const REPEATS: Record<Draft['repeat'], string> = {
  daily: 'Every day or night',
  weekdays: 'Monday to Friday',
  weekly: 'Once a week',
  pattern: 'On a cron pattern',
};

export interface DraftProps {
  draft: Draft;
  change: (changes: Partial<Draft>) => void;
}

export function Timing({ draft, change }: DraftProps) {
  const zones = useId();
  const { repeat, day, time, pattern, zone } = draft;
  const chooseRepeat = (value: string) =>
    change({ repeat: value as Draft['repeat'], pattern: patternOf(draft) });
  return (
    <>
      <div className="schedule-fields">
        <Choice label="When" value={repeat} onChange={chooseRepeat}>
          {Object.entries(REPEATS).map(([value, words]) => (
            <option key={value} value={value}>
              {words}
            </option>
          ))}
        </Choice>
        {repeat === 'weekly' && (
          <Choice label="Day" value={day} onChange={(value) => change({ day: value })}>
            {DAYS.map((name, number) => (
              <option key={name} value={number}>
                {name}
              </option>
            ))}
          </Choice>
        )}
        {repeat === 'pattern' ? (
          <Field label="Pattern" required value={pattern} onChange={(value) => change({ pattern: value })} />
        ) : (
          <Field label="At" type="time" required value={time} onChange={(value) => change({ time: value })} />
        )}
        <Field
          label="Time zone"
          list={zones}
          required
          value={zone}
          onChange={(value) => change({ zone: value })}
        />
        <datalist id={zones}>
          {Intl.supportedValuesOf('timeZone').map((name) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      </div>
      <Preview cron={repeat === 'pattern' || time ? patternOf(draft) : ''} zone={zone.trim()} />
    </>
  );
}

function Preview({ cron, zone }: { cron: string; zone: string }) {
  const [words, setWords] = useState('');
  useEffect(() => {
    import('../../../src/workflows/schedules/times')
      .then(({ checkTiming, nextTimes }) => {
        if (cron === '') return 'Choose when it should run.';
        checkTiming({ cron, zone }, Date.now());
        const times = nextTimes({ cron, zone }, Date.now(), 3);
        return `Next: ${times.map((time) => momentOf(time, zone)).join(' · ')}`;
      })
      .then(setWords, (error: unknown) => setWords(messageOf(error)));
  }, [cron, zone]);
  return (
    <p className="quiet schedule-preview" role="status">
      {words}
    </p>
  );
}
