import { ComponentNode } from '@a2ui/react/v0_8';
import { useId, useState, type KeyboardEvent } from 'react';
import { Icon } from '../../controls/icon';
import { LabelContext, usePart, type NodeProps } from './drawing';

export function Button(props: NodeProps) {
  const { drawing, part, properties, nodes, sendAction, style } = usePart(props);
  const wasPressed = part !== undefined && drawing.panel.pressed === part.key;
  return (
    <button
      type="button"
      className="a2ui-button"
      style={style}
      data-primary={properties.primary}
      aria-label={part?.title}
      aria-description={wasPressed ? 'You pressed this' : undefined}
      aria-disabled={drawing.isBusy}
      onClick={({ detail }) => {
        // The host works out the context, from the data that it holds.
        if (!drawing.isBusy && detail < 2) sendAction({ name: properties.action?.name ?? '' });
      }}
    >
      {wasPressed && <Icon name="check" />}
      <LabelContext value={true}>
        <ComponentNode node={nodes.child} surfaceId={props.surfaceId} />
      </LabelContext>
    </button>
  );
}

export function Tabs(props: NodeProps) {
  const { nodes, words, style } = usePart(props);
  const { tabItems: tabs = [] } = nodes;
  const id = useId();
  const [wanted, choose] = useState(0);
  const current = Math.min(wanted, tabs.length - 1);
  const move = (event: KeyboardEvent) => {
    const steps: Partial<Record<string, number>> = {
      ArrowLeft: current - 1,
      ArrowRight: current + 1,
      Home: 0,
      End: -1,
    };
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const next = (step + tabs.length) % tabs.length;
    choose(next);
    document.getElementById(`${id}-${next}`)?.focus();
  };
  if (tabs.length === 0) return null;
  return (
    <div className="a2ui-tabs" style={style}>
      <div role="tablist" onKeyDown={move}>
        {tabs.map(({ title }, n) => (
          <button
            key={n}
            id={`${id}-${n}`}
            type="button"
            role="tab"
            aria-selected={n === current}
            tabIndex={n === current ? 0 : -1}
            onClick={() => choose(n)}
          >
            {words(title) || n + 1}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-labelledby={`${id}-${current}`}>
        <ComponentNode key={current} node={tabs[current]?.child} surfaceId={props.surfaceId} />
      </div>
    </div>
  );
}

/** Opens in place. A real dialog would cover the frame that says whose it is. */
export function Modal(props: NodeProps) {
  const { nodes, part, style } = usePart(props);
  const [isOpen, setOpen] = useState(false);
  return (
    <div className="a2ui-modal" style={style}>
      <button type="button" className="a2ui-button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <LabelContext value={true}>
          <ComponentNode node={nodes.entryPointChild} surfaceId={props.surfaceId} />
        </LabelContext>
        {part?.children[0]?.type === 'Icon' && <span className="for-screen-readers">More</span>}
      </button>
      {isOpen && <ComponentNode node={nodes.contentChild} surfaceId={props.surfaceId} />}
    </div>
  );
}
