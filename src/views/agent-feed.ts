import type { Run } from '../agents/run';
import { messageOf } from '../errors';
import type { Story, StoryEvent } from '../story/api';
import type { Shared, SharedRequest, ToView, ViewState } from './agent-messages';
import { Cached } from './cached';
import { Feed, type Listener } from './feed';

/** Where a page's story is open: a folder in the editor, or the gateway. */
export interface Place {
  story: Pick<Story, 'call' | 'on'>;
}

/** What sets the chat and Mission Control apart. */
export interface Subject<Content, Where extends Place> {
  read: (place: Where, shared: Shared) => Promise<Content>;
  /** Whether an event can change what the page shows. */
  concerns?: (event: StoryEvent) => boolean;
  /** Something other than a model's stream of words has changed, so whatever `read` keeps is out of date. */
  forget: (event?: StoryEvent) => void;
  /** The writer's words have reached this run. */
  onHeard?: (run: Run) => void;
}

export type Opened<Where> = ViewState<{ place: Where; suggestions: readonly { id: string }[] }>;

/** Keeps a page of agents up to date with a story, whatever carries its messages. */
export class AgentFeed<Content extends Shared, Where extends Place> {
  private readonly feed: Feed<Content>;
  private readonly tools = new Cached<Shared['tools']>();
  private followed: { place: Where; stop: () => void } | undefined;
  /** Messages that must not be lost while the page is hidden. */
  private readonly waiting: ToView<Content>[] = [];

  constructor(
    private readonly page: Listener<Content>,
    private readonly opened: () => Opened<Where> | Promise<Opened<Where>>,
    private readonly subject: Subject<Content, Where>,
  ) {
    this.feed = new Feed(page, () => this.read());
  }

  /** The page has loaded, and knows nothing. */
  async ready(): Promise<void> {
    this.forget();
    await this.feed.restart();
    this.flush();
  }

  updateSoon(): void {
    this.feed.updateSoon();
  }

  refresh(): Promise<void> {
    this.forget();
    return this.feed.update();
  }

  /** Brings the page up to date, then gives it the message: now, or when it is next shown. */
  async tell(message: ToView<Content>): Promise<void> {
    await this.refresh();
    this.waiting.push(message);
    this.flush();
  }

  /** Tells the page whether its words arrived. */
  async say({ box, text }: Extract<SharedRequest, { type: 'say' }>, deliver: () => Promise<Run>) {
    let problem: string | undefined;
    try {
      const run = await deliver();
      this.subject.onHeard?.(run);
    } catch (error) {
      problem = messageOf(error);
    }
    await this.tell({ type: 'heard', box, text, problem });
  }

  stop(): void {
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

  private async read(): Promise<ViewState<Content>> {
    const opened = await this.opened();
    if (opened.phase !== 'ready') return opened;
    const { place, suggestions } = opened.content;
    if (this.page.isListening) this.follow(place);
    const tools = await this.tools.get('', () => place.story.call('tools'));
    const openSuggestions = suggestions.map(({ id }) => id);
    return { phase: 'ready', content: await this.subject.read(place, { tools, openSuggestions }) };
  }

  private follow(place: Where): void {
    if (this.followed?.place === place) return;
    this.followed?.stop();
    this.followed = { place, stop: place.story.on((event) => this.notice(event)) };
    this.forget();
  }

  /** Changes to the suggestions are the host's to notice. */
  private notice(event: StoryEvent): void {
    if (event.type !== 'run' && event.type !== 'agents' && event.type !== 'panel') return;
    if (this.subject.concerns?.(event) === false) return;
    const isStream = event.type === 'run' && (event.kind === 'text' || event.kind === 'live');
    if (!isStream) this.forget(event);
    this.feed.updateSoon();
  }
}
