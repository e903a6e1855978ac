// A scene as React Flow takes it. What has not changed stays the same object, and so is not drawn again.
import { MarkerType, Position as Side, type NodeHandle } from '@xyflow/react';
import { useRef } from 'react';
import type { Position } from '../../src/extension/builder/editing/change';
import type { ArrowEdge } from './arrow-line';
import { CARD } from './layout';
import type { Arrow, Scene } from './scene';
import { labelOf, type CardNode } from './step-card';

/** Cards are all of a size, so arrows can be drawn before any card has been measured. */
const HANDLES: NodeHandle[] = [
  { type: 'target', position: Side.Top, x: CARD.width / 2 - 6, y: -6, width: 12, height: 12 },
  { type: 'source', position: Side.Bottom, x: CARD.width / 2 - 6, y: CARD.height - 6, width: 12, height: 12 },
];

const HEAD = { type: MarkerType.ArrowClosed, width: 14, height: 14 };

export const arrowId = ({ from, to }: Arrow): string => JSON.stringify([from, to]);

export function nodesOf({ cards }: Scene, places: Position[], selected: string[]): CardNode[] {
  return cards.map((card, at) => ({
    ...CARD,
    id: card.path,
    type: 'step',
    position: { x: places[at]?.[0] ?? 0, y: places[at]?.[1] ?? 0 },
    measured: CARD,
    handles: HANDLES,
    data: { card },
    selected: selected.includes(card.path),
    ariaLabel: labelOf(card),
    domAttributes: { 'aria-roledescription': 'step' },
  }));
}

export function edgesOf({ cards, arrows, isFree }: Scene, selected: string[]): ArrowEdge[] {
  const byPath = new Map(cards.map((card) => [card.path, card]));
  return arrows.map((arrow) => {
    const [from, to] = [byPath.get(arrow.from), byPath.get(arrow.to)];
    return {
      id: arrowId(arrow),
      type: 'arrow',
      source: arrow.from,
      target: arrow.to,
      label: arrow.label,
      markerEnd: HEAD,
      selectable: isFree,
      selected: isFree && selected.includes(arrowId(arrow)),
      className: `from-${from?.status ?? 'none'} to-${to?.status ?? 'none'}`,
      ariaLabel: `${to?.title ?? ''} comes after ${from?.title ?? ''}`,
    };
  });
}

/** Gives back the earlier object for each item that is as it was, and the earlier list if all are. */
export function useSteady<Item extends { id: string }>(items: Item[]): Item[] {
  const known = useRef({ list: items, items: new Map<string, Item>() });
  const next = new Map<string, Item>();
  const list = items.map((item) => {
    const key = JSON.stringify(item);
    const same = known.current.items.get(key) ?? item;
    next.set(key, same);
    return same;
  });
  const old = known.current.list;
  const isSame = old.length === list.length && list.every((item, at) => item === old[at]);
  known.current = { list: isSame ? old : list, items: next };
  return known.current.list;
}
