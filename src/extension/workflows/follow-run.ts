import type { RunHost } from '../builder/run-host';
import type { CurrentStory } from '../current-story';
import type { FromRunPane } from './messages';
import { RunFeed } from './run-feed';

/** The host's side of one builder's run pane. */
export class RunFollower {
  private readonly feed: RunFeed;

  constructor(
    private readonly current: CurrentStory,
    host: RunHost,
  ) {
    this.feed = new RunFeed(host, async () => ({
      story: (await current.required()).story,
      suggestions: current.suggestions,
    }));
  }

  ready(): void {
    this.feed.ready().catch(this.current.log);
  }

  show(run: string, node?: string): void {
    this.feed.show(run, node).catch(this.current.log);
  }

  async hear(message: FromRunPane): Promise<unknown> {
    return message.type === 'steer' ? this.feed.hear(message) : undefined;
  }

  dispose(): void {
    this.feed.stop();
  }
}
