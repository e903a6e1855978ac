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
    const floor = new Floor();
    const isInside = ({ x, y }: Point, across = 0, down = 0) =>
      x >= across && x <= width - across && y >= down && y <= height - down;
    const inView = nodes.filter((node) => isInside(node));
    const isCrowded = inView.length > (width * height) / ROOM;
    for (const { x, y, radius, isFaded } of inView)
      if (radius >= SPECK * (isCrowded ? 2 : 1) && !isFaded)
        floor.take({ x, y, width: radius * 1.8, height: radius * 1.8 });
    let left = (width * height) / ROOM / (isCrowded ? 2 : 1);
    const write = (
      text: string,
      font: string,
      colour: string,
      places: (width: number) => Point[],
      anyway = false,
    ) => {
      const size = { width: this.widthOf(text, font) + 4, height: HEIGHT };
      const boxes = places(size.width).map(({ x, y }): Box => ({ x, y, ...size }));
      const box =
        boxes.find((each) => isInside(each, size.width / 2, HEIGHT / 2) && floor.isFree(each)) ??
        (anyway ? boxes[0] : undefined);
      if (!box) return;
      floor.take(box);
      this.write(text, font, colour, box);
      left--;
    };
    const { font, text: ink, relation } = this.palette;
    const writeNodes = (isFaded: boolean) => {
      this.pen.globalAlpha = isFaded ? 0.35 : 1;
      inView.forEach((node, rank) => {
        if (left <= 0 || node.isFaded !== isFaded) return;
        const weight = node.isMajor ? '600 12.5px' : '11px';
        write(
          shortened(node.text),
          `${weight} ${font}`,
          ink,
          (own) => around(node, own),
          rank === 0 && !isFaded,
        );
      });
      this.pen.globalAlpha = 1;
    };
    writeNodes(false);
    for (const line of lines)
      if (left > 0 && (isInside(line.from) || isInside(line.to)))
        write(shortened(line.text), `italic 10.5px ${font}`, relation, (own) => along(line, own));
    writeNodes(true);
  }

  private widthOf(text: string, font: string): number {
    const known = this.widths.get(font + text);
    if (known !== undefined) return known;
    this.pen.font = font;
    const { width } = this.pen.measureText(text);
    this.widths.set(font + text, width);
    return width;
  }

  private write(text: string, font: string, colour: string, { x, y }: Point): void {
    const { pen } = this;
    Object.assign(pen, { font, fillStyle: colour, strokeStyle: this.palette.paper, lineWidth: 4 });
    Object.assign(pen, { lineJoin: 'round', textAlign: 'center', textBaseline: 'middle' });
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
  ];
}

/** A label that would hide its whole line is left out. */
function along({ from, to }: LineLabel, width: number): Point[] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  if (Math.abs(dx) < width + 16 && Math.abs(dy) < HEIGHT * 3) return [];
  return [0.5, 0.38, 0.62].map((part) => ({ x: from.x + dx * part, y: from.y + dy * part }));
}
