import * as vscode from 'vscode';
import { messageOf } from '../../errors';
import type { Press } from '../../panels/panel';
import type { AgentCommands } from '../../story/api';
import type { PanelCommands } from '../../story/panels/api';
import { ownerOf } from '../../workflows/engine/conversation';
import { currentSelection } from '../agents/selection';
import type { CurrentStory } from '../current-story';
import { showFailure } from '../notices';
import type { OpenFolder } from '../open-folder';
import type { Chat, ChatRequest, Passage, Shared } from '../../views/agent-messages';
import { AgentPage } from './agent-page';
import { Cached } from '../../views/cached';

const VIEW = 'loreloom.chat';
const OPENING_LENGTH = 120;

/** The host's side of the Agents view. */
export class ChatView implements vscode.Disposable {
  private readonly page: AgentPage<Chat, ChatRequest>;
  private readonly subscriptions: vscode.Disposable;
  private readonly agents = new Cached<AgentCommands['agents']['result']>();
  private readonly conversations = new Cached<AgentCommands['conversations']['result']>();
  private readonly conversation = new Cached<AgentCommands['conversation']['result']>();
  private readonly panels = new Cached<PanelCommands['panels']['result']>();
  private readonly passage = new Cached<Passage | null>();
  /** The conversation on show, which is a new one if it has no session. A story opens at its latest. */
  private shown: { folder: OpenFolder | undefined; session?: string } | undefined;
  private lookedAt: OpenFolder | undefined;

  constructor(
    extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
  ) {
    this.page = new AgentPage<Chat, ChatRequest>(extensionUri, current, {
      view: 'chat',
      read: (folder, shared) => this.read(folder, shared),
      hear: (request, folder) => this.hear(request, folder),
      concerns: (event) =>
        (event.type !== 'run' && event.type !== 'panel') || event.session === this.shown?.session,
      forget: (event) => {
        this.panels.forget();
        if (event?.type === 'panel' && event.kind === 'changed') return;
        if (event?.type !== 'run') this.agents.forget();
        if (!event) this.passage.forget();
        this.conversations.forget();
        this.conversation.forget();
      },
      onHeard: ({ session }) => (this.shown = { folder: current.folder, session }),
    });
    const update = () => this.page.feed.updateSoon();
    this.subscriptions = vscode.Disposable.from(
      this.page,
      vscode.window.registerWebviewViewProvider(VIEW, {
        resolveWebviewView: (view) => this.page.loadInto(view),
      }),
      current.onDidChange(() => void this.appearIfUsed().catch(showFailure)),
      vscode.window.onDidChangeTextEditorSelection(update),
      vscode.window.onDidChangeActiveTextEditor(update),
    );
  }

  /** Brings the chat into view: at a conversation if given, else at a new one if an agent is given. */
  async show(options: { session?: string; agent?: string; preserveFocus?: boolean } = {}): Promise<void> {
    const { session, agent, preserveFocus = false } = options;
    const folder = await this.current.required();
    if (session !== undefined || agent !== undefined) this.shown = { folder, session };
    await appear();
    await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus });
    await this.page.tell({ type: 'showChat', session: session ?? null, agent, focus: !preserveFocus });
  }

  /** Whether the writer can see this conversation now. */
  isShowing(session: string): boolean {
    return this.page.isShowing && this.shown?.session === session;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** A writer who has never used an agent has the whole side bar for suggestions. */
  private async appearIfUsed(): Promise<void> {
    const { folder } = this.current;
    if (!folder || folder === this.lookedAt) return;
    this.lookedAt = folder;
    if ((await folder.story.call('conversations')).conversations.length > 0) await appear();
  }

  private async read(folder: OpenFolder, shared: Shared): Promise<Chat> {
    const { story } = folder;
    const { agents, model = null } = await this.agents.get('', () => story.call('agents'));
    const all = await this.conversations.get('', () => story.call('conversations'));
    // A workflow's steps would bury the writer's own conversations. They are opened from their run.
    const conversations = all.conversations.filter(
      ({ session }) => !ownerOf(session) || session === this.shown?.session,
    );
    if (this.shown?.folder !== folder) {
      this.shown = { folder, session: conversations.find(({ deleted }) => !deleted)?.session };
    }
    const { session } = this.shown;
    const rest = { ...shared, agents, model, conversations, passage: await this.readPassage(folder) };
    const listed = conversations.find((each) => each.session === session);
    if (session === undefined || listed?.deleted)
      return { ...rest, session: null, turns: [], runs: [], panels: [] };
    const { runs } = await story.call('runs', { session });
    const { panels } = await this.panels.get(session, () => story.call('panels', { session }));
    if (!listed) return { ...rest, session, turns: [], runs, panels };
    const { turns } = await this.conversation.get(session, () => story.call('conversation', { session }));
    return { ...rest, session, turns, runs, panels };
  }

  private async readPassage(folder: OpenFolder): Promise<Passage | null> {
    const selection = currentSelection(folder);
    const key = JSON.stringify(selection ?? null);
    return this.passage.get(key, async () => {
      if (!selection || selection.from === selection.to) return null;
      const { file, text } = await folder.story.call('read', { file: selection.file });
      const words = text.slice(selection.from, selection.to).match(/\S+/g) ?? [];
      const opening = words.slice(0, OPENING_LENGTH).join(' ').slice(0, OPENING_LENGTH).toWellFormed();
      return { key, file, opening, words: words.length };
    });
  }

  private hear(request: ChatRequest, folder: OpenFolder): Promise<unknown> | undefined {
    switch (request.type) {
      case 'openConversation':
        this.shown = { folder, session: request.session };
        return;
      case 'deleteConversation':
      case 'restoreConversation':
        return folder.story.call(request.type, { session: request.session });
      case 'pressPanel':
        return this.press(request.press, folder);
    }
  }

  private async press(press: Press, { story }: OpenFolder): Promise<void> {
    const outcome = await story.call('pressPanel', press).then(
      ({ sent }) => ({ sent }),
      (error: unknown) => ({ sent: {}, problem: messageOf(error) }),
    );
    await this.page.tell({ type: 'pressed', session: press.session, panel: press.panel, ...outcome });
  }
}

function appear(): Thenable<unknown> {
  return vscode.commands.executeCommand('setContext', 'loreloom.usesAgents', true);
}
