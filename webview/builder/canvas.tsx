import './canvas.css';
import {
  Background,
  MiniMap,
  Panel,
  ReactFlow,
  useReactFlow,
  type EdgeChangeset,
  type FinalConnectionState,
  type NodeChangeset,
} from '@xyflow/react';
import { useState, type DragEvent, type KeyboardEvent } from 'react';
import type { Change, Position } from '../../src/extension/builder/editing/change';
import { parentPath } from '../../src/extension/builder/editing/steps';
import { Button } from '../controls/button';
import { ArrowLine, type ArrowEdge } from './arrow-line';
import { useCamera, ZOOM } from './camera';
import { arrowId, edgesOf, nodesOf, useSteady } from './flow';
import { focusCanvas, focusInspector } from './focus';
import { CARD } from './layout';
import { useLink, type BuilderLink } from './link';
import { addition, DRAGGED } from './palette';
import type { Scene } from './scene';
import { StepCard, type CardNode } from './step-card';

const NODE_TYPES = { step: StepCard };
const EDGE_TYPES = { arrow: ArrowLine };
const GRID: [number, number] = [4, 4];

/** With more cards than this there is a map. */
const MANY = 24;

/** With more arrows than this, only what is in view is in the page. */
const TANGLE = 600;

const WORDING = {
  'node.a11yDescription.default':
    'Enter selects this step, and Enter again goes to its settings. Arrows move it, and Delete removes it.',
  'minimap.ariaLabel': 'Map of the whole workflow',
};

interface CanvasProps {
  scene: Scene;
  places: Position[];
  selected: string[];
}

/** The ids that are selected once React Flow's changes are made. */
function reselected(ids: string[], changes: { id: string; selected: boolean }[]): string[] {
  const kept = ids.filter((id) => !changes.some((change) => change.id === id));
  return [...kept, ...changes.filter(({ selected }) => selected).map(({ id }) => id)];
}

/** What the writer does with the pointer. A card that is being dragged is only moved in the file when it is let go. */
function useGestures({ scene, selected }: CanvasProps) {
  const link = useLink();
  const [dragged, setDragged] = useState<Map<string, Position>>();
  const [arrows, setArrows] = useState<string[]>([]);

  const onNodesChange = (changes: NodeChangeset<CardNode>) => {
    const selections = changes.getByType('select');
    if (selections.length > 0) {
      const shown = link.current().selected.filter((path) => scene.cards.some((card) => card.path === path));
      link.select(reselected(shown, selections));
    }
    const moves = changes.getByType('position');
    const to = moves.flatMap(({ id, position }): [string, Position][] =>
      position ? [[id, [position.x, position.y]]] : [],
    );
    if (to.length === 0) return;
    const isHeld = moves.some(({ dragging }) => dragging);
    if (!isHeld) link.change([{ op: 'move', to }], dragged ? undefined : `arrow keys ${selected.join()}`);
    setDragged(isHeld ? new Map(to) : undefined);
  };

  const onEdgesChange = (changes: EdgeChangeset<ArrowEdge>) =>
    setArrows((ids) => reselected(ids, changes.getByType('select')));

  /** A connection may be dropped anywhere on a card. */
  const onConnectEnd = (event: MouseEvent | TouchEvent, { fromHandle, toHandle }: FinalConnectionState) => {
    const point = 'changedTouches' in event ? event.changedTouches[0] : event;
    const under = point && document.elementFromPoint(point.clientX, point.clientY);
    const other = under?.closest<HTMLElement>('.step')?.dataset.path ?? toHandle?.nodeId;
    if (!fromHandle || other === undefined || other === fromHandle.nodeId) return;
    const [from, to] = fromHandle.type === 'source' ? [fromHandle.nodeId, other] : [other, fromHandle.nodeId];
    link.change([{ op: 'connect', from, to }]);
  };
  return { dragged, arrows, handlers: { onNodesChange, onEdgesChange, onConnectEnd } };
}

