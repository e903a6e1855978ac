import * as vscode from 'vscode';
import { AgentFeed, type Opened, type Subject } from '../../views/agent-feed';
import type { FromView, Shared, SharedRequest, ToView } from '../../views/agent-messages';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import { Page } from './page';
import { carryOut, deliver, isShared } from './requests';

interface EditorSubject<Content, Own> extends Subject<Content, OpenFolder> {
  view: 'chat' | 'mission';
  hear: (request: Own, folder: OpenFolder) => Promise<unknown> | undefined;
}

/** A page in the editor that shows the current story's agents and steers them. */
export class AgentPage<Content extends Shared, Own extends { type: string }> implements vscode.Disposable {
  readonly feed: AgentFeed<Content, OpenFolder>;
  private readonly page: Page<ToView<Content>, FromView<Own>>;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
    private readonly subject: EditorSubject<Content, Own>,
  ) {
    this.page = new Page({
      extensionUri,
      view: subject.view,
      hear: (request) => this.hear(request),
      onReady: () => void this.feed.ready(),
    });
    this.feed = new AgentFeed(this.page, () => this.opened(), subject);
    this.subscriptions = vscode.Disposable.from(
      current.onDidChange(() => this.feed.updateSoon()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => void this.feed.refresh()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration('loreloom')) void this.feed.refresh();
      }),
    );
  }

  get isShowing(): boolean {
    return this.page.isListening;
  }

  loadInto(frame: vscode.WebviewView | vscode.WebviewPanel): void {
    this.page.loadInto(frame);
  }

  tell(message: ToView<Content>): Promise<void> {
    return this.feed.tell(message);
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.feed.stop();
  }

  private opened(): Opened<OpenFolder> {
    const { folder, state, suggestions } = this.current;
    if (!vscode.workspace.isTrusted) return { phase: 'untrusted' };
    if (!state) return { phase: 'failed', message: 'This folder holds no story.' };
    if (!folder) return state.phase === 'failed' ? state : { phase: 'loading' };
    return { phase: 'ready', content: { place: folder, suggestions } };
  }

  private async hear(request: SharedRequest | Own): Promise<void> {
    if (!isShared(request)) await this.subject.hear(request, await this.folder());
    else if (request.type !== 'say') await carryOut(request, this.current, () => this.folder());
    else return this.feed.say(request, async () => deliver(await this.folder(), request.text, request.to));
    await this.feed.refresh();
  }

  private async folder(): Promise<OpenFolder> {
    return this.current.folder ?? this.current.required();
  }
}
