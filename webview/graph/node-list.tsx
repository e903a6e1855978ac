import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import type { GraphNode } from '../../src/lore/graph/graph';
import { Glyph } from './glyph';
import type { GraphLink } from './link';
import { TYPES } from './looks';

export const LIST_ID = 'graph-list';

const ROW_HEIGHT = 24;
/** Only this many rows are in the page, from a little above the first in view. */
const ROWS = 90;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Infinity,
  Home: -Infinity,
};

interface NodeListProps {
  link: GraphLink;
  nodes: readonly GraphNode[];
  selected: string | undefined;
}

export function NodeList({ link, nodes, selected }: NodeListProps) {
  const box = useRef<HTMLDivElement>(null);
  const [first, setFirst] = useState(0);
  const at = nodes.findIndex(({ id }) => id === selected);
  useEffect(() => {
    box.current?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' });
  }, [selected]);
  const press = (event: KeyboardEvent) => {
    const [move, node] = [MOVES[event.key], nodes[at]];
    if (move !== undefined) link.select(nodes[Math.min(Math.max(at + move, 0), nodes.length - 1)]?.id);
    else if (event.key === 'Enter' && node) link.open(node);
    else return;
    event.preventDefault();
  };
  if (nodes.length === 0) return <p className="node-list quiet nothing">Nothing matches.</p>;
  const top = Math.max(0, Math.min(first, nodes.length - ROWS));
  return (
    <div
      ref={box}
      id={LIST_ID}
      className="node-list"
      role="listbox"
      tabIndex={0}
      aria-label="Entries"
      aria-activedescendant={at < 0 ? undefined : `${LIST_ID}-${at}`}
      onKeyDown={press}
      onScroll={({ currentTarget }) => setFirst(Math.floor(currentTarget.scrollTop / ROW_HEIGHT) - 15)}
    >
      <div role="presentation" style={{ height: nodes.length * ROW_HEIGHT }} />
      {nodes.map(
        (node, position) =>
          (position === at || (position >= top && position < top + ROWS)) && (
            <Row
              key={node.id}
              link={link}
              node={node}
              position={position}
              count={nodes.length}
              isSelected={position === at}
            />
          ),
      )}
    </div>
  );
}

function Row(props: {
  link: GraphLink;
  node: GraphNode;
  position: number;
  count: number;
  isSelected: boolean;
}) {
  const { link, node, position } = props;
  const mentioned = node.mentions === 1 ? 'mention, ' : 'mentions, ';
  return (
    <div
      id={`${LIST_ID}-${position}`}
      role="option"
      aria-selected={props.isSelected}
      aria-posinset={position + 1}
      aria-setsize={props.count}

      style={{ top: position * ROW_HEIGHT, height: ROW_HEIGHT }}
      onClick={() => link.select(node.id)}
      onDoubleClick={() => link.open(node)}
    >
      <Glyph {...node} />
      <span className="one-line" dir="auto">
        {node.name}
      </span>
      <span className="quiet">{node.mentions > 0 && node.mentions.toLocaleString('en')}</span>
      <span className="for-screen-readers">
        {node.mentions > 0 && mentioned}
        {TYPES[node.type].one}
        {node.suggestion !== undefined && ', suggested'}
      </span>
    </div>
  );
}
