import { setTimeout as sleep } from 'node:timers/promises';
import { prepareStoreFolder } from '../../documents/store-folder';
import { messageOf } from '../../errors';
import type { StoryEvent } from '../api';
import { OwnedStory } from '../owned-story';
import { newCard, removeCard, restoreCard, withElectionLock, writeCard, type OwnerCard } from './owner-card';
import { OwnerSocket } from './owner-socket';
import type { Call } from './protocol';
import { isEditor, OwnerLeft, STARTS_WORK, type Emit, type Seat, type SeatOptions } from './seat';

/** How often an idle owner looks whether its store and its card are still there. */
const CHECK_EVERY_MS = 1000;

/** Guests that come back after a rebuild arrive after its notice, and are told within this time. */
const NOTICES_KEPT_MS = 3000;

/** The owner's seat. It gives itself up for an editor, and when its store must be opened afresh. */
export class OwnerSeat implements Seat {
  readonly ended: Seat['ended'];
  /** Settles once the folder is being watched, if it is to be. */
  ready: Promise<void> = Promise.resolve();

  private readonly socket: OwnerSocket;
  private readonly calls = new Set<Promise<unknown>>();
  private readonly opened = Date.now();
  private announceEnd: ((ending: { isForEditor: boolean }) => void) | undefined;
  private checking: NodeJS.Timeout | undefined;
  private closing: Promise<void> | undefined;
  /** Counts the changes of text that did not come from the disk. */
  private edits = 0;

  private constructor(
    readonly owned: OwnedStory,
    private readonly card: OwnerCard,
    private readonly emit: Emit,
    private readonly options: SeatOptions,
    /** What opening the story gave notice of. */
    private readonly notices: StoryEvent[],
  ) {
    this.ended = new Promise((resolve) => (this.announceEnd = resolve));
    this.socket = new OwnerSocket(card, {
      call: this.run,
      greeting: () => (Date.now() - this.opened < NOTICES_KEPT_MS ? notices : []),
      editorCame: (isWaiting) => void (card.yields && this.handOver(isWaiting)),
    });
  }

  /** Hold the election's lock. */
  static async open(root: string, storeFolder: string, emit: Emit, options: SeatOptions): Promise<OwnerSeat> {
    const card = { ...newCard(root, options.watch && !isEditor(options)), isCaretaker: options.isCaretaker };
    const notices: StoryEvent[] = [];
    let hear = (event: StoryEvent) => {
      if (event.type === 'notice') notices.push(event);
      emit(event);
    };
    const owned = await OwnedStory.open(root, storeFolder, options, (event) => hear(event));
    const seat = new OwnerSeat(owned, card, emit, options, notices);
    hear = (event) => seat.hear(event);
    try {
      options.onOwned?.(owned);
      await seat.socket.listen();
      writeCard(storeFolder, card);
    } catch (error) {
      await seat.close();
      throw error;
    }
    if (options.watch) seat.ready = owned.watch(options.firesSchedules);
    seat.checking = setInterval(() => seat.check(), CHECK_EVERY_MS).unref();
    return seat;
  }

  readonly call: Call = async (command, input) => {
    try {
      return await this.run(command, input);
    } catch (error) {
      if (error instanceof OwnerLeft) await this.ended;
      throw error;
    }
  };

  close(): Promise<void> {
    return (this.closing ??= this.shutDown(false));
  }

  private get store() {
    return this.owned.parts.store;
  }

  private readonly run: Call = async (command, input, environment) => {
    if (this.store.damage ?? this.store.isDisplaced) this.leave(false);
    if (this.closing) throw new OwnerLeft();
    const { edits } = this;
    const call = this.owned.call(command, input, environment);
    this.calls.add(call);
    try {
      return await call;
    } catch (error) {
      // A store that has only just been rebuilt is not rebuilt again and again for one command.
      const canRepeat = edits === this.edits && !STARTS_WORK.has(command) && this.notices.length === 0;
      throw this.store.damage && canRepeat ? new OwnerLeft() : error;
    } finally {
      this.calls.delete(call);
      if (this.store.damage) this.leave(false);
    }
  };

  private hear(event: StoryEvent): void {
    if (event.type === 'text' && event.by !== 'disk') this.edits++;
    // The rebuilt store's notice will say it better.
    if (event.type === 'problem' && this.store.damage) return;
    this.emit(event);
    this.socket.broadcast(event);
  }

  private check(): void {
    try {
      if (this.store.damage ?? this.store.isDisplaced) this.leave(false);
      else restoreCard(this.store.folder, this.card);
    } catch (error) {
      this.emit({ type: 'problem', message: messageOf(error) });
    }
  }

  /** Commands and agents that are at work finish first, since the editor could not carry them on. */
  private async handOver(isWaiting: () => boolean): Promise<void> {
    await Promise.allSettled(this.calls);
    const { runs } = this.owned.parts.runner.schedule;
    while (isWaiting() && runs.some(({ work }) => work)) await sleep(50);
    if (isWaiting()) this.leave(true);
  }

  private leave(isForEditor: boolean): void {
    if (this.closing) return;
    this.owned.stopAutomaticWork();
    this.closing = this.shutDown(isForEditor).catch((error: unknown) =>
      this.emit({ type: 'problem', message: messageOf(error) }),
    );
  }

  private async shutDown(isForEditor: boolean): Promise<void> {
    const { store } = this;
    clearInterval(this.checking);
    try {
      await Promise.allSettled([this.ready, this.socket.finishRequests()]);
      // With the card gone too, nothing else keeps a newcomer from making a store while this one is put back.
      if (!store.isDisplaced) await this.closeStory();
      else
        await withElectionLock(prepareStoreFolder(this.owned.parts.documents.root), () => this.closeStory());
    } finally {
      try {
        store.close();
      } finally {
        removeCard(store.folder, this.card);
        await this.socket.close(isForEditor);
        this.options.onReleased?.();
        this.announceEnd?.({ isForEditor });
      }
    }
  }

  private async closeStory(): Promise<void> {
    try {
      await this.owned.close();
    } catch (error) {
      if (!this.store.damage) throw error;
    }
  }
}
