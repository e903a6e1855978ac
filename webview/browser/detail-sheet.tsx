// What the editor would show in another view. Here it can only be read.
import { useLayoutEffect, useMemo, useRef } from 'react';
import type { Suggestion } from '../../src/review/suggestion';
import type { Detail, Details, Sight } from '../../src/views/browser-messages';
import { LinkContext } from '../agents/link';
import { ModelText } from '../agents/model-text';
import { RunState } from '../agents/run-controls';
import { linesOf, type Line } from '../chat/lines';
import { LiveDiff } from '../chat/live-diff';
import { DiffWords } from '../controls/diff-words';
import { Notice } from '../controls/notice';
import { excerptOf } from '../suggestions/excerpt';
import { LongText } from '../workflow-run/work';
import type { Host } from './host';
import { Reading, Sheet } from './sheet';
import { useStore } from './store';
import { Trouble } from './trouble';

/** In pixels. */
const NEAR_END = 40;

function titleOf(sight: Sight): string {
  if (sight.kind === 'passage') return `${sight.file}, line ${sight.line}`;
  return sight.kind === 'conversation' ? 'Conversation' : 'Suggestions';
}

export function DetailSheet({ host, sight }: { host: Host; sight: Sight }) {
  const { details } = useStore(host.shown);
  const isFresh =
    details.phase === 'ready' && JSON.stringify(details.content.sight) === JSON.stringify(sight);
  return (
    <Sheet title={titleOf(sight)} notices={<Trouble host={host} />} onClose={() => host.showSight(undefined)}>
      <LinkContext value={host.mission}>
        {details.phase === 'failed' ? (
          <Notice problem>{details.message}</Notice>
        ) : isFresh ? (
          <Content {...details.content} />
        ) : (
          <Reading />
        )}
      </LinkContext>
    </Sheet>
  );
}

function Content({ detail, live }: Details) {
  if (!detail) return null;
  if (detail.kind === 'conversation') return <Conversation {...detail} live={live} />;
  if (detail.kind === 'suggestions') return <Suggestions suggestions={detail.suggestions} />;
  return (
    <p className="passage" dir="auto">
      {detail.before && `${detail.before}\n`}
      <mark>{detail.cited}</mark>
      {`\n${detail.after}`}
    </p>
  );
}

type ConversationProps = Extract<Detail, { kind: 'conversation' }> & Pick<Details, 'live'>;

function Conversation({ turns, tools, run, live }: ConversationProps) {
  const lines = useMemo(() => linesOf(turns, tools), [turns, tools]);
  const end = useEndInSight();
  return (
    <>
      {lines.length === 0 && <p className="quiet">Nothing has been said, or it is no longer kept.</p>}
      {lines.map((line) => (
        <Said key={line.key} line={line} />
      ))}
      {live?.text && <ModelText text={live.text} />}
      {live && live.edits.length > 0 && <LiveDiff edits={live.edits} />}
      {run?.question?.panels && (
        <>
          <ModelText text={run.question.text} />
          <p className="quiet">A panel’s controls are in the editor. Here, close this and answer in words.</p>
        </>
      )}
      <div ref={end}>{run && <RunState run={run} />}</div>
    </>
  );
}

/** Keeps the latest words in sight, unless the writer has scrolled back from them. */
function useEndInSight() {
  const end = useRef<HTMLDivElement>(null);
  const lastHeight = useRef(0);
  useLayoutEffect(() => {
    const box = end.current?.parentElement;
    if (!box) return;
    if (box.scrollTop + box.clientHeight >= lastHeight.current - NEAR_END) box.scrollTop = box.scrollHeight;
    lastHeight.current = box.scrollHeight;
  });
  return end;
}

function Said({ line }: { line: Line }) {
  if (line.kind === 'agent' || line.kind === 'writer') {
    return (
      <div className={line.kind === 'writer' ? 'asked' : undefined} dir="auto">
        <LongText text={line.text} />
      </div>
    );
  }
  return (
    <p className="quiet" dir="auto">
      {line.kind === 'speaker' ? <strong>{line.text}</strong> : line.text}
      {line.kind === 'note' && line.problem !== undefined && ` · Did not work: ${line.problem}`}
    </p>
  );
}

function Suggestions({ suggestions }: { suggestions: Suggestion[] }) {
  if (suggestions.length === 0) return <p className="quiet">They have all been decided.</p>;
  return (
    <>
      <p className="quiet">Accept or reject them in the editor. Until then your text is as you left it.</p>
      {suggestions.map(({ id, file, author, reason, hunks }) => (
        <section key={id} className="stack offered">
          <h3 dir="auto">{reason}</h3>
          <p className="quiet">
            {author} · {file}
          </p>
          {hunks.map((hunk) => (
            <div key={hunk.id} className="diff" dir="auto">
              <DiffWords parts={excerptOf(hunk).parts} />
            </div>
          ))}
        </section>
      ))}
    </>
  );
}
