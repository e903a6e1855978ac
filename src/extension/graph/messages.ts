// What the graph's page and the extension host say to each other. Types only.
import type { Graph } from '../../lore/graph/graph';
import type { ToView } from '../../views/agent-messages';

export type Tab = 'graph' | 'heatMap';

/** Where each node stands, by its id. */
export type Spots = Record<string, { x: number; y: number }>;

export interface GraphContent extends Graph {
  /** The story's folder. What the page remembers of another story does not apply. */
  story: string;
  /** The arrangement that the page last reported, in any earlier tab. */
  spots: Spots;
}

export type ToGraph =
  | ToView<GraphContent>
  | { type: 'showTab'; tab: Tab }
  /** Asks for a `picture`. */
  | { type: 'takePicture' };

export type FromGraph =
  | { type: 'ready' }
  | { type: 'open'; node: string; scene?: number; with?: string }
  | { type: 'showCard'; name: string }
  | { type: 'review'; suggestion: string }
  | { type: 'scan' }
  | { type: 'arranged'; story: string; spots: Spots }
  /** Without a `chapter`, the whole story. */
  | { type: 'exportJson'; chapter?: number }
  /** A PNG in base 64, or nothing if no node is showing. */
  | { type: 'picture'; png?: string };
