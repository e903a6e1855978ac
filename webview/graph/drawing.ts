import type { Core, EdgeSingular, EventObject, NodeSingular } from 'cytoscape';
import type { Spots } from '../../src/extension/graph/messages';
import type { Point } from './floor';
import type { Frame } from './frame';
import { LabelPainter, labelsOf } from './labels';
import { Layer } from './layer';
import type { GraphLink } from './link';
import { paletteOf, type Palette } from './looks';
import { stylesheet } from './styles';

const MARGIN = { x: 70, y: 44 };
const NEAREST_FIT = 1.25;

export interface Surfaces {
  whole: HTMLElement;
  lit: HTMLElement;
  labels: HTMLCanvasElement;
}

const nodeOf = ({ target }: EventObject) => target as NodeSingular;

/**
 * The canvas in three layers: the whole graph, what stands out from it, and the labels. To fade the whole is then one
 * CSS property, however large it is.
 */
export class Drawing {
  readonly whole: Layer;
  palette: Palette;
  frame: Frame = { elements: [], nodes: [], labelled: [] };
  private readonly lit: Layer;
  private litFrame: Frame | undefined;
  private spots: Spots | undefined;
  private setting: { top: number; window: string } | undefined;
  private painter: LabelPainter | undefined;
  private hovered: string | undefined;
  private readonly observers: { disconnect(): void }[];

  /** While a large graph is panned or zoomed, a picture of it moves in its place. */
  constructor(
    private readonly surfaces: Surfaces,
    private readonly link: GraphLink,
    isLarge: boolean,
  ) {
    this.palette = paletteOf(surfaces.whole);
    const shared = { style: stylesheet(this.palette), minZoom: 0.03, maxZoom: 4 };
    this.whole = new Layer({ ...shared, container: surfaces.whole, textureOnViewport: isLarge });
    this.lit = new Layer({
      ...shared,
      container: surfaces.lit,
      userPanningEnabled: false,
      autoungrabify: true,
    });
    const resizing = new ResizeObserver(() => this.resize());
    const theming = new MutationObserver(() => this.restyle());
    resizing.observe(surfaces.whole);
    for (const element of [document.documentElement, document.body])
      theming.observe(element, { attributes: true });
    this.observers = [resizing, theming];
    this.listen();
    this.resize();
  }

  get cy(): Core {
    return this.whole.cy;
  }

  destroy(): void {
    for (const observer of this.observers) observer.disconnect();
    for (const { cy } of [this.whole, this.lit]) cy.destroy();
  }

  /** It never moves the camera. */
  show(frame: Frame, lit: Frame | undefined): void {
    const { spots } = this.link;
    if (frame !== this.frame || spots !== this.spots) this.whole.show(frame.elements, spots);
    this.lit.show(lit?.elements ?? [], spots);
    [this.frame, this.litFrame, this.spots] = [frame, lit, spots];
    this.paintLabels();
  }

  look({ x, y, zoom: wanted, isFitted = false }: Point & { zoom: number; isFitted?: boolean }): void {
    const { cy } = this;
    const zoom = Math.min(Math.max(wanted, cy.minZoom()), cy.maxZoom());
    cy.viewport({ zoom, pan: { x: cy.width() / 2 - x * zoom, y: cy.height() / 2 - y * zoom } });
    this.link.keepCamera({ x, y, zoom, isFitted });
  }

