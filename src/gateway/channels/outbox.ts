// Replies leave in order for each sender, and nothing that arrives ever waits for one.
import { setMaxListeners } from 'node:events';
import { messageOf } from '../../errors';
import type { Arrival, Channel } from './channel';
import { splitText } from './split';

const MOST_WAITING = 200;
/** How long the last replies have to leave when the channel closes. */
const PARTING_MS = 2000;
/** Answers to strangers count against the service's limits, which the writer needs. */
const STRANGERS = { perMinute: 10, tryMs: 5000 };

export class Outbox {
  private readonly lines = new Map<string, Promise<void>>();
  private readonly closing = new AbortController();
  private waiting = 0;
  private strangers: { from: string; time: number }[] = [];

  constructor(
    private readonly channel: Channel,
    private readonly warn: (message: string) => void,
  ) {
    setMaxListeners(0, this.closing.signal);
  }

  say(to: Arrival, text: string, wantsReply = false): void {
    if (this.waiting >= MOST_WAITING)
      return this.warn('A reply was dropped, since too many are waiting to be sent.');
    const parts = splitText(text, this.channel.longestText);
    this.enqueue(to, async () => {
      for (const [at, part] of parts.entries())
        await this.channel.send(to, part, wantsReply && at === parts.length - 1, this.closing.signal);
    });
  }

  /** Once a minute for each, and a failure is nobody's concern. */
  tellStranger(to: Arrival, text: string): void {
    this.strangers = this.strangers.filter(({ time }) => Date.now() - time < 60_000);
    const { strangers } = this;
    if (strangers.length >= STRANGERS.perMinute || strangers.some(({ from }) => from === to.from)) return;
    strangers.push({ from: to.from, time: Date.now() });
    this.enqueue(to, () =>
      this.channel.send(to, text, false, AbortSignal.timeout(STRANGERS.tryMs)).catch(() => undefined),
    );
  }

  async close(): Promise<void> {
    const impatience = setTimeout(() => this.closing.abort(), PARTING_MS);
    await Promise.all(this.lines.values());
    clearTimeout(impatience);
    this.closing.abort();
  }

  private enqueue({ from }: Arrival, send: () => Promise<void>): void {
    this.waiting++;
    const line = (this.lines.get(from) ?? Promise.resolve())
      .then(send)
      .catch((error: unknown) => {
        if (!this.closing.signal.aborted) this.warn(`A reply to ${from} was not sent. ${messageOf(error)}`);
      })
      .finally(() => {
        this.waiting--;
        if (this.lines.get(from) === line) this.lines.delete(from);
      });
    this.lines.set(from, line);
  }
}
