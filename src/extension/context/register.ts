import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { checkOwnerSees } from '../agents/requests';
import { currentSelection } from '../agents/selection';
import type { Feature } from '../feature';
import { registerCommands } from '../notices';
import { contextPage } from './context-page';
import { summariseChapters } from './summarise-chapters';

const LINKS = ['loreloom.openCitation', 'loreloom.showContext', 'loreloom.summariseChapters'];

export const registerContext: Feature = (current) => {
  let panel: vscode.WebviewPanel | undefined;

  async function showContext(): Promise<void> {
    const folder = await current.required();
    const at = currentSelection(folder);
    checkOwnerSees(folder, at);
    const context = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Reading the story' },
      () => folder.story.call('context', { at }),
    );
    if (!panel) {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = { enableCommandUris: LINKS, enableFindWidget: true, localResourceRoots: [] };
      panel = vscode.window.createWebviewPanel('loreloom.context', 'What Agents Know', place, options);
      panel.onDidDispose(() => (panel = undefined));
    }
    panel.webview.html = contextPage(context, randomUUID());
    panel.reveal(undefined, true);
  }

  return vscode.Disposable.from(
    registerCommands({
      showContext,
      async summariseChapters() {
        if ((await summariseChapters(await current.required())) > 0 && panel?.visible) await showContext();
      },
    }),
    current.onEvent(({ type }) => {
      if (type === 'folder') panel?.dispose();
    }),
    { dispose: () => void panel?.dispose() },
  );
};
