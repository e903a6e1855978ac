import type { Drawing } from './drawing';
import { LabelPainter, labelsOf } from './labels';
import { NODE_TYPES, pathOf, TYPES } from './looks';

const MARGIN = 90;
const LEGEND_HEIGHT = 36;
const LEAST_WIDTH = 900;
/** In pixels, well inside what a browser can draw. */
const LONGEST_SIDE = 5000;

function paintLegend(
  pen: CanvasRenderingContext2D,
  { palette, frame }: Drawing,
  y: number,
  caption: string,
): void {
  Object.assign(pen, { font: `12px ${palette.font}`, textAlign: 'left', textBaseline: 'middle' });
  let x = 24;
  for (const type of NODE_TYPES.filter((each) => frame.nodes.some(({ node }) => node.type === each))) {
    const shape = new Path2D();
    shape.addPath(new Path2D(pathOf(type)), new DOMMatrix([6, 0, 0, 6, x + 6, y]));
    pen.fillStyle = palette[type];
    pen.fill(shape);
    pen.fillStyle = palette.text;
    pen.fillText(TYPES[type].many, x + 17, y);
    x += pen.measureText(TYPES[type].many).width + 32;
  }
  pen.fillText(caption, x + 8, y);
}

/** All that passes the filters, in view or not, with a legend: a PNG in base 64. */
export async function pictureOf(drawing: Drawing, caption: string): Promise<string | undefined> {
  await drawing.whole.shown;
  const { cy, palette, frame, positionOf } = drawing;
  const canvas = document.createElement('canvas');
  const pen = canvas.getContext('2d');
  if (!pen || cy.nodes().empty()) return undefined;
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const zoom = Math.min(1.25, LONGEST_SIDE / Math.max(w, h));
  const [width, height] = [Math.max(w * zoom + 2 * MARGIN, LEAST_WIDTH), h * zoom + MARGIN];
  const density = Math.min(2, Math.max(1, LONGEST_SIDE / Math.max(width, height)));
  const corner = { x: (width - w * zoom) / 2, y: MARGIN / 2 };
  const labels = labelsOf({
    frame,
    positionOf,
    zoom,
    pan: { x: corner.x - x1 * zoom, y: corner.y - y1 * zoom },
  });
  const shapes = await createImageBitmap(
    cy.png({ output: 'blob', full: true, maxWidth: w * zoom * density }),
  );

  Object.assign(canvas, { width: width * density, height: (height + LEGEND_HEIGHT) * density });
  pen.fillStyle = palette.paper;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(density, density);
  pen.drawImage(shapes, corner.x, corner.y, w * zoom, h * zoom);
  new LabelPainter(pen, palette).paint(labels, width, height);
  paintLegend(pen, drawing, height + LEGEND_HEIGHT / 3, caption);
  return canvas.toDataURL('image/png').split(',')[1];
}
