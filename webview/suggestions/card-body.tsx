import type { Hunk, Suggestion } from '../../src/review/suggestion';
import type { Press } from '../controls/button';
import { Icon } from '../controls/icon';
import { DecisionButtons } from './decision-buttons';
import { Diff } from './diff';
import { DraftBox } from './draft-box';
import type { Draft } from './drafts';
import { focusCard, focusPast } from './focus';
import { usePanel } from './panel';
import { ReasonBox } from './reason-box';

export function CardBody({ suggestion, drafts }: { suggestion: Suggestion; drafts: Draft[] }) {
  const { state, hunks, file } = suggestion;
  return (
    <div className="card-body">
      <p className="quiet byline">{bylineOf(suggestion)}</p>
      {state === 'stale' && (
        <p className="notice">
          <Icon name="history" />
          <span>
            This part of {file} has changed, so the suggestion no longer fits.
            {drafts.length > 0 && ' Your wording is kept below for you to copy.'}
          </span>
        </p>
      )}
      <Quotations suggestion={suggestion} />
      {hunks.map((hunk) => (
        <Change
          key={hunk.id}
          suggestion={suggestion}
          hunk={hunk}
          draft={drafts.find((draft) => draft.hunk === hunk.id)}
        />
      ))}
      {(drafts.length === 0 || state === 'stale') && <DecisionButtons suggestion={suggestion} />}
      {drafts.length === 0 && <ReasonBox suggestion={suggestion} />}
    </div>
  );
}

function bylineOf({ subject, author }: Suggestion): string {
  if (!subject) return `Suggested by ${author}`;
  return `${subject.mentions.toLocaleString('en')} ${subject.mentions === 1 ? 'mention' : 'mentions'} · ${author}`;
}

function Quotations({ suggestion: { id, evidence } }: { suggestion: Suggestion }) {
  const panel = usePanel();
  return evidence.map(({ quote, chapter, file }, position) => (
    <button
      key={position}
      type="button"
      className="evidence"
      title={`Show this in ${file}`}
      onClick={() => panel.send({ type: 'revealEvidence', id, position })}
    >
      <span className="for-screen-readers">Show the passage: </span>
      <span className="quote" dir="auto">
        {quote}
      </span>{' '}
      <span className="quiet source">— {chapter ?? file}</span>
    </button>
  ));
}

function Change({ suggestion, hunk, draft }: { suggestion: Suggestion; hunk: Hunk; draft?: Draft }) {
  const panel = usePanel();
  const { id, hunks, indivisible, state } = suggestion;
  const isOneOfSeveral = hunks.length > 1;
  const isPending = state === 'pending';
  const moveOn = (press: Press) => (isOneOfSeveral ? focusCard(press) : focusPast(press, '.card'));
  return (
    <div className="hunk" data-hunk={hunk.id}>
      {isOneOfSeveral && (
        <div className="hunk-head">
          <button
            type="button"
            className="link"
            onClick={() => panel.send({ type: 'reveal', id, hunk: hunk.id })}
          >
            Line {hunk.line}
          </button>
          {isPending && !indivisible && !draft && (
            <DecisionButtons suggestion={suggestion} hunk={hunk} small />
          )}
        </div>
      )}
      {(!draft || hunk.before !== '') && <Diff id={id} hunk={hunk} />}
      {draft && <DraftBox draft={draft} onAccept={isPending ? moveOn : undefined} onDismiss={focusCard} />}
    </div>
  );
}
