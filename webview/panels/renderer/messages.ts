import type { ServerToClientMessage } from '@a2ui/web_core/v0_8';
import { partsIn } from '../../../src/panels/fields';
import type { Part, Properties } from '../../../src/panels/panel';

export const SURFACE = 'panel';

/** A2UI takes any string that equals a component's id for that component, so ids get a start that no model can know. */
const MARK = `${crypto.getRandomValues(new Uint32Array(2)).join('')}/`;

export const idOf = ({ key }: Part): string => MARK + key;
export const keyOf = (id: string): string => id.slice(MARK.length);

/** The host has expanded the templates, so the renderer builds exactly the tree whose size was checked. */
export function messagesOf(root: Part): ServerToClientMessage[] {
  const components = partsIn(root).map((part) => ({
    id: idOf(part),
    weight: part.weight,
    component: { [part.type]: { ...part.properties, ...childrenOf(part) } },
  }));
  return [
    { surfaceUpdate: { surfaceId: SURFACE, components } },
    { beginRendering: { surfaceId: SURFACE, root: idOf(root) } },
  ] as ServerToClientMessage[];
}

function childrenOf({
  properties: { children, child, tabItems, contentChild },
  children: parts,
}: Part): Properties {
  const ids = parts.map(idOf);
  if (children) return { children: { explicitList: ids } };
  if (tabItems) return { tabItems: tabItems.map(({ title }, n) => ({ title, child: ids[n] ?? '' })) };
  if (contentChild !== undefined) return { entryPointChild: ids[0], contentChild: ids[1] };
  return child === undefined ? {} : { child: ids[0] };
}
