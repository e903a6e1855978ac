import { useEffect, useRef, useState, useSyncExternalStore, type KeyboardEvent } from 'react';
import type { Graph } from '../../src/lore/graph/graph';
import { Button } from '../controls/button';
import { Spinner } from '../controls/spinner';
import { Drawing } from './drawing';
import type { Point } from './floor';
import type { Frame } from './frame';
import { arrange } from './layout';
import type { GraphLink } from './link';
import { pictureOf } from './picture';

interface CanvasProps {
  link: GraphLink;
  /** The whole story, all of which has a spot whether it shows or not. */
  graph: Graph;
  frame: Frame;
  lit: Frame | undefined;
  focus: string | undefined;
  /** The chapter shown, in words. */
  caption: string;
}

const STEPS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const ZOOM_STEP = 1.3;
const LARGE = 400;

function steer(drawing: Drawing, link: GraphLink, event: KeyboardEvent): void {
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  const { selected } = link.choices;
  const step = STEPS[key];
  if (ctrlKey || metaKey || altKey) return;
  if (step && shiftKey && selected !== undefined) drawing.nudge(selected, { x: step.x * 12, y: step.y * 12 });
  else if (step) drawing.panBy({ x: step.x * 60, y: step.y * 60 });
  else if (key === '+' || key === '=') drawing.zoomBy(ZOOM_STEP);
  else if (key === '-') drawing.zoomBy(1 / ZOOM_STEP);
  else if (key === '0') drawing.fit();
  else return;
  event.preventDefault();
}

/** Finds spots for the nodes that lack one. It gives whether all have one, and the way to start afresh. */
function useArrangement(link: GraphLink, graph: Graph, drawing: Drawing | undefined): [boolean, () => void] {
  const [round, setRound] = useState(0);
  const isArranged = graph.nodes.every(({ id }) => link.spots[id]);
  const earlier = useRef<Graph>(undefined);
  useEffect(() => {
    if (isArranged) earlier.current = graph;
    if (!drawing || isArranged) return;
    let isCurrent = true;
    const aspect = Math.min(2, Math.max(0.7, drawing.cy.width() / drawing.cy.height() || 1));
    void arrange(graph, link.spots, aspect, earlier.current).then((spots) => {
      if (!isCurrent) return;
      link.keepSpots(spots);
      setRound((count) => count + 1);
    });
    return () => void (isCurrent = false);
  }, [link, graph, drawing, isArranged, round]);
  const rearrange = () => {
    link.keepSpots({});
    link.keepCamera(undefined);
    setRound((count) => count + 1);
  };
  return [isArranged, rearrange];
}

/** Focusing fits the camera to the neighbours, and leaving puts it back. Nothing else but the writer moves it. */
function useCamera(link: GraphLink, drawing: Drawing | undefined, isArranged: boolean, focus?: string): void {
  const seen = useRef({ focus, selected: link.choices.selected, before: link.camera });
  useEffect(() => {
    if (!drawing || !isArranged) return;
    const last = seen.current;
    const { selected } = link.choices;
    if (last.focus === undefined) last.before = link.camera;
    if (focus === undefined && last.focus !== undefined && last.before) drawing.look(last.before);
    else if (!link.camera || focus !== last.focus) drawing.fit();
    if (selected !== undefined && selected !== last.selected) drawing.reveal(selected);
    Object.assign(last, { focus, selected });
  });
}

export function Canvas({ link, graph, frame, lit, focus, caption }: CanvasProps) {
  const map = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState<Drawing>();
  const [isArranged, rearrange] = useArrangement(link, graph, drawing);
  const [shown, setShown] = useState<Frame>();
  const owesPicture = useSyncExternalStore(link.subscribe, () => link.owesPicture);
  const isLarge = graph.nodes.length > LARGE;
  useEffect(() => {
    const [whole, above, labels] = map.current?.children ?? [];
    if (!(
      whole instanceof HTMLElement &&
      above instanceof HTMLElement &&
      labels instanceof HTMLCanvasElement
    ))
      return;
    const made = new Drawing({ whole, lit: above, labels }, link, isLarge);
    setDrawing(made);
    return () => made.destroy();
  }, [link, isLarge]);
  useEffect(() => {
    if (!drawing || !isArranged || drawing.cy.destroyed()) return;
    drawing.show(frame, lit);
    void drawing.whole.shown.then(() => setShown(frame));
  }, [drawing, frame, lit, isArranged]);
  useCamera(link, drawing, isArranged, focus);
  useEffect(() => {
    if (drawing && isArranged && owesPicture)
      void pictureOf(drawing, caption).then((png) => link.sendPicture(png));
  }, [link, drawing, isArranged, owesPicture]);

  return (
    <div ref={map} className="map" aria-busy={!isArranged || shown !== frame} data-lit={lit !== undefined}>
      <div
        className="map-whole"
        role="application"
        tabIndex={0}
        aria-label="Map. Arrow keys pan, plus and minus zoom, and Shift with an arrow moves the selected entry. The list beside it holds the same entries."
        onKeyDown={(event) => drawing && steer(drawing, link, event)}
      />
      <div className="map-lit" />
      <canvas className="map-labels" aria-hidden="true" />
      {!isArranged && !link.camera && (
        <p className="map-notice row">
          <Spinner /> Arranging…
        </p>
      )}
      {isArranged && frame.nodes.length === 0 && (
        <p className="map-notice">Nothing to show with these filters at this chapter.</p>
      )}
      <div className="map-buttons">
        <Button label="Zoom in" icon="zoom-in" onPress={() => drawing?.zoomBy(ZOOM_STEP)} />
        <Button label="Zoom out" icon="zoom-out" onPress={() => drawing?.zoomBy(1 / ZOOM_STEP)} />
        <Button label="Fit to window" icon="screen-full" onPress={() => drawing?.fit()} />
        <Button label="Rearrange" icon="refresh" onPress={rearrange} />
      </div>
    </div>
  );
}
