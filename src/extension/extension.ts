import type * as vscode from 'vscode';
import { registerArchivistCommands } from './archivist-commands';
import { CurrentStory } from './current-story';
import { SidePanel } from './panel/side-panel';
import { Comparison } from './review/comparison';
import { registerDecorations } from './review/decorations';
import { registerLenses } from './review/lenses';
import { Navigator } from './review/navigator';
import { registerReviewCommands } from './review/review-commands';
import { Spots } from './review/spots';
import { registerThreads } from './review/threads';
import { registerStartCommands } from './start-commands';
import { registerStatusBar } from './status-bar';

let current: CurrentStory | undefined;

export function activate(context: vscode.ExtensionContext): void {
  current = new CurrentStory();
  const spots = new Spots(current);
  const comparison = new Comparison(current);
  const navigator = new Navigator(current, spots, comparison);
  const panel = new SidePanel(context.extensionUri, current, navigator);

  context.subscriptions.push(
    spots,
    comparison,
    panel,
    registerDecorations(spots),
    registerLenses(spots),
    registerThreads(spots),
    registerStatusBar(current),
    registerReviewCommands(current, navigator, comparison, panel),
    registerArchivistCommands(current),
    registerStartCommands(context, current),
  );
  current.start();
}

/** VS Code waits for this, which gives the store time to take the last keystrokes. */
export async function deactivate(): Promise<void> {
  await current?.stop();
}
