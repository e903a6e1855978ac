// The threads that have a request under way. One listener serves them all, however many there are.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Story, StoryEvent } from '../../story/api';

/** A client's next request can overtake the news that it has hung up on its last. */
const GRACE_MS = 500;

export interface Follower {
  hear(event: StoryEvent): void;
  /** Its stream has closed, so it will soon leave the thread. */
  readonly isLeaving: boolean;
  /** Never rejects. */
  follow(): Promise<void>;
}

export class Threads {
  private readonly busy = new Map<string, { follower: Follower; left: Promise<void> }>();
  private readonly stopListening: () => void;

  constructor(story: Story) {
    this.stopListening = story.on((event) => {
      if (event.type === 'owner') for (const { follower } of this.busy.values()) follower.hear(event);
      else if (event.type === 'run' || event.type === 'panel')
        this.busy.get(event.session)?.follower.hear(event);
    });
  }

  /** Undefined if another request has the thread. The follower hears events from before it starts anything. */
  async enter<Made extends Follower>(session: string, make: () => Made): Promise<Made | undefined> {
    const earlier = this.busy.get(session);
    if (earlier) await Promise.race([earlier.left, sleep(GRACE_MS)]);
    if (earlier?.follower.isLeaving) await earlier.left;
    if (this.busy.has(session)) return undefined;
    const follower = make();
    const left = Promise.resolve()
      .then(() => follower.follow())
      .finally(() => this.busy.delete(session));
    this.busy.set(session, { follower, left });
    return follower;
  }

  async close(): Promise<void> {
    await Promise.all([...this.busy.values()].map(({ left }) => left));
    this.stopListening();
  }
}
