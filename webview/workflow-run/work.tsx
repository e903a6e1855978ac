import { useState } from 'react';
import { failures } from '../../src/views/attention';
import type { RunContent } from '../../src/views/run-messages';
import type { NodeRun, WorkflowRun } from '../../src/workflows/run';
import { ModelText } from '../agents/model-text';
import { countOf } from '../agents/wording';
import { LiveDiff } from '../chat/live-diff';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { useRunLink } from './run-link';

/** A report on a whole book is laid out only when the writer asks for all of it. */
const SHOWN_AT_FIRST = 2500;

export function LongText({ text }: { text: string }) {
  const [isWhole, setWhole] = useState(false);
  if (isWhole || text.length <= SHOWN_AT_FIRST) return <ModelText text={text} />;
  return (
    <>
      <ModelText text={`${text.slice(0, SHOWN_AT_FIRST).replace(/\s\S{0,40}$|[\ud800-\udbff]$/, '')} …`} />
      <button type="button" className="link with-icon" onClick={() => setWhole(true)}>
        Show all
      </button>
    </>
  );
}

/** What a node's agent is writing, or what the node came to. */
export function Work({ output, agentRun, watched }: Pick<RunContent, 'output' | 'agentRun' | 'watched'>) {
  const { live, warnings = [], queued = [] } = agentRun ?? {};
  return (
    <>
      {warnings.map((warning, position) => (
        <Notice key={position}>{warning}</Notice>
      ))}
      {queued.map((text, position) => (
        <p key={position} className="queued" dir="auto">
          <span className="quiet">{agentRun?.ended ? 'It did not read this' : 'It will read this next'}</span>
          {text}
        </p>
      ))}
      {live && (live.text !== '' || live.edits.length > 0) && (
        <section className="stack live-work">
          <h3>So far</h3>
          {live.text !== '' && <ModelText text={live.text} />}
          {live.edits.length > 0 && <LiveDiff edits={live.edits} />}
        </section>
      )}
      {output && (
        <section className="stack result">
          <h3>{watched === null ? 'Result' : 'Answer'}</h3>
          <LongText text={output} />
        </section>
      )}
    </>
  );
}

export function Failure({ run, node }: { run: WorkflowRun; node: NodeRun }) {
  const { channel } = useRunLink();
  if (!node.error) return null;
  const ways = node.agent === undefined ? 'Retry it or skip it' : 'Retry it, swap its model or skip it';
  return (
    <>
      <Notice problem>{node.error.message}</Notice>
      {failures(run.nodes).includes(node) && (
        <p className="quiet">{ways}. The steps that are done are kept.</p>
      )}
      {node.error.message.includes('Set Up Model') && (
        <div className="row">
          <Button label="Set Up Model" onPress={() => channel.post({ type: 'setUpModel' })} />
        </div>
      )}
    </>
  );
}

export function Suggestions({ made, open }: { made: string[]; open: string[] }) {
  const { channel } = useRunLink();
  const undecided = made.filter((id) => open.includes(id));
  const [id] = undecided;
  if (made.length === 0) return null;
  if (id === undefined) return <p className="quiet">Made {countOf(made.length, 'suggestion')}</p>;
  return (
    <button
      type="button"
      className="link with-icon"
      onClick={() => channel.post({ type: 'showSuggestion', id })}
    >
      <Icon name="diff" />
      Review {countOf(undecided.length, 'suggestion')}
    </button>
  );
}
