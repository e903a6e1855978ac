// Expands a surface into the tree that the writer sees, and stops as soon as that is too large.
import { clipLine } from '../agents/context/excerpt';
import { quoted } from '../markdown/wording';
import { childIds, kindOf } from './catalog';
import { byPosition, keysOf, pathOf, slotOf, valueAt, type Path } from './data-model';
import { fitted, partsIn, wordsOf } from './fields';
import { bytesOf, checkLimit, refuse } from './limits';
import type { Bound, Component, FieldValue, Part, Properties } from './panel';
import { ENTERED, readField } from './read-field';
import { byId, type Surface } from './surface';

export interface Button {
  /** The component's. */
  id: string;
  part: Part;
  name: string;
  context: { key: string; path?: Path; literal?: unknown }[];
}

export interface Layout {
  root: Part;
  values: Record<string, FieldValue>;
  /** By key. */
  buttons: Map<string, Button>;
  /** Where in the data each field's value goes, by slot. One with no path is absent. */
  paths: Map<string, Path>;
}

interface Place {
  /** The template item that paths are read from. */
  scope: Path;
  suffix: string;
  depth: number;
  /** The id of the control whose label this is. */
  labels?: string;
}

const SHOWN = ['text', 'label', 'name', 'altText', 'description'] as const;
const CONTROLS = new Set([...ENTERED.keys(), 'Button', 'Tabs', 'Modal']);

/** Undefined if there is nothing to show yet. The surface must have no cycle; a missing child is left out. */
export function layOut(surface: Surface): Layout | undefined {
  const expansion = new Expansion(surface);
  const root = expansion.part(surface.root, { scope: [], suffix: '', depth: 1 });
  if (!root) return undefined;
  const { values, buttons, paths } = expansion;
  nameButtons(root, values, '');
  return { root, values, buttons, paths };
}

function literalOf(bound: Bound | undefined): unknown {
  return bound?.path === undefined ? Object.values(bound ?? {})[0] : undefined;
}

/** The words of a part's property. */
export function shownAs(bound: Bound | undefined, values: Layout['values']): string {
  return wordsOf(bound?.path === undefined ? literalOf(bound) : values[bound.path]);
}

class Expansion {
  readonly values: Layout['values'] = {};
  readonly buttons: Layout['buttons'] = new Map();
  readonly paths: Layout['paths'] = new Map();
  private readonly components: Map<string, Component>;
  private readonly name: string;
  /** How often each key has been wanted. */
  private readonly keys = new Map<string, number>();
  private visits = 0;
  private bytes = 0;

  constructor(private readonly surface: Surface) {
    this.components = byId(surface.components);
    this.name = `With its templates and shared children expanded, the panel ${quoted(surface.id)}`;
  }

  part(id: string | undefined, place: Place): Part | undefined {
    checkLimit('parts', ++this.visits, `${this.name} has # parts. Show fewer items.`);
    const component = id === undefined ? undefined : this.components.get(id);
    if (!component) return undefined;
    checkLimit('depth', place.depth, `${this.name} is # levels deep. Nest less.`);
    const [type, given] = kindOf(component);
    if (place.labels !== undefined && CONTROLS.has(type))
      refuse(
        `The ${type} ${quoted(component.id)} is inside ${quoted(place.labels)}. Label a button with Text or an Icon.`,
      );

    const key = this.freeKey(component.id + place.suffix);
    this.count(key, given);
    const part: Part = {
      key,
      type,
      weight: component.weight,
      properties: this.bound(given, place),
      children: [],
    };
    if (ENTERED.has(type)) this.addField(component, part, place);
    if (given.action) this.addButton(component.id, given.action, part, place);
    const children = this.children(component, { ...place, depth: place.depth + 1 });
    part.children = children.filter((child) => child !== undefined);
    // Only a row, column or list can be drawn before all its children have come.
    return given.children || part.children.length === children.length ? part : undefined;
  }

  private children(component: Component, place: Place): (Part | undefined)[] {
    const [type, properties] = kindOf(component);
    const asLabel = { ...place, labels: component.id };
    if (type === 'Button') return [this.part(properties.child, asLabel)];
    if (type === 'Modal') {
      // The entry point opens the content and sends nothing, so a button there gives only its label.
      const entry = this.components.get(properties.entryPointChild ?? '');
      const label = entry?.component.Button?.child ?? properties.entryPointChild;
      return [this.part(label, asLabel), this.part(properties.contentChild, place)];
    }
    const template = properties.children?.template;
    if (!template) return childIds(properties).map((id) => this.part(id, place));
    const list = this.resolve(template.dataBinding, place);
    return keysOf(valueAt(this.surface.data, list)).map((item) =>
      this.part(template.componentId, {
        ...place,
        scope: [...list, item],
        suffix: `${place.suffix}:${item}`,
      }),
    );
  }

