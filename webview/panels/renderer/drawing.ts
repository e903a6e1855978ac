import { useA2UIComponent, type A2UIComponentProps } from '@a2ui/react/v0_8';
import type { AnyComponentNode } from '@a2ui/web_core/v0_8';
import { createContext, use, type CSSProperties } from 'react';
import type { Bound, Part } from '../../../src/panels/panel';
import type { SurfaceProps } from '../renderer-api';

export type { A2UIComponentProps as NodeProps };

/** `parts` is by the ids that the renderer has. */
export const DrawingContext = createContext<(SurfaceProps & { parts: Map<string, Part> }) | undefined>(
  undefined,
);

/** True inside a button, where Markdown and anything that can be clicked have no place. */
export const LabelContext = createContext(false);

/** A node as A2UI resolves it, with the host's part. The part is absent for a moment after the agent removes it. */
export function usePart({ node, surfaceId }: A2UIComponentProps) {
  const drawing = use(DrawingContext);
  if (!drawing) throw new Error('This component belongs inside a panel.');
  const a2ui = useA2UIComponent(node, surfaceId);
  const part = drawing.parts.get(node.id);
  return {
    ...a2ui,
    drawing,
    part,
    properties: part?.properties ?? {},
    /** The node's children, as A2UI has built them. */
    nodes: node.properties as {
      child?: AnyComponentNode;
      entryPointChild?: AnyComponentNode;
      contentChild?: AnyComponentNode;
      tabItems?: { title: Bound; child: AnyComponentNode }[];
    },
    words: (bound: Bound | undefined) =>
      a2ui.resolveString(bound as Parameters<typeof a2ui.resolveString>[0]) ?? '',
    style: { '--weight': node.weight } as CSSProperties,
  };
}
