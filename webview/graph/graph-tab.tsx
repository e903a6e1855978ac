import { useDeferredValue, useMemo, type KeyboardEvent } from 'react';
import type { Graph } from '../../src/lore/graph/graph';
import { Button } from '../controls/button';
import { Canvas } from './canvas';
import { Details } from './details';
import { frameOf, litFrameOf } from './frame';
import { Legend } from './legend';
import type { Choices, GraphLink } from './link';
import { mostMentions } from './looks';
import { LIST_ID, NodeList } from './node-list';
import { search, sightOf } from './sight';

export interface TabProps {
  link: GraphLink;
  graph: Graph;
  choices: Choices;
}

/** The chapter chosen, unless the draft no longer has it. */
export function chapterOf({ graph, choices: { chapter } }: TabProps): number | undefined {
  return chapter !== undefined && chapter < graph.chapters.length ? chapter : undefined;
}

function captionOf({ chapters }: Graph, chapter: number | undefined): string {
  return chapter === undefined ? 'The whole story' : `Up to ${chapters[chapter]?.label ?? ''}`;
}

export function GraphTab(props: TabProps) {
  const { link, graph, choices } = props;
  const { hidden, ties, focus, selected, companion } = choices;
  // The slider and the search box keep up with the hand, and the map follows as fast as it can.
  const chapter = useDeferredValue(chapterOf(props));
  const query = choices.search;
  const sight = useMemo(
    () => sightOf(graph, { hidden, ties, chapter, focus }),
    [graph, hidden, ties, chapter, focus],
  );
  const listed = useMemo(() => search(sight.nodes, query), [sight, query]);
  const frame = useMemo(() => frameOf(sight, mostMentions(graph.nodes)), [graph, sight]);
  const found = useDeferredValue(query.trim() === '' ? undefined : listed);
  const lit = useMemo(
    () => litFrameOf(sight, frame, { selected, companion, found }),
    [sight, frame, selected, companion, found],
  );
  const [node, focused] = [selected, focus].map((id) => sight.byId.get(id ?? ''));
  const escape = ({ key }: KeyboardEvent) => {
    if (key !== 'Escape') return;
    if (document.activeElement?.closest('.details')) document.getElementById(LIST_ID)?.focus();
    link.choose(selected === undefined ? { focus: undefined, search: '' } : { selected: undefined });
  };
  return (
    <div className="graph-tab" onKeyDown={escape}>
      <Legend {...props} />
      <div className="graph-side">
        <SearchBox
          link={link}
          query={choices.search}
          best={() => search(sight.nodes, link.choices.search)[0]?.id}
        />
        <p className="row quiet tally">
          <span role="status">
            {listed.length.toLocaleString('en')} of {graph.nodes.length.toLocaleString('en')}
            {focused && `, around ${focused.name}`}
          </span>
          {focused && node !== focused && (
            <Button label="Show everyone" onPress={() => link.choose({ focus: undefined })} />
          )}
        </p>
        <NodeList link={link} nodes={listed} selected={selected} />
        {node && <Details key={node.id} link={link} sight={sight} node={node} choices={choices} />}
      </div>
      <Canvas
        link={link}
        graph={graph}
        frame={frame}
        lit={lit}
        focus={graph.nodes.find(({ id }) => id === focus)?.id}
        caption={captionOf(graph, chapter)}
      />
      <ChapterSlider {...props} />
    </div>
  );
}

function SearchBox({
  link,
  query,
  best,
}: {
  link: GraphLink;
  query: string;
  best: () => string | undefined;
}) {
  const press = (event: KeyboardEvent) => {
    if (event.nativeEvent.isComposing || (event.key !== 'Enter' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    link.select(best());
    document.getElementById(LIST_ID)?.focus();
  };
  return (
    <input
      type="search"
      className="text-box"
      dir="auto"
      aria-label="Search the graph"
      placeholder="Search names and facts"
      value={query}
      onChange={({ target }) => link.choose({ search: target.value, selected: undefined })}
      onKeyDown={press}
    />
  );
}

/** Its last stop, past the last chapter, is the whole story with all that the lore says is still to come. */
function ChapterSlider(props: TabProps) {
  const { link, graph } = props;
  const [chapter, end] = [chapterOf(props), graph.chapters.length];
  const caption = captionOf(graph, chapter);
  return (
    <div className="chapter-slider">
      <input
        type="range"
        aria-label="Chapter"
        aria-valuetext={caption}
        min={0}
        max={end}
        value={chapter ?? end}
        onChange={({ target }) =>
          link.choose({ chapter: target.valueAsNumber < end ? target.valueAsNumber : undefined })
        }
      />
      <span className="one-line" title={graph.chapters[chapter ?? end]?.title}>
        {caption}
      </span>
    </div>
  );
}
