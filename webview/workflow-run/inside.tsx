import { useState } from 'react';
import { around, isInside } from '../../src/views/attention';
import type { NodeKind } from '../../src/workflows/definition';
import type { NodeRun, WorkflowRun } from '../../src/workflows/run';
import { unmarked } from '../agents/unmarked';
import { isOver, keepKeyboard, Status } from './standing';

/** How many nodes are listed at first, and how many more each time the writer asks. */
const BATCH = 50;
const MOST_STREAMS = 6;

const HEADINGS: Partial<Record<NodeKind, string>> = {
  forEachChapter: 'Chapters',
  team: 'Members',
  swarm: 'Turns',
  sequence: 'Steps, in order',
  fallback: 'Tried in order, until one succeeds',
  parallel: 'Side by side; most must succeed',
};

interface InsideProps {
  run: WorkflowRun;
  node: NodeRun | undefined;
  glimpses: Record<string, string>;
  onSelect: (path: string) => void;
}

/** The nodes inside one. Those that work together are shown side by side, and keep their places when they end. */
export function Inside({ run: { nodes }, node, glimpses, onSelect }: InsideProps) {
  const [limit, setLimit] = useState(BATCH);
  const inside = Object.values(nodes).filter(({ path }) => isInside(path, node?.path));
  const children = inside.filter(({ parent }) => parent === node?.path);
  if (children.length === 0) return null;
  const areTiles = node?.kind === 'team' || node?.kind === 'parallel';
  const working = inside.filter(
    (each) =>
      each.run && !isOver(each) && each.status !== 'waiting' && !(areTiles && children.includes(each)),
  );
  const listed = children.filter(
    ({ status }, position) => position < limit || !['pending', 'done', 'paused'].includes(status),
  );
  const shown = listed.slice(0, limit + BATCH);
  const depth = node ? around(nodes, node).length + 1 : 0;
  const entry = (each: NodeRun, look: Look) => {
    const title = [...around(nodes, each).slice(depth), each].slice(-2).map((one) => one.title);
    const words =
      each.error?.message ?? (Object.hasOwn(glimpses, each.path) ? glimpses[each.path] : undefined);
    return <Entry key={each.path} node={each} title={title.join(' › ')} {...{ words, look, onSelect }} />;
  };
  return (
    <>
      {working.length > 0 && (
        <section className="stack">
          <h3>At work</h3>
          <ul className="streams">{working.slice(-MOST_STREAMS).map((each) => entry(each, 'stream'))}</ul>
        </section>
      )}
      <section className="stack inside">
        <h3>{(node && HEADINGS[node.kind]) ?? (node?.agent ? 'Called on' : 'Steps')}</h3>
        <ul className={areTiles ? 'streams' : undefined}>
          {shown.map((each) => entry(each, areTiles ? 'stream' : 'pane-row'))}
        </ul>
        {shown.length < children.length && (
          <button type="button" className="link with-icon" onClick={() => setLimit(limit + BATCH)}>
            Show more ({children.length - shown.length})
          </button>
        )}
      </section>
    </>
  );
}

type Look = 'stream' | 'pane-row';

interface EntryProps {
  node: NodeRun;
  title: string;
  words: string | undefined;
  look: Look;
  onSelect: (path: string) => void;
}

function Entry({ node, title, words, look, onSelect }: EntryProps) {
  const isRow = look === 'pane-row';
  // A row has one line, which a stream would only make flicker.
  const text = isRow && !isOver(node) ? undefined : words;
  return (
    <li>
      <button
        type="button"
        className={look}
        data-node={node.path}
        onClick={({ currentTarget }) => {
          keepKeyboard(currentTarget);
          onSelect(node.path);
        }}
      >
        <span className="entry-title" dir="auto">
          {title}
        </span>
        <Status of={node} />
        <span className={isRow ? 'quiet one-line' : 'stream-words'} data-live={!isOver(node)} dir="auto">
          <span>{unmarked(text ?? '')}</span>
        </span>
      </button>
    </li>
  );
}
