import type { ElementDefinition } from 'cytoscape';
import type { GraphNode } from '../../src/lore/graph/graph';
import { plural, sizeOf } from './looks';
import { NEIGHBOURS, sceneLine, type Line, type Sight } from './sight';
import { lineElement, nodeElement } from './styles';

/** All that the canvas shows at one time, less where the nodes stand. */
export interface Frame {
  elements: ElementDefinition[];
  /** In the order in which they are offered a label. */
  nodes: { node: GraphNode; size: number; isMajor: boolean; isFaded: boolean }[];
  labelled: Line[];
}

export interface Emphasis {
  selected?: string;
  companion?: string;
  /** The nodes that a search found. */
  found?: ReadonlySet<string>;
}

const MAJOR_NODES = 8;

/** The selected node gains a line to each of its neighbours. */
function linesOf(sight: Sight, { selected, companion }: Emphasis): Line[] {
  const own = sight.nodes.find(({ id }) => id === selected);
  if (!own) return sight.lines;
  const drawn = new Set(sight.lines.map(({ id }) => id));
  const showing = new Set(sight.nodes);
  const more = sight
    .companionsOf(own)
    .filter(({ node }, rank) => showing.has(node) && (rank < NEIGHBOURS || node.id === companion))
    .map((each) => sceneLine(own, each));
  return [...sight.lines, ...more.filter(({ id }) => !drawn.has(id))];
}

/** `most` is the whole story's greatest number of mentions, so that nodes grow as the chapters pass. */
export function frameOf(sight: Sight, emphasis: Emphasis, most: number): Frame {
  const { found } = emphasis;
  const selected = sight.nodes.find(({ id }) => id === emphasis.selected)?.id;
  const lines = linesOf(sight, emphasis);
  const isLit = ({ source, target }: Line) => source === selected || target === selected;
  const bright =
    selected === undefined
      ? found
      : new Set([selected, ...lines.filter(isLit).flatMap(({ source, target }) => [source, target])]);
  const isFaded = (id: string) => bright?.has(id) === false;
  const isLineFaded = (line: Line) =>
    selected === undefined ? isFaded(line.source) || isFaded(line.target) : !isLit(line);
  const marked = (element: ElementDefinition, marks: Record<string, boolean>): ElementDefinition => ({
    ...element,
    classes: [element.classes ?? [], Object.keys(marks).filter((mark) => marks[mark])].flat().join(' '),
  });
  const nodes = sight.nodes
    .map((node, rank) => ({
      node,
      size: sizeOf(node, most),
      isMajor: node.id === selected || (rank < MAJOR_NODES && rank * 4 < sight.nodes.length),
      isFaded: isFaded(node.id),
    }))
    .sort((a, b) => Number(b.node.id === selected) - Number(a.node.id === selected));
  const mostScenes = sight.nodes.reduce(
    (greatest, { appearances }) => Math.max(greatest, appearances.length),
    0,
  );
  return {
    elements: [
      ...nodes.map(({ node, size, isFaded: faded }) =>
        marked(nodeElement(node, size), { faded, chosen: node.id === selected }),
      ),
      ...lines.map((line) =>
        marked(lineElement(line, mostScenes), { faded: isLineFaded(line), lit: isLit(line) }),
      ),
    ],
    nodes,
    labelled: lines.flatMap((line) => {
      const isChosen = isLit(line) && [line.source, line.target].includes(emphasis.companion ?? '');
      const label = line.label || (isChosen && line.scenes > 0 ? plural(line.scenes, 'scene') : '');
      return label === '' || isLineFaded(line) ? [] : { ...line, label };
    }),
  };
}
