import * as vscode from 'vscode';
import { LoreloomError } from '../../errors';
import { toLf } from '../../markdown/line-ends';
import type { Waiting } from '../../story/sharing/api';
import type { CurrentStory } from '../current-story';
import { registerCommands, showFailure, showNotice } from '../notices';
import type { Cowriting } from './cowriting';

/** The scheme decides which two buttons the diff editor has. */
const SCHEMES = { held: 'loreloom-held', copy: 'loreloom-kept', deleted: 'loreloom-kept' };
const TITLES = { held: 'yours ↔ proposed', copy: 'your copy ↔ shared', deleted: 'your copy ↔ deleted' };

/** Shows what co-writing has set aside in the diff editor: the writer's differing copies, and held-back changes. */
export class SetAside implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private announced = new Set<string>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly current: CurrentStory,
    private readonly cowriting: Cowriting,
  ) {
    const provider = {
      onDidChange: this.changes.event,
      provideTextDocumentContent: (uri: vscode.Uri) => this.contentOf(uri),
    };
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      ...[SCHEMES.held, SCHEMES.copy].map((scheme) =>
        vscode.workspace.registerTextDocumentContentProvider(scheme, provider),
      ),
      cowriting.onDidChange(() => this.update()),
      registerCommands({
        approveSharedChange: (uri) => this.decide(uri, 'theirs'),
        declineSharedChange: (uri) => this.decide(uri, 'mine'),
        keepSharedText: (uri) => this.decide(uri, 'theirs'),
        useMyCopy: (uri) => this.decide(uri, 'mine'),
      }),
    );
  }

  async open({ id, kind, file }: Waiting): Promise<void> {
    const side = (name: string) =>
      vscode.Uri.from({ scheme: SCHEMES[kind], path: `/${name}/${file}`, query: id });
    const title = `${file} (${TITLES[kind]})`;
    await vscode.commands.executeCommand('vscode.diff', side('mine'), side('theirs'), title, {
      preview: false,
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private get waiting(): Waiting[] {
    return this.cowriting.status?.waiting ?? [];
  }

  private async contentOf(uri: vscode.Uri): Promise<string> {
    const { story } = await this.current.required();
    const { waiting } = await story.call('sharing');
    if (!waiting.some(({ id }) => id === uri.query)) return '';
    const { mine, theirs } = await story.call('compareShared', { id: uri.query });
    return uri.path.startsWith('/mine/') ? mine : theirs;
  }

  private async decide(argument: unknown, use: 'mine' | 'theirs'): Promise<void> {
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    const active = input instanceof vscode.TabInputTextDiff ? input.modified : undefined;
    const uri = argument instanceof vscode.Uri ? argument : active;
    if (!uri || !isComparison(uri)) return;
    const shown = toLf((await vscode.workspace.openTextDocument(uri)).getText());
    // Approving a held change and putting a copy back both act on the co-writers' text, which must be the one seen.
    if ((uri.scheme === SCHEMES.held) === (use === 'theirs') && shown !== (await this.contentOf(uri))) {
      this.changes.fire(uri);
      throw new LoreloomError('stale', 'A co-writer has just changed this file again. Look at it once more.');
    }
    await (await this.current.required()).story.call('decideShared', { id: uri.query, use });
  }

  private update(): void {
    if (!this.cowriting.status) return;
    for (const tab of vscode.window.tabGroups.all.flatMap((group) => group.tabs)) {
      if (!(tab.input instanceof vscode.TabInputTextDiff) || !isComparison(tab.input.modified)) continue;
      const { original, modified } = tab.input;
      if (!this.waiting.some(({ id }) => id === modified.query))
        void vscode.window.tabGroups.close(tab, true);
      else for (const uri of [original, modified]) this.changes.fire(uri);
    }
    // Joining can set many files aside, one after another.
    if (this.cowriting.isJoining) return;
    const fresh = this.waiting.filter(({ id }) => !this.announced.has(id));
    this.announced = new Set(this.waiting.map(({ id }) => id));
    this.announce(fresh).catch(showFailure);
  }

  private async announce([first, ...more]: Waiting[]): Promise<void> {
    if (!first) return;
    const { message } = first;
    if (more.length === 0) {
      if (await showNotice(message, 'Show Difference')) await this.open(first);
    } else if (await showNotice(`${message} There are ${more.length + 1} files to look at.`, 'Show All')) {
      await vscode.commands.executeCommand('loreloom.showCowriters');
    }
  }
}

function isComparison({ scheme }: vscode.Uri): boolean {
  return Object.values(SCHEMES).includes(scheme);
}
