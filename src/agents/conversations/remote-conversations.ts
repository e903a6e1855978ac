import { LoreloomError, messageOf, systemCode } from '../../errors';
import type { ConversationStore } from './conversation-store';
import { FORMAT, type Link } from './drivers/link';
import type { DatabaseAddress } from './store-address';

/** Silence is counted in ticks, so that time which this process spent busy or asleep is not held against the store. */
const TICK_MS = 500;
const SILENT_TICKS = 10;

/** The wait before a store that is down is tried unasked. It doubles each time. */
const PROBE_MS = { first: 500, longest: 30_000 };

/** The store cannot be reached or will not take the request. The same request may be made again. */
export class StoreDown extends LoreloomError {
  constructor({ name, secrets, kind }: DatabaseAddress, error: unknown) {
    const said = messageOf(error) || (systemCode(error) ?? 'no answer');
    const cause = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), said);
    const check = kind === 'sqlite' ? 'its folder exists and has room' : 'it is running';
    super(
      'unavailable',
      `Could not use ${name}, where conversations are kept (${cause}). Your Markdown files are unharmed. ` +
        `Check that ${check}, and the setting conversations.url.`,
    );
  }
}

/** One link, from its first request to its first failure, which fails all the requests that are on it. */
class Connection {
  hasAnswered = false;
  isSilent = false;
  isEnded = false;
  private ready: Promise<void> | undefined;
  private readonly waiting = new Set<(error: unknown) => void>();
  private watchdog: NodeJS.Timeout | undefined;
  private answers = 0;

  constructor(
    private readonly link: Link,
    private readonly name: string,
  ) {}

  async use<Result>(work: (store: ConversationStore) => Promise<Result>): Promise<Result> {
    let fail!: (error: unknown) => void;
    const failure = new Promise<never>((_, reject) => (fail = reject));
    this.waiting.add(fail);
    this.watchdog ??= this.watch();
    try {
      const done = (this.ready ??= this.prepare()).then(() => work(this.link.store));
      const result = await Promise.race([done, failure]);
      this.hasAnswered = true;
      this.answers++;
      return result;
    } catch (error) {
      this.end(error);
      throw error;
    } finally {
      this.waiting.delete(fail);
      if (this.waiting.size === 0) {
        clearInterval(this.watchdog);
        this.watchdog = undefined;
      }
    }
  }

  end(reason: unknown): void {
    if (this.isEnded) return;
    this.isEnded = true;
    for (const fail of this.waiting) fail(reason);
    this.link.close();
  }

  private async prepare(): Promise<void> {
    if ((await this.link.prepare()) <= FORMAT) return;
    throw new LoreloomError(
      'invalid',
      `The conversations in ${this.name} were written by a newer Loreloom. Update Loreloom, or choose another conversations.prefix.`,
    );
  }

  private watch(): NodeJS.Timeout {
    let [heard, ticks] = [-1, 0];
    return setInterval(() => {
      const now = this.answers + this.link.bytesRead();
      ticks = now === heard ? ticks + 1 : 1;
      heard = now;
      if (ticks < SILENT_TICKS) return;
      this.isSilent = true;
      this.end(new Error(`no answer in ${(SILENT_TICKS * TICK_MS) / 1000} seconds`));
    }, TICK_MS);
  }
}

/** A database outside the story. It connects on first use, and again on the next use after a failure. */
export class RemoteConversations {
  /** Whether the latest request failed. */
  isDown = false;
  private connection: Connection | undefined;
  private isClosed = false;
  private probe: NodeJS.Timeout | undefined;

  readonly store: ConversationStore = {
    list: (...input) => this.use((store) => store.list(...input)),
    untouchedSince: (...input) => this.use((store) => store.untouchedSince(...input)),
    head: (...input) => this.use((store) => store.head(...input)),
    update: (...input) => this.use((store) => store.update(...input)),
    remove: (...input) => this.use((store) => store.remove(...input)),
    events: (...input) => this.use((store) => store.events(...input)),
    append: (...input) => this.use((store) => store.append(...input)),
    dropEventsBefore: (...input) => this.use((store) => store.dropEventsBefore(...input)),
    state: (...input) => this.use((store) => store.state(...input)),
    setState: (...input) => this.use((store) => store.setState(...input)),
    expireUnattended: (...input) => this.use(async (store) => store.expireUnattended?.(...input)),
  };

  constructor(
    private readonly address: DatabaseAddress,
    /** Keeps this story's conversations from those of others in the same database. */
    private readonly story: string,
    /** It was down, and has answered. */
    private readonly onBack: () => void,
  ) {}

  close(): void {
    this.isClosed = true;
    clearTimeout(this.probe);
    this.connection?.end(new Error('it was closed'));
  }

  private async use<Result>(work: (store: ConversationStore) => Promise<Result>): Promise<Result> {
    const { linkTo } = await import('./drivers/drivers');
    for (let isRetry = false; ; isRetry = true) {
      let connection: Connection | undefined;
      try {
        if (this.isClosed) throw new Error('it was closed');
        if (!this.connection || this.connection.isEnded)
          this.connection = new Connection(linkTo(this.address, this.story), this.address.name);
        connection = this.connection;
        const result = await connection.use(work);
        const wasDown = this.isDown;
        this.isDown = false;
        if (wasDown) this.onBack();
        return result;
      } catch (error) {
        // A server that has restarted breaks a link that was sound. Every request can safely be made twice.
        if (!isRetry && connection?.hasAnswered && !connection.isSilent) continue;
        this.isDown = true;
        const isRefusal = error instanceof LoreloomError && error.code === 'invalid';
        if (isRefusal) throw error;
        if (!this.probe) this.probeAfter(PROBE_MS.first);
        throw new StoreDown(this.address, error);
      }
    }
  }

  private probeAfter(ms: number): void {
    if (this.isClosed) return;
    const look = () =>
      void this.store.head({ app: '', user: '', id: '' }).then(
        () => (this.probe = undefined),
        () => this.probeAfter(Math.min(ms * 2, PROBE_MS.longest)),
      );
    this.probe = setTimeout(look, ms).unref();
  }
}
