import * as vscode from 'vscode';
import type { StoryEvent } from '../../story/api';
import { isHidden, isMarkdown } from '../../story/layout';
import type { CurrentStory } from '../current-story';
import { revealPlace } from '../feature';
import type { OpenFolder } from '../open-folder';
import type { ViewState } from '../../views/agent-messages';
import { Feed } from '../../views/feed';
import { Page } from '../panel/page';
import { exportJson, exportPicture } from './exports';
import type { FromGraph, GraphContent, Spots, ToGraph } from './messages';

export const VIEW_TYPE = 'loreloom.graph';

/** The graph is read again once the story has rested this long, and so never between two keystrokes. */
const REST_MS = 700;

const spotsKey = (story: string) => `graph.spots/${story}`;

/** The host's side of the knowledge graph and the heat map, which share a tab among the editors. */
export class GraphPanel implements vscode.Disposable {
  private readonly page: Page<ToGraph, FromGraph>;
  private readonly feed: Feed<GraphContent>;
  private readonly subscriptions: vscode.Disposable;
  /** Messages that must not be lost while the page loads. */
  private readonly waiting: ToGraph[] = [];
  private panel: vscode.WebviewPanel | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly current: CurrentStory,
    private readonly context: vscode.ExtensionContext,
  ) {
    this.page = new Page({
      extensionUri: context.extensionUri,
      view: 'graph',
      hear: (message) => this.hear(message),
      onReady: () => {
        void this.feed.restart();
        this.flush();
      },
    });
    this.feed = new Feed<GraphContent>(this.page, () => this.read());
    // The story announces changes only to the files that it has read.
    const files = vscode.workspace.createFileSystemWatcher('**/*', false, true);
    const noticeFile = (uri: vscode.Uri) => {
      const file = current.folder?.fileOf(uri);
      if (file !== undefined && !isHidden(file)) this.updateAfterRest();
    };
    this.subscriptions = vscode.Disposable.from(
      files,
      files.onDidCreate(noticeFile),
      files.onDidDelete(noticeFile),
      current.onEvent((event) => this.notice(event)),
    );
  }

  /** Brings the panel into view, and then gives its page the message. */
  async show(message: ToGraph): Promise<void> {
    await this.current.required();
    this.waiting.push(message);
    if (this.panel) this.panel.reveal();
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Knowledge Graph', vscode.ViewColumn.Active));
    this.flush();
  }

  /** Takes a new panel, or one that VS Code has kept over a reload. */
  adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => {
      if (this.panel === panel) this.panel = undefined;
    });
    this.page.loadInto(panel);
  }

  /** The panel stays, so that VS Code can bring it back. */
  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
    this.feed.stop();
  }

  private flush(): void {
    if (this.page.isListening) for (const message of this.waiting.splice(0)) this.page.post(message);
  }

  private notice({ type }: StoryEvent | { type: 'folder' }): void {
    if (type === 'folder') this.feed.updateSoon();
    else if (type === 'text' || type === 'suggestions' || type === 'sources') this.updateAfterRest();
  }

  private updateAfterRest(): void {
    clearTimeout(this.timer);
    if (this.page.isListening) this.timer = setTimeout(() => void this.feed.update(), REST_MS);
  }

  private async read(): Promise<ViewState<GraphContent>> {
    const folder = await this.current.required();
    const story = folder.uri.toString();
    const graph = await folder.story.call('graph', { sharedScenes: false });
    const spots = this.context.workspaceState.get<Spots>(spotsKey(story), {});
    return { phase: 'ready', content: { ...graph, story, spots } };
  }

  private async hear(message: Exclude<FromGraph, { type: 'ready' }>): Promise<unknown> {
    const run = vscode.commands.executeCommand;
    switch (message.type) {
      case 'open':
        return this.open(await this.current.required(), message);
      case 'showCard':
        return run('loreloom.showLore', message.name);
      case 'review':
        return run('loreloom.showSuggestions', { id: message.suggestion });
      case 'scan':
        return run('loreloom.scanDraft');
      case 'arranged':
        return this.context.workspaceState.update(spotsKey(message.story), message.spots);
      case 'exportJson':
        return exportJson(await this.current.required(), message.chapter);
      case 'picture':
        return exportPicture(await this.current.required(), message.png);
    }
  }

  /** The text opens beside the graph, which would otherwise be hidden by it. */
  private async open(folder: OpenFolder, wanted: Extract<FromGraph, { type: 'open' }>): Promise<void> {
    const place = await folder.story.call('graphPlace', {
      node: wanted.node,
      scene: wanted.scene,
      with: wanted.with,
    });
    const column =
      vscode.window.tabGroups.all
        .map(({ viewColumn }) => viewColumn)
        .find((each) => each !== this.panel?.viewColumn) ?? vscode.ViewColumn.Beside;
    if (isMarkdown(place.file) || place.from > 0) await revealPlace(folder, place, column);
    else await vscode.commands.executeCommand('vscode.open', folder.uriOf(place.file), column);
  }
}
