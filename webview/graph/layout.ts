// Where nodes stand. Forces arrange the main ones, and each of the rest takes the free spot nearest to its neighbours.
import type { Spots } from '../../src/extension/graph/messages';
import type { Graph } from '../../src/lore/graph/graph';
import { Floor, type Box, type Point } from './floor';
import { forced, pause } from './forces';
import { mostMentions, shortened, sizeOf } from './looks';
import { sightOf, type Line } from './sight';

/** fCoSE cannot pause, so it is given no more nodes than it arranges in a moment. */
const MAIN_NODES = 90;
const SLICE_MS = 12;
/** The map's area over that of the nodes with their labels. */
const AIRINESS = 2.1;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

interface Plan {
  /** The room that each node needs, the most important first. */
  sizes: Map<string, Omit<Box, keyof Point>>;
  lines: Line[];
  neighbours: Map<string, string[]>;
  /** The canvas's width over its height. */
  aspect: number;
}

function planOf(graph: Graph, aspect: number): Plan {
  const { nodes, lines } = sightOf(graph, { hidden: [], ties: 2 });
  const most = mostMentions(nodes);
  const neighbours = new Map<string, string[]>(nodes.map(({ id }) => [id, []]));
  for (const { source, target } of lines) {
    neighbours.get(source)?.push(target);
    neighbours.get(target)?.push(source);
  }
  // A few nodes have the canvas to themselves, and a relation needs room for its label.
  const spare = Math.max(0, 40 - nodes.length);
  const related = new Set(
    lines.flatMap(({ source, target, label }) => (label === '' ? [] : [source, target])),
  );
  const sizes = nodes.map((node, rank) => {
    const size = sizeOf(node, most);
    // A lesser node's label shows only from nearer, where it takes less of the map.
    const label = rank < MAIN_NODES ? shortened(node.name).length * 6.2 : 30;
    const room = spare + (related.has(node.id) && rank < MAIN_NODES ? 26 : 0);
    return [node.id, { width: Math.max(size, label) + 14 + room, height: size + 26 + room }] as const;
  });
  return { sizes: new Map(sizes), lines, neighbours, aspect };
}

function middleOf(points: readonly Point[]): Point {
  const mean = (axis: keyof Point) =>
    points.reduce((sum, point) => sum + point[axis], 0) / (points.length || 1);
  return { x: mean('x'), y: mean('y') };
}

/** The nodes without a spot, by importance, except that one waits until it has a neighbour to settle near. */
function* inTurn({ sizes, neighbours }: Plan, spots: Spots, wishes: Spots): Generator<string> {
  const waiting = new Set<string>();
  function* withThoseWaiting(first: string): Generator<string> {
    const queue = [first];
    waiting.delete(first);
    for (const id of queue) {
      yield id;
      queue.push(...(neighbours.get(id) ?? []).filter((other) => waiting.delete(other)));
    }
  }
  for (const id of sizes.keys()) {
    if (spots[id]) continue;
    if (wishes[id] || neighbours.get(id)?.some((other) => spots[other])) yield* withThoseWaiting(id);
    else waiting.add(id);
  }
  for (const id of waiting) yield* withThoseWaiting(id);
}

/** Gives a spot to each node that lacks one: near its wish, else its neighbours, else at the rim. */
async function settle(plan: Plan, fixed: Spots, wishes: Spots): Promise<Spots> {
  const floor = new Floor();
  const spots: Spots = {};
  for (const [id, size] of plan.sizes) {
    const spot = fixed[id];
    if (spot) floor.take({ ...(spots[id] = spot), ...size });
  }
  const middle = middleOf(Object.values({ ...spots, ...wishes }));
  const stretch = Math.sqrt(plan.aspect);
  let [angle, sliceStart] = [0, performance.now()];
  for (const id of inTurn(plan, spots, wishes)) {
    const near = (plan.neighbours.get(id) ?? []).flatMap((other) => spots[other] ?? []);
    const radius = Math.sqrt((floor.taken * AIRINESS) / Math.PI);
    const rim = {
      x: middle.x + radius * stretch * Math.cos(angle),
      y: middle.y + (radius / stretch) * Math.sin(angle),
    };
    const wish = wishes[id] ?? (near.length > 0 ? middleOf(near) : rim);
    spots[id] = floor.takeNear({ width: 0, height: 0, ...plan.sizes.get(id), ...wish }, angle);
    angle += GOLDEN_ANGLE;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await pause();
    sliceStart = performance.now();
  }
  return spots;
}

/** Turns and stretches the points to fill an ellipse of this area, shaped like the canvas. */
function spread(points: readonly Point[], area: number, aspect: number): Point[] {
  const middle = middleOf(points);
  const centred = points.map(({ x, y }) => ({ x: x - middle.x, y: y - middle.y }));
  const moments = middleOf(centred.map(({ x, y }) => ({ x: x * x - y * y, y: 2 * x * y })));
  const angle = Math.atan2(moments.y, moments.x) / 2 + (aspect < 1 ? Math.PI / 2 : 0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = centred.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
  const variance = middleOf(turned.map(({ x, y }) => ({ x: x * x, y: y * y })));
  // Points that fill an ellipse evenly deviate by half its radius.
  const scale = (own: number, stretch: number) =>
    Math.sqrt((area * stretch) / Math.PI / Math.max(own, 100)) / 2;
  return turned.map(({ x, y }) => ({
    x: x * scale(variance.x, aspect),
    y: y * scale(variance.y, 1 / aspect),
  }));
}

async function wishesFor(plan: Plan, around: Point): Promise<Spots> {
  const tied = [...plan.sizes].filter(([id]) => plan.neighbours.get(id)?.length);
  const ids = tied.slice(0, MAIN_NODES).map(([id]) => id);
  if (ids.length === 0) return {};
  const area = tied.reduce((sum, [, { width, height }]) => sum + width * height, 0) * AIRINESS;
  const points = spread(await forced(ids, plan.lines), area, plan.aspect);
  return Object.fromEntries(
    points.map(({ x, y }, at) => [ids[at] ?? '', { x: x + around.x, y: y + around.y }]),
  );
}

/**
 * A spot for every node. Those that have one keep it, even while they are out of the story. One node that comes as
 * another leaves the `earlier` graph has been renamed, and takes its place.
 */
export async function arrange(graph: Graph, known: Spots, aspect: number, earlier?: Graph): Promise<Spots> {
  const ids = new Set(graph.nodes.map(({ id }) => id));
  const arrivals = graph.nodes.filter(({ id }) => !known[id]);
  const departures = earlier?.nodes.filter(({ id }) => !ids.has(id)) ?? [];
  const [[arrival], [departure]] = [arrivals, departures];
  if (arrival && departure && arrivals.length + departures.length === 2 && arrival.type === departure.type) {
    const { [departure.id]: spot, ...others } = known;
    if (spot) return { ...others, [arrival.id]: spot };
  }
  await pause();
  const plan = planOf(graph, aspect);
  await pause();
  const middle = middleOf(graph.nodes.flatMap(({ id }) => known[id] ?? []));
  const isMostlyNew = arrivals.length * 2 > graph.nodes.length;
  return { ...known, ...(await settle(plan, known, isMostlyNew ? await wishesFor(plan, middle) : {})) };
}
