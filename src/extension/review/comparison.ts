import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { applySplices } from '../../markdown/splices';
import type { Suggestion } from '../../review/suggestion';
import { rangeOf } from '../buffers/offsets';
import type { CurrentStory } from '../current-story';

const SCHEME = 'loreloom-suggestion';

/** Shows a file as it is beside the file as a suggestion would leave it, in VS Code's diff editor. */
export class Comparison implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly current: CurrentStory) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        onDidChange: this.changes.event,
        provideTextDocumentContent: (uri) => this.contentOf(uri),
      }),
      current.onDidChange(() => this.update()),
    );
  }

  /** The id of the suggestion that an editor of the comparison shows. */
  static idOf(uri: vscode.Uri | undefined): string | undefined {
    return uri?.scheme === SCHEME ? uri.query : undefined;
  }

  async open({ id, file, reason, hunks }: Suggestion): Promise<void> {
    const side = (name: string) => vscode.Uri.from({ scheme: SCHEME, path: `/${name}/${file}`, query: id });
    const from = hunks[0]?.from ?? 0;
    const selection = rangeOf(await vscode.workspace.openTextDocument(side('suggested')), { from, to: from });
    await vscode.commands.executeCommand('vscode.diff', side('now'), side('suggested'), reason, {
      selection,
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async contentOf(uri: vscode.Uri): Promise<string> {
    const { folder } = this.current;
    const suggestion = (await folder?.story.call('suggestions'))?.suggestions.find(
      ({ id }) => id === uri.query,
    );
    if (!folder || !suggestion) return '';
    const { file, hunks, state } = suggestion;
    const { text } = existsSync(folder.uriOf(file).fsPath)
      ? await folder.story.call('read', { file })
      : { text: '' };
    if (uri.path.startsWith('/now/') || state === 'stale') return text;
    return applySplices(
      text,
      hunks.map(({ from, to, after }) => ({ from, to, insert: after })),
    );
  }

  /** Follows the live text, and closes the comparisons of suggestions that have been settled. */
  private update(): void {
    if (this.current.state?.phase !== 'ready') return;
    for (const tab of vscode.window.tabGroups.all.flatMap((group) => group.tabs)) {
      if (!(tab.input instanceof vscode.TabInputTextDiff)) continue;
      const { original, modified } = tab.input;
      const shown = Comparison.idOf(modified);
      if (shown === undefined) continue;
      if (!this.current.suggestions.some(({ id }) => id === shown))
        void vscode.window.tabGroups.close(tab, true);
      else for (const uri of [original, modified]) this.changes.fire(uri);
    }
  }
}
