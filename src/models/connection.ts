import { Fault, providerFault, type Phase } from './fault';
import { dig, parseJson } from './json';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Enough of an error page to recognise it by. */
const LONGEST_ERROR_BODY = 64 * 1024;

/** One attempt's line to a provider. Its signal aborts when the caller's does, and when the line falls silent. */
export class Connection {
  phase: Phase = 'unsent';

  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private readonly silence: NodeJS.Timeout;
  private readonly forwardAbort = () => this.controller.abort(this.outer.reason);

  constructor(
    private readonly outer: AbortSignal,
    stallSeconds: number,
    private readonly answer: 'streamed' | 'whole' = 'streamed',
  ) {
    const stall = () =>
      this.controller.abort(new Fault('stalled', { detail: `Silent for ${stallSeconds} s.` }));
    this.silence = setTimeout(stall, Math.min(stallSeconds * 1000, LONGEST_TIMER_MS));
    if (outer.aborted) this.forwardAbort();
    else outer.addEventListener('abort', this.forwardAbort, { once: true });
  }

  /** Notes a sign of life. */
  touch(): void {
    if (!this.signal.aborted) this.silence.refresh();
  }

  /** Follows no redirect, and throws a `Fault` for any answer but success. */
  async fetch(url: Parameters<typeof fetch>[0], init?: RequestInit): Promise<Response> {
    this.phase = 'sent';
    const response = await fetch(url, { ...init, redirect: 'manual', signal: this.signal });
    const { status, headers } = response;
    this.touch();
    if (status >= 300 && status < 400) {
      throw new Fault('redirect', { detail: headers.get('location')?.replace(/[?#].*/, '') });
    }
    if (!response.ok) throw providerFault(await errorBody(response), status, headers);
    if (headers.get('content-type')?.includes('text/html')) {
      throw new Fault('notAnApi', { detail: 'It sent a web page.' });
    }

    const shouldStream = this.answer === 'streamed' && init?.method === 'POST';
    if (shouldStream && headers.get('content-type')?.includes('application/json')) {
      return this.watched(await refuseUnstreamed(response));
    }
    return this.watched(response);
  }

  private watched(response: Response): Response {
    const { status, headers } = response;
    this.phase = 'answered';
    const watch = new TransformStream<Uint8Array, Uint8Array>({
      transform: (bytes, stream) => {
        this.touch();
        stream.enqueue(bytes);
      },
    });
    return new Response(response.body?.pipeThrough(watch), { status, headers });
  }

  /** Closes the socket if it is still open. */
  close(): void {
    clearTimeout(this.silence);
    this.outer.removeEventListener('abort', this.forwardAbort);
    this.controller.abort();
  }
}

/** Some gateways send an error, or a whole reply, as JSON with status 200. Some only mislabel their stream. */
async function refuseUnstreamed(response: Response): Promise<Response> {
  if (!response.body) return response;
  const [sample, rest] = response.body.pipeThrough(new TextDecoderStream()).tee();
  const { value: opening = '' } = await sample.getReader().read();
  const whole = new Response(rest.pipeThrough(new TextEncoderStream()), response);
  if (!/^\s*[{[]/.test(opening)) return whole;
  const body = await errorBody(whole);
  if (dig(parseJson(body), 'error')) throw providerFault(body, undefined, response.headers);
  throw new Fault('notAnApi', { detail: 'It did not stream its answer.' });
}

async function errorBody(response: Response): Promise<string> {
  let text = '';
  for await (const piece of response.body?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += piece;
    if (text.length > LONGEST_ERROR_BODY) break;
  }
  return text.slice(0, LONGEST_ERROR_BODY);
}
