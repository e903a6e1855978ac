// What part of the canvas is in view.
import { getViewportForBounds, useReactFlow, useViewportStore } from '@xyflow/react';
import { useEffect, useEffectEvent, useRef } from 'react';
import type { Position } from '../../src/extension/builder/editing/change';
import { CARD } from './layout';
import { useLink } from './link';

export const ZOOM = { least: 0.1, legible: 0.55, most: 1.6 };

const MARGIN = 36;

function boundsOf(places: Position[]) {
  const [xs, ys] = [places.map(([x]) => x), places.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x + CARD.width, height: Math.max(...ys) - y + CARD.height };
}

interface Sight {
  level: string;
  places: Position[];
  /** Where the card is that must be in view. */
  chosen: Position | undefined;
  /** Changes whenever that card should be looked for. */
  cue: string;
  /** Nothing has a place that the writer chose, so they have no view to keep. */
  isAutomatic: boolean;
}

/** Shows a level whole when it opens, or its beginning if it is too large to read, and keeps the chosen card in view. */
export function useCamera({ level, places, chosen, cue, isAutomatic }: Sight): { fit: () => void } {
  const link = useLink();
  const flow = useReactFlow();
  const width = useViewportStore((store) => store.width);
  const height = useViewportStore((store) => store.height);
  const shown = useRef<{ level: string; extent: string }>(undefined);
  const extent = places.length > 0 ? JSON.stringify(boundsOf(places)) : '';
  const whole = (least: number) =>
    getViewportForBounds(boundsOf(places), width, height, least, 1, `${MARGIN}px`);

  const look = useEffectEvent(() => {
    const [first] = places;
    if (!first || width === 0) return;
    const [before, { viewport: kept }] = [shown.current, link.kept];
    shown.current = { level, extent };
    const fitted = whole(ZOOM.legible);
    let view = flow.getViewport();
    if (!before && kept?.level === level) view = kept;
    else if (before?.level !== level && fitted.zoom <= ZOOM.legible)
      view = {
        zoom: ZOOM.legible,
        x: width / 2 - (first[0] + CARD.width / 2) * ZOOM.legible,
        y: MARGIN - first[1] * ZOOM.legible,
      };
    else if (
      before?.level !== level ||
      (isAutomatic && before.extent !== extent && fitted.zoom > ZOOM.legible)
    )
      view = fitted;
    const { zoom } = view;
    const within = (offset: number, at: number | undefined, size: number, room: number) => {
      const start = (at ?? 0) * zoom;
      const isSeen = start + offset >= 0 && start + offset + size * zoom <= room;
      if (at === undefined || isSeen) return offset;
      return Math.max(Math.min(offset, room - MARGIN - size * zoom - start), MARGIN - start);
    };
    const [x, y] = [
      within(view.x, chosen?.[0], CARD.width, width),
      within(view.y, chosen?.[1], CARD.height, height),
    ];
    void flow.setViewport({ x, y, zoom });
  });
  useEffect(() => look(), [level, cue, isAutomatic && extent, places.length > 0, width > 0]);

  return { fit: () => places.length > 0 && void flow.setViewport(whole(ZOOM.least)) };
}
