// What the messages so far have made of each surface, and the rules that hold between its components.
import { listed, quoted } from '../markdown/wording';
import { childIds, kindOf, surfaceIdOf } from './catalog';
import { updated, type Data } from './data-model';
import { bytesOf, checkLimit, refuse } from './limits';
import type { A2uiMessage, Component } from './panel';

export interface Surface {
  id: string;
  /** Absent until `beginRendering`. */
  root?: string;
  components: Component[];
  data: Data;
}

/** The surfaces that the messages touch, as they leave them: undefined if deleted. The old ones are not changed. */
export function applyMessages(
  old: (id: string) => Surface | undefined,
  messages: A2uiMessage[],
): Map<string, Surface | undefined> {
  const touched = new Map<string, Surface | undefined>();
  for (const message of messages) {
    const id = surfaceIdOf(message);
    const surface = touched.get(id) ?? copyOf(id, touched.has(id) ? undefined : old(id));
    touched.set(id, 'deleteSurface' in message ? undefined : surface);
    if ('beginRendering' in message) surface.root = message.beginRendering.root;
    else if ('dataModelUpdate' in message) {
      const { path = '/', contents } = message.dataModelUpdate;
      surface.data = updated(surface.data, path, contents);
    } else if ('surfaceUpdate' in message) {
      surface.components = [...byId([...surface.components, ...message.surfaceUpdate.components]).values()];
    }
  }
  return touched;
}

function copyOf(id: string, surface: Surface | undefined): Surface {
  return { id, components: [], ...surface, data: structuredClone(surface?.data ?? {}) };
}

export function byId(components: Component[]): Map<string, Component> {
  return new Map(components.map((component) => [component.id, component]));
}

/** Throws if it is too large or holds a cycle. One that is still being written must pass this too. */
export function checkShape(surface: Surface): void {
  const name = `The panel ${quoted(surface.id)}`;
  const afresh = 'Show less, or delete it and draw it afresh.';
  checkLimit('components', surface.components.length, `${name} would have # components. ${afresh}`);
  checkLimit('bytes', bytesOf(surface), `${name} would take # bytes. ${afresh}`);
  const components = byId(surface.components);
  const cleared = new Set<string>();
  const visit = (id: string, above: string[]) => {
    const component = components.get(id);
    if (!component || cleared.has(id)) return;
    if (above.includes(id)) {
      const cycle = [...above.slice(above.indexOf(id)), id].map(quoted).join(' > ');
      refuse(`${name} has a cycle: ${cycle}. No component may contain itself, even through a template.`);
    }
    for (const child of new Set(childIds(kindOf(component)[1]))) visit(child, [...above, id]);
    cleared.add(id);
  };
  for (const id of components.keys()) visit(id, []);
}

export function checkReferences({ id, root, components }: Surface): void {
  const known = byId(components);
  const missing = [
    ...(root === undefined || known.has(root) ? [] : [`${quoted(root)} (the root)`]),
    ...components.flatMap((component) =>
      childIds(kindOf(component)[1])
        .filter((child) => !known.has(child))
        .map((child) => `${quoted(child)} (a child of ${quoted(component.id)})`),
    ),
  ];
  if (missing.length === 0) return;
  refuse(
    `The panel ${quoted(id)} has no component ${listed(missing, String)}. Define each, or leave it out.`,
  );
}

/** The call's messages in a form that A2UI's own client accepts, which wants a parent and its children together. */
export function forRelay(messages: A2uiMessage[], touched: Map<string, Surface | undefined>): A2uiMessage[] {
  return [...touched].flatMap(([surfaceId, surface]) => {
    const all = messages.filter((message) => surfaceIdOf(message) === surfaceId);
    const own = all.slice(
      Math.max(
        0,
        all.findLastIndex((message) => 'deleteSurface' in message),
      ),
    );
    const only = (kind: string) => own.filter((message) => kind in message);
    const components = surface && only('surfaceUpdate').length > 0 ? surface.components : undefined;
    return [
      ...only('deleteSurface'),
      ...(components ? [{ surfaceUpdate: { surfaceId, components } }] : []),
      ...only('dataModelUpdate'),
      ...only('beginRendering').slice(-1),
    ];
  });
}
