import { useState, type ReactNode } from 'react';
import { isEntry } from '../../src/lore/graph/as-it-stood';
import type { Companion } from '../../src/lore/graph/company';
import type { Dated, Graph, GraphEdge, GraphNode } from '../../src/lore/graph/graph';
import { Button } from '../controls/button';
import { Icon } from '../controls/icon';
import { Glyph } from './glyph';
import type { Choices, GraphLink } from './link';
import { plural, TYPES } from './looks';
import { LIST_ID } from './node-list';
import { NEIGHBOURS, type Sight } from './sight';

interface DetailsProps {
  link: GraphLink;
  sight: Sight;
  node: GraphNode;
  choices: Choices;
}

function datesOf({ chapters }: Graph, { since, until }: Dated): string {
  const words = (word: string, at?: number) =>
    at === undefined ? [] : `${word} ${chapters[at]?.label ?? 'a chapter to come'}`;
  const dates = [words('from', since), words('until', until)].flat().join(', ');
  return dates && `(${dates})`;
}

/** A scene by its chapter, and by its number if that has several. */
function sceneName({ chapters, scenes }: Graph, position: number): string {
  const chapter = scenes[position]?.chapter ?? 0;
  const label = chapters[chapter]?.label ?? '';
  const first = scenes.findIndex((scene) => scene.chapter === chapter);
  return scenes[first + 1]?.chapter === chapter ? `${label}, scene ${position - first + 1}` : label;
}

const withoutBrackets = (value: string) => value.replace(/\[\[(?:[^\]|]*\|)?([^\]]*)\]\]/g, '$1');

export function Details(props: DetailsProps) {
  const { link, sight, node } = props;
  const edges = sight.edges.filter(({ source, target }) => source === node.id || target === node.id);
  const told = new Set(edges.flatMap(({ source, label }) => (source === node.id ? label : [])));
  const facts = node.facts.filter(({ key }) => !told.has(key));
  const about = [
    TYPES[node.type].one,
    node.suggestion && 'suggested',
    isEntry(node) ? plural(node.mentions, 'mention') : node.file,
  ];
  const close = () => {
    link.select(undefined);
    document.getElementById(LIST_ID)?.focus();
  };
  return (
    <section className="details" aria-label={`About ${node.name}`}>
      <header>
        <h2 dir="auto">{node.name}</h2>
        <Button label="Close" icon="close" onPress={close} />
      </header>
      <p className="quiet">{about.filter(Boolean).join(' · ')}</p>
      {node.aliases.length > 0 && <p className="quiet">Also {node.aliases.join(', ')}</p>}
      <Actions {...props} />
      <Part title="Facts" items={facts}>
        {(fact) => (
          <>
            <span className="quiet">{fact.key}:</span> {withoutBrackets(fact.value)}{' '}
            <span className="quiet">{datesOf(sight.graph, { since: fact.since })}</span>
          </>
        )}
      </Part>
      <Part title="Relations" items={edges}>
        {(edge) => <Relation {...props} edge={edge} />}
      </Part>
      <Part
        title="Shared scenes, closest first"
        items={sight.companionsOf(node)}
        needs={(each) => each.node.id === props.choices.companion}
      >
        {(companion) => <SharedScenes {...props} companion={companion} />}
      </Part>
    </section>
  );
}

function Actions({ link, node, choices }: DetailsProps) {
  const [first] = node.appearances;
  const isFocus = choices.focus === node.id;
  const opening =
    node.suggestion === undefined ? (isEntry(node) ? 'Open entry' : 'Open') : 'Review suggestion';
  return (
    <div className="row">
      <Button label={opening} onPress={() => link.open(node)} />
      {isEntry(node) && node.suggestion === undefined && (
        <Button label="Show card" onPress={() => link.send({ type: 'showCard', name: node.name })} />
      )}
      {first && (
        <Button
          label="First mention"
          onPress={() => link.send({ type: 'open', node: node.id, scene: first[0] })}
        />
      )}
      <Button
        label={isFocus ? 'Show everyone' : 'Focus on neighbours'}
        onPress={() => link.choose({ focus: isFocus ? undefined : node.id })}
      />
    </div>
  );
}

interface PartProps<Item> {
  title: string;
  items: readonly Item[];
  /** An item that is listed even if it comes late. */
  needs?: (item: Item) => boolean;
  children: (item: Item) => ReactNode;
}

function Part<Item>({ title, items, needs, children }: PartProps<Item>) {
  const [limit, setLimit] = useState(NEIGHBOURS);
  if (items.length === 0) return null;
  return (
    <div>
      <h3>{title}</h3>
      <ul>{items.map((item, at) => (at < limit || needs?.(item)) && <li key={at}>{children(item)}</li>)}</ul>
      {items.length > NEIGHBOURS && (
        <button className="link" onClick={() => setLimit(items.length > limit ? limit * 5 : NEIGHBOURS)}>
          {items.length > limit ? 'Show more' : 'Show fewer'}
          <span className="for-screen-readers"> {title}</span>
        </button>
      )}
    </div>
  );
}

/** Following a name takes the keyboard to the list, since the button that was pressed goes away. */
function NameButton({ link, node }: { link: GraphLink; node: GraphNode }) {
  const follow = () => {
    link.choose({
      selected: node.id,
      companion: undefined,
      search: '',
      focus: link.choices.focus && node.id,
    });
    document.getElementById(LIST_ID)?.focus();
  };
  return (
    <button className="name" dir="auto" onClick={follow}>
      <Glyph {...node} /> {node.name}
    </button>
  );
}

function Relation({ link, sight, node, edge }: DetailsProps & { edge: GraphEdge }) {
  const { suggestion } = edge;
  const isOwn = edge.source === node.id;
  const other = sight.byId.get(isOwn ? edge.target : edge.source);
  const name = other && <NameButton link={link} node={other} />;
  return (
    <>
      {!isOwn && name} <span className="quiet">{isOwn ? edge.label : `· ${edge.label} ${node.name}`}</span>{' '}
      {isOwn && name} <span className="quiet">{datesOf(sight.graph, edge)}</span>{' '}
      {suggestion !== undefined && (
        <button className="link" onClick={() => link.send({ type: 'review', suggestion })}>
          suggested
        </button>
      )}
    </>
  );
}

function SharedScenes({ link, sight, node, choices, companion }: DetailsProps & { companion: Companion }) {
  const other = companion.node;
  const isOpen = choices.companion === other.id;
  const theirs = new Set(isOpen ? other.appearances.map(([scene]) => scene) : []);
  return (
    <>
      <div className="companion">
        <NameButton link={link} node={other} />
        <button
          className="quiet"
          aria-expanded={isOpen}
          onClick={() => link.select(node.id, isOpen ? undefined : other.id)}
        >
          {plural(companion.scenes, 'scene')}
          <span className="for-screen-readers"> with {other.name}</span>
          <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        </button>
      </div>
      {isOpen && (
        <div className="row scenes" ref={showOnArrival}>
          {node.appearances.map(
            ([scene]) =>
              theirs.has(scene) && (
                <button
                  key={scene}
                  className="link"
                  onClick={() => link.send({ type: 'open', node: node.id, scene, with: other.id })}
                >
                  {sceneName(sight.graph, scene)}
                </button>
              ),
          )}
        </div>
      )}
    </>
  );
}

function showOnArrival(element: HTMLElement | null): void {
  element?.previousElementSibling?.scrollIntoView({ block: 'nearest' });
}
