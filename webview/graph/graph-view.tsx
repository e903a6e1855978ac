import { useEffect, useMemo, useRef, useSyncExternalStore, type ReactNode } from 'react';
import type { WebviewApi } from 'vscode-webview';
import type { GraphContent, Tab } from '../../src/extension/graph/messages';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Spinner } from '../controls/spinner';
import { chapterOf, GraphTab, type TabProps } from './graph-tab';
import { HeatMap } from './heat-map';
import { GraphLink } from './link';
import './graph.css';
import './heat-map.css';

const TABS: [Tab, string][] = [
  ['graph', 'Graph'],
  ['heatMap', 'By chapter'],
];

export function createGraphView(api: WebviewApi<unknown>): ReactNode {
  return <GraphView link={new GraphLink(api)} />;
}

function GraphView({ link }: { link: GraphLink }) {
  const state = useSyncExternalStore(link.subscribe, () => link.state);
  const owesPicture = useSyncExternalStore(link.subscribe, () => link.owesPicture);
  // A file that is wrong for a moment, while it is being typed, does not take the map away.
  const last = useRef<GraphContent>(undefined);
  if (state.phase === 'ready') last.current = state.content;
  const content = last.current;
  const isBlank = state.phase !== 'loading' && !content?.nodes.length;
  useEffect(() => {
    if (owesPicture && isBlank) link.sendPicture(undefined);
  }, [link, owesPicture, isBlank]);
  const problems = state.phase === 'failed' ? [state.message] : (content?.problems ?? []);
  return (
    <main className="graph-view">
      <h1 className="for-screen-readers">Knowledge graph</h1>
      {content && content.nodes.length > 0 && <Tabs key={content.story} link={link} content={content} />}
      {content?.nodes.length === 0 && (
        <div className="placeholder">
          <Icon name="type-hierarchy" />
          <h2>No lore yet</h2>
          <p>The people and places of your story appear here, with the ties between them.</p>
          <Button label="Scan Draft" look="primary" onPress={() => link.send({ type: 'scan' })} />
        </div>
      )}
      {state.phase === 'loading' && (
        <div className="placeholder">
          <Spinner />
          <p>Reading the story…</p>
        </div>
      )}
      {problems.length > 0 && (
        <Notice problem>
          {problems.slice(0, 2).join(' ')}{' '}
          {problems.length > 2 && `${problems.length - 2} more could not be read.`}
        </Notice>
      )}
    </main>
  );
}

function Tabs({ link, content }: { link: GraphLink; content: GraphContent }) {
  const choices = useSyncExternalStore(link.subscribe, () => link.choices);
  const { chapters, scenes, nodes, edges } = content;
  const graph = useMemo(
    () => ({ chapters, scenes, nodes, edges, problems: [] }),
    [chapters, scenes, nodes, edges],
  );
  const props: TabProps = { link, graph, choices };
  return (
    <>
      <div className="row graph-bar">
        {TABS.map(([tab, label]) => (
          <button
            key={tab}
            className="graph-tab-button"
            aria-pressed={choices.tab === tab}
            onClick={() => link.choose({ tab })}
          >
            {label}
          </button>
        ))}
        {choices.tab === 'graph' && (
          <span className="row exports">
            <Button
              label="Export JSON"
              onPress={() => link.send({ type: 'exportJson', chapter: chapterOf(props) })}
            />
            <Button label="Export PNG" onPress={() => link.askForPicture()} />
          </span>
        )}
      </div>
      {choices.tab === 'graph' ? <GraphTab {...props} /> : <HeatMap {...props} />}
    </>
  );
}
