import { useEffect, useRef } from 'react';
import type { SchedulesContent } from '../../../src/story/schedules/messages';
import { NOT_FIRING } from '../../../src/workflows/schedules/wording';
import { useChoice } from '../../agents/link';
import { Button } from '../../controls/button';
import { Notice } from '../../controls/notice';
import { draftOf, newDraft, type Draft } from './draft';
import { ScheduleForm } from './schedule-form';
import { ScheduleRow } from './schedule-row';
import './schedules.css';

/** The schedule being typed outlasts hiding the view. */
function useDraft(): [Draft | undefined, (draft: Draft | undefined) => void] {
  const [kept, keep] = useChoice('scheduleDraft');
  return [
    kept === undefined ? undefined : (JSON.parse(kept) as Draft),
    (draft) => keep(draft && JSON.stringify(draft)),
  ];
}

export function Schedules({ content }: { content: SchedulesContent }) {
  const { schedules, isFiring, shown } = content;
  const heading = useRef<HTMLHeadingElement>(null);
  const [draft, setDraft] = useDraft();
  const [lastShown, setLastShown] = useChoice('schedulesShown');
  useEffect(() => {
    if (shown === null || shown === lastShown) return;
    setLastShown(shown);
    heading.current?.scrollIntoView({ block: 'nearest' });
    if (schedules.length === 0 && !draft) setDraft(newDraft());
    else heading.current?.focus();
  });
  const close = () => {
    setDraft(undefined);
    heading.current?.focus();
  };
  return (
    <section className="stack schedules">
      <div className="row">
        <h2 ref={heading} tabIndex={-1}>
          Schedules
        </h2>
        <Button label="Add Schedule" disabled={draft !== undefined} onPress={() => setDraft(newDraft())} />
      </div>
      {schedules.length === 0 && !draft && (
        <p className="quiet">
          Have an agent or a workflow run by itself, such as a continuity pass every night.
        </p>
      )}
      {schedules.length > 0 && !isFiring && <Notice>{NOT_FIRING}</Notice>}
      {draft && (
        <ScheduleForm
          key={draft.id}
          draft={draft}
          content={content}
          change={(changes) => setDraft({ ...draft, ...changes })}
          close={close}
        />
      )}
      {schedules.length > 0 && (
        <ul className="stack">
          {schedules.map((schedule) => (
            <ScheduleRow
              key={schedule.id}
              schedule={schedule}
              content={content}
              edit={() => setDraft(draftOf(schedule))}
            />
          ))}
        </ul>
      )}
    </section>
  );
}
