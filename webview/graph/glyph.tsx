import type { GraphNode } from '../../src/lore/graph/graph';
import { pathOf } from './looks';

/** A node's shape. It is decoration: its type must also be given in words. */
export function Glyph({ type, suggestion }: Pick<GraphNode, 'type' | 'suggestion'>) {
  return (
    <svg
      className="glyph"
      viewBox="-1.2 -1.2 2.4 2.4"
      data-suggested={suggestion !== undefined}
      style={{ color: `var(--graph-${type})` }}
      aria-hidden="true"
    >
      <path d={pathOf(type)} />
    </svg>
  );
}
