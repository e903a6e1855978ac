import { messageOf } from '../errors';
import type { ToView, ViewState } from './agent-messages';

/** The rest between two updates, however many agents are writing. */
const REST_MS = 100;

export interface Listener<Content> {
  readonly isListening: boolean;
  post(message: ToView<Content>): void;
}

/** Keeps a page up to date: one reading at a time, only the fields that changed, and nothing while it is hidden. */
export class Feed<Content extends object> {
  /** The content that the page has, if any. */
  private sent: Content | undefined;
  private reading: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private next: Promise<void> | undefined;

  constructor(
    private readonly page: Listener<Content>,
    private readonly read: () => Promise<ViewState<Content>>,
  ) {}

  /** Call it when the page has loaded afresh. */
  restart(): Promise<void> {
    this.sent = undefined;
    return this.update();
  }

  updateSoon(): void {
    if (this.page.isListening) this.timer ??= setTimeout(() => void this.update(), REST_MS);
  }

  /** Resolves once the page has been sent a reading that began after this call. */
  update(): Promise<void> {
    this.stop();
    this.next ??= this.reading = this.reading.then(async () => {
      this.next = undefined;
      if (this.page.isListening) this.send(await this.read().catch(failure));
    });
    return this.next;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private send(state: ViewState<Content>): void {
    const before = this.sent;
    this.sent = state.phase === 'ready' ? state.content : undefined;
    if (!before || !this.sent) return this.page.post({ type: 'state', state });
    const content = changesBetween(before, this.sent);
    if (Object.keys(content).length > 0) this.page.post({ type: 'change', content });
  }
}

function failure(error: unknown): ViewState<never> {
  return { phase: 'failed', message: messageOf(error) };
}

function changesBetween<Content extends object>(before: Content, after: Content): Partial<Content> {
  const changes: Partial<Content> = {};
  for (const key in after) {
    const isSame = before[key] === after[key] || JSON.stringify(before[key]) === JSON.stringify(after[key]);
    if (!isSame) changes[key] = after[key];
  }
  return changes;
}
