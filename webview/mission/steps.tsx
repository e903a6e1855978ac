import { useState, type ReactNode } from 'react';
import type { Step } from '../../src/agents/run';
import { costOf, timeOf, tokensOf } from '../agents/wording';
import { Notice } from '../controls/notice';
import { jsonOf, stretchesOf, wordsOf } from './request';

export function Steps({ steps, problem }: { steps: Step[]; problem?: string }) {
  if (problem) return <Notice problem>{problem}</Notice>;
  if (steps.length === 0) return <p className="quiet">Nothing has been sent to a model.</p>;
  return (
    <div className="steps">
      {steps.map((step) => (
        <Fold key={step.number} isOpenAtFirst={steps.length === 1} summary={<StepSummary step={step} />}>
          {() => <StepBody step={step} />}
        </Fold>
      ))}
    </div>
  );
}

function StepSummary({ step: { number, model, started, usage, problem } }: { step: Step }) {
  const facts = [
    model,
    timeOf(started),
    usage && tokensOf(usage),
    usage && costOf(usage),
    problem && 'no reply',
  ];
  return (
    <>
      Step {number} <span className="quiet">· {facts.filter(Boolean).join(' · ')}</span>
    </>
  );
}

function StepBody({ step: { sent, reply, usage, problem } }: { step: Step }) {
  return (
    <div className="stack step">
      {sent === undefined ? (
        <p className="quiet">This request has not left your computer.</p>
      ) : (
        <>
          {stretchesOf(sent).map((stretch, position) => (
            <Words key={position} {...stretch} />
          ))}
          <Fold summary="The exact request, as JSON">{() => <pre>{jsonOf(sent)}</pre>}</Fold>
        </>
      )}
      {reply && <Words label="Reply" text={wordsOf(reply)} />}
      {problem && <Notice>{problem}</Notice>}
      {usage && (
        <p className="quiet">
          Tokens{usage.estimated && ', estimated'}: {usage.inputTokens.toLocaleString('en')} read,{' '}
          {usage.outputTokens.toLocaleString('en')} written
        </p>
      )}
    </div>
  );
}

/** A stretch longer than this is cut short until the writer asks for the rest. */
const SHORT = 700;

function Words({ label, text }: { label: string; text: string }) {
  const [isWhole, setWhole] = useState(false);
  const isLong = text.length > SHORT;
  return (
    <div className="stretch">
      <h4 className="quiet">{label}</h4>
      <div>
        <p dir="auto">{isLong && !isWhole ? `${text.slice(0, SHORT).replace(/\s+\S*$/, '')} …` : text}</p>
        {isLong && (
          <button
            type="button"
            className="link with-icon"
            aria-expanded={isWhole}
            onClick={() => setWhole(!isWhole)}
          >
            {isWhole ? 'Show less' : 'Show all'}
          </button>
        )}
      </div>
    </div>
  );
}

interface FoldProps {
  summary: ReactNode;
  isOpenAtFirst?: boolean;
  /** Called only while it is open: a request can hold whole chapters. */
  children: () => ReactNode;
}

function Fold({ summary, isOpenAtFirst = false, children }: FoldProps) {
  const [isOpen, setOpen] = useState(isOpenAtFirst);
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children()}
    </details>
  );
}
