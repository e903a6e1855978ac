import * as vscode from 'vscode';
import type { CurrentStory } from '../current-story';
import { registerCommands } from '../notices';
import type { ChatView } from '../panel/chat-view';
import { BoardPanel, VIEW_TYPE } from './board-panel';

export function registerBoard(
  current: CurrentStory,
  extensionUri: vscode.Uri,
  chat: ChatView,
): vscode.Disposable {
  let made: BoardPanel | undefined;
  const panel = () => (made ??= new BoardPanel(current, extensionUri, (session) => chat.show({ session })));
  return vscode.Disposable.from(
    { dispose: () => made?.dispose() },
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: (kept) => {
        panel().adopt(kept);
        return Promise.resolve();
      },
    }),
    registerCommands({
      // The button in the title of TASKS.md gives the file, which is to stay in view.
      async showBoard(file) {
        await current.required();
        panel().show(file instanceof vscode.Uri);
      },
    }),
  );
}
