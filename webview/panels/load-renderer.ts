import * as React from 'react';
import type { SurfaceProps } from './renderer-api';

/** Known only while the page's own script first runs. */
const { src, nonce } = document.currentScript as HTMLScriptElement;

/** Reads the A2UI renderer when the first panel is shown. */
export const Surface = React.lazy(
  () =>
    new Promise<{ default: React.ComponentType<SurfaceProps> }>((resolve, reject) => {
      globalThis.loreloomReact = React;
      const script = Object.assign(document.createElement('script'), {
        nonce,
        src: new URL('panels.js', src).href,
      });
      const settle = () => {
        if (globalThis.loreloomSurface) resolve({ default: globalThis.loreloomSurface });
        else reject(new Error('The panel renderer could not be loaded.'));
      };
      script.addEventListener('load', settle);
      script.addEventListener('error', settle);
      document.head.append(script);
    }),
);
