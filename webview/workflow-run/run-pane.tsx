import '../agents/agents.css';
import './run-pane.css';
import type { RunContent } from '../../src/views/run-messages';
import type { WorkflowRunSummary } from '../../src/workflows/run';
import { LinkContext } from '../agents/link';
import { timeOf } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Spinner } from '../controls/spinner';
import { DryRun } from './dry-run';
import { useRunLink, type FollowedRun } from './run-link';
import { RunView } from './run-view';
import { Status } from './standing';

export { useFollowedRun, type FollowedRun, type RunChannel } from './run-link';

interface RunPaneProps {
  followed: FollowedRun;
  /** A path. Without it, the whole workflow. */
  node: string | undefined;
  onSelect: (path: string | undefined) => void;
}

export function RunButtons({ followed, problems }: { followed: FollowedRun; problems: number }) {
  const { channel } = followed.link;
  const about = problems > 0 ? '(put its problems right first)' : undefined;
  const shared = { about, disabled: problems > 0 };
  return (
    <>
      <Button {...shared} label="Dry Run" onPress={() => channel.post({ type: 'plan' })} />
      <Button {...shared} label="Run" look="primary" onPress={() => channel.post({ type: 'start' })} />
    </>
  );
}

export function RunPane(props: RunPaneProps) {
  return (
    <LinkContext value={props.followed.link}>
      <div className="run-pane stack">
        <Content {...props} />
      </div>
    </LinkContext>
  );
}

function Content({ followed: { state, run, link }, node, onSelect }: RunPaneProps) {
  if (state.phase === 'failed') {
    return (
      <div className="placeholder" role="alert">
        <Icon name="warning" />
        <h2>Runs cannot be shown</h2>
        <p>{state.message}</p>
        <Button label="Try Again" look="primary" onPress={() => link.channel.post({ type: 'reload' })} />
      </div>
    );
  }
  if (state.phase !== 'ready') return <Busy words="Opening your story…" />;
  const { content } = state;
  if (content.plan === 'planning') return <Busy words="Working out the steps and their cost…" />;
  if (content.plan) return <DryRun plan={content.plan} />;
  const chosen = Object.values(content.nodes).find(({ path }) => path === node);
  return (
    <>
      {run ? (
        <RunView key={run.id} content={content} run={run} node={chosen} onSelect={onSelect} />
      ) : (
        <div className="placeholder">
          <Icon name="play-circle" />
          <h2>{content.runs.length > 0 ? 'Nothing is running' : 'It has not run yet'}</h2>
          <p>Run starts it. Dry Run lists its steps and their likely cost, and spends nothing.</p>
        </div>
      )}
      {!chosen && <OtherRuns {...content} />}
    </>
  );
}

function Busy({ words }: { words: string }) {
  return (
    <div className="placeholder" role="status">
      <Spinner />
      <p>{words}</p>
    </div>
  );
}

function OtherRuns({ runs, run }: RunContent) {
  const others = runs.filter(({ id }) => id !== run?.id);
  if (others.length === 0) return null;
  return (
    <section className="stack">
      <h3>{run ? 'Other runs' : 'Earlier runs'}</h3>
      <ul>
        {others.map((each) => (
          <OtherRun key={each.id} run={each} />
        ))}
      </ul>
    </section>
  );
}

function OtherRun({ run }: { run: WorkflowRunSummary }) {
  const { channel } = useRunLink();
  return (
    <li>
      <button
        type="button"
        className="pane-row"
        onClick={() => channel.post({ type: 'follow', run: run.id })}
      >
        <span>{timeOf(run.started)}</span>
        <Status of={run} />
        <span className="quiet one-line" dir="auto">
          {run.input}
        </span>
      </button>
    </li>
  );
}
