// Labels keep one size at any zoom, like a map's. The most important go first, and one with no room is left out.
import { Floor, type Box, type Point } from './floor';
import type { Frame } from './frame';
import { shortened, type Palette } from './looks';

interface NodeLabel extends Point {
  text: string;
  radius: number;
  isMajor: boolean;
  isFaded: boolean;
}

interface LineLabel {
  text: string;
  from: Point;
  to: Point;
}

/** In pixels, and in order of importance. */
interface Labels {
  nodes: NodeLabel[];
  lines: LineLabel[];
}

interface Writing {
  text: string;
  font: string;
  colour: string;
  opacity: number;
  /** Where it may go at that width, the best place first. */
  places: (width: number) => Point[];
}

interface Outlook {
  frame: Frame;
  litFrame?: Frame;
  hovered?: string;
  positionOf: (id: string) => Point | undefined;
  zoom: number;
  /** Where the map's origin lies, in pixels. */
  pan: Point;
}

/** Each label gets at least this many square pixels of the canvas. */
const ROOM = 4000;
const HEIGHT = 14;
/** A node with a radius under this is a speck. It has a label only if it is among the first, and may be covered. */
const SPECK = 3;
const ALWAYS_OFFERED = 40;
/** So many relations are labelled before the lesser nodes. */
const EARLY_LINES = 15;

export function labelsOf({ frame, litFrame, hovered, positionOf, zoom, pan }: Outlook): Labels {
  const at = (id: string): Point | undefined => {
    const position = positionOf(id);
    return position && { x: position.x * zoom + pan.x, y: position.y * zoom + pan.y };
  };
  const first = [...frame.nodes.filter(({ node }) => node.id === hovered), ...(litFrame?.nodes ?? [])];
  const nodes = new Map<string, NodeLabel>();
  [...first, ...frame.nodes].forEach(({ node: { id, name }, size, isMajor }, rank) => {
    const radius = (size * zoom) / 2;
    const point =
      nodes.has(id) || (radius < SPECK && rank >= first.length + ALWAYS_OFFERED) ? undefined : at(id);
    const isFaded = litFrame !== undefined && rank >= first.length;
    if (point) nodes.set(id, { x: point.x, y: point.y, text: name, radius, isMajor, isFaded });
  });
  const lines = zoom < 0.4 && !litFrame ? [] : (litFrame ?? frame).labelled;
  return {
    nodes: [...nodes.values()],
    lines: lines.flatMap(({ label, source, target }) => {
      const [from, to] = [at(source), at(target)];
      return from && to ? { text: label, from, to } : [];
    }),
  };
}

export class LabelPainter {
  private readonly widths = new Map<string, number>();

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly palette: Palette,
  ) {}

  paint({ nodes, lines }: Labels, width: number, height: number): void {
    const { font, text: ink, relation } = this.palette;
    const floor = new Floor();
    const isInside = ({ x, y }: Point, across = 0, down = 0) =>
      x >= across && x <= width - across && y >= down && y <= height - down;
    const inView = nodes.filter((node) => isInside(node));
    const crowding = inView.length > (width * height) / ROOM ? 2 : 1;
    for (const { x, y, radius, isFaded } of inView)
      if (radius >= SPECK * crowding && !isFaded)
        floor.take({ x, y, width: radius * 1.8, height: radius * 1.8 });

    const ofNodes = (wanted: (node: NodeLabel) => boolean) =>
      inView.filter(wanted).map((node): Writing => ({
        text: node.text,
        font: `${node.isMajor ? '600 12.5px' : '11px'} ${font}`,
        colour: ink,
        opacity: node.isFaded ? 0.35 : 1,
        places: (own) => around(node, own),
      }));
    const ofLines = lines
      .filter(({ from, to }) => isInside(from) || isInside(to))
      .map((line): Writing => ({
        text: line.text,
        font: `italic 10.5px ${font}`,
        colour: relation,
        opacity: 1,
        places: (own) => along(line, own),
      }));
    const isFirst = (node: NodeLabel) => !node.isFaded && (node.isMajor || node === inView[0]);
    let left = (width * height) / ROOM / crowding;
    for (const writing of [
      ...ofNodes(isFirst),
      ...ofLines.slice(0, EARLY_LINES),
      ...ofNodes((node) => !node.isFaded && !isFirst(node)),
      ...ofLines.slice(EARLY_LINES),
      ...ofNodes(({ isFaded }) => isFaded),
    ]) {
      const text = shortened(writing.text);
      const size = { width: this.widthOf(text, writing.font) + 4, height: HEIGHT };
      const box = writing
        .places(size.width)
        .map(({ x, y }): Box => ({ x, y, ...size }))
        .find((each) => isInside(each, size.width / 2, HEIGHT / 2) && floor.isFree(each));
      if (!box) continue;
      floor.take(box);
      this.write({ ...writing, text }, box);
      if (--left <= 0) break;
    }
    this.pen.globalAlpha = 1;
  }

  private widthOf(text: string, font: string): number {
    const known = this.widths.get(font + text);
    if (known !== undefined) return known;
    this.pen.font = font;
    const { width } = this.pen.measureText(text);
    this.widths.set(font + text, width);
    return width;
  }

  private write({ text, font, colour, opacity }: Writing, { x, y }: Point): void {
    const { pen } = this;
    Object.assign(pen, { font, fillStyle: colour, strokeStyle: this.palette.paper, lineWidth: 4 });
    Object.assign(pen, {
      globalAlpha: opacity,
      lineJoin: 'round',
      textAlign: 'center',
      textBaseline: 'middle',
    });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

function around({ x, y, radius }: NodeLabel, width: number): Point[] {
  const [down, across] = [radius + HEIGHT / 2 + 2, radius + width / 2 + 2];
  return [
    { x, y: y + down },
    { x, y: y - down },
    { x: x + across, y },
    { x: x - across, y },
    ...[1, -1].flatMap((side) => [down, -down].map((by) => ({ x: x + side * (width / 2), y: y + by }))),
  ];
}

/** On the line, unless that would hide most of it, and else beside it. A line too short for either has no label. */
function along({ from, to }: LineLabel, width: number): Point[] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  if (length < HEIGHT * 3) return [];
  const clear = (Math.abs(dy) * width + Math.abs(dx) * HEIGHT) / 2 / length + 1;
  const sides = Math.abs(dx) < width + 40 && Math.abs(dy) < HEIGHT * 4 ? [1, -1] : [0, 1, -1];
  return sides.flatMap((side) =>
    [0.5, 0.4, 0.6, 0.3, 0.7].map((part) => ({
      x: from.x + dx * part + (side * clear * dy) / length,
      y: from.y + dy * part - (side * clear * dx) / length,
    })),
  );
}
