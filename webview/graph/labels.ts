// Labels keep one size at any zoom, like a map's. The most important go first, and one with no room is left out.
import { Floor, type Box, type Point } from './floor';
import { shortened, type Palette } from './looks';

export interface NodeLabel extends Point {
  text: string;
  radius: number;
  isMajor: boolean;
  isFaded: boolean;
}

export interface LineLabel {
  text: string;
  from: Point;
  to: Point;
}

/** In pixels, and in order of importance. */
export interface Labels {
  nodes: NodeLabel[];
  lines: LineLabel[];
}

/** Each label gets at least this many square pixels of the canvas. */
const ROOM = 4500;
const HEIGHT = 14;
/** A label may cover a node that is drawn smaller than this. */
const SPECK = 4;

export class LabelPainter {
  private readonly widths = new Map<string, number>();

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly palette: Palette,
  ) {}

  paint({ nodes, lines }: Labels, width: number, height: number): void {
    const floor = new Floor();
    const isInside = ({ x, y }: Point, margin = 0) =>
      x >= margin && x <= width - margin && y >= 0 && y <= height;
    const inView = nodes.filter((node) => isInside(node));
    for (const { x, y, radius, isFaded } of inView)
      if (radius >= SPECK && !isFaded) floor.take({ x, y, width: radius * 1.8, height: radius * 1.8 });
    let left = (width * height) / ROOM;
    const write = (
      text: string,
      font: string,
      colour: string,
      places: (width: number) => Point[],
      anyway = false,
    ) => {
      const size = { width: this.widthOf(text, font) + 4, height: HEIGHT };
      const boxes = places(size.width).map((point): Box => ({ ...point, ...size }));
      const box =
        boxes.find((each) => isInside(each, size.width / 2) && floor.isFree(each)) ??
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
      if (left > 0) write(shortened(line.text), `italic 10.5px ${font}`, relation, (own) => along(line, own));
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
