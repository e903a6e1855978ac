import type { Graph, GraphEdge, GraphNode } from './graph';

export interface Companion {
  node: GraphNode;
  /** How many scenes name them both. */
  scenes: number;
  /** High when the two are named in the same scenes and seldom apart, so that a heroine is not closest to everyone. */
  closeness: number;
}

/** Past this, an entry's further companions get no edge. Their scenes can still be read from `appearances`. */
const MOST_COMPANIONS = 50;

/** Who shares scenes with whom. */
export class Company {
  private readonly casts: { member: number; presence: number }[][] = [];
  private readonly shared: Uint32Array;
  private readonly overlap: Float64Array;

  constructor(private readonly nodes: readonly GraphNode[]) {
    this.shared = new Uint32Array(nodes.length);
    this.overlap = new Float64Array(nodes.length);
    nodes.forEach(({ appearances, mentions }, member) => {
      for (const [scene, count] of appearances)
        (this.casts[scene] ??= []).push({ member, presence: Math.sqrt(count / mentions) });
    });
  }

  /** Everyone who shares a scene with a node, in no order. */
  of(own: GraphNode): Companion[] {
    const { shared, overlap } = this;
    const met: number[] = [];
    for (const [scene, count] of own.appearances) {
      const presence = Math.sqrt(count / own.mentions);
      for (const other of this.casts[scene] ?? []) {
        const { member } = other;
        if (shared[member] === 0) met.push(member);
        shared[member] = (shared[member] ?? 0) + 1;
        overlap[member] = (overlap[member] ?? 0) + presence * other.presence;
      }
    }
    const companions: Companion[] = [];
    for (const member of met) {
      const [node, scenes = 0, cosine = 0] = [this.nodes[member], shared[member], overlap[member]];
      if (node && node.id !== own.id)
        companions.push({ node, scenes, closeness: cosine * Math.log2(1 + scenes) ** 0.5 });
      shared[member] = overlap[member] = 0;
    }
    return companions;
  }
}

function mostScenesFirst(a: Companion, b: Companion): number {
  return b.scenes - a.scenes || b.closeness - a.closeness;
}

/** The same for two ids in either order. */
export function pairKey(a: string, b: string): string {
  return a < b ? `${a}\n${b}` : `${b}\n${a}`;
}

/** The graph with an edge between each entry and those it shares most scenes with. */
export function withSharedScenes(graph: Graph): Graph {
  const company = new Company(graph.nodes);
  const edges = new Map<string, GraphEdge>();
  for (const own of graph.nodes) {
    for (const { node, scenes } of company.of(own).sort(mostScenesFirst).slice(0, MOST_COMPANIONS)) {
      const key = pairKey(own.id, node.id);
      const suggestion = own.suggestion ?? node.suggestion;
      if (edges.has(key)) continue;
      edges.set(key, {
        source: own.id,
        target: node.id,
        kind: 'scene',
        label: `${scenes} shared scene${scenes === 1 ? '' : 's'}`,
        weight: scenes,
        ...(suggestion !== undefined && { suggestion }),
      });
    }
  }
  return { ...graph, edges: [...graph.edges, ...edges.values()] };
}
