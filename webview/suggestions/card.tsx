import { memo, useLayoutEffect, useRef } from 'react';
import type { Suggestion } from '../../src/review/suggestion';
import { Icon } from '../controls/icon';
import { CardBody } from './card-body';
import { DecisionButtons } from './decision-buttons';
import { nameOf, type Draft } from './drafts';
import { stepBetweenCards } from './focus';
import { usePanel, type Snapshot } from './panel';

const NO_DRAFTS: Draft[] = [];

interface CardProps {
  suggestion: Suggestion;
  isOpen: boolean;
  drafts?: Draft[];
  spotlight?: Snapshot['spotlight'];
}

export const Card = memo(function Card({ suggestion, isOpen, drafts = NO_DRAFTS, spotlight }: CardProps) {
  const panel = usePanel();
  const card = useRef<HTMLLIElement>(null);
  const { id, reason, state } = suggestion;

  useLayoutEffect(() => {
    if (!spotlight || !card.current) return;
    card.current.scrollIntoView({ block: 'nearest' });
    if (spotlight.hunk !== undefined) {
      const box = card.current.querySelector<HTMLTextAreaElement>(`[data-hunk="${spotlight.hunk}"] textarea`);
      box?.focus();
      box?.setSelectionRange(box.value.length, box.value.length);
    }
    panel.clearSpotlight();
  }, [panel, spotlight]);

  const reveal = () => {
    panel.setOpen(id, true);
    panel.send({ type: 'reveal', id });
  };
  return (
    <li ref={card} className="card" data-suggestion={id} data-state={state} data-open={isOpen}>
      <div className="card-head">
        <button
          type="button"
          className="twisty"
          aria-label={`Details of ${nameOf(suggestion)}`}
          aria-expanded={isOpen}
          disabled={drafts.length > 0}
          onClick={() => panel.setOpen(id, !isOpen)}
        >
          <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        </button>
        <h3>
          <button
            type="button"
            className="card-title"
            title={reason}
            onClick={reveal}
            onKeyDown={stepBetweenCards}
          >
            <Title suggestion={suggestion} />
          </button>
        </h3>
        {!isOpen && state === 'stale' && <span className="quiet outdated">Out of date</span>}
        {!isOpen && <DecisionButtons suggestion={suggestion} small />}
      </div>
      {isOpen && <CardBody suggestion={suggestion} drafts={drafts} />}
    </li>
  );
});

/** The reason, character for character, with its first word as a badge and the entry's name in bold. */
function Title({ suggestion: { reason, subject } }: { suggestion: Suggestion }) {
  if (!subject) return reason;
  const badge = /^(NEW|UPDATE)\b/.exec(reason)?.[0] ?? '';
  const nameAt = reason.indexOf(subject.name, badge.length);
  if (nameAt < 0) return reason;
  return (
    <>
      {badge && (
        <span className="badge" data-change={subject.change}>
          {badge}
        </span>
      )}
      {reason.slice(badge.length, nameAt)}
      <strong>{subject.name}</strong>
      <span className="particulars">{reason.slice(nameAt + subject.name.length)}</span>
    </>
  );
}
