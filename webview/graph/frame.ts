import type { ElementDefinition } from 'cytoscape';
import type { GraphNode } from '../../src/lore/graph/graph';
import { plural, sizeOf } from './looks';
import { NEIGHBOURS, sceneLine, type Line, type Sight } from './sight';
import { lineElement, nodeElement } from './styles';

/** All that one layer of the canvas shows, less where the nodes stand. */
export interface Frame {
  /** Nodes before lines. */
  elements: ElementDefinition[];
  /** In the order in which they are offered a label. */
  nodes: { node: GraphNode; size: number; isMajor: boolean }[];
  labelled: Line[];
}

export interface Emphasis {
  selected?: string;
  companion?: string;
  /** The nodes that a search found. */
  found?: readonly GraphNode[];
}

const MAJOR_NODES = 8;
/** A search that finds more lights only the most important. */
const MOST_LIT = 300;

function framed(sight: Sight, nodes: Frame['nodes'], lines: readonly Line[], selected?: string): Frame {
  const mostScenes = sight.nodes.reduce(
    (greatest, { appearances }) => Math.max(greatest, appearances.length),
    0,
  );
  return {
    elements: [
      ...nodes.map(({ node, size }) => nodeElement(node, size, node.id === selected)),
      ...lines.map((line) => lineElement(line, mostScenes, selected !== undefined)),
    ],
    nodes,
    labelled: lines.filter(({ label }) => label !== ''),
  };
}

/** `most` is the whole story's greatest number of mentions, so that nodes grow as the chapters pass. */
export function frameOf(sight: Sight, most: number): Frame {
  const nodes = sight.nodes.map((node, rank) => ({
    node,
    size: sizeOf(node, most),
    isMajor: rank < MAJOR_NODES && rank * 4 < sight.nodes.length,
  }));
  return framed(sight, nodes, sight.lines);
}

/** The selected node's own lines, and one to each of its closest companions. */
function linesAround(sight: Sight, own: GraphNode, companion: string | undefined): Line[] {
  const drawn = sight.lines.filter(({ source, target }) => source === own.id || target === own.id);
  const showing = new Set(sight.nodes);
  const more = sight
    .companionsOf(own)
    .filter(({ node }, rank) => showing.has(node) && (rank < NEIGHBOURS || node.id === companion))
    .map((each) => sceneLine(own, each));
  return [...new Map([...more, ...drawn].map((line) => [line.id, line])).values()].map((line) =>
    line.kind === 'scene' && (line.source === companion || line.target === companion)
      ? { ...line, label: plural(line.scenes, 'scene') }
      : line,
  );
}

/** What stands out from the rest: the selected node with its neighbours, else what a search found. */
export function litFrameOf(
  sight: Sight,
  whole: Frame,
  { selected, companion, found }: Emphasis,
): Frame | undefined {
  const own = whole.nodes.find(({ node }) => node.id === selected);
  const among = (ids: ReadonlySet<string>) =>
    whole.nodes.filter((each) => each !== own && ids.has(each.node.id));
  if (own) {
    const lines = linesAround(sight, own.node, companion);
    const neighbours = among(new Set(lines.flatMap(({ source, target }) => [source, target])));
    return framed(sight, [{ ...own, isMajor: true }, ...neighbours], lines, selected);
  }
  if (!found) return undefined;
  const ids = new Set(found.slice(0, MOST_LIT).map(({ id }) => id));
  return framed(
    sight,
    among(ids),
    sight.lines.filter(({ source, target }) => ids.has(source) && ids.has(target)),
  );
}