  fit(): void {
    const spots = this.frame.nodes.flatMap(({ node }) => this.link.spots[node.id] ?? []);
    if (spots.length === 0) return;
    const span = (axis: keyof Point, room: number) => {
      const values = spots.map((spot) => spot[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return {
        middle: (least + most) / 2,
        zoom: Math.max(room - 2 * MARGIN[axis], room / 2) / (most - least),
      };
    };
    const [x, y] = [span('x', this.cy.width()), span('y', this.cy.height())];
    this.look({ x: x.middle, y: y.middle, zoom: Math.min(x.zoom, y.zoom, NEAREST_FIT), isFitted: true });
  }

  zoomBy(factor: number): void {
    this.look({ ...this.middle, zoom: this.cy.zoom() * factor });
  }

  /** By pixels of the screen. */
  panBy({ x, y }: Point): void {
    const zoom = this.cy.zoom();
    this.look({ x: this.middle.x + x / zoom, y: this.middle.y + y / zoom, zoom });
  }

  nudge(id: string, by: Point): void {
    const node = this.cy.getElementById(id);
    if (node.nonempty()) this.keepSpot(node.shift(by));
  }

  /** Brings a node into view if it is not. */
  reveal(id: string): void {
    const spot = this.link.spots[id];
    const { x1, x2, y1, y2 } = this.cy.extent();
    if (spot && (spot.x < x1 || spot.x > x2 || spot.y < y1 || spot.y > y2))
      this.look({ ...spot, zoom: this.cy.zoom() });
  }

  /** Where a node is now, which during a drag is not yet its spot. */
  readonly positionOf = (id: string): Point | undefined => this.cy.getElementById(id)[0]?.position();

  private get middle(): Point {
    const { x1, y1, w, h } = this.cy.extent();
    return { x: x1 + w / 2, y: y1 + h / 2 };
  }

  private keepSpot(node: NodeSingular): void {
    this.link.keepSpots({ ...this.link.spots, [node.id()]: { ...node.position() } });
  }

  private listen(): void {
    const { cy, link, lit } = this;
    const hover = (id: string | undefined) => {
      this.hovered = id;
      this.surfaces.whole.style.cursor = id === undefined ? '' : 'pointer';
      this.paintLabels();
    };
    cy.on('render', () => this.paintLabels());
    cy.on('viewport', () => lit.cy.viewport({ zoom: cy.zoom(), pan: { ...cy.pan() } }));
    cy.on('position', 'node', (event) =>
      lit.cy.getElementById(nodeOf(event).id()).position({ ...nodeOf(event).position() }),
    );
    cy.on('dragpan scrollzoom pinchzoom', () =>
      link.keepCamera({ ...this.middle, zoom: cy.zoom(), isFitted: false }),
    );
    cy.on('dragfree', 'node', (event) => this.keepSpot(nodeOf(event)));
    cy.on('mouseover', 'node', (event) => hover(nodeOf(event).id()));
    cy.on('mouseout', 'node', () => hover(undefined));
    cy.on('tap', ({ target }) => target === cy && link.select(undefined));
    cy.on('tap', 'node', (event) => link.select(nodeOf(event).id()));
    cy.on('dbltap', 'node', (event) => {
      const own = this.frame.nodes.find(({ node }) => node.id === nodeOf(event).id());
      if (own) link.open(own.node);
    });
    cy.on('tap', 'edge', ({ target }) => {
      const ends = (target as EdgeSingular).connectedNodes().map((node) => node.id());
      const [own, companion] = ends[1] === link.choices.selected ? ends.reverse() : ends;
      link.select(own, companion);
    });
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.surfaces.whole;
    if (clientWidth === 0) return;
    const { camera } = this.link;
    Object.assign(this.surfaces.labels, {
      width: clientWidth * devicePixelRatio,
      height: clientHeight * devicePixelRatio,
    });
    for (const { cy } of [this.whole, this.lit]) cy.resize();
    const [before, { top }] = [this.setting, this.surfaces.whole.getBoundingClientRect()];
    this.setting = { top, window: `${innerWidth} ${innerHeight}` };
    if (camera && before?.window === this.setting.window) {
      // The legend has gained a row or a notice has come, which must not move the nodes on the screen.
      this.cy.panBy({ x: 0, y: before.top - top });
      this.link.keepCamera({ ...camera, ...this.middle });
    } else if (camera) {
      this.look(camera);
      if (before && camera.isFitted && this.link.choices.chapter === undefined) this.fit();
    }
    this.paintLabels();
  }

  private restyle(): void {
    const palette = paletteOf(this.surfaces.whole);
    if (JSON.stringify(palette) === JSON.stringify(this.palette)) return;
    [this.palette, this.painter] = [palette, undefined];
    for (const { cy } of [this.whole, this.lit]) cy.style(stylesheet(palette));
  }

  private paintLabels(): void {
    const { cy, frame, litFrame, hovered, positionOf } = this;
    const pen = this.surfaces.labels.getContext('2d');
    if (!pen) return;
    const [width, height] = [cy.width(), cy.height()];
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    this.painter ??= new LabelPainter(pen, this.palette);
    this.painter.paint(
      labelsOf({ frame, litFrame, hovered, positionOf, zoom: cy.zoom(), pan: cy.pan() }),
      width,
      height,
    );
  }
}
