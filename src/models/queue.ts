import { spokenDuration } from './retry-after';

export interface QueueLimits {
  concurrency: number;
  requestsPerMinute: number;
}

interface Waiter {
  limits: QueueLimits;
  admit(): void;
  /** Says why it must wait; the same `topic` twice running is said once. */
  tell(topic: string, reason: string): void;
}

const MINUTE_MS = 60_000;

/** A wait too short to mention. */
const UNNOTICED_MS = 50;

/** The requests to one endpoint, which start in the order they came. */
export class RequestQueue {
  private readonly waiters = new Set<Waiter>();
  private running = 0;
  /** When each request of the last minute started, oldest first. */
  private starts: number[] = [];
  private heldUntil = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly providerName: string) {}

  /** Resolves when the request may start. Call `leave` once it has ended. */
  enter(limits: QueueLimits, signal: AbortSignal, onWait: (reason: string) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let told = '';
      const giveUp = (reason: Error) => {
        signal.removeEventListener('abort', abort);
        this.waiters.delete(waiter);
        reject(reason);
        this.advance();
      };
      const abort = () => giveUp(signal.reason as Error);
      const waiter: Waiter = {
        limits,
        admit: () => {
          signal.removeEventListener('abort', abort);
          resolve();
        },
        tell: (topic, reason) => {
          if (topic === told) return;
          told = topic;
          // This runs on a timer or for another request, neither of which should fail with this one's listener.
          try {
            onWait(reason);
          } catch (error) {
            giveUp(error as Error);
          }
        },
      };
      signal.addEventListener('abort', abort, { once: true });
      this.waiters.add(waiter);
      this.advance();
    });
  }

  leave(): void {
    this.running--;
    this.advance();
  }

  /** Starts nothing for this long. */
  hold(ms: number): void {
    this.heldUntil = Math.max(this.heldUntil, performance.now() + ms);
    this.advance();
  }

  private advance(): void {
    clearTimeout(this.timer);
    const now = performance.now();
    this.starts = this.starts.filter((start) => start > now - MINUTE_MS);
    for (const waiter of this.waiters) {
      const obstacle = this.obstacle(waiter.limits, now);
      if (obstacle) {
        if (obstacle.ms) this.timer = setTimeout(() => this.advance(), Math.ceil(obstacle.ms));
        if (obstacle.ms !== undefined && obstacle.ms < UNNOTICED_MS) return;
        for (const waiting of this.waiters) waiting.tell(obstacle.topic, obstacle.reason);
        return;
      }
      this.waiters.delete(waiter);
      this.running++;
      this.starts.push(now);
      waiter.admit();
    }
  }

  private obstacle(
    limits: QueueLimits,
    now: number,
  ): { topic: string; reason: string; ms?: number } | undefined {
    if (this.heldUntil > now) {
      const ms = this.heldUntil - now;
      const reason = `${this.providerName} asked for a pause. Waiting ${spokenDuration(ms)}.`;
      return { topic: `held ${this.heldUntil}`, reason, ms };
    }
    const oldest = this.starts[this.starts.length - limits.requestsPerMinute];
    if (oldest !== undefined) {
      const reason = `Waiting for a turn, to keep to your limit of ${limits.requestsPerMinute} a minute.`;
      return { topic: 'rate', reason, ms: Math.max(1, oldest + MINUTE_MS - now) };
    }
    if (this.running < limits.concurrency) return undefined;
    return {
      topic: 'busy',
      reason: `Waiting for a turn, to keep to your limit of ${limits.concurrency} at a time.`,
    };
  }
}
