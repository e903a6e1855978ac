import cytoscape from 'cytoscape';
import fcose, { type FcoseLayoutOptions } from 'cytoscape-fcose';
import type { Point } from './floor';
import type { Line } from './sight';

cytoscape.use(fcose);

const ATTEMPTS = 4;
const OPTIONS: FcoseLayoutOptions = {
  name: 'fcose',
  quality: 'proof',
  animate: false,
  fit: false,
  tile: false,
  numIter: 1000,
  nodeRepulsion: () => 12000,
  idealEdgeLength: () => 60,
};

/** Lets the page draw and listen. */
export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function crossingsOf(segments: readonly (readonly [Point, Point])[]): number {
  const side = (a: Point, b: Point, c: Point) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  return segments.flatMap(([a, b], at) =>
    segments
      .slice(0, at)
      .filter(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0),
  ).length;
}

/** A point for each id. fCoSE starts at random, so it is tried a few times and the least tangled result is kept. */
export async function forced(ids: readonly string[], lines: readonly Line[]): Promise<Point[]> {
  const own = new Set(ids);
  const edges = lines.filter(({ source, target }) => own.has(source) && own.has(target));
  const cy = cytoscape({
    headless: true,
    layout: { name: 'preset' },
    elements: {
      nodes: ids.map((id) => ({ data: { id } })),
      edges: edges.map(({ id, source, target }) => ({ data: { id, source, target } })),
    },
  });
  const at = (id: string): Point => ({ ...cy.getElementById(id).position() });
  let best = { points: [] as Point[], crossings: Infinity };
  for (let attempt = 0; attempt < ATTEMPTS && best.crossings > 0; attempt++) {
    cy.layout(OPTIONS).run();
    const crossings = crossingsOf(edges.map(({ source, target }) => [at(source), at(target)]));
    if (crossings < best.crossings) best = { points: ids.map(at), crossings };
    await pause();
  }
  cy.destroy();
  return best.points;
}
