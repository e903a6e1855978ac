import * as vscode from 'vscode';
import type { Run } from '../../agents/run';
import { messageOf } from '../../errors';
import type { StoryEvent } from '../../story/api';
import type { CurrentStory } from '../current-story';
import type { OpenFolder } from '../open-folder';
import type { FromView, Shared, SharedRequest, ToView, ViewState } from './agent-messages';
import { Cached } from './cached';
import { Feed } from './feed';
import { Page } from './page';
import { carryOut, deliver, isShared } from './requests';

/** What sets the chat and Mission Control apart. */
interface Subject<Content, Own> {
  view: 'chat' | 'mission';
  read: (folder: OpenFolder, shared: Shared) => Promise<Content>;
  hear: (request: Own, folder: OpenFolder) => Promise<unknown> | undefined;
  /** Whether an event can change what the page shows. */
  concerns?: (event: StoryEvent) => boolean;
  /** Something other than a model's stream of words has changed, so whatever `read` keeps is out of date. */
  forget: (event?: StoryEvent) => void;
  /** The writer's words have reached this run. */
  onHeard?: (run: Run) => void;
}

/** A page that shows the current story's agents and steers them. */
export class AgentPage<Content extends Shared, Own extends { type: string }> implements vscode.Disposable {
  readonly feed: Feed<Content>;
  private readonly page: Page<ToView<Content>, FromView<Own>>;
  private readonly subscriptions: vscode.Disposable;
  private readonly tools = new Cached<Shared['tools']>();
  private followed: { folder: OpenFolder; stop: () => void } | undefined;
  /** Messages that must not be lost while the page is hidden. */
  private readonly waiting: ToView<Content>[] = [];

  constructor(
    extensionUri: vscode.Uri,
    private readonly current: CurrentStory,
    private readonly subject: Subject<Content, Own>,
  ) {
    this.page = new Page({
      extensionUri,
      view: subject.view,
      hear: (request) => this.hear(request),
      onReady: () => {
        this.forget();
        void this.feed.restart().then(() => this.flush());
      },
    });
    this.feed = new Feed(this.page, () => this.read());
    this.subscriptions = vscode.Disposable.from(
      current.onDidChange(() => this.feed.updateSoon()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => void this.refresh()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration('loreloom')) void this.refresh();
      }),
    );
  }

  get isShowing(): boolean {
    return this.page.isListening;
  }

  loadInto(frame: vscode.WebviewView | vscode.WebviewPanel): void {
    this.page.loadInto(frame);
  }

  /** Brings the page up to date, then gives it the message: now, or when it is next shown. */
  async tell(message: ToView<Content>): Promise<void> {
    await this.refresh();
    this.waiting.push(message);
    this.flush();
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.followed?.stop();
    this.feed.stop();
  }

  private flush(): void {
    if (this.page.isListening) for (const message of this.waiting.splice(0)) this.page.post(message);
  }

  private forget(event?: StoryEvent): void {
    if (event?.type !== 'run' && event?.type !== 'panel') this.tools.forget();
    this.subject.forget(event);
  }

  private refresh(): Promise<void> {
    this.forget();
    return this.feed.update();
  }

  private async read(): Promise<ViewState<Content>> {
    const { folder, state, suggestions } = this.current;
    if (!vscode.workspace.isTrusted) return { phase: 'untrusted' };
    if (!state) return { phase: 'failed', message: 'This folder holds no story.' };
    if (!folder) return state.phase === 'failed' ? state : { phase: 'loading' };
    this.follow(folder);
    const tools = await this.tools.get('', () => folder.story.call('tools'));
    const openSuggestions = suggestions.map(({ id }) => id);
    return { phase: 'ready', content: await this.subject.read(folder, { tools, openSuggestions }) };
  }

  private follow(folder: OpenFolder): void {
    if (this.followed?.folder === folder) return;
    this.followed?.stop();
    this.followed = { folder, stop: folder.story.on((event) => this.notice(event)) };
    this.forget();
  }

  /** Changes to the suggestions arrive through `CurrentStory`. */
  private notice(event: StoryEvent): void {
    if (event.type !== 'run' && event.type !== 'agents' && event.type !== 'panel') return;
    if (this.subject.concerns?.(event) === false) return;
    const isStream = event.type === 'run' && (event.kind === 'text' || event.kind === 'live');
    if (!isStream) this.forget(event);
    this.feed.updateSoon();
  }

  private async hear(request: SharedRequest | Own): Promise<void> {
    if (!isShared(request)) await this.subject.hear(request, await this.folder());
    else if (request.type === 'say') return this.say(request);
    else await carryOut(request, this.current, () => this.folder());
    await this.refresh();
  }

  private async say({ box, text, to }: Extract<SharedRequest, { type: 'say' }>): Promise<void> {
    let problem: string | undefined;
    try {
      const run = await deliver(await this.folder(), text, to);
      this.subject.onHeard?.(run);
    } catch (error) {
      problem = messageOf(error);
    }
    await this.tell({ type: 'heard', box, text, problem });
  }

  private async folder(): Promise<OpenFolder> {
    return this.current.folder ?? this.current.required();
  }
}
