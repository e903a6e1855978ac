import type { Dated, Graph, GraphEdge, GraphNode } from './graph';

export const isEntry = ({ type }: Pick<GraphNode, 'type'>): boolean => type !== 'note' && type !== 'file';

/** What holds in a chapter, with no word of when it will end. */
function holding<T extends Dated>(all: readonly T[], chapter: number): T[] {
  return all
    .filter(({ since = 0, until = Infinity }) => since <= chapter && chapter < until)
    .map((each) => (each.until === undefined ? each : { ...each, until: undefined }));
}

function nodeAt(node: GraphNode, chapter: number, sceneCount: number): GraphNode {
  const appearances = node.appearances.filter(([scene]) => scene < sceneCount);
  const mentions = appearances.reduce((sum, [, count]) => sum + count, 0);
  return { ...node, appearances, mentions, facts: holding(node.facts, chapter) };
}

/** A note goes when all the entries that it is linked with have gone, and a file with the last link to it. */
function withNotes(graph: Graph, edges: readonly GraphEdge[], entries: ReadonlySet<string>): Set<string> {
  const types = new Map(graph.nodes.map((node) => [node.id, node]));
  const ends = (all: readonly GraphEdge[]) =>
    all.flatMap(({ source, target }) => [[source, target] as const, [target, source] as const]);
  const aboutEntries = new Set(
    ends(graph.edges).flatMap(([own, other]) => (isEntry(types.get(other) ?? { type: 'note' }) ? own : [])),
  );
  const kept = new Set(entries);
  for (const { id, type } of graph.nodes) if (type === 'note' && !aboutEntries.has(id)) kept.add(id);
  for (const [own, other] of ends(edges))
    if (types.get(own)?.type === 'note' && entries.has(other)) kept.add(own);
  for (const { source, target } of edges)
    if (types.get(target)?.type === 'file' && kept.has(source)) kept.add(target);
  return kept;
}

/** The world at the end of a chapter: who had appeared, and what was true. The graph must have no `scene` edges. */
export function asItStood(graph: Graph, chapter: number): Graph {
  const scenes = graph.scenes.filter((scene) => scene.chapter <= chapter);
  const nodes = graph.nodes.map((node) => nodeAt(node, chapter, scenes.length));
  const edges = holding(graph.edges, chapter);
  const kept = withNotes(
    graph,
    edges,
    new Set(nodes.flatMap(({ id, mentions }) => (mentions > 0 ? id : []))),
  );
  return {
    chapters: graph.chapters.slice(0, chapter + 1),
    scenes,
    nodes: nodes.filter(({ id }) => kept.has(id)),
    edges: edges.filter(({ source, target }) => kept.has(source) && kept.has(target)),
    problems: graph.problems,
  };
}
