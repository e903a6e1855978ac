import type { GraphNode, NodeType } from '../../src/lore/graph/graph';

function star(points: number, inner: number): number[] {
  return Array.from({ length: points * 2 }, (_, at) => {
    const [angle, radius] = [(Math.PI * at) / points, at % 2 === 0 ? 1 : inner];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }).flat();
}

/** Each type has a shape as well as a colour. An outline is x and y from -1 to 1; a type without one is a disc. */
export const TYPES: Record<NodeType, { one: string; many: string; outline?: number[] }> = {
  character: { one: 'Character', many: 'Characters' },
  place: { one: 'Place', many: 'Places', outline: [-0.85, -0.85, 0.85, -0.85, 0.85, 0.85, -0.85, 0.85] },
  faction: { one: 'Faction', many: 'Factions', outline: star(3, 1) },
  item: { one: 'Item', many: 'Items', outline: [0, -1, 1, 0, 0, 1, -1, 0] },
  concept: { one: 'Concept', many: 'Concepts', outline: star(5, 0.52) },
  event: { one: 'Event', many: 'Events', outline: [0, -1, 1, 0.8, -1, 0.8] },
  other: { one: 'Other', many: 'Other', outline: [-1, -0.8, 1, -0.8, 0, 1] },
  note: { one: 'Note', many: 'Notes', outline: [-0.75, -1, 0.2, -1, 0.75, -0.4, 0.75, 1, -0.75, 1] },
  file: { one: 'File', many: 'Files', outline: [-0.7, -1, 0.7, -1, 0.7, 1, 0, 0.4, -0.7, 1] },
};

export const NODE_TYPES = Object.keys(TYPES) as NodeType[];

/** A type's shape as an SVG path around the origin. */
export function pathOf(type: NodeType): string {
  const { outline } = TYPES[type];
  return outline ? `M${outline.join(' ')}Z` : 'M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0';
}

/** A node's diameter grows with its mentions, in steps so that few nodes change at once. */
export function sizeOf({ mentions }: GraphNode, most: number): number {
  return 12 + 2 * Math.round(14 * Math.sqrt(mentions / Math.max(most, 20)));
}

export function mostMentions(nodes: readonly GraphNode[]): number {
  return nodes.reduce((most, { mentions }) => Math.max(most, mentions), 0);
}

export function shortened(text: string, length = 30): string {
  const letters = Array.from(text);
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

const INKS = ['paper', 'text', 'relation', 'scene', 'accent'] as const;

export type Palette = Record<NodeType | (typeof INKS)[number], string> & { font: string };

/** The style sheet's `--graph-*` colours as a canvas needs them. */
export function paletteOf(element: HTMLElement): Palette {
  const probe = element.appendChild(document.createElement('span'));
  const style = getComputedStyle(probe);
  const colours = [...NODE_TYPES, ...INKS].map((name) => {
    probe.style.color = `var(--graph-${name})`;
    return [name, style.color];
  });
  const palette = { ...Object.fromEntries(colours), font: style.fontFamily } as Palette;
  probe.remove();
  return palette;
}
