import { Surface } from './surface';

// A2UI adds a style element unless one with this id is there. The page's policy forbids it, and panels.css does its job.
document.head.append(Object.assign(document.createElement('meta'), { id: 'a2ui-structural-styles' }));

globalThis.loreloomSurface = Surface;
