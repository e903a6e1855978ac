import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { CurrentStory } from '../current-story';
import { plural, showFailure } from '../notices';
import type { Navigator } from '../review/navigator';
import { accept, reject } from '../review/verdicts';
import type { FromPanel, ToPanel } from './messages';

const VIEW = 'loreloom.suggestions';

type Show = Extract<ToPanel, { type: 'show' }>;

/** The host's side of the Suggestions view. */
export class SidePanel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private view: vscode.WebviewView | undefined;
  private isListening = false;
  private sent: string | undefined;
  private waiting: Show | undefined;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
    private readonly navigator: Navigator,
  ) {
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
    const assets = vscode.Uri.joinPath(this.extensionUri, 'dist');
    this.view = view;
    this.isListening = false;
    view.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    view.webview.html = pageFor(view.webview, assets);
    // The story checks every field of a message that reaches it.
    view.webview.onDidReceiveMessage((message: FromPanel) => void this.hear(message).catch(showFailure));
    // A hidden page is thrown away, and says when it is back.
    view.onDidChangeVisibility(() => (this.isListening &&= view.visible));
    view.onDidDispose(() => (this.view = this.view === view ? undefined : this.view));
    this.send();
  }

  private send(): void {
    const { view, waiting } = this;
    if (!view) return;
    const { state = { phase: 'loading' }, suggestions } = this.current;
    view.badge = { value: suggestions.length, tooltip: plural(suggestions.length, 'suggestion') };
    if (!this.isListening) return;
    const json = JSON.stringify(state);
    if (json !== this.sent) void view.webview.postMessage({ type: 'state', state } satisfies ToPanel);
    if (waiting) void view.webview.postMessage(waiting);
    [this.sent, this.waiting] = [json, undefined];
  }

  private async accept({ ids, hunk, text, group }: Extract<FromPanel, { type: 'accept' }>): Promise<void> {
    await accept(this.current, { ids, hunk, text, group });
    const [id] = ids;
    if (id === undefined || hunk === undefined || text === undefined) return;
    await this.view?.webview.postMessage({ type: 'accepted', id, hunk, text } satisfies ToPanel);
  }

  private async hear(message: FromPanel): Promise<unknown> {
    switch (message.type) {
      case 'ready':
        [this.isListening, this.sent] = [true, undefined];
        this.send();
        return;
      case 'accept':
        return this.accept(message);
      case 'reject':
        return reject(this.current, { ids: message.ids, hunk: message.hunk });
      case 'reveal':
        return this.navigator.reveal(message);
      case 'revealEvidence':
        return this.navigator.revealEvidence(message.id, message.position);
      case 'compare':
        return vscode.commands.executeCommand('loreloom.compare', { id: message.id });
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

function pageFor(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(18).toString('base64');
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const own = webview.cspSource;
  const policy = `default-src 'none'; style-src ${own}; font-src ${own}; img-src ${own}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Suggestions</title>
    <link rel="stylesheet" href="${asset('webview.css')}">
  </head>
  <body>
    <div id="root" data-view="suggestions"></div>
    <script nonce="${nonce}" src="${asset('webview.js')}"></script>
  </body>
</html>`;
}
