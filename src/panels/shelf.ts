import { z } from 'zod';
import type { Store } from '../documents/store';
import type { Surface } from './surface';

const PREFIX = 'panels/';

/** Only so many conversations keep their panels: the latest. */
const CONVERSATIONS_KEPT = 200;

export interface KeptPanel {
  surface: Surface;
  agent: string;
  run: string;
  turn?: number;
  revision: number;
  pressed?: { button: string; context: string; time: number; run: string };
}

/** One conversation's panels, in the order in which they were last drawn on. */
export interface Kept {
  revision: number;
  panels: KeptPanel[];
  /** The latest call and what came of it, for when it is made again after a pause or a restart. */
  last?: {
    receipt: string;
    output: string;
    question?: { text: string; choices: string[]; panels: string[] };
  };
}

/** A store may come from a stranger. The components are checked against the catalog before they are drawn. */
const keptSchema = z.looseObject({
  revision: z.int(),
  panels: z.array(
    z.looseObject({
      surface: z.object({
        id: z.string(),
        root: z.string().optional(),
        components: z.array(z.unknown()),
        data: z.custom((data) => typeof data === 'object' && data !== null),
      }),
      agent: z.string(),
      run: z.string(),
      turn: z.number(),
      revision: z.int(),
    }),
  ),
});

export class Shelf {
  /** A view reads one conversation ten times a second while a panel grows. */
  private latest: { session: string; kept: Kept } | undefined;

  constructor(private readonly store: Store) {}

  /** The result is shared, and must not be changed. */
  read(session: string): Kept {
    if (this.latest?.session !== session) {
      const stored = keptSchema.safeParse(this.store.read(PREFIX + session)).data as Kept | undefined;
      this.latest = { session, kept: stored ?? { revision: 0, panels: [] } };
    }
    return this.latest.kept;
  }

  write(session: string, kept: Kept): void {
    this.store.write(PREFIX + session, kept);
    this.latest = { session, kept };
  }

  remove(session: string): void {
    this.store.write(PREFIX + session, undefined);
    this.latest = undefined;
  }

  /** `sessions` is every conversation, latest first. */
  trim(sessions: string[], isInUse: (session: string) => boolean): void {
    const stored = new Set(this.store.keysAfter(PREFIX));
    const kept = new Set(sessions.filter((session) => stored.has(session)).slice(0, CONVERSATIONS_KEPT));
    for (const session of stored) if (!kept.has(session) && !isInUse(session)) this.remove(session);
  }
}
