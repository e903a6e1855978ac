import type { Css, ElementDefinition, StylesheetJson } from 'cytoscape';
import type { GraphNode } from '../../src/lore/graph/graph';
import { NODE_TYPES, TYPES, type Palette } from './looks';
import type { Line } from './sight';

export function nodeElement({ id, type, suggestion }: GraphNode, size: number): ElementDefinition {
  return {
    group: 'nodes',
    data: { id, size },
    classes: [type, ...(suggestion === undefined ? [] : ['suggested'])],
  };
}

/** A line that turns round is another element, since an edge's ends are fixed. */
export function lineElement(line: Line, mostScenes: number): ElementDefinition {
  const { source, target, kind, scenes } = line;
  const level = Math.round(6 * Math.sqrt(scenes / Math.max(mostScenes, 6))) / 6;
  return {
    group: 'edges',
    data: {
      id: `${source}\n${target}`,
      source,
      target,
      size: (kind === 'relation' ? 1.3 : 0.8) + level * (kind === 'scene' ? 3.6 : 1.4),
    },
    classes: [
      kind,
      ...(line.isSuggested ? ['suggested'] : []),
      ...(line.isMutual && kind === 'relation' ? ['mutual'] : []),
    ],
  };
}

export function stylesheet(palette: Palette): StylesheetJson {
  const rule = (selector: string, style: Css.Node | Css.Edge) => ({ selector, style });
  const arrows = (colour: string) => ({
    'line-color': colour,
    'target-arrow-color': colour,
    'source-arrow-color': colour,
  });
  return [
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
    rule('node.faded', { 'background-opacity': 0.22, 'border-opacity': 0.22 }),
    rule('edge.faded', { 'line-opacity': 0.22, 'z-index': 0 }),
  ];
}
