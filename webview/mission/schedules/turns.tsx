import type { Schedule, ScheduleTurn } from '../../../src/workflows/schedules/schedule';
import { isUnfinished, momentOf } from '../../../src/workflows/schedules/wording';
import { useChoice, useLink } from '../../agents/link';
import { costOf, countOf, STATUSES, tokensOf } from '../../agents/wording';
import { Icon } from '../../controls/icon';

const CAUSES = { due: undefined, late: 'made up late', writer: 'run by you' };

/** The latest turn, and any run that holds the schedule up. The rest are shown on request. */
export function Turns({ schedule: { id, turns, zone } }: { schedule: Schedule }) {
  const [all, showAll] = useChoice(`turns ${id}`);
  const usual = turns.filter((turn, position) => position === 0 || isUnfinished(turn));
  if (turns.length === 0) return <p className="quiet">It has not run yet.</p>;
  return (
    <>
      <ul className="schedule-turns">
        {(all === undefined ? usual : turns).map((turn, position) => (
          <Turn key={position} turn={turn} zone={zone} />
        ))}
      </ul>
      {usual.length < turns.length && (
        <button
          type="button"
          className="link"
          aria-expanded={all !== undefined}
          onClick={() => showAll(all === undefined ? 'yes' : undefined)}
        >
          {all === undefined ? `Show earlier runs (${turns.length - usual.length})` : 'Hide earlier runs'}
        </button>
      )}
    </>
  );
}

function Turn({ turn, zone }: { turn: ScheduleTurn; zone: string }) {
  const { time, cause, status, detail, skips = 1, usage, suggestions, run, workflowRun } = turn;
  const link = useLink();
  const facts = [
    momentOf(time, zone),
    status !== 'skipped' && CAUSES[cause],
    usage && `${tokensOf(usage)} · ${costOf(usage)}`,
    suggestions > 0 && countOf(suggestions, 'suggestion'),
  ];
  const show = (): void => {
    if (workflowRun !== undefined) return link.send({ type: 'showWorkflow', run: workflowRun });
    link.send({ type: 'inspect', run });
    document.querySelector(`[data-run="${CSS.escape(run ?? '')}"]`)?.scrollIntoView();
  };
  return (
    <li data-status={status}>
      <span className="run-state">
        <Icon name={STATUSES[status].icon} />
        {STATUSES[status].word}
        {skips > 1 && ` ${skips} times`}
      </span>
      <span className="quiet">{facts.filter(Boolean).join(' · ')}</span>
      {(run ?? workflowRun) !== undefined && (
        <button type="button" className="link" onClick={show}>
          Show run<span className="for-screen-readers"> of {momentOf(time, zone)}</span>
        </button>
      )}
      {detail !== undefined && <p dir="auto">{detail}</p>}
    </li>
  );
}
