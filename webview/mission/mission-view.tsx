import { use, type ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { Mission } from '../../src/views/agent-messages';
import { useChoice, useLink, ViewLink } from '../agents/link';
import { Phases } from '../agents/phases';
import { ToolSwitches } from '../agents/tool-switches';
import { isUnderWay } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { InBrowser } from './in-browser';
import { RunRow } from './run-row';
import { Schedules } from './schedules/schedules';
import { Budgets, Spending, Summary } from './totals';
import { WorkflowRuns } from './workflow-runs';
import './mission.css';

/** How many finished runs are listed at first, and how many more each time the writer asks. */
const BATCH = 30;

export function createMissionView(api: WebviewApi<unknown>): ReactNode {
  return missionViewOn(new ViewLink<Mission>(api));
}

export function missionViewOn(link: ViewLink<Mission>): ReactNode {
  link.connect((message) => {
    if (message.type !== 'showRun') return;
    const row = `[data-run="${CSS.escape(message.run)}"]`;
    requestAnimationFrame(() => document.querySelector(row)?.scrollIntoView());
  });
  return (
    <Phases link={link} title="Mission Control" className="mission">
      {(mission) => <MissionView mission={mission} />}
    </Phases>
  );
}

function MissionView({ mission }: { mission: Mission }) {
  const { runs, totals, budgets, tools } = mission;
  return (
    <>
      <Summary runs={runs} workflows={mission.workflows} totals={totals} />
      <div className="stack mission-work">
        <Schedules content={mission.schedules} />
        <WorkflowRuns runs={mission.workflows} />
        <Runs mission={mission} />
      </div>
      <div className="mission-side">
        {use(InBrowser)?.uploads}
        <Budgets budgets={budgets} />
        <Spending title="By agent" shares={totals.byAgent} />
        <Spending title="By model" shares={totals.byModel} />
        <ToolSwitches {...tools} />
      </div>
    </>
  );
}

/** Runs keep their order, so that no button moves from under the pointer when one of them ends. */
function Runs({ mission }: { mission: Mission }) {
  const { runs, workflows, workflowSteps, inspected, openSuggestions } = mission;
  const link = useLink();
  const start = use(InBrowser)
    ? 'Add a schedule, or send an agent a message.'
    : 'Ask for something in the Agents view.';
  const [chosen, setLimit] = useChoice('limit');
  const limit = Number(chosen ?? BATCH);
  const listed = runs.filter(
    (run, position) => position < limit || isUnderWay(run) || run.id === inspected?.run,
  );
  const some = (...statuses: string[]) =>
    [...runs, ...workflows].some(({ status }) => statuses.includes(status));
  return (
    <section className="stack runs">
      <div className="row">
        <h2>Tasks</h2>
        <Button
          label="Pause All"
          disabled={!some('running', 'pending')}
          onPress={() => link.send({ type: 'pauseAll' })}
        />
        <Button
          label="Resume All"
          disabled={!some('paused')}
          onPress={() => link.send({ type: 'resumeAll' })}
        />
      </div>
      {runs.length === 0 && (
        <div className="placeholder">
          <Icon name="dashboard" />
          <h2>No agent has worked yet</h2>
          <p>{start} You can follow it here, steer it, and see what it costs.</p>
        </div>
      )}
      <ul className="stack">
        {listed.map((run) => (
          <RunRow
            key={run.id}
            run={run}
            open={openSuggestions}
            step={Object.hasOwn(workflowSteps, run.session) ? workflowSteps[run.session] : undefined}
            inspected={inspected?.run === run.id ? inspected : undefined}
          />
        ))}
      </ul>
      {listed.length < runs.length && (
        <button type="button" className="link with-icon" onClick={() => setLimit(String(limit + BATCH))}>
          Show earlier tasks ({runs.length - listed.length})
        </button>
      )}
    </section>
  );
}
