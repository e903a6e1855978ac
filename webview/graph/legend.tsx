import type { ReactNode } from 'react';
import type { Graph } from '../../src/lore/graph/graph';
import { Glyph } from './glyph';
import type { Choices, Filter, GraphLink } from './link';
import { NODE_TYPES, TYPES } from './looks';

const LINES = { relation: 'Relations', link: 'Links', scene: 'Shared scenes', suggested: 'Suggested' };

/** The legend, whose every item is also the switch for what it explains. */
export function Legend({ link, graph, choices }: { link: GraphLink; graph: Graph; choices: Choices }) {
  const { hidden, ties } = choices;
  const present = new Set<Filter>([
    ...graph.nodes.map(({ type }) => type),
    ...graph.edges.map(({ kind }) => kind),
    ...(graph.nodes.some(({ mentions }) => mentions > 0) ? (['scene'] as const) : []),
    ...([...graph.nodes, ...graph.edges].some(({ suggestion }) => suggestion !== undefined)
      ? (['suggested'] as const)
      : []),
  ]);
  const item = (filter: Filter, label: string, mark: ReactNode) => {
    const isOn = !hidden.includes(filter);
    const toggle = () =>
      link.choose({ hidden: isOn ? [...hidden, filter] : hidden.filter((each) => each !== filter) });
    return (
      present.has(filter) && (
        <button
          key={filter}
          className="chip"
          aria-pressed={isOn}
          title={isOn ? 'Hide these' : 'Show these'}
          onClick={toggle}
        >
          {mark}
          {label}
        </button>
      )
    );
  };
  return (
    <div className="row legend" role="group" aria-label="Legend and filters">
      {NODE_TYPES.map((type) => item(type, TYPES[type].many, <Glyph type={type} />))}
      {Object.entries(LINES).map(([kind, label]) =>
        item(kind as Filter, label, <span className="stroke" data-kind={kind} />),
      )}
      {present.has('scene') && !hidden.includes('scene') && (
        <select
          aria-label="Lines for shared scenes"
          value={ties}
          onChange={({ target }) => link.choose({ ties: Number(target.value) })}
        >
          <option value={1}>Fewest lines</option>
          <option value={2}>Closest ties</option>
          <option value={6}>Many lines</option>
        </select>
      )}
    </div>
  );
}
