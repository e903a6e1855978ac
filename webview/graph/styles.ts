import type { Css, ElementDefinition, StylesheetJson } from 'cytoscape';
import type { GraphNode } from '../../src/lore/graph/graph';
import { NODE_TYPES, TYPES, type Palette } from './looks';
import type { Line } from './sight';

function classesOf(kind: string, marks: Record<string, boolean>): string {
  return [kind, ...Object.keys(marks).filter((mark) => marks[mark])].join(' ');
}

export function nodeElement(
  { id, type, suggestion }: GraphNode,
  size: number,
  chosen: boolean,
): ElementDefinition {
  return {
    group: 'nodes',
    data: { id, size },
    classes: classesOf(type, { suggested: suggestion !== undefined, chosen }),
  };
}

/** A line that turns round is another element, since an edge's ends are fixed. */
export function lineElement(line: Line, mostScenes: number, lit: boolean): ElementDefinition {
  const { source, target, kind, scenes } = line;
  const level = Math.round(6 * Math.sqrt(scenes / Math.max(mostScenes, 6))) / 6;
  const size = (kind === 'relation' ? 1.3 : 0.8) + level * (kind === 'scene' ? 3.6 : 1.4);
  return {
    group: 'edges',
    data: { id: `${source}\n${target}`, source, target, size },
    classes: classesOf(kind, {
      suggested: line.isSuggested,
      mutual: line.isMutual && kind === 'relation',
      lit,
    }),
  };
}

export function stylesheet(palette: Palette): StylesheetJson {
  const rule = (selector: string, style: Css.Node | Css.Edge | Partial<Css.Core>) =>
    ({ selector, style }) as StylesheetJson[number];
  const arrows = (colour: string) => ({
    'line-color': colour,
    'target-arrow-color': colour,
    'source-arrow-color': colour,
  });
  return [
    // While a picture of the graph is moving, nothing shades the canvas around it.
    rule('core', { 'outside-texture-bg-opacity': 0, 'active-bg-opacity': 0 }),
    rule('node', {
      width: 'data(size)',
      height: 'data(size)',
      'border-width': 1.5,
      'border-color': palette.paper,
      'overlay-opacity': 0,
    }),
    ...NODE_TYPES.flatMap((type) => {
      const { outline } = TYPES[type];
      const shape: Css.Node = outline ? { shape: 'polygon', 'shape-polygon-points': outline.join(' ') } : {};
      return [
        rule(`node.${type}`, { 'background-color': palette[type], ...shape }),
        rule(`node.${type}.suggested`, { 'border-color': palette[type] }),
      ];
    }),
    rule('node.suggested', {
      'background-color': palette.paper,
      'border-style': 'dashed',
      'border-width': 2,
    }),
    rule('edge', {
      width: 'data(size)',
      'curve-style': 'haystack',
      'line-color': palette.scene,
      'overlay-opacity': 0,
    }),
    rule('edge.link', { 'line-color': palette.relation, 'line-opacity': 0.55 }),
    rule('edge.relation', {
      'curve-style': 'straight',
      'target-arrow-shape': 'triangle',
      'arrow-scale': 0.8,
      'z-index': 2,
      ...arrows(palette.relation),
    }),
    rule('edge.mutual', { 'source-arrow-shape': 'triangle' }),
    rule('edge.suggested', { 'line-style': 'dashed', 'line-dash-pattern': [6, 4] }),
    rule('edge.scene.lit', { 'line-color': palette.accent, 'line-opacity': 0.6, 'z-index': 1 }),
    rule('node.chosen', { 'outline-width': 2.5, 'outline-offset': 1, 'outline-color': palette.accent }),
  ];
}
