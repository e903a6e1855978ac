// The colours that the panel uses, close to those of VS Code's default themes. `undefined` is a colour left unset.
export const THEMES = ['light', 'dark', 'high-contrast', 'high-contrast-light'] as const;

export type Theme = (typeof THEMES)[number];

const COLOURS: Record<string, (string | undefined)[]> = {
  foreground: ['#3b3b3b', '#cccccc', '#ffffff', '#292929'],
  descriptionForeground: ['#3b3b3b', '#9d9d9d', '#ffffffb3', '#292929b3'],
  focusBorder: ['#005fb8', '#0078d4', '#f38518', '#006bbd'],
  contrastBorder: [undefined, undefined, '#6fc3df', '#0f4a85'],
  contrastActiveBorder: [undefined, undefined, '#f38518', '#006bbd'],
  'sideBar-background': ['#f8f8f8', '#181818', '#000000', '#ffffff'],
  'editor-background': ['#ffffff', '#1f1f1f', '#000000', '#ffffff'],
  'editorWarning-foreground': ['#bf8803', '#cca700', '#ffd370', '#895503'],
  'textLink-foreground': ['#005fb8', '#4daafc', '#21a6ff', '#0f4a85'],
  'button-background': ['#005fb8', '#0078d4', '#000000', '#0f4a85'],
  'button-hoverBackground': ['#0258a8', '#026ec1', '#000000', '#0f4a85'],
  'button-foreground': ['#ffffff', '#ffffff', '#ffffff', '#ffffff'],
  'button-border': ['#0000001a', '#ffffff12', '#6fc3df', '#0f4a85'],
  'input-background': ['#ffffff', '#313131', '#000000', '#ffffff'],
  'input-foreground': ['#3b3b3b', '#cccccc', '#ffffff', '#292929'],
  'input-border': ['#cecece', '#3c3c3c', '#6fc3df', '#0f4a85'],
  'inputValidation-warningBorder': ['#b89500', '#b89500', '#6fc3df', '#0f4a85'],
  'dropdown-background': ['#ffffff', '#313131', '#000000', '#ffffff'],
  'dropdown-border': ['#cecece', '#3c3c3c', '#6fc3df', '#0f4a85'],
  'list-hoverBackground': ['#f2f2f2', '#2a2d2e', '#ffffff1a', '#0f4a851a'],
  'toolbar-hoverBackground': ['#b8b8b850', '#5a5d5e50', undefined, undefined],
  'progressBar-background': ['#005fb8', '#0078d4', '#6fc3df', '#0f4a85'],
  'gitDecoration-addedResourceForeground': ['#587c0c', '#81b88b', '#a1e3ad', '#374e06'],
  'gitDecoration-deletedResourceForeground': ['#ad0707', '#c74e39', '#c74e39', '#ad0707'],
};

export function themeCss(theme: Theme): string {
  const variables = Object.entries(COLOURS).flatMap(([name, values]) => {
    const value = values[THEMES.indexOf(theme)];
    return value ? `--vscode-${name}: ${value};` : [];
  });
  return `:root { --vscode-font-family: system-ui, sans-serif; --vscode-font-size: 13px; ${variables.join(' ')} }`;
}
