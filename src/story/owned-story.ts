import { Documents } from '../documents/documents';
import type { LiveDocument } from '../documents/live-document';
import type { Origin } from '../documents/shared-text';
import { Store } from '../documents/store';
import { watchFolder } from '../documents/watcher';
import { messageOf } from '../errors';
import { placeEntry } from '../lore/place-entry';
import { Review } from '../review/review';
import { checkWriterAccess } from './access';
import type { StoryEvent } from './api';
import { runCommand, type StoryParts } from './commands';
import { isHidden, roleOf } from './layout';
import { Scanner } from './scanner';

/** How long a file rests before it is compared with earlier accepts. It keeps that work off the keystroke. */
const FOLLOW_DELAY_MS = 150;

/** A story in the process that owns its folder: the parts, wired together. */
export class OwnedStory {
  private readonly parts: StoryParts;
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly followTimers = new Map<string, NodeJS.Timeout>();
  private stopWatching: (() => Promise<void>) | undefined;

  private constructor(
    root: string,
    private readonly store: Store,
    private readonly emit: (event: StoryEvent) => void,
  ) {
    const documents = new Documents(root, store, {
      checkAccess: (file) => checkWriterAccess(root, file),
      textChanged: (file, origin) => this.textChanged(file, origin),
      failed: this.failed,
    });
    const review = new Review(documents, store, placeEntry, () => emit({ type: 'suggestions' }));
    const scanner = new Scanner(documents, store, review, (status) => emit({ type: 'archivist', status }));
    this.parts = { documents, review, scanner };
  }

  static async open(
    root: string,
    storeFolder: string,
    emit: (event: StoryEvent) => void,
  ): Promise<OwnedStory> {
    const store = await Store.open(storeFolder);
    try {
      return new OwnedStory(root, store, emit);
    } catch (error) {
      store.close();
      throw error;
    }
  }

  /** Commands read the disk for themselves; watching is what brings events for changes made by other programs. */
  async watch(): Promise<void> {
    const { documents } = this.parts;
    this.stopWatching = await watchFolder(documents.root, {
      wants: (name) => !isHidden(name) && (!name.includes('/') || /^(?:chapters|lore)\//i.test(name)),
      changed: (file) => {
        if (!documents.refreshSoon(file) && roleOf(file)) this.emit({ type: 'text', file, by: 'disk' });
      },
      failed: this.failed,
    });
  }

  call(command: string, input: unknown): Promise<unknown> {
    return this.track(runCommand(this.parts, command, input));
  }

  /** The live document, for an editor to attach its buffer to. */
  document(file: string): Promise<LiveDocument> {
    return this.track(this.parts.documents.open(file));
  }

  /** Ends work that nobody asked for, so that closing need not wait for it. */
  stopAutomaticWork(): void {
    this.parts.scanner.stopAutomatic();
  }

  async close(): Promise<void> {
    await this.stopWatching?.();
    while (this.underWay.size > 0) await Promise.allSettled(this.underWay);
    for (const timer of this.followTimers.values()) clearTimeout(timer);
    try {
      this.parts.documents.close();
    } finally {
      this.store.close();
    }
  }

  private textChanged(file: string, origin: Origin): void {
    this.emit({ type: 'text', file, by: origin.kind });
    if (!this.parts.review.hasSuggestionsIn(file)) return;
    this.emit({ type: 'suggestions' });
    clearTimeout(this.followTimers.get(file));
    const follow = () => void this.track(this.parts.review.followText(file)).catch(this.failed);
    this.followTimers.set(file, setTimeout(follow, FOLLOW_DELAY_MS));
  }

  private track<T>(work: Promise<T>): Promise<T> {
    this.underWay.add(work);
    return work.finally(() => this.underWay.delete(work));
  }

  private readonly failed = (error: unknown): void => {
    this.emit({ type: 'problem', message: messageOf(error) });
  };
}
