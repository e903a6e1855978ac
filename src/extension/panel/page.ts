import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import { showFailure } from '../notices';

const TITLES = {
  suggestions: 'Suggestions',
  chat: 'Agents',
  mission: 'Mission Control',
  graph: 'Knowledge Graph',
  board: 'Task Board',
  cards: 'Lore',
  builder: 'Workflow Builder',
};

interface PageOptions<From> {
  extensionUri: vscode.Uri;
  view: keyof typeof TITLES;
  /** The page has just loaded, and knows nothing. */
  onReady: () => void;
  /** A failure is shown to the writer. */
  hear: (message: Exclude<From, { type: 'ready' }>) => Promise<unknown>;
}

/** The line to one of Loreloom's pages. VS Code throws a hidden page away; it says `ready` when it is back. */
export class Page<To, From extends { type: string }> {
  isListening = false;
  private frame: vscode.WebviewView | vscode.WebviewPanel | undefined;

  constructor(private readonly options: PageOptions<From>) {}

  loadInto(frame: vscode.WebviewView | vscode.WebviewPanel): void {
    const assets = vscode.Uri.joinPath(this.options.extensionUri, 'dist');
    this.frame = frame;
    this.isListening = false;
    frame.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    frame.webview.html = htmlOf(frame.webview, assets, this.options.view);
    frame.webview.onDidReceiveMessage((message: From) => this.receive(message));
    const noteVisibility = () => (this.isListening &&= frame.visible);
    if ('onDidChangeVisibility' in frame) frame.onDidChangeVisibility(noteVisibility);
    else frame.onDidChangeViewState(noteVisibility);
    frame.onDidDispose(() => {
      if (this.frame === frame) [this.frame, this.isListening] = [undefined, false];
    });
  }

  post(message: To): void {
    if (this.isListening) void this.frame?.webview.postMessage(message);
  }

  private receive(message: From): void {
    if (message.type === 'ready') {
      this.isListening = true;
      this.options.onReady();
    } else {
      // The story checks every field of a message that reaches it.
      this.options.hear(message as Exclude<From, { type: 'ready' }>).catch(showFailure);
    }
  }
}

function htmlOf(webview: vscode.Webview, assets: vscode.Uri, view: keyof typeof TITLES): string {
  const nonce = randomBytes(18).toString('base64');
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const bundle = view === 'builder' ? 'builder' : 'webview';
  const own = webview.cspSource;
  const policy = `default-src 'none'; style-src ${own}; font-src ${own}; img-src ${own}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${TITLES[view]}</title>
    <link rel="stylesheet" href="${asset(`${bundle}.css`)}">
  </head>
  <body>
    <div id="root" data-view="${view}"></div>
    <script nonce="${nonce}" src="${asset(`${bundle}.js`)}"></script>
  </body>
</html>`;
}
