import { useMemo, useState } from 'react';
import { amountOf, lacksModel, priceOf } from '../../src/extension/workflows/estimate';
import type { PlannedAgent, PlannedStep, WorkflowPlan } from '../../src/workflows/plan';
import { toolTitle } from '../agents/tool-words';
import { countOf } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { useRunLink } from './run-link';

/** A step with more inside it than this, such as a book's chapters, starts folded. */
const MOST_UNFOLDED = 6;

type ByParent = Map<string | undefined, PlannedStep[]>;

export function DryRun({ plan }: { plan: WorkflowPlan }) {
  const { channel } = useRunLink();
  const { estimate, notes, nodes } = plan;
  const steps = useMemo(() => {
    const byParent: ByParent = new Map();
    for (const step of Object.values(nodes))
      byParent.set(step.parent, [...(byParent.get(step.parent) ?? []), step]);
    return byParent;
  }, [nodes]);
  return (
    <>
      <div className="pane-heading">
        <h2>Dry run</h2>
        <p className="quiet">No model was called, and nothing was changed.</p>
      </div>
      <div role="status">
        <p className="estimate">Estimate: {priceOf(estimate)}</p>
        <p className="quiet">
          {amountOf(estimate.modelCalls, 'model call')} · {amountOf(estimate.tokens, 'token')}
        </p>
      </div>
      {lacksModel(plan) ? (
        <Notice>A step has no model yet, so there is no price. Run It leads to setting one up.</Notice>
      ) : (
        estimate.unpriced.length > 0 && (
          <Notice>The price of {estimate.unpriced.join(', ')} is not known.</Notice>
        )
      )}
      <div className="row">
        <Button label="Run It" look="primary" onPress={() => channel.post({ type: 'start' })} />
        <Button label="Close" onPress={() => channel.post({ type: 'closePlan' })} />
      </div>
      <Steps steps={steps} parent={undefined} />
      {notes.map((note) => (
        <p key={note} className="quiet">
          {note}
        </p>
      ))}
    </>
  );
}

function Steps({ steps, parent }: { steps: ByParent; parent: string | undefined }) {
  const own = steps.get(parent) ?? [];
  return (
    <ul className="planned">
      {own.map((step) => (
        <Step key={step.path} step={step} steps={steps} isOneOfMany={own.length > MOST_UNFOLDED} />
      ))}
    </ul>
  );
}

function Step({ step, steps, isOneOfMany }: { step: PlannedStep; steps: ByParent; isOneOfMany: boolean }) {
  const { path, title, agent, model, tools = [], helpers = [], detail, estimate } = step;
  const count = steps.get(path)?.length ?? 0;
  const [isOpen, setOpen] = useState(count <= MOST_UNFOLDED && !isOneOfMany);
  return (
    <li data-planned={path}>
      <p className="pane-title">
        <strong dir="auto">{title}</strong>
        {estimate.modelCalls[1] > 0 && <span className="quiet">{priceOf(estimate)}</span>}
      </p>
      {detail && <p className="quiet">{detail}</p>}
      {agent !== undefined && <Worker {...{ agent, model, tools }} />}
      {helpers.map((helper, position) => (
        <Worker key={position} {...helper} />
      ))}
      {count > 0 && (
        <button
          type="button"
          className="link with-icon"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
          {countOf(count, step.kind === 'forEachChapter' ? 'chapter' : 'step')}
        </button>
      )}
      {count > 0 && isOpen && <Steps steps={steps} parent={path} />}
    </li>
  );
}

function Worker({ agent, model = 'no model yet', tools }: PlannedAgent) {
  const abilities = tools.map((name) => toolTitle(name).toLowerCase()).join(', ');
  return (
    <p className="quiet">
      {agent} · {model} · {tools.length > 0 ? `may ${abilities}` : 'no tools'}
    </p>
  );
}
