import { child, childrenNamed, switchOf, valueOf, type Element } from './xml';

export interface Style {
  /** Its own name and those of the styles it is based on, in lower case. */
  names: string[];
  /** Paragraph properties, the nearest first. */
  paragraph: Element[];
  /** Run properties, the nearest first. */
  run: Element[];
}

export class Styles {
  private readonly byId: Map<string | undefined, Element>;
  private readonly resolved = new Map<string | undefined, Style>();

  constructor(part: Element | undefined) {
    this.byId = new Map(childrenNamed(part, 'style').map((style) => [style.attributes.styleId, style]));
  }

  get(id: string | undefined): Style {
    const style = this.resolved.get(id) ?? this.resolve(id);
    this.resolved.set(id, style);
    return style;
  }

  private resolve(id: string | undefined): Style {
    const chain = new Set<Element>();
    for (let next = id; next !== undefined;) {
      const style = this.byId.get(next);
      if (!style || chain.has(style)) break;
      chain.add(style);
      next = valueOf(style, 'basedOn');
    }
    const names = [...chain].map((style) => valueOf(style, 'name') ?? style.attributes.styleId ?? '');
    return {
      // Some programs use Word's own styles without defining them.
      names: (names.length > 0 ? names : [id ?? '']).map((name) => name.toLowerCase()),
      paragraph: [...chain].flatMap((style) => child(style, 'pPr') ?? []),
      run: [...chain].flatMap((style) => child(style, 'rPr') ?? []),
    };
  }
}

/** The nearest of `layers` that has the property. */
export function nearest(layers: readonly (Element | undefined)[], name: string): Element | undefined {
  return layers.find((layer) => child(layer, name));
}

export const isOn = (layers: readonly (Element | undefined)[], name: string): boolean =>
  switchOf(nearest(layers, name), name) ?? false;

/** A run's own setting wins. Between the two styles it toggles, so emphasis in an italic paragraph is upright. */
export function toggled(name: string, own: Element | undefined, character: Style, paragraph: Style): boolean {
  return switchOf(own, name) ?? isOn(character.run, name) !== isOn(paragraph.run, name);
}
