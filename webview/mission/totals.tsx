import type { BudgetMeter, Run, Totals } from '../../src/agents/run';
import type { WorkflowRunSummary } from '../../src/workflows/run';
import { costOf, countOf, dollars, isUnderWay, tokensOf } from '../agents/wording';
import { Notice } from '../controls/notice';

const WARN_FROM = 0.8;

export function Summary({
  runs,
  workflows,
  totals: { done, failed, cancelled, usage },
}: {
  runs: Run[];
  workflows: WorkflowRunSummary[];
  totals: Totals;
}) {
  const ended = done + failed;
  const paused = runs.filter(({ status }) => status === 'paused').length;
  const waiting = runs.filter(({ status }) => status === 'waiting').length;
  const held = workflows.filter(({ status }) => status === 'waiting').length;
  const figures = [
    {
      name: 'Under way',
      value: String(runs.filter(isUnderWay).length),
      // A checkpoint is no agent's task.
      note: `${paused} paused, ${waiting === 0 && held > 0 ? countOf(held, 'workflow') : waiting} waiting for you`,
    },
    {
      name: 'Success rate',
      value: ended === 0 ? '–' : `${Math.round((100 * done) / ended)}%`,
      note: `${done} done, ${failed} failed (${cancelled} stopped)`,
    },
    {
      name: 'Used',
      value: tokensOf(usage),
      note: usage.estimated ? 'Estimated: a model gave no count' : 'Pieces of words, read and written',
    },
    {
      name: 'Cost',
      value: costOf(usage),
      note: usage.unpriced
        ? 'A model’s price is not known'
        : `${usage.estimated ? 'Estimated, at' : 'At'} list prices`,
    },
  ];
  return (
    <dl className="summary">
      {figures.map(({ name, value, note }) => (
        <div key={name}>
          <dt className="quiet">{name}</dt>
          <dd className="figure">{value}</dd>
          <dd className="quiet">{note}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Spending({ title, shares }: { title: string; shares: Totals['byAgent'] }) {
  if (shares.length === 0) return null;
  return (
    <section className="stack">
      <h2>{title}</h2>
      <table className="spending" aria-label={title}>
        <tbody>
          {shares.map(({ name, usage }) => (
            <tr key={name}>
              <th scope="row">
                {name} <span className="quiet">{tokensOf(usage)}</span>
              </th>
              <td>{costOf(usage)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Budgets({ budgets }: { budgets: BudgetMeter[] }) {
  return (
    <section className="stack">
      <h2>Today’s budgets</h2>
      {budgets.length === 0 && (
        <p className="quiet">None is set. Add one in Settings, or in an agent’s file.</p>
      )}
      {budgets.map((budget) => (
        <Meter key={`${budget.agent ?? ''}/${budget.unit}`} {...budget} />
      ))}
    </section>
  );
}

function Meter({ agent = 'All agents', unit, used, limit, estimated, unpriced }: BudgetMeter) {
  const share = limit > 0 ? used / limit : 1;
  const about = estimated ? '≈ ' : '';
  const amount =
    unit === 'dollars'
      ? `${about}${dollars(used)} of ${dollars(limit)}${unpriced ? ', and more whose price is unknown' : ''}`
      : `${about}${used.toLocaleString('en')} of ${countOf(limit, 'token')}`;
  return (
    <div className="budget" data-warning={share >= WARN_FROM}>
      <p className="row">
        {agent} <span className="quiet">{amount}</span>
      </p>
      <progress aria-label={`${agent}: ${amount}`} value={Math.min(share, 1)} />
      {share >= WARN_FROM && (
        <Notice>
          {share >= 1 ? 'Used up. Raise it to carry on today.' : `${Math.floor(share * 100)}% used`}
        </Notice>
      )}
    </div>
  );
}
