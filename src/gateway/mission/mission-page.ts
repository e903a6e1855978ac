import type { Suggestion } from '../../review/suggestion';
import type { Story, StoryEvent } from '../../story/api';
import { AgentFeed, type Place } from '../../views/agent-feed';
import type { Mission } from '../../views/agent-messages';
import type { Details, FromBrowser, ToBrowser } from '../../views/browser-messages';
import { Cached } from '../../views/cached';
import { Feed } from '../../views/feed';
import { concernsMission, MissionReader } from '../../views/mission-reader';
import { RunFeed } from '../../views/run-feed';
import { askStory, passOn } from '../../views/story-requests';
import { DetailReader } from './detail-reader';

/** The host's side of Mission Control in one browser tab. It holds nothing of the story's once `closed` has fired. */
export class MissionPage {
  private readonly reader = new MissionReader();
  private readonly suggestions = new Cached<Suggestion[]>();
  private readonly detailReader: DetailReader;
  private readonly mission: AgentFeed<Mission, Place>;
  private readonly workflow: RunFeed;
  private readonly details: Feed<Details>;

  constructor(
    private readonly story: Story,
    send: (message: ToBrowser) => void,
    closed: AbortSignal,
  ) {
    const place = { story };
    const open = () => this.suggestions.get('', async () => (await story.call('suggestions')).suggestions);
    const line = <Message>(post: (message: Message) => void) => ({
      file: undefined,
      post,
      get isListening() {
        return !closed.aborted;
      },
      get isShowing() {
        return !closed.aborted;
      },
    });
    this.detailReader = new DetailReader(story, open);
    this.mission = new AgentFeed<Mission, Place>(
      line((message) => send({ to: 'mission', message })),
      async () => ({ phase: 'ready', content: { place, suggestions: await open() } }),
      { read: (_, shared) => this.reader.read(place, shared), forget: (event) => this.reader.forget(event) },
    );
    this.workflow = new RunFeed(
      line((message) => send({ to: 'workflow', message })),
      async () => ({ story, suggestions: await open() }),
    );
    this.details = new Feed<Details>(
      line((message) => send({ to: 'details', message })),
      async () => ({ phase: 'ready', content: await this.detailReader.read() }),
    );
    const stopHearing = story.on((event) => this.notice(event));
    closed.addEventListener('abort', () => {
      stopHearing();
      for (const feed of [this.mission, this.workflow, this.details]) feed.stop();
    });
    void this.mission.ready();
  }

  /** Resolves once the outcome is on its way to the page. */
  async hear(request: FromBrowser): Promise<void> {
    switch (request.type) {
      case 'follow':
      case 'watch':
      case 'steer':
        return this.workflow.hear(request);
      case 'look':
        this.detailReader.sight = request.sight;
        this.detailReader.forget();
        return this.details.restart();
      case 'inspect':
        this.reader.inspected = request.run;
        break;
      case 'schedule':
        await this.reader.desk.hear(this.story, request);
        break;
      case 'say':
        await passOn(this.story, request.text, request.to);
        break;
      default:
        await askStory(this.story, request, () =>
          Promise.resolve(request.type === 'control' ? request.model : undefined),
        );
    }
    return this.mission.refresh();
  }

  private notice(event: StoryEvent): void {
    const isNews = event.type === 'suggestions' || event.type === 'owner';
    if (isNews) this.suggestions.forget();
    if (concernsMission(event)) this.reader.forget(event);
    if (event.type === 'owner') void this.mission.refresh();
    else if (isNews || concernsMission(event)) this.mission.updateSoon();
    if (this.workflow.followed !== undefined) this.workflow.notice(isNews ? undefined : event);
    if (this.detailReader.notice(event)) this.details.updateSoon();
  }
}
