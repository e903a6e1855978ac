import * as vscode from 'vscode';
import type { BoardEdit } from '../../board/board';
import { messageOf } from '../../errors';
import type { StoryEvent } from '../../story/api';
import { isTasks } from '../../story/layout';
import type { CurrentStory } from '../current-story';
import { showNotice } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { ViewState } from '../../views/agent-messages';
import { Feed } from '../../views/feed';
import { Page } from '../panel/page';
import type { BoardContent, FromBoard, ToBoard } from './messages';
import { chooseAgent, chooseStage } from './questions';

export const VIEW_TYPE = 'loreloom.board';

const UNDOS_KEPT = 100;

interface Outcome {
  change: string;
  card?: string;
}

/** The host's side of the task board, which is a tab among the editors. */
export class BoardPanel implements vscode.Disposable {
  private readonly page: Page<ToBoard, FromBoard>;
  private readonly feed: Feed<BoardContent>;
  private readonly subscriptions: vscode.Disposable[];
  private panel: vscode.WebviewPanel | undefined;
  /** The changes made here, oldest first. */
  private made: { change: string; version: string }[] = [];
  /** The conversations of the cards on show. */
  private sessions = new Set<string>();

  constructor(
    private readonly current: CurrentStory,
    private readonly extensionUri: vscode.Uri,
    private readonly showConversation: (session: string) => Promise<void>,
  ) {
    this.page = new Page({
      extensionUri,
      view: 'board',
      hear: (message) => this.hear(message),
      onReady: () => void this.feed.restart(),
    });
    this.feed = new Feed<BoardContent>(this.page, () => this.read());
    // The story says nothing of a file that is empty, or that is spelled otherwise than it expected.
    const files = vscode.workspace.createFileSystemWatcher('**/[tT][aA][sS][kK][sS].[mM][dD]');
    const update = () => this.feed.updateSoon();
    this.subscriptions = [
      files,
      files.onDidCreate(update),
      files.onDidChange(update),
      files.onDidDelete(update),
      current.onEvent((event) => this.notice(event)),
    ];
  }

  /** `isBeside` leaves the active editor in view. */
  show(isBeside: boolean): void {
    const active = vscode.window.tabGroups.activeTabGroup.viewColumn;
    const column = isBeside ? columnOtherThan(active) : active;
    if (this.panel) this.panel.reveal(this.panel.viewColumn === active ? column : undefined);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Task Board', column));
  }

  /** Takes a new panel, or one that VS Code has kept over a reload. */
  adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => {
      if (this.panel === panel) this.panel = undefined;
    });
    this.page.loadInto(panel);
  }

  /** The panel stays, so that VS Code can bring it back. */
  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
    this.feed.stop();
  }

  private notice(event: StoryEvent | { type: 'folder' }): void {
    if (event.type === 'folder') this.made = [];
    const matters =
      event.type === 'folder' ||
      event.type === 'owner' ||
      (event.type === 'text' && isTasks(event.file)) ||
      (event.type === 'suggestions' && this.sessions.size > 0) ||
      // A run that is new may have been handed a card by another program.
      (event.type === 'run' && event.kind === 'status' && event.status === 'pending') ||
      (event.type === 'run' && this.sessions.has(event.session) && ['status', 'final'].includes(event.kind));
    if (matters) this.feed.updateSoon();
  }

  private async read(): Promise<ViewState<BoardContent>> {
    const board = await (await this.current.required()).story.call('board');
    this.sessions = new Set(
      board.columns.flatMap(({ cards }) => cards.flatMap(({ work }) => work?.session ?? [])),
    );
    return { phase: 'ready', content: { board, undo: this.made.at(-1)?.change ?? null } };
  }

  private async hear(message: Exclude<FromBoard, { type: 'ready' }>): Promise<unknown> {
    switch (message.type) {
      case 'edit':
        return this.answer(message.ticket, () => this.edit(message.edit));
      case 'undo':
        return this.answer(message.ticket, () => this.undo());
      case 'reload':
        await this.current.look({ retry: true });
        return this.feed.update();
      case 'openFile':
        return this.openFile(await this.current.required(), message.card);
      case 'hand':
        return this.hand(await this.current.required(), message.card);
      case 'chooseStage': {
        const stage = await chooseStage(message.column);
        if (stage) await this.edit({ action: 'setStage', column: message.column, stage });
        return this.feed.update();
      }
      case 'control':
        return (await this.current.required()).story.call('intervene', {
          run: message.run,
          action: message.action,
        });
      case 'openConversation':
        return this.showConversation(message.session);
      case 'showSuggestion':
        return vscode.commands.executeCommand('loreloom.showSuggestions', { id: message.id });
    }
  }

  private async answer(ticket: number, work: () => Promise<Outcome>): Promise<void> {
    const reply = await work().then(
      ({ change, card }): ToBoard => ({ type: 'edited', ticket, change, card }),
      (error: unknown): ToBoard => ({ type: 'refused', ticket, problem: messageOf(error) }),
    );
    await this.feed.update();
    this.page.post(reply);
  }

  private async edit(edit: BoardEdit): Promise<Outcome> {
    const { change, card, version } = await (await this.current.required()).story.call('editBoard', edit);
    // The making of a file is no edit that could be reverted.
    if (version !== undefined && edit.action !== 'start')
      this.made = [...this.made, { change, version }].slice(-UNDOS_KEPT);
    return { change, card };
  }

  private async undo(): Promise<Outcome> {
    const { story } = await this.current.required();
    const last = this.made.pop();
    if (!last) return { change: 'There is nothing to undo' };
    await story.call('revert', { version: last.version });
    return { change: `Undone: ${last.change}` };
  }

  private async hand({ story }: OpenFolder, card: string): Promise<void> {
    const agent = await chooseAgent(story);
    if (agent === undefined) return;
    await story.call('handCard', { card, agent });
    await this.feed.update();
    const { columns } = await story.call('board');
    if (columns.length > 1 && columns.every(({ stage }) => stage === undefined))
      void showNotice(
        'To have cards move by themselves, say what each column is for with the button in its heading.',
      );
  }

  /** The text opens beside the board, which would otherwise be hidden by it. */
  private async openFile(folder: OpenFolder, card: string | undefined): Promise<void> {
    const { file, columns } = await folder.story.call('board');
    const line = columns.flatMap(({ cards }) => cards).find(({ id }) => id === card)?.line ?? 1;
    const document = await vscode.workspace.openTextDocument(folder.uriOf(file));
    const { end } = document.lineAt(Math.min(line, document.lineCount) - 1).range;
    const viewColumn =
      vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.viewColumn ??
      columnOtherThan(this.panel?.viewColumn);
    await vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(end, end) });
  }
}

function columnOtherThan(taken: vscode.ViewColumn | undefined): vscode.ViewColumn {
  const columns = vscode.window.tabGroups.all.map(({ viewColumn }) => viewColumn);
  return columns.find((column) => column !== taken) ?? vscode.ViewColumn.Beside;
}
