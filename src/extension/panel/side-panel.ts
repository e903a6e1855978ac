import * as vscode from 'vscode';
import type { CurrentStory } from '../current-story';
import { plural } from '../notices';
import type { Navigator } from '../review/navigator';
import { accept, reject } from '../review/verdicts';
import type { FromPanel, ToPanel } from './messages';
import { Page } from './page';

const VIEW = 'loreloom.suggestions';

type Show = Extract<ToPanel, { type: 'show' }>;

/** The host's side of the Suggestions view. */
export class SidePanel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private readonly page: Page<ToPanel, FromPanel>;
  private view: vscode.WebviewView | undefined;
  private sent: string | undefined;
  private waiting: Show | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
    private readonly navigator: Navigator,
  ) {
    this.page = new Page({
      extensionUri,
      view: 'suggestions',
      hear: (message) => this.hear(message),
      onReady: () => {
        this.sent = undefined;
        this.send();
      },
    });
    this.subscriptions = vscode.Disposable.from(
      vscode.window.registerWebviewViewProvider(VIEW, { resolveWebviewView: (view) => this.resolve(view) }),
      current.onDidChange(() => this.send()),
    );
  }

  /** Brings the panel into view, at one suggestion if given. */
  async show(target?: Omit<Show, 'type'>): Promise<void> {
    await this.current.required();
    this.waiting = target && { type: 'show', id: target.id, edit: target.edit };
    await vscode.commands.executeCommand(`${VIEW}.focus`);
    this.send();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private resolve(view: vscode.WebviewView): void {
    this.view = view;
    this.page.loadInto(view);
    view.onDidDispose(() => (this.view = this.view === view ? undefined : this.view));
    this.send();
  }

  private send(): void {
    const { view, waiting } = this;
    if (!view) return;
    const { state = { phase: 'loading' }, suggestions } = this.current;
    view.badge = { value: suggestions.length, tooltip: plural(suggestions.length, 'suggestion') };
    if (!this.page.isListening) return;
    const json = JSON.stringify(state);
    if (json !== this.sent) this.page.post({ type: 'state', state });
    if (waiting) this.page.post(waiting);
    [this.sent, this.waiting] = [json, undefined];
  }

  private async accept({ ids, hunk, text, group }: Extract<FromPanel, { type: 'accept' }>): Promise<void> {
    await accept(this.current, { ids, hunk, text, group });
    const [id] = ids;
    if (id === undefined || hunk === undefined || text === undefined) return;
    this.page.post({ type: 'accepted', id, hunk, text });
  }

  private async hear(message: Exclude<FromPanel, { type: 'ready' }>): Promise<unknown> {
    switch (message.type) {
      case 'accept':
        return this.accept(message);
      case 'reject': {
        const verdict = { ids: message.ids, hunk: message.hunk, why: message.why };
        return reject(this.current, verdict);
      }
      case 'reveal':
        return this.navigator.reveal(message);
      case 'revealEvidence':
        return this.navigator.revealEvidence(message.id, message.position);
      case 'compare':
        return vscode.commands.executeCommand('loreloom.compare', { id: message.id });
      case 'backToText':
        return (
          vscode.window.activeTextEditor &&
          vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup')
        );
      case 'retry':
        await this.current.look({ retry: true });
        return this.current.refresh();
      case 'acceptAll':
      case 'rejectAll':
      case 'undo':
        return vscode.commands.executeCommand(`loreloom.${message.type}`);
      case 'scan':
        return vscode.commands.executeCommand('loreloom.scanDraft');
      case 'pause':
      case 'resume':
        return vscode.commands.executeCommand(`loreloom.${message.type}Archivist`);
    }
  }
}
