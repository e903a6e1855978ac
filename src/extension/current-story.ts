import { Mutex } from 'async-mutex';
import * as vscode from 'vscode';
import type { AgentHost } from '../agents/host';
import { realPathOf } from '../documents/paths';
import { LoreloomError, messageOf } from '../errors';
import type { Suggestion } from '../review/suggestion';
import type { StoryEvent } from '../story/api';
import { isOrWasStory } from '../story/layout';
import { showFailure, showNotice } from './notices';
import { OpenFolder } from './open-folder';
import type { PanelState } from './panel/messages';

/** Views catch up this long after a change, however fast the writer types. */
const REFRESH_MS = 200;

/** A problem is shown again only if it has been away for this long. */
const PROBLEM_GONE_MS = 60_000;

/** The story that this window is working on, if any, and the state that all its views draw from. */
export class CurrentStory {
  folder: OpenFolder | undefined;
  /** Undefined when the window holds no story. */
  state: PanelState | undefined;

  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;

  private readonly events = new vscode.EventEmitter<StoryEvent | { type: 'folder' }>();
  /** The open story's events, and `folder` whenever a story has opened or closed. */
  readonly onEvent = this.events.event;

  private readonly switching = new Mutex();
  private subscriptions: vscode.Disposable[] = [];
  private target: vscode.Uri | undefined;
  private refreshTimer: NodeJS.Timeout | undefined;
  private output: vscode.LogOutputChannel | undefined;
  private lastProblem: { message: string; time: number } | undefined;

  constructor(private readonly agents: AgentHost) {}

  get suggestions(): Suggestion[] {
    return this.state?.phase === 'ready' ? this.state.suggestions : [];
  }

  start(): void {
    const newFiles = vscode.workspace.createFileSystemWatcher(
      '**/{*.[mM][dD],[cC]hapters}',
      false,
      true,
      true,
    );
    const look = () => void this.look().catch(showFailure);
    this.subscriptions = [
      newFiles,
      newFiles.onDidCreate(() => this.target ?? look()),
      vscode.workspace.onDidChangeWorkspaceFolders(look),
      vscode.window.onDidChangeActiveTextEditor(look),
    ];
    look();
  }

  async stop(): Promise<void> {
    vscode.Disposable.from(...this.subscriptions).dispose();
    await this.switching.runExclusive(() => this.closeFolder());
  }

  /** The open story, for a command that cannot do without one. */
  async required(): Promise<OpenFolder> {
    await this.look();
    if (this.folder) return this.folder;
    const none = 'This folder holds no story. Run “Loreloom: New Story” or “Loreloom: Open Sample Story”.';
    throw new LoreloomError('not_found', this.state?.phase === 'failed' ? this.state.message : none);
  }

  /** Opens the workspace's story. Of several, it takes the one that the writer is looking at. */
  look({ retry = false } = {}): Promise<void> {
    return this.switching.runExclusive(async () => {
      const uri = this.chooseFolder();
      if (uri?.toString() === this.target?.toString() && (this.folder || !retry)) return;
      await this.closeFolder();
      this.target = uri;
      void vscode.commands.executeCommand('setContext', 'loreloom.isStory', uri !== undefined);
      this.show(uri && { phase: 'loading' });
      if (!uri) return;
      try {
        this.folder = await OpenFolder.open(uri, this.agents, this.log);
        this.folder.story.on((event) => this.hear(event));
        this.events.fire({ type: 'folder' });
        await this.refresh();
      } catch (error) {
        this.show({ phase: 'failed', message: messageOf(error) });
      }
    });
  }

  async refresh(): Promise<void> {
    clearTimeout(this.refreshTimer);
    this.refreshTimer = undefined;
    const { folder } = this;
    if (!folder) return;
    let state: PanelState;
    try {
      const [{ suggestions }, status] = [
        await folder.story.call('suggestions'),
        await folder.story.call('status'),
      ];
      state = { phase: 'ready', suggestions, ...status };
    } catch (error) {
      state = { phase: 'failed', message: messageOf(error) };
    }
    if (folder === this.folder) this.show(state);
  }

  refreshSoon(): void {
    this.refreshTimer ??= setTimeout(() => void this.refresh(), REFRESH_MS);
  }

  private chooseFolder(): vscode.Uri | undefined {
    const folders = vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
    const document = vscode.window.activeTextEditor?.document.uri;
    const active = document && vscode.workspace.getWorkspaceFolder(document)?.uri;
    const isTarget = (uri: vscode.Uri) => uri.toString() === this.target?.toString();
    return [...(active ? [active] : []), ...folders.filter(isTarget), ...folders].find(
      (uri) => isTarget(uri) || (uri.scheme === 'file' && isOrWasStory(realPathOf(uri.fsPath))),
    );
  }

  private async closeFolder(): Promise<void> {
    const { folder } = this;
    this.folder = undefined;
    clearTimeout(this.refreshTimer);
    this.refreshTimer = undefined;
    if (folder) this.events.fire({ type: 'folder' });
    await folder?.close();
  }

  private hear(event: StoryEvent): void {
    this.events.fire(event);
    if (event.type === 'suggestions' || event.type === 'archivist') this.refreshSoon();
    if (event.type === 'notice') this.tell(event.message);
    if (event.type === 'problem') this.complain(event.message);
  }

  /** A notification with a button is shown in full. The log keeps its words once it is gone. */
  private tell(notice: string): void {
    this.log(notice);
    void showNotice(notice, 'OK');
  }

  private complain(message: string): void {
    const last = this.lastProblem;
    this.lastProblem = { message, time: Date.now() };
    if (last?.message !== message || Date.now() - last.time > PROBLEM_GONE_MS) showFailure(message);
  }

  private show(state: PanelState | undefined): void {
    this.state = state;
    const ready = state?.phase === 'ready' ? state : undefined;
    void vscode.commands.executeCommand('setContext', 'loreloom.hasSuggestions', this.suggestions.length > 0);
    void vscode.commands.executeCommand(
      'setContext',
      'loreloom.isPaused',
      ready?.archivist.state === 'paused',
    );
    this.changes.fire();
  }

  /** Notes a failure that the writer need not act on. */
  readonly log = (error: unknown): void => {
    this.output ??= vscode.window.createOutputChannel('Loreloom', { log: true });
    this.output.warn(messageOf(error));
  };
}
