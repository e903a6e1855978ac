import type { FromBrowser, ToBrowser } from '../../src/views/browser-messages';

export type Connection = 'connecting' | 'open' | 'cut' | 'signedOut';

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 10_000;
/** The server says something every 15 seconds, so a longer silence is a connection that died unannounced. */
const SILENCE_MS = 40_000;
const ANSWER_MS = 30_000;

export const SIGNED_OUT = 'Your sign-in has ended. Sign in again.';

interface Hearer {
  hear(message: Exclude<ToBrowser, { to: 'page' }>): void;
  /** When it is `open`, the server has a new page, which knows nothing of what was asked before. */
  onChange(connection: Connection): void;
}

/** The words of a refusal by the gateway, or by a proxy in front of it. */
export function refusalIn(status: number, body: string): string {
  if (status === 401) return SIGNED_OUT;
  try {
    return (JSON.parse(body) as { error: { message: string } }).error.message;
  } catch {
    return `The server refused it (${status}).`;
  }
}

/** One stream from the server, opened again whenever it breaks, and requests to it, which keep their order. */
export class Line {
  private page: string | undefined;
  private stream: AbortController | undefined;
  private timer: number | undefined;
  private waitMs = FIRST_WAIT_MS;
  private sending: Promise<unknown> = Promise.resolve();

  constructor(private readonly hearer: Hearer) {}

  /** A browser allows only six connections to a server, so a hidden tab gives its own up. */
  start(): void {
    const reopen = () => (document.hidden ? this.close() : this.open());
    document.addEventListener('visibilitychange', reopen);
    addEventListener('online', reopen);
    addEventListener('offline', reopen);
    this.open();
  }

  open(): void {
    this.close();
    const stream = (this.stream = new AbortController());
    const ended = (connection: Connection) => {
      if (this.stream !== stream) return;
      this.close();
      this.hearer.onChange(connection);
      if (connection === 'signedOut') return;
      this.timer = setTimeout(() => this.open(), this.waitMs);
      this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
    };
    this.read(stream).then(ended, () => ended('cut'));
  }

  /** It is never repeated, since that could spend twice. */
  send(request: FromBrowser): Promise<void> {
    const sent = this.sending.then(() => this.post(request));
    this.sending = sent.catch(() => undefined);
    return sent;
  }

  private close(): void {
    clearTimeout(this.timer);
    this.stream?.abort();
    [this.stream, this.page] = [undefined, undefined];
  }

  private async post(request: FromBrowser): Promise<void> {
    if (this.page === undefined) throw new Error('The page is cut off from the server, so nothing was sent.');
    const response = await fetch('/mission/requests', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ page: this.page, request }),
      signal: AbortSignal.timeout(ANSWER_MS),
    }).catch((cause: unknown) => {
      this.open();
      throw new Error('The server did not answer. See whether it was done before you try again.', { cause });
    });
    if (response.status === 401) this.open();
    if (!response.ok) throw new Error(refusalIn(response.status, await response.text()));
  }

  private async read(stream: AbortController): Promise<Connection> {
    const expectMore = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => stream.abort(), SILENCE_MS);
    };
    expectMore();
    const { status, ok, body } = await fetch('/mission/events', { signal: stream.signal });
    if (status === 401 || status === 403) return 'signedOut';
    if (!ok || !body) return 'cut';
    const reader = body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let read = await reader.read(); !read.done && this.stream === stream; read = await reader.read()) {
      expectMore();
      const [first = '', ...more] = read.value.split('\n');
      const lines = [rest + first, ...more];
      rest = lines.pop() ?? '';
      for (const line of lines)
        if (line.startsWith('data: ')) this.take(JSON.parse(line.slice(6)) as ToBrowser);
    }
    return 'cut';
  }

  private take(message: ToBrowser): void {
    if (message.to !== 'page') return this.hearer.hear(message);
    [this.page, this.waitMs] = [message.page, FIRST_WAIT_MS];
    this.hearer.onChange('open');
  }
}
