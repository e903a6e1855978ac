const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The time that a stretch of work has left. It starts at once. */
export class Clock {
  /** Fires when the time runs out, or with the signal given. */
  readonly signal: AbortSignal;
  private readonly overtime = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private began: number | undefined;
  private usedMs = 0;

  constructor(
    private readonly allowedMs: number,
    stop: AbortSignal,
  ) {
    this.signal = AbortSignal.any([stop, this.overtime.signal]);
    this.start();
  }

  get hasRunOut(): boolean {
    return this.overtime.signal.aborted;
  }

  /** Returns the milliseconds used so far. */
  stop(): number {
    clearTimeout(this.timer);
    if (this.began !== undefined) this.usedMs += Date.now() - this.began;
    this.began = undefined;
    return this.usedMs;
  }

  /** Waits for work whose time is not this run's own. */
  async stoppedFor<T>(work: T | Promise<T>): Promise<T> {
    this.stop();
    try {
      return await work;
    } finally {
      this.start();
    }
  }

  private start(): void {
    this.began = Date.now();
    const left = Math.min(this.allowedMs - this.usedMs, LONGEST_TIMER_MS);
    this.timer = setTimeout(() => this.overtime.abort(), left);
  }
}
