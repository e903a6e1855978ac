import type { Graph } from '../../lore/graph/graph';

export interface GraphCommands {
  /**
   * The whole story, or the world at the end of a `chapter` such as "Chapter 9". With `sharedScenes: false` it has no
   * `scene` edges, which the nodes' appearances imply.
   */
  graph: { input: { chapter?: string; sharedScenes?: boolean }; result: Graph };
  /**
   * Where a node is written down, or with `scene` its first mention there, if possible in a paragraph that also names
   * the node `with`. Offsets count the file's text with LF line ends.
   */
  graphPlace: {
    input: { node: string; scene?: number; with?: string };
    result: { file: string; from: number; to: number };
  };
}
