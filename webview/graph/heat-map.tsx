import { useEffect, useMemo, useState } from 'react';
import { isEntry } from '../../src/lore/graph/as-it-stood';
import type { NodeType } from '../../src/lore/graph/graph';
import { Button } from '../controls/button';
import type { TabProps } from './graph-tab';
import { heatRows, SHADES, type Cursor } from './heat';
import { cellName, HeatGrid } from './heat-grid';
import { NODE_TYPES, TYPES } from './looks';
import { search } from './sight';

/** How many rows are listed at first, and how many more each time the writer asks. */
const BATCH = 60;

export function HeatMap(props: TabProps) {
  const { link, graph, choices } = props;
  const { heatType, heatOrder, isHeatWide } = choices;
  const [query, setQuery] = useState('');
  const [limit, setLimit] = useState(BATCH);
  const [pointed, setPointed] = useState<Cursor>();
  const all = useMemo(
    () => heatRows({ ...graph, nodes: search(graph.nodes, query) }, { heatType, heatOrder }),
    [graph, query, heatType, heatOrder],
  );
  const rows = useMemo(() => all.slice(0, limit), [all, limit]);
  useEffect(() => setPointed(undefined), [query, heatType, heatOrder]);
  const row = pointed && rows[pointed.row];
  return (
    <div className="heat-tab" style={{ ['--heat' as string]: `var(--graph-${heatType})` }}>
      <div className="row">
        <input
          type="search"
          className="text-box"
          dir="auto"
          aria-label="Search the rows"
          placeholder="Search"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <HeatChoices {...props} />
        <span className="row quiet shades">
          Mentions
          {SHADES.map((least, shade) => (
            <span key={least}>
              <span className="heat-cell" data-shade={shade} /> {least}+
            </span>
          ))}
        </span>
      </div>
      <p className="one-line heat-reading">
        {row ? (
          `${row.node.name} · ${cellName(graph, row, pointed.chapter)}`
        ) : (
          <span className="quiet">Choose a square to open that chapter at the name.</span>
        )}
      </p>
      {rows.length > 0 && graph.chapters.length > 0 ? (
        <HeatGrid
          link={link}
          graph={graph}
          rows={rows}
          title={`${TYPES[heatType].many} by chapter`}
          isWide={isHeatWide}
          onPoint={setPointed}
        />
      ) : (
        <p className="quiet nothing">
          {graph.chapters.length > 0 ? 'No entries to show.' : 'The story has no chapters yet.'}
        </p>
      )}
      {all.length > limit && (
        <p className="row quiet">
          {limit} of {all.length.toLocaleString('en')}{' '}
          <Button label="Show more" onPress={() => setLimit(limit + BATCH)} />
        </p>
      )}
    </div>
  );
}

function HeatChoices({ link, graph, choices: { heatType, heatOrder, isHeatWide } }: TabProps) {
  const types = NODE_TYPES.filter(
    (type) => isEntry({ type }) && (type === heatType || graph.nodes.some((node) => node.type === type)),
  );
  return (
    <>
      <select
        aria-label="Rows"
        value={heatType}
        onChange={({ target }) => link.choose({ heatType: target.value as NodeType })}
      >
        {types.map((type) => (
          <option key={type} value={type}>
            {TYPES[type].many}
          </option>
        ))}
      </select>
      <select
        aria-label="Order"
        value={heatOrder}
        onChange={({ target }) =>
          link.choose({ heatOrder: target.value === 'arrival' ? 'arrival' : 'mentions' })
        }
      >
        <option value="mentions">Most mentioned first</option>
        <option value="arrival">In order of appearance</option>
      </select>
      <label className="row">
        <input
          type="checkbox"
          checked={isHeatWide}
          onChange={({ target }) => link.choose({ isHeatWide: target.checked })}
        />
        Wide columns
      </label>
    </>
  );
}