function press(event: KeyboardEvent, link: BuilderLink, { scene, selected }: CanvasProps, arrows: string[]) {
  const target = event.target instanceof HTMLElement ? event.target : undefined;
  const focused = target?.matches('.react-flow__node') ? target.dataset.id : undefined;
  const steps = focused !== undefined && !selected.includes(focused) ? [focused] : selected;
  const isCommand = event.ctrlKey || event.metaKey;
  if (event.key === 'Enter' && !isCommand && focused !== undefined && selected.includes(focused))
    focusInspector();
  else if (event.key === 'Escape' && selected.length > 0) link.select([]);
  else if (event.key === 'Escape' && scene.level !== '') {
    link.select([scene.level]);
    focusCanvas(scene.level);
  } else if (isCommand && event.key === 'a') link.select(scene.cards.map(({ path }) => path));
  else if (scene.isEditable && isCommand && event.key === 'd') {
    link.change([{ op: 'duplicate', steps }]);
    focusCanvas(link.current().selected[0]);
  } else if (scene.isEditable && (event.key === 'Delete' || event.key === 'Backspace')) {
    const cut = scene.arrows.filter((arrow) => arrows.includes(arrowId(arrow)));
    const changes = cut.map(({ from, to }): Change => ({ op: 'disconnect', from, to }));
    const isLevel = (path: string) => parentPath(path) === scene.level;
    if (changes.length + steps.length > 0)
      link.change([...changes, { op: 'remove', steps: steps.filter(isLevel) }]);
    focusCanvas();
  } else return;
  event.preventDefault();
  event.stopPropagation();
}

export function Canvas(props: CanvasProps) {
  const { scene, places, selected } = props;
  const { level, cards, isFree } = scene;
  const [link, flow] = [useLink(), useReactFlow()];
  const { dragged, arrows, handlers } = useGestures(props);
  const shown = cards.map(({ path }, at): Position => dragged?.get(path) ?? places[at] ?? [0, 0]);
  const nodes = useSteady(nodesOf(scene, shown, selected));
  const edges = useSteady(edgesOf(scene, arrows));
  const at = selected.length === 1 && !dragged ? cards.findIndex(({ path }) => path === selected[0]) : -1;
  const isAutomatic = cards.every(({ position }) => !position);
  const camera = useCamera({ level, places, chosen: places[at], cue: [at, places[at]].join(), isAutomatic });

  const drop = (event: DragEvent) => {
    const { x, y } = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    const change = addition(scene, event.dataTransfer.getData(DRAGGED));
    const position: Position = [x - CARD.width / 2, y - CARD.height / 2];
    if (change) link.change([{ ...change, ...(isFree && { position }) }]);
  };
  const allowDrop = (event: DragEvent) => {
    if (!event.dataTransfer.types.includes(DRAGGED)) return;
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <div className="canvas" tabIndex={-1} onKeyDownCapture={(event) => press(event, link, props, arrows)}>
      <ReactFlow
        {...handlers}
        {...{ nodes, edges, nodeTypes: NODE_TYPES, edgeTypes: EDGE_TYPES, ariaLabelConfig: WORDING }}
        {...{
          nodesDraggable: isFree,
          nodesConnectable: isFree,
          edgesFocusable: false,
          connectOnClick: false,
        }}
        {...{ minZoom: ZOOM.least, maxZoom: ZOOM.most, panOnScroll: true, zoomOnDoubleClick: false }}
        {...{ snapToGrid: true, snapGrid: GRID, deleteKeyCode: null, defaultMarkerColor: null }}
        className={isFree ? 'is-free' : undefined}
        aria-label="Steps"
        onlyRenderVisibleElements={edges.length > TANGLE}
        onNodeDoubleClick={(_, { id, data }) => (data.card.inside ? link.open(id) : focusInspector())}
        onMoveEnd={(_, viewport) => link.keep({ viewport: { ...viewport, level } })}
        onDragEnter={allowDrop}
        onDragOver={allowDrop}
        onDrop={drop}
      >
        <Background gap={20} />
        {cards.length > MANY && <MiniMap pannable zoomable nodeClassName={mapClass} />}
        <Panel position="bottom-left" className="zoom">
          <Button label="Zoom in" icon="zoom-in" onPress={() => void flow.zoomIn()} />
          <Button label="Zoom out" icon="zoom-out" onPress={() => void flow.zoomOut()} />
          <Button label="Show all" icon="screen-full" onPress={camera.fit} />
        </Panel>
      </ReactFlow>
    </div>
  );
}

const mapClass = ({ data: { card } }: CardNode): string =>
  `map-${card.status ?? (card.problems.length > 0 ? 'faulty' : 'none')}`;
