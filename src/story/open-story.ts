import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { agentEnvironment } from '../agents/environment';
import { realPathOf } from '../documents/paths';
import { LoreloomError, messageOf } from '../errors';
import type { CommandName, Commands, Story, StoryEvent, StoryOptions } from './api';
import { isOrWasStory } from './layout';
import { takeSeat, waitForEditor } from './ownership/election';
import { isEditor, OwnerLeft, STARTS_WORK, type Seat, type SeatOptions } from './ownership/seat';
import { isVault } from './vault';

const MAY_USE_MODELS = new Set([
  'planWorkflow',
  'search',
  'addSource',
  'reloadSources',
  'summariseChapters',
  'doctor',
]);

const UNHEARD_KEPT = 20;

export type ConnectionOptions = SeatOptions;

/** A story that stays usable whichever process owns its folder, and when the owner changes. */
export class StoryConnection implements Story {
  private readonly listeners = new Set<(event: StoryEvent) => void>();
  private readonly calls = new Set<Promise<unknown>>();
  /** Notices and problems from before anyone listened, such as those of opening the story. */
  private unheard: StoryEvent[] = [];
  private seat: Promise<Seat> | undefined;
  private lastEnding: Awaited<Seat['ended']> | undefined;
  private closing: Promise<void> | undefined;

  private constructor(
    readonly root: string,
    private readonly options: ConnectionOptions,
  ) {}

  static async open(dir: string, options: ConnectionOptions): Promise<StoryConnection> {
    const root = realPathOf(resolve(dir));
    if (statSync(root, { throwIfNoEntry: false })?.isFile()) {
      throw new LoreloomError('invalid', `${dir} is a file. Name the folder that holds it.`);
    }
    if (!isOrWasStory(root) && !isVault(root)) {
      throw new LoreloomError(
        'not_found',
        `${dir} is not a story: it has no DRAFT.md and no Markdown files in a chapters folder, and is no Obsidian vault. ` +
          'Start one with "loreloom init", or with New Story in the editor.',
      );
    }
    const connection = new StoryConnection(root, options);
    await connection.seated();
    return connection;
  }

  call<Name extends CommandName>(
    command: Name,
    input?: Commands[Name]['input'],
  ): Promise<Commands[Name]['result']> {
    if (this.closing) return Promise.reject(new LoreloomError('invalid', 'This story has been closed.'));
    const call = this.forward(command, input) as Promise<Commands[Name]['result']>;
    this.calls.add(call);
    return call.finally(() => this.calls.delete(call));
  }

  on(listener: (event: StoryEvent) => void): () => void {
    this.listeners.add(listener);
    for (const event of this.unheard) queueMicrotask(() => listener(event));
    // All who start listening in this turn hear them.
    if (this.unheard.length > 0) setImmediate(() => (this.unheard = []));
    return () => this.listeners.delete(listener);
  }

  close(): Promise<void> {
    return (this.closing ??= (async () => {
      const currentSeat = () => this.seat?.catch(() => undefined);
      (await currentSeat())?.owned?.stopAutomaticWork();
      await Promise.allSettled(this.calls);
      await (await currentSeat())?.close();
    })());
  }

  private async forward(command: string, input: unknown): Promise<unknown> {
    for (;;) {
      try {
        const seat = await this.seated();
        return await seat.call(command, input, seat.owned ? undefined : this.environmentFor(command));
      } catch (error) {
        if (!(error instanceof OwnerLeft)) throw error;
      }
    }
  }

  /** What a guest sends along so that its runs use its own models. */
  private environmentFor(command: string): Record<string, string> | undefined {
    const startsWork = STARTS_WORK.has(command);
    if (!(startsWork || MAY_USE_MODELS.has(command)) || this.options.agents) return undefined;
    if (startsWork && this.options.plugins?.length) {
      throw new LoreloomError(
        'unavailable',
        'Plugins cannot run while another program has this story open. Close it first.',
      );
    }
    return agentEnvironment(this.options.env ?? process.env);
  }

  private seated(): Promise<Seat> {
    return (this.seat ??= this.findSeat().catch((error: unknown) => {
      this.seat = undefined;
      throw error;
    }));
  }

  private async findSeat(): Promise<Seat> {
    const { root, options, lastEnding } = this;
    if (lastEnding && !existsSync(root))
      throw new LoreloomError('not_found', 'The story’s folder has been moved or removed. Open it again.');
    if (lastEnding?.isForEditor && !isEditor(options)) await waitForEditor(root);
    const seat = await takeSeat(root, this.emit, options);
    void seat.ended.then((ending) => {
      [this.seat, this.lastEnding] = [undefined, ending];
      if (this.closing || !options.watch) return;
      this.seated().catch((error: unknown) => this.emit({ type: 'problem', message: messageOf(error) }));
    });
    if (lastEnding && !this.closing)
      for (const type of ['owner', 'suggestions'] as const) this.emit({ type });
    return seat;
  }

  /** Listeners run after the change is complete, so that none can throw into it or start another inside it. */
  private readonly emit = (event: StoryEvent): void => {
    const isNews = event.type === 'notice' || event.type === 'problem';
    if (isNews && this.listeners.size === 0) this.unheard = [...this.unheard, event].slice(-UNHEARD_KEPT);
    for (const listener of this.listeners) queueMicrotask(() => listener(event));
  };
}

export async function openStory(dir: string, { plugins, env }: StoryOptions = {}): Promise<Story> {
  const story = await StoryConnection.open(dir, { watch: true, plugins, env });
  return { call: story.call.bind(story), on: story.on.bind(story), close: story.close.bind(story) };
}
