/** A reading rests for this many times as long as it took, so that following a long run leaves time for typing. */
const REST_FACTOR = 20;
const LONGEST_REST_MS = 2000;

/** The last answer to a question that is dear to ask and often out of date. */
export class Paced<Value> {
  private kept: { key: string; value: Value; restsUntil: number } | undefined;
  private isOutdated = false;

  /** `askAgain` is called whenever an outdated answer has been given. */
  constructor(private readonly askAgain: () => void) {}

  async get(key: string, read: () => Promise<Value>): Promise<Value> {
    const { kept } = this;
    if (kept?.key === key && (!this.isOutdated || performance.now() < kept.restsUntil)) {
      if (this.isOutdated) this.askAgain();
      return kept.value;
    }
    [this.kept, this.isOutdated] = [undefined, false];
    const began = performance.now();
    const value = await read();
    const now = performance.now();
    this.kept = { key, value, restsUntil: now + Math.min((now - began) * REST_FACTOR, LONGEST_REST_MS) };
    return value;
  }

  /** With `atOnce`, the next `get` reads afresh, rested or not. */
  outdate(atOnce = false): void {
    this.isOutdated = true;
    if (atOnce) this.kept = undefined;
  }
}
