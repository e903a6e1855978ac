import type * as vscode from 'vscode';
import { offer } from '../agents/offers';
import type { CurrentStory } from '../current-story';

interface Views {
  isShowing(session: string): boolean;
  show(session: string): Promise<void>;
}

/** Leads the writer to a panel that is out of sight, once for each run. One that waits is announced as a question. */
export function registerPanels(current: CurrentStory, views: Views): vscode.Disposable {
  const told = new Set<string>();
  return current.onEvent((event) => {
    if (event.type === 'run' && event.kind === 'final') told.delete(event.run);
    if (event.type !== 'panel' || event.kind !== 'drawn' || event.waits || event.text === '') return;
    if (told.has(event.run) || views.isShowing(event.session)) return;
    told.add(event.run);
    offer('information', `${event.agent} has drawn a panel for you.`, {
      'Show Panel': () => views.show(event.session),
    });
  });
}
