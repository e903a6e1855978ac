import * as vscode from 'vscode';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { exportJson } from './exports';
import { GraphPanel, VIEW_TYPE } from './graph-panel';

export const registerGraph: Feature = (current, context) => {
  const panel = new GraphPanel(current, context);
  return vscode.Disposable.from(
    panel,
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (kept) => {
        panel.adopt(kept);
        return Promise.resolve();
      },
    }),
    registerCommands({
      showGraph: () => panel.show({ type: 'showTab', tab: 'graph' }),
      showHeatMap: () => panel.show({ type: 'showTab', tab: 'heatMap' }),
      exportGraph: async () => exportJson(await current.required()),
      exportGraphImage: () => panel.show({ type: 'takePicture' }),
    }),
  );
};
