// Which nodes and lines are worth drawing. Every entry of a novel shares a scene with most others.
import { asItStood } from '../../src/lore/graph/as-it-stood';
import { Company, pairKey, type Companion } from '../../src/lore/graph/company';
import type { Graph, GraphEdge, GraphNode } from '../../src/lore/graph/graph';
import type { Choices, Filter } from './link';

/** All that joins two nodes, drawn once. */
export interface Line {
  id: string;
  source: string;
  target: string;
  kind: GraphEdge['kind'];
  label: string;
  scenes: number;
  isMutual: boolean;
  isSuggested: boolean;
}

export interface Sight {
  /** The story at the chosen chapter, before any filter. */
  graph: Graph;
  /** The most important first. */
  nodes: GraphNode[];
  byId: ReadonlyMap<string, GraphNode>;
  /** The stated edges that pass the filters, to nodes out of focus as well. */
  edges: GraphEdge[];
  lines: Line[];
  /** The closest first, nodes out of focus included. */
  companionsOf(node: GraphNode): Companion[];
}

/** How many companions count as a node's neighbours. */
export const NEIGHBOURS = 12;
/** Beyond one line each, entries share this many. */
const LINE_BUDGET = 1200;
/** A further tie is drawn only if it is nearly as close as the first. */
const NEARLY_AS_CLOSE = 0.75;

const closestFirst = (a: Companion, b: Companion) => b.closeness - a.closeness;

function ranked(nodes: readonly GraphNode[], edges: readonly GraphEdge[]): GraphNode[] {
  const degrees = new Map<string, number>();
  for (const { source, target } of edges)
    for (const id of [source, target]) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  const degree = ({ id }: GraphNode) => degrees.get(id) ?? 0;
  return nodes.toSorted((a, b) => b.mentions - a.mentions || degree(b) - degree(a));
}

function statedLines(edges: readonly GraphEdge[]): Map<string, Line> {
  const pairs = new Map<string, GraphEdge[]>();
  for (const edge of edges) {
    const id = pairKey(edge.source, edge.target);
    pairs.set(id, [...(pairs.get(id) ?? []), edge]);
  }
  const lines = new Map<string, Line>();
  for (const [id, all] of pairs) {
    const relations = all.filter(({ kind }) => kind === 'relation');
    const told = relations.length > 0 ? relations : all;
    const [first] = told;
    if (!first) continue;
    const { source, target, kind } = first;
    lines.set(id, {
      id,
      source,
      target,
      kind,
      label: [...new Set(relations.map(({ label }) => label))].join(' · '),
      scenes: 0,
      isMutual: told.some((edge) => edge.source !== source),
      isSuggested: told.some(({ suggestion }) => suggestion !== undefined),
    });
  }
  return lines;
}

export function sceneLine(own: GraphNode, { node, scenes }: Companion): Line {
  const isSuggested = (own.suggestion ?? node.suggestion) !== undefined;
  const ends = { source: own.id, target: node.id };
  return {
    id: pairKey(own.id, node.id),
    ...ends,
    kind: 'scene',
    label: '',
    scenes,
    isMutual: true,
    isSuggested,
  };
}

/** Each node is tied to the closest of those that outrank it, which keeps the graph in one piece with few lines. */
function backbone(nodes: readonly GraphNode[], ties: number): Line[] {
  const company = new Company(nodes);
  const ranks = new Map(nodes.map((node, rank) => [node, rank]));
  return nodes.flatMap((own, rank) => {
    const allowed = rank * ties < LINE_BUDGET ? ties : 1;
    const closest = company
      .of(own)
      .filter(({ node }) => (ranks.get(node) ?? rank) < rank)
      .sort(closestFirst)
      .slice(0, allowed);
    const least = (closest[0]?.closeness ?? 0) * NEARLY_AS_CLOSE ** (ties - 1);
    return closest
      .filter(({ closeness }) => closeness >= least)
      .map((companion) => sceneLine(own, companion));
  });
}

function neighboursOf(
  own: GraphNode,
  edges: readonly GraphEdge[],
  companions: readonly Companion[],
): Set<string> {
  const stated = edges.filter(({ source, target }) => source === own.id || target === own.id);
  return new Set([
    own.id,
    ...stated.flatMap(({ source, target }) => [source, target]),
    ...companions.slice(0, NEIGHBOURS).map(({ node }) => node.id),
  ]);
}

export function sightOf(
  whole: Graph,
  choices: Pick<Choices, 'hidden' | 'ties' | 'chapter' | 'focus'>,
): Sight {
  const graph = choices.chapter === undefined ? whole : asItStood(whole, choices.chapter);
  const passes = (filter: Filter, suggestion?: string) =>
    !choices.hidden.includes(filter) && (suggestion === undefined || !choices.hidden.includes('suggested'));
  const allowed = graph.nodes.filter(({ type, suggestion }) => passes(type, suggestion));
  const byId = new Map(allowed.map((node) => [node.id, node]));
  const edges = graph.edges.filter(
    ({ kind, suggestion, source, target }) =>
      passes(kind, suggestion) && byId.has(source) && byId.has(target),
  );
  const company = new Company(passes('scene') ? allowed : []);
  const companionsOf = (node: GraphNode) => company.of(node).sort(closestFirst);

  const focus = byId.get(choices.focus ?? '');
  const near = focus && neighboursOf(focus, edges, companionsOf(focus));
  const isNear = (id: string) => near?.has(id) ?? true;
  const nodes = ranked(
    allowed.filter(({ id }) => isNear(id)),
    edges,
  );
  const lines = statedLines(edges.filter(({ source, target }) => isNear(source) && isNear(target)));
  const ofFocus = focus
    ? companionsOf(focus).flatMap((each) => (isNear(each.node.id) ? sceneLine(focus, each) : []))
    : [];
  for (const line of passes('scene') ? [...backbone(nodes, choices.ties), ...ofFocus] : [])
    lines.set(line.id, { ...(lines.get(line.id) ?? line), scenes: line.scenes });
  return { graph, nodes, byId, edges, lines: [...lines.values()], companionsOf };
}

const fold = (text: string) =>
  text.normalize('NFD').replace(/\p{M}/gu, '').replace(/[’‘]/g, "'").toLowerCase();

/** The nodes with every word in their names, then those with them in their facts. */
export function search(nodes: readonly GraphNode[], query: string): GraphNode[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  const holds = (texts: readonly string[]) => {
    const text = fold(texts.join('\n'));
    return words.every((word) => text.includes(word));
  };
  if (words.length === 0) return [...nodes];
  const named = new Set(nodes.filter(({ name, aliases }) => holds([name, ...aliases])));
  const described = nodes.filter(
    (node) => !named.has(node) && holds([node.name, ...node.facts.map(({ value }) => value)]),
  );
  return [...named, ...described];
}
