import type { WorkflowRunSummary } from '../../src/workflows/run';
import { useChoice, useLink } from '../agents/link';
import { STATUSES, timeOf } from '../agents/wording';
import { Icon } from '../controls/icon';

/** Beyond this many, a run that has ended is listed only when the writer asks. */
const LATEST = 3;

/** Nothing, for a writer who has never run a workflow. */
export function WorkflowRuns({ runs }: { runs: WorkflowRunSummary[] }) {
  const link = useLink();
  const [all, showAll] = useChoice('allWorkflows');
  const listed = runs.filter(
    ({ ended }, position) => all !== undefined || position < LATEST || ended === undefined,
  );
  if (runs.length === 0) return null;
  return (
    <section className="stack workflow-runs">
      <h2>Workflows</h2>
      <ul>
        {listed.map(({ id, name, input, status, started }) => (
          <li key={id} data-status={status}>
            <button type="button" onClick={() => link.send({ type: 'showWorkflow', run: id })}>
              <span className="workflow-name" dir="auto">
                <span className="link">{name}</span> <span className="quiet">{input}</span>
              </span>
              <span className="run-state">
                <Icon name={STATUSES[status].icon} />
                {STATUSES[status].word}
              </span>
              <span className="quiet">{timeOf(started)}</span>
            </button>
          </li>
        ))}
      </ul>
      {listed.length < runs.length && (
        <button type="button" className="link with-icon" onClick={() => showAll('yes')}>
          Show earlier workflows ({runs.length - listed.length})
        </button>
      )}
    </section>
  );
}
