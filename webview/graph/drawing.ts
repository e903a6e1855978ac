import cytoscape, { type Core, type EdgeSingular, type NodeSingular } from 'cytoscape';
import type { Spots } from '../../src/extension/graph/messages';
import type { Point } from './floor';
import type { Frame } from './frame';
import { LabelPainter, type Labels } from './labels';
import type { GraphLink } from './link';
import { paletteOf, type Palette } from './looks';
import { stylesheet } from './styles';

/** Cytoscape adds a style element, which the page's policy forbids, unless it finds this id. */
const STYLESHEET_ID = '__________cytoscape_stylesheet';
const MARGIN = { x: 60, y: 36 };
const NEAREST_FIT = 1.25;

/** The canvas: cytoscape draws the shapes and lines, and a layer above it the labels. */
export class Drawing {
  readonly cy: Core;
  palette: Palette;
  frame: Frame = { elements: [], nodes: [], labelled: [] };
  private painter: LabelPainter | undefined;
  private hovered: string | undefined;
  /** The classes and size that each element was last given. */
  private readonly drawn = new Map<string, string>();
  private readonly observers: { disconnect(): void }[];

  constructor(
    private readonly container: HTMLElement,
    private readonly overlay: HTMLCanvasElement,
    private readonly link: GraphLink,
  ) {
    if (!document.getElementById(STYLESHEET_ID))
      document.head.append(Object.assign(document.createElement('template'), { id: STYLESHEET_ID }));
    this.palette = paletteOf(container);
    this.cy = cytoscape({
      container,
      style: stylesheet(this.palette),
      minZoom: 0.03,
      maxZoom: 4,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    const resizing = new ResizeObserver(() => this.resize());
    const theming = new MutationObserver(() => this.restyle());
    resizing.observe(container);
    for (const element of [document.documentElement, document.body])
      theming.observe(element, { attributes: true });
    this.observers = [resizing, theming];
    this.resize();
    this.listen();
  }

  destroy(): void {
    for (const observer of this.observers) observer.disconnect();
    this.cy.destroy();
  }

  /** Changes only what differs from the last frame, and never the camera. */
  show(frame: Frame, spots: Spots): void {
    const { cy, drawn } = this;
    this.frame = frame;
    cy.batch(() => {
      const wanted = new Set(frame.elements.map(({ data }) => data.id));
      const gone = cy.elements().filter((element) => !wanted.has(element.id()));
      gone.remove().forEach((element) => void drawn.delete(element.id()));
      const added = frame.elements.flatMap((element) => {
        const { id = '', size } = element.data as { id?: string; size: number };
        const [before, look, spot] = [drawn.get(id), `${String(element.classes)} ${size}`, spots[id]];
        drawn.set(id, look);
        if (before === undefined) return { ...element, position: spot && { ...spot } };
        const own = cy.getElementById(id);
        if (before !== look) own.data('size', size).classes(element.classes ?? '');
        if (spot && !own.grabbed() && (own.position('x') !== spot.x || own.position('y') !== spot.y))
          own.position({ ...spot });
        return [];
      });
      cy.add(added);
    });
    this.paintLabels();
  }

  fit(): void {
    if (this.cy.nodes().empty()) return;
    const { x1, y1, w, h } = this.cy.nodes().boundingBox();
    const room = { x: this.cy.width() - 2 * MARGIN.x, y: this.cy.height() - 2 * MARGIN.y };
    const zoom = Math.min(room.x / w, room.y / h, NEAREST_FIT);
    this.look({ x: x1 + w / 2, y: y1 + h / 2, zoom, isFitted: true });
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
    const node = this.cy.getElementById(id);
    if (node.empty()) return;
    const { x, y } = node.renderedPosition();
    if (x < 0 || y < 0 || x > this.cy.width() || y > this.cy.height())
      this.look({ ...node.position(), zoom: this.cy.zoom() });
  }

  /** The labels for a picture in which the point `pan` is the map's origin. */
  labelsAt(zoom: number, pan: Point): Labels {
    const at = (id: string): Point => {
      const { x, y } = this.cy.getElementById(id).position();
      return { x: x * zoom + pan.x, y: y * zoom + pan.y };
    };
    const { nodes, labelled } = this.frame;
    const hovered = nodes
      .filter(({ node }) => node.id === this.hovered)
      .map((each) => ({ ...each, isFaded: false }));
    return {
      nodes: [...hovered, ...nodes.filter(({ node }) => node.id !== this.hovered)].map(
        ({ node, size, isMajor, isFaded }) => ({
          ...at(node.id),
          text: node.name,
          radius: (size * zoom) / 2,
          isMajor,
          isFaded,
        }),
      ),
      lines: labelled.map(({ label, source, target }) => ({ text: label, from: at(source), to: at(target) })),
    };
  }

  private get middle(): Point {
    const { x1, y1, w, h } = this.cy.extent();
    return { x: x1 + w / 2, y: y1 + h / 2 };
  }

  look({ x, y, zoom: wanted, isFitted = false }: Point & { zoom: number; isFitted?: boolean }): void {
    const { cy } = this;
    const zoom = Math.min(Math.max(wanted, cy.minZoom()), cy.maxZoom());
    cy.viewport({ zoom, pan: { x: cy.width() / 2 - x * zoom, y: cy.height() / 2 - y * zoom } });
    this.link.keepCamera({ x, y, zoom, isFitted });
  }

  private keepSpot(node: NodeSingular): void {
    this.link.keepSpots({ ...this.link.spots, [node.id()]: { ...node.position() } });
  }

  private listen(): void {
    const { cy, link } = this;
    const hover = (id: string | undefined) => {
      this.hovered = id;
      this.container.style.cursor = id === undefined ? '' : 'pointer';
      this.paintLabels();
    };
    cy.on('render', () => this.paintLabels());
    cy.on('dragpan scrollzoom pinchzoom', () =>
      link.keepCamera({ ...this.middle, zoom: cy.zoom(), isFitted: false }),
    );
    cy.on('dragfree', 'node', ({ target }) => this.keepSpot(target as NodeSingular));
    cy.on('mouseover', 'node', ({ target }) => hover((target as NodeSingular).id()));
    cy.on('mouseout', 'node', () => hover(undefined));
    cy.on('tap', ({ target }) => target === cy && link.select(undefined));
    cy.on('tap', 'node', ({ target }) => link.select((target as NodeSingular).id()));
    cy.on('dbltap', 'node', ({ target }) => {
      const node = this.frame.nodes.find((each) => each.node.id === (target as NodeSingular).id())?.node;
      if (node) link.open(node);
    });
    cy.on('tap', 'edge', ({ target }) => {
      const ends = (target as EdgeSingular).connectedNodes().map((node) => node.id());
      const [own, companion] = ends[1] === link.choices.selected ? ends.reverse() : ends;
      link.select(own, companion);
    });
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.container;
    if (clientWidth === 0) return;
    const { camera } = this.link;
    Object.assign(this.overlay, {
      width: clientWidth * devicePixelRatio,
      height: clientHeight * devicePixelRatio,
    });
    this.cy.resize();
    if (camera) this.look(camera);
    if (camera?.isFitted && this.link.choices.chapter === undefined) this.fit();
    this.paintLabels();
  }

  private restyle(): void {
    this.palette = paletteOf(this.container);
    this.painter = undefined;
    this.cy.style(stylesheet(this.palette));
  }

  private paintLabels(): void {
    const pen = this.overlay.getContext('2d');
    if (!pen) return;
    const [width, height] = [this.cy.width(), this.cy.height()];
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    this.painter ??= new LabelPainter(pen, this.palette);
    this.painter.paint(this.labelsAt(this.cy.zoom(), this.cy.pan()), width, height);
  }
}
