import cytoscape, { type Core, type CytoscapeOptions, type ElementDefinition } from 'cytoscape';
import type { Spots } from '../../src/extension/graph/messages';
import { pause } from './forces';

/** Cytoscape adds a style element, which the page's policy forbids, unless it finds this id. */
const STYLESHEET_ID = '__________cytoscape_stylesheet';
/** How many elements are changed before the page may draw and listen again. */
const SLICE = 500;

const idOf = ({ data }: ElementDefinition) => data.id ?? '';

/** One cytoscape canvas, changed only where it differs from what it is to show. */
export class Layer {
  readonly cy: Core;
  /** Resolves when all of the last `show` is on the canvas. */
  shown: Promise<void> = Promise.resolve();
  /** The classes, size and spot that each element was last given. */
  private readonly looks = new Map<string, string>();
  private turn = 0;

  constructor(options: CytoscapeOptions) {
    if (!document.getElementById(STYLESHEET_ID))
      document.head.append(Object.assign(document.createElement('template'), { id: STYLESHEET_ID }));
    this.cy = cytoscape({ ...options, autounselectify: true, boxSelectionEnabled: false });
  }

  show(elements: readonly ElementDefinition[], spots: Spots): void {
    this.shown = this.change(elements, spots, ++this.turn);
  }

  private async change(elements: readonly ElementDefinition[], spots: Spots, turn: number): Promise<void> {
    const { cy, looks } = this;
    const wanted = new Set(elements.map(idOf));
    const gone = cy.elements().filter((element) => !wanted.has(element.id()));
    gone.remove().forEach((element) => void looks.delete(element.id()));
    const lookOf = (element: ElementDefinition) =>
      JSON.stringify([element.classes, element.data.size, spots[idOf(element)]]);
    const changed = elements.filter((element) => looks.get(idOf(element)) !== lookOf(element));
    for (let at = 0; at < changed.length; at += SLICE) {
      if (at > 0) await pause();
      if (turn !== this.turn || cy.destroyed()) return;
      cy.batch(() => {
        const added = changed.slice(at, at + SLICE).flatMap((element) => {
          const id = idOf(element);
          const position = spots[id] && { ...spots[id] };
          const own = cy.getElementById(id);
          looks.set(id, lookOf(element));
          // Cytoscape keeps and changes the objects that it is given.
          if (own.empty()) return { ...element, data: { ...element.data }, position };
          own.data('size', element.data.size).classes(element.classes ?? '');
          if (position && !own.grabbed()) own.position(position);
          return [];
        });
        cy.add(added);
      });
    }
  }
}
