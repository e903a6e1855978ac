// Places the cards that the file gives no position. Nothing here is ever written to the file.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Position } from '../../src/extension/builder/editing/change';
import type { Scene } from './scene';

export const CARD = { width: 220, height: 112 };

const GAP = { x: 28, y: 48 };

/** Dagre's time grows faster than the ranks that its arrows cross. Past this many, each rank is simply a row. */
const MOST_CROSSED = 1500;

/** A row with more cards than this, and nothing to connect them, is folded. */
const SHORT_ROW = 3;

type Pair = [from: number, to: number];

/** The last layout, which holds for as long as the same cards are connected alike. */
let last: { shape: string; places: Position[] } | undefined;

/** By each card's place in the scene. */
export function positionsOf({ cards, arrows }: Pick<Scene, 'cards' | 'arrows'>): Position[] {
  const pinned = cards.flatMap(({ position }) => (position ? [position] : []));
  if (pinned.length === cards.length) return pinned;
  const places = new Map(cards.map(({ path }, at) => [path, at]));
  const pairs = arrows.map(({ from, to }): Pair => [places.get(from) ?? 0, places.get(to) ?? 0]);
  const shape = JSON.stringify([cards.length, pairs]);
  if (last?.shape !== shape) last = { shape, places: laidOut(cards.length, pairs) };
  const automatic = last.places;
  const taken = [...pinned];
  return cards.map(({ position }, at) => {
    if (position || pinned.length === 0) return position ?? automatic[at] ?? [0, 0];
    const free = freePlace(automatic[at] ?? [0, 0], taken);
    taken.push(free);
    return free;
  });
}

/** The first place from here rightwards that covers no other card. */
export function freePlace([x, y]: Position, taken: Position[]): Position {
  for (;;) {
    const other = taken.find(
      (each) => Math.abs(each[0] - x) < CARD.width && Math.abs(each[1] - y) < CARD.height,
    );
    if (!other) return [x, y];
    x = other[0] + CARD.width + GAP.x;
  }
}

export const below = ([x, y]: Position): Position => [x, y + CARD.height + GAP.y];

const cell = (column: number, row: number): Position => [
  column * (CARD.width + GAP.x),
  row * (CARD.height + GAP.y),
];

function laidOut(count: number, pairs: Pair[]): Position[] {
  const all = Array.from({ length: count }, (_, at) => at);
  if (pairs.length === 0) {
    const columns = count <= SHORT_ROW ? count : Math.ceil(Math.sqrt(count));
    return all.map((at) => cell(at % columns, Math.floor(at / columns)));
  }
  const ranks = ranksOf(count, pairs);
  const crossed = pairs.reduce((sum, [from, to]) => sum + Math.abs((ranks[to] ?? 0) - (ranks[from] ?? 0)), 0);
  if (crossed > MOST_CROSSED) {
    const rows = Map.groupBy(all, (at) => ranks[at] ?? 0);
    return ranks.map((rank, at) => {
      const row = rows.get(rank) ?? [];
      return cell(row.indexOf(at) - (row.length - 1) / 2, rank);
    });
  }
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'TB', nodesep: GAP.x, ranksep: GAP.y });
  for (const at of all) graph.setNode(String(at), { ...CARD });
  for (const [from, to] of pairs) if (from !== to) graph.setEdge(String(from), String(to), {});
  layout(graph);
  // The first card stays where it is as the rest grows around it.
  const { x: left = 0, y: top = 0 } = graph.node('0');
  const places = all.map((at): Position => {
    const { x = 0, y = 0 } = graph.node(String(at));
    return [Math.round(x - left), Math.round(y - top)];
  });
  return readsBackwards(places) ? places.map(([x, y]) => [0 - x, y]) : places;
}

/** Dagre is as happy with a layout's mirror image, but cards in a row should read in the file's order. */
function readsBackwards(places: Position[]): boolean {
  const rows = [...Map.groupBy(places, ([, y]) => y).values()];
  const moves = rows.flatMap((row) => row.slice(1).map(([x], at) => Math.sign(x - (row[at]?.[0] ?? x))));
  return moves.reduce((sum, move) => sum + move, 0) < 0;
}

/** How many arrows lie on the longest way to each card. Cards in a circle keep the rank that they had reached. */
function ranksOf(count: number, pairs: Pair[]): number[] {
  const ranks = new Array<number>(count).fill(0);
  const waiting = Map.groupBy(pairs, ([, to]) => to);
  const leaving = Map.groupBy(pairs, ([from]) => from);
  const ready = [...ranks.keys()].filter((at) => !waiting.has(at));
  for (const from of ready)
    for (const [, to] of leaving.get(from) ?? []) {
      ranks[to] = Math.max(ranks[to] ?? 0, (ranks[from] ?? 0) + 1);
      waiting.get(to)?.pop();
      if (waiting.get(to)?.length === 0) ready.push(to);
    }
  return ranks;
}
