import { Handle, Position, type Node, type NodeProps } from '@xyflow/react';
import { memo } from 'react';
import { unmarked } from '../agents/unmarked';
import { countOf } from '../agents/wording';
import { Icon } from '../controls/icon';
import { focusCanvas } from './focus';
import { lookOf, STATUSES } from './kinds';
import { useLink } from './link';
import type { Card } from './scene';

export type CardNode = Node<{ card: Card }, 'step'>;

/** What a screen reader says for a card. */
export function labelOf({ title, kind, status, problems }: Card): string {
  const trouble = problems.length > 0 && countOf(problems.length, 'problem');
  return [title, lookOf(kind).name, status && STATUSES[status].word, trouble].filter(Boolean).join(', ');
}

export const StepCard = memo(function StepCard({ data: { card }, isConnectable }: NodeProps<CardNode>) {
  const link = useLink();
  const { path, title, agent, summary, inside, status, problems } = card;
  const look = lookOf(card.kind);
  return (
    <div
      className="step"
      data-path={path}
      data-status={status}
      data-hue={look.hue}
      data-faulty={problems.length > 0 || undefined}
    >
      <Handle type="target" position={Position.Top} isConnectable={isConnectable} />
      <div className="step-head">
        <span className="badge">
          <Icon name={look.icon} />
        </span>
        <div className="step-names">
          <strong title={title} dir="auto">
            {title}
          </strong>
          <span>{[look.name, agent].filter((name) => name && name !== title).join(' · ')}</span>
        </div>
      </div>
      <p className="step-summary" dir="auto">
        {status === undefined && problems.length > 0 ? problems[0] : unmarked(summary)}
      </p>
      <div className="step-foot">
        {status && (
          <span className="step-status">
            <Icon name={STATUSES[status].icon} />
            {STATUSES[status].word}
          </span>
        )}
        {problems.length > 0 && (
          <span className="step-problems" title={problems.join('\n')}>
            <Icon name="warning" />
            {status ? problems.length : countOf(problems.length, 'problem')}
          </span>
        )}
        {inside !== undefined && (
          <button
            className="step-open nodrag"
            aria-label={`Open ${title}: ${inside}`}
            onKeyDown={(event) => ['Enter', ' '].includes(event.key) && event.stopPropagation()}
            onClick={(event) => {
              event.stopPropagation();
              link.open(path);
              focusCanvas();
            }}
          >
            {inside}
            <Icon name="chevron-right" />
          </button>
        )}
      </div>
      <Handle
        type="source"
        position={Position.Bottom}
        isConnectable={isConnectable}
        title={isConnectable ? 'Drag to the step that comes next' : undefined}
      />
    </div>
  );
});
