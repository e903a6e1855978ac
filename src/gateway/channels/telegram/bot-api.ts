// The Bot API through grammY. Every address holds the bot's token, so no error leaves here as it was thrown.
import { Api, GrammyError } from 'grammy';
import { LoreloomError, systemCode } from '../../../errors';

const REQUEST_SECONDS = 60;
const DOWNLOAD_MS = 120_000;
const LONGEST_WAIT_SECONDS = 3600;

export interface BotAccess {
  token: string;
  apiRoot: string;
}

/** grammY declares a stand-in for AbortSignal, and takes the real one. */
type Signal = Parameters<Api['getMe']>[0];

export class TelegramError extends LoreloomError {
  constructor(
    message: string,
    /** Undefined if Telegram gave no answer. */
    readonly status?: number,
    readonly retryAfterMs?: number,
  ) {
    super(status === undefined || status === 429 || status >= 500 ? 'unavailable' : 'invalid', message);
  }

  get mayPass(): boolean {
    return this.code === 'unavailable';
  }
}

/** The platform's own fetch, which follows the editor's proxy settings. No redirect may carry the token elsewhere. */
function post(url: string, { body, signal }: { body: string; signal: AbortSignal }): Promise<Response> {
  const stop = new AbortController();
  if (signal.aborted) stop.abort();
  signal.addEventListener('abort', () => stop.abort());
  const headers = { 'content-type': 'application/json' };
  return fetch(url, { method: 'POST', headers, body, redirect: 'error', signal: stop.signal });
}

export class BotApi {
  /** The part of the token that is no secret. */
  readonly id: string;
  private readonly api: Api;
  private readonly token: string;
  private readonly root: string;

  constructor({ token, apiRoot }: BotAccess) {
    this.token = token;
    this.id = token.slice(0, token.indexOf(':'));
    this.root = apiRoot.replace(/\/+$/, '');
    const options = { apiRoot: this.root, timeoutSeconds: REQUEST_SECONDS, fetch: post };
    this.api = new Api(token, options);
  }

  async call<T>(request: (api: Api, signal: Signal) => Promise<T>, signal: AbortSignal): Promise<T> {
    try {
      return await request(this.api, signal as Signal);
    } catch (error) {
      throw this.explained(error);
    }
  }

  async download(fileId: string, mostBytes: number, signal: AbortSignal): Promise<Buffer> {
    const file = await this.call((api, stop) => api.getFile(fileId, stop), signal);
    if ((file.file_size ?? 0) > mostBytes) throw tooLarge(mostBytes);
    const path = (file.file_path ?? '').split('/').map(encodeURIComponent).join('/');
    const stop = new AbortController();
    const abort = () => stop.abort();
    const timer = setTimeout(abort, DOWNLOAD_MS);
    signal.addEventListener('abort', abort);
    try {
      const address = `${this.root}/file/bot${this.token}/${path}`;
      const { ok, status, body } = await fetch(address, { redirect: 'error', signal: stop.signal });
      if (!ok || !body) throw new TelegramError(`Telegram did not hand the file over (${status}).`, status);
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of body as AsyncIterable<Uint8Array>) {
        if ((size += chunk.length) > mostBytes) throw tooLarge(mostBytes);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } catch (error) {
      throw error instanceof LoreloomError ? error : this.explained(error);
    } finally {
      abort();
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
    }
  }

  private explained(error: unknown): TelegramError {
    if (!(error instanceof GrammyError) || typeof error.error_code !== 'number') {
      const inner = error instanceof Error && 'error' in error ? error.error : error;
      const code = inner instanceof Error ? systemCode(inner.cause) : undefined;
      return new TelegramError(`Telegram cannot be reached${code === undefined ? '' : ` (${code})`}.`);
    }
    const { error_code: status, description, parameters } = error;
    if (status === 401 || status === 404) {
      const advice = 'Send /token to @BotFather in Telegram, and use the one that it gives.';
      return new TelegramError(`Telegram does not know this bot token. ${advice}`, status);
    }
    const said = [description].join().replaceAll(this.token.slice(this.id.length + 1), '…');
    const seconds = parameters.retry_after;
    const wait = typeof seconds === 'number' ? Math.min(seconds, LONGEST_WAIT_SECONDS) * 1000 : undefined;
    return new TelegramError(`Telegram answered: ${said.slice(0, 200)} (${status}).`, status, wait);
  }
}

export function tooLarge(mostBytes: number): LoreloomError {
  const limit = `${Math.floor(mostBytes / 1024 / 1024)} MB`;
  return new LoreloomError('too_large', `A file may be at most ${limit}. Add this one on your computer.`);
}
