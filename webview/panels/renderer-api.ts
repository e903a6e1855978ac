// What the chat and the renderer, which is a bundle of its own, know of each other.
import type * as React from 'react';
import type { FieldValue, Panel } from '../../src/panels/panel';

export interface SurfaceProps {
  panel: Panel;
  /** The panel's values, with the writer's unsent entries over them. */
  values: Panel['values'];
  /** Its buttons do nothing for now. */
  isBusy: boolean;
  Markdown: React.ComponentType<{ text: string }>;
  onEnter: (slot: string, value: FieldValue) => void;
  onPress: (button: string) => void;
}

declare global {
  /** The page's React, which the renderer is built to use. */
  var loreloomReact: typeof React | undefined;
  var loreloomSurface: React.ComponentType<SurfaceProps> | undefined;
}
