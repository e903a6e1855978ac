import type { Graph, GraphNode } from '../../src/lore/graph/graph';
import type { Choices } from './link';

export interface HeatCell {
  mentions: number;
  /** The chapter's first scene that names the entry. */
  scene: number;
}

export interface HeatRow {
  node: GraphNode;
  /** By chapter, in order, and only where it is named. */
  cells: Map<number, HeatCell>;
}

export function heatRows(
  { nodes, scenes }: Graph,
  { heatType, heatOrder }: Pick<Choices, 'heatType' | 'heatOrder'>,
): HeatRow[] {
  const arrival = ({ appearances }: GraphNode) =>
    heatOrder === 'arrival' ? (appearances[0]?.[0] ?? scenes.length) : 0;
  return nodes
    .filter(({ type }) => type === heatType)
    .sort((a, b) => arrival(a) - arrival(b) || b.mentions - a.mentions)
    .map((node) => {
      const cells = new Map<number, HeatCell>();
      for (const [scene, mentions] of node.appearances) {
        const chapter = scenes[scene]?.chapter ?? 0;
        const cell = cells.get(chapter) ?? { mentions: 0, scene };
        cells.set(chapter, { ...cell, mentions: cell.mentions + mentions });
      }
      return { node, cells };
    });
}

/** The least number of mentions for each shade. */
export const SHADES = [1, 3, 8, 20];

export function shadeOf(mentions: number): number {
  return SHADES.findLastIndex((least) => mentions >= least);
}

export interface Tick {
  chapter: number;
  text: string;
}

/** Marks for the top edge: the book's parts, and chapter numbers as far as they fit in columns this wide. */
export function ticksOf({ chapters }: Graph, column: number): { parts: Tick[]; numbers: Tick[] } {
  const split = chapters.map(({ label }) => /^(?:(.+), )?\S+ (\d+|[ivxlc]+)$/i.exec(label));
  // "Book Two" is cut to "Two" once the first part has shown the word.
  const opening = /^\S+ /.exec(split.find((match) => match?.[1])?.[1] ?? '')?.[0];
  const parts = split.flatMap((match, chapter) =>
    match?.[1] && match[1] !== split[chapter - 1]?.[1]
      ? {
          chapter,
          text: match[1].replace(/^\S+ /, (word) =>
            word === opening && split[chapter - 1]?.[1] ? '' : word,
          ),
        }
      : [],
  );
  const numbers: Tick[] = [];
  let free = 0;
  chapters.forEach(({ label }, chapter) => {
    const text = split[chapter]?.[2] ?? label.slice(0, 14);
    if (chapter * column < free || (parts.length > 0 && column < 8)) return;
    numbers.push({ chapter, text });
    free = chapter * column + text.length * 7 + 8;
  });
  return { parts, numbers };
}

export interface Cursor {
  row: number;
  chapter: number;
}

/** Where a key takes the cursor. With Ctrl or Cmd, left and right skip to the entry's next chapter. */
export function moved(
  { row, chapter }: Cursor,
  key: string,
  skips: boolean,
  rows: readonly HeatRow[],
  chapters: number,
): Cursor | undefined {
  const named = [...(rows[row]?.cells.keys() ?? [])];
  const across: Record<string, number | undefined> = {
    ArrowLeft: skips ? (named.findLast((each) => each < chapter) ?? chapter) : chapter - 1,
    ArrowRight: skips ? (named.find((each) => each > chapter) ?? chapter) : chapter + 1,
    Home: 0,
    End: chapters - 1,
  };
  const down: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 };
  if ((across[key] ?? down[key]) === undefined) return undefined;
  const within = (value: number, count: number) => Math.min(Math.max(value, 0), count - 1);
  return {
    row: within(row + (down[key] ?? 0), rows.length),
    chapter: within(across[key] ?? chapter, chapters),
  };
}