  /** In a template the official samples write the item's `name` as `/name`, so the item is tried first. */
  private resolve(text: string, { scope }: Place): Path {
    const path = pathOf(text);
    const [own, whole] = [[...scope, ...path], text.startsWith('/') && path.length > 0 ? [path] : []];
    const ofItem = path[0] === 'item' ? [[...scope, ...path.slice(1)]] : [];
    const { data } = this.surface;
    const exists = (each: Path) => valueAt(data, each) !== undefined;
    return [own, ...ofItem, ...whole].find(exists) ?? [byPosition(data, own)].find(exists) ?? own;
  }

  private valueOf(bound: Bound | undefined, place: Place): unknown {
    if (bound?.path === undefined) return literalOf(bound);
    const value = valueAt(this.surface.data, this.resolve(bound.path, place));
    this.count(value);
    return value;
  }

  private bound(given: Properties, place: Place): Properties {
    const slotted = (bound: Bound): Bound => {
      if (bound.path === undefined) return bound;
      const slot = slotOf(this.resolve(bound.path, place));
      const words = wordsOf(this.valueOf(bound, place));
      this.count(slot);
      this.values[slot] ??= words;
      return { path: slot };
    };
    const properties = { ...given };
    for (const name of SHOWN) if (given[name]) properties[name] = slotted(given[name]);
    // No address leaves the host.
    if (given.url) properties.url = { literalString: '' };
    if (given.tabItems)
      properties.tabItems = given.tabItems.map((tab) => ({ ...tab, title: slotted(tab.title) }));
    return properties;
  }

  private addField(component: Component, part: Part, place: Place): void {
    const { id } = component;
    const [type, properties] = kindOf(component);
    const name = ENTERED.get(type) ?? 'value';
    const bound = properties[name];
    const path = bound?.path === undefined ? undefined : this.resolve(bound.path, place);
    if (path?.length === 0)
      refuse(`The ${name} of ${quoted(id)} needs a path below the root, such as "/answer".`);
    const slot = path ? slotOf(path) : `own${slotOf([part.key])}`;
    const words = (each: Bound | undefined) => wordsOf(this.valueOf(each, place));
    part.field = readField({ id, type, properties, slot, words });
    part.properties[name] = { path: slot };
    this.count(slot);
    this.values[slot] = fitted(part.field, this.valueOf(bound, place));
    if (path) this.paths.set(slot, path);
  }

  private addButton(id: string, action: NonNullable<Properties['action']>, part: Part, place: Place): void {
    const context = (action.context ?? []).map(({ key, value }) => {
      const literal = this.valueOf(value, place);
      return value.path === undefined ? { key, literal } : { key, path: this.resolve(value.path, place) };
    });
    this.buttons.set(part.key, { id, part, name: action.name, context });
    part.properties.action = { name: action.name };
  }

  private freeKey(wanted: string): string {
    const times = (this.keys.get(wanted) ?? 0) + 1;
    this.keys.set(wanted, times);
    return times === 1 ? wanted : this.freeKey(`${wanted}~${times}`);
  }

  private count(...values: unknown[]): void {
    for (const value of values) this.bytes += bytesOf(value);
    checkLimit('expandedBytes', this.bytes, `${this.name} takes # bytes. Show fewer items, or shorter ones.`);
  }
}

/** Three cards may each have a button "Use this", which the card's heading tells apart. */
function nameButtons(part: Part, values: Layout['values'], heading: string): void {
  const words = ({ properties }: Part) => shownAs(properties.text ?? properties.name, values);
  const within = () => partsIn(part).filter(({ type }) => type === 'Text');
  if (part.type === 'Button') {
    const named = within().length > 0 ? within() : partsIn(part);
    const label = clipLine(named.map(words).join(' '), 100) || (part.properties.action?.name ?? '');
    part.title = heading && heading !== label ? `${label}: ${heading}` : label;
    return;
  }
  const first =
    part.type === 'Card'
      ? within().find(({ properties }) => properties.usageHint?.startsWith('h'))
      : undefined;
  for (const child of part.children)
    nameButtons(child, values, first ? clipLine(words(first), 100) : heading);
}
