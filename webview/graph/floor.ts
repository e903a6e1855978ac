export interface Point {
  x: number;
  y: number;
}

/** A rectangle by its middle. */
export interface Box extends Point {
  width: number;
  height: number;
}

const CELL = 80;

/** Keeps track of where there is still room. */
export class Floor {
  /** The area of all the boxes. */
  taken = 0;
  private readonly cells = new Map<number, Box[]>();

  take(box: Box): void {
    this.taken += box.width * box.height;
    for (const key of keysOf(box)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(box);
      else this.cells.set(key, [box]);
    }
  }

  isFree(box: Box): boolean {
    const overlaps = ({ x, y, width, height }: Box) =>
      Math.abs(x - box.x) * 2 < width + box.width && Math.abs(y - box.y) * 2 < height + box.height;
    return !keysOf(box).some((key) => this.cells.get(key)?.some(overlaps));
  }

  /** Takes the free place nearest to the box, and gives its middle. */
  takeNear(box: Box, firstAngle: number): Point {
    for (let radius = 0; ; radius += Math.max(8, radius / 8)) {
      const steps = Math.min(40, 1 + Math.floor(radius / 2));
      for (let step = 0; step < steps; step++) {
        const angle = firstAngle + (2 * Math.PI * step) / steps;
        const spot = {
          x: Math.round(box.x + radius * Math.cos(angle)),
          y: Math.round(box.y + radius * Math.sin(angle)),
        };
        if (!this.isFree({ ...box, ...spot })) continue;
        this.take({ ...box, ...spot });
        return spot;
      }
    }
  }
}

function keysOf({ x, y, width, height }: Box): number[] {
  const keys: number[] = [];
  for (let column = Math.floor((x - width / 2) / CELL); column * CELL <= x + width / 2; column++)
    for (let row = Math.floor((y - height / 2) / CELL); row * CELL <= y + height / 2; row++)
      keys.push(column * 8191 + row);
  return keys;
}
