// The knowledge graph as every door shows it. The webview reads these types, so this file imports nothing.

/** An entry's type, a Markdown `note` under notes/ or research/, or another `file` that is linked to. */
export type NodeType =
  'character' | 'place' | 'faction' | 'item' | 'concept' | 'event' | 'other' | 'note' | 'file';

/** Chapters are positions in `Graph.chapters`. A chapter that is not yet written lies past its end. */
export interface Dated {
  since?: number;
  /** The first chapter in which it no longer holds. */
  until?: number;
}

export interface GraphFact extends Dated {
  key: string;
  value: string;
}

export interface GraphNode {
  /** An entry keeps its id when its suggestion is accepted. */
  id: string;
  name: string;
  type: NodeType;
  file: string;
  aliases: string[];
  facts: GraphFact[];
  mentions: number;
  /** The scenes that name it, as positions in `Graph.scenes`, in order. */
  appearances: [scene: number, mentions: number][];
  /** The open suggestion that would add it. */
  suggestion?: string;
}

export interface GraphEdge extends Dated {
  source: string;
  target: string;
  /** A `relation` is stated by a field, a `link` is made in prose, and a `scene` edge joins two that share scenes. */
  kind: 'relation' | 'link' | 'scene';
  label: string;
  /** The number of shared scenes, and 1 for the other kinds. */
  weight: number;
  /** An open suggestion that it waits for. */
  suggestion?: string;
}

export interface Graph {
  chapters: { label: string; title: string; file: string }[];
  scenes: { chapter: number }[];
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** Why each note or suggestion that could not be read is missing. */
  problems: string[];
}
