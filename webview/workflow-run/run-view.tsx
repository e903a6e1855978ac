import { useEffect } from 'react';
import { around, askers, failures, fullTitle, isInside } from '../../src/views/attention';
import type { RunContent } from '../../src/views/run-messages';
import type { NodeRun, WorkflowRun } from '../../src/workflows/run';
import { useChoice } from '../agents/link';
import { unmarked } from '../agents/unmarked';
import { costOf, countOf, timeOf, tokensOf } from '../agents/wording';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Asking } from './asking';
import { Controls } from './controls';
import { Inside } from './inside';
import { AuditLog, Conversation } from './records';
import { useRunLink } from './run-link';
import { isOver, keepKeyboard, progressOf, Status } from './standing';
import { Failure, Suggestions, Work } from './work';

/** The steps that need the writer are named up to this many. */
const MOST_NAMED = 4;

interface RunViewProps {
  content: RunContent;
  run: WorkflowRun;
  /** Without it, the whole workflow. */
  node: NodeRun | undefined;
  onSelect: (path: string | undefined) => void;
}

/** One run, at one of its nodes. A question from inside that node is answered in place. */
export function RunView(props: RunViewProps) {
  const { content, run, node, onSelect } = props;
  const { channel } = useRunLink();
  const path = node?.path;
  const conversation = useChoice('conversation')[0] !== undefined;
  const log = Number(useChoice('log')[0] ?? 0);
  useEffect(
    () => channel.post({ type: 'watch', node: path, conversation, log }),
    [channel, path, conversation, log],
  );

  const details = content.watched === (path ?? null) ? content : undefined;
  const asker = askers(run.nodes).find((each) => each === node || isInside(each.path, path));
  const open = content.openSuggestions;
  return (
    <>
      <Heading {...props} />
      <Controls run={run} node={node} />
      <NeedsYou run={run} but={[node, asker]} onSelect={onSelect} />
      {asker && <Asking key={asker.path} run={run} node={asker} open={open} isChosen={asker === node} />}
      {node ? <Failure run={run} node={node} /> : <RunFailure run={run} />}
      {asker?.kind !== 'approval' && <Suggestions made={(node ?? run).suggestions} open={open} />}
      {details && <Work key={`work/${path ?? ''}`} {...details} />}
      <Inside key={`inside/${path ?? ''}`} {...{ run, node, onSelect }} glimpses={details?.glimpses ?? {}} />
      {node?.session && <Conversation session={node.session} details={details} />}
      <AuditLog run={run} node={node} log={details?.log} />
    </>
  );
}

function Heading({ run, node, onSelect }: RunViewProps) {
  const { channel } = useRunLink();
  const children = Object.values(run.nodes).filter(({ parent }) => parent === node?.path);
  const { usage, detail, status } = node ?? run;
  const facts = node ? [node.agent, node.agent && node.model] : [timeOf(run.started)];
  const spent = usage.inputTokens + usage.outputTokens > 0 ? [tokensOf(usage), costOf(usage)] : [];
  const more = status === 'failed' ? undefined : detail?.replace(/^Blocked /, '');
  return (
    <div className="pane-heading">
      {node && (
        <nav className="trail" aria-label="Where this step is in the run">
          {[undefined, ...around(run.nodes, node)].map((each) => (
            <button
              key={each?.path ?? ''}
              type="button"
              className="link"
              onClick={({ currentTarget }) => {
                keepKeyboard(currentTarget);
                onSelect(each?.path);
              }}
            >
              {each?.title ?? 'Whole run'}
            </button>
          ))}
          <span className="quiet run-total">
            <Status of={run} more={run.usage.cost > 0 ? costOf(run.usage) : undefined} />
          </span>
        </nav>
      )}
      <div className="pane-title">
        <h2 dir="auto">{node?.title ?? run.name}</h2>
        {!node && isOver(run) && run.file !== undefined && (
          <Button label="Put this run away" icon="close" onPress={() => channel.post({ type: 'follow' })} />
        )}
      </div>
      {!node && run.input !== '' && (
        <p className="one-line" dir="auto" title={run.input}>
          {run.input}
        </p>
      )}
      <Status of={node ?? run} more={more ?? progressOf(children)} isMain />
      <p className="quiet">{[...facts, ...spent].filter(Boolean).join(' · ')}</p>
    </div>
  );
}

/** A failure that is no one step's, such as a limit that was reached. */
function RunFailure({ run }: { run: WorkflowRun }) {
  const isExplained = run.status !== 'failed' || failures(run.nodes).length > 0;
  return isExplained ? null : <Notice problem>{run.detail}</Notice>;
}

type NeedsYouProps = Pick<RunViewProps, 'run' | 'onSelect'> & { but: (NodeRun | undefined)[] };

function NeedsYou({ run: { nodes }, but, onSelect }: NeedsYouProps) {
  const needy = [...askers(nodes), ...failures(nodes)].filter((node) => !but.includes(node));
  if (needy.length === 0) return null;
  return (
    <ul className="needs-you" aria-label="Steps that need you">
      {needy.slice(0, MOST_NAMED).map((node) => (
        <li key={node.path}>
          <button
            type="button"
            className="pane-row"
            onClick={({ currentTarget }) => {
              keepKeyboard(currentTarget);
              onSelect(node.path);
            }}
          >
            <span dir="auto">{fullTitle(nodes, node)}</span>
            <Status of={node} />
            <span className="quiet one-line">
              {node.error?.message ?? unmarked(node.question?.text ?? '')}
            </span>
          </button>
        </li>
      ))}
      {needy.length > MOST_NAMED && (
        <li className="quiet with-icon">
          <Icon name="ellipsis" /> and {countOf(needy.length - MOST_NAMED, 'other step')}
        </li>
      )}
    </ul>
  );
}
