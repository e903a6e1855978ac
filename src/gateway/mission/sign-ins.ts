// Who has signed in from a browser. The cookie is a random name for a token that stays in this process's memory.
import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Context } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import type { Env } from '../parts';

const LIFE_SECONDS = 12 * 60 * 60;
/** Beyond this many with one token, its oldest ends. */
const MOST_PER_TOKEN = 10;

/** The cookie opens the page and its uploads, and no other door. */
const HONOURED = /^\/mission(?:\/|$)|^\/v1\/gateway\/uploads$/;

interface SignIn {
  token: string;
  expires: number;
  ending: AbortController;
  timer: NodeJS.Timeout;
}

export class SignIns {
  /** Oldest first. */
  private readonly open = new Map<string, SignIn>();

  /** The guards check the token afresh with each request, so a sign-in dies with it. */
  tokenOf(context: Context<Env>): string | undefined {
    return this.find(context)?.token;
  }

  /** Fires when the request's sign-in ends. */
  endOf(context: Context<Env>): AbortSignal | undefined {
    return this.find(context)?.ending.signal;
  }

  begin(context: Context<Env>, token: string): void {
    this.close(getCookie(context, cookieName(context)) ?? '');
    const others = [...this.open].filter(([, each]) => each.token === token);
    for (const [id] of others.slice(0, 1 - MOST_PER_TOKEN)) this.close(id);
    const id = randomBytes(32).toString('base64url');
    const ending = new AbortController();
    setMaxListeners(0, ending.signal);
    const timer = setTimeout(() => this.close(id), LIFE_SECONDS * 1000).unref();
    this.open.set(id, { token, expires: Date.now() + LIFE_SECONDS * 1000, ending, timer });
    setCookie(context, cookieName(context), id, { ...attributesOf(context), maxAge: LIFE_SECONDS });
  }

  end(context: Context<Env>): void {
    this.close(deleteCookie(context, cookieName(context), attributesOf(context)) ?? '');
  }

  endAll(): void {
    for (const id of this.open.keys()) this.close(id);
  }

  private find(context: Context<Env>): SignIn | undefined {
    if (!HONOURED.test(context.req.path) || !isSameOrigin(context)) return undefined;
    const found = this.open.get(getCookie(context, cookieName(context)) ?? '');
    // Timers stand still while a computer sleeps.
    return found && Date.now() < found.expires ? found : undefined;
  }

  private close(id: string): void {
    clearTimeout(this.open.get(id)?.timer);
    this.open.get(id)?.ending.abort();
    this.open.delete(id);
  }
}

/** A browser keeps one set of cookies for all of a computer's ports, and each story is served on its own. */
function cookieName({ req }: Context<Env>): string {
  return `loreloom-${new URL(req.url).port || 'default'}`;
}

/** Behind a proxy that ends TLS, only the page's origin tells of it. */
function attributesOf({ env, req }: Context<Env>) {
  const secure = 'encrypted' in env.incoming.socket || req.header('origin')?.startsWith('https:') === true;
  return { path: '/', httpOnly: true, sameSite: 'Strict', secure } as const;
}

/** SameSite admits the computer's other ports. Over plain HTTP to another computer, browsers send no Sec-Fetch-Site. */
function isSameOrigin({ req }: Context<Env>): boolean {
  const site = req.header('sec-fetch-site');
  if (site !== undefined) return site === 'same-origin' || (site === 'none' && req.method === 'GET');
  const from = req.header('origin') ?? req.header('referer');
  if (from === undefined) return req.method === 'GET';
  return URL.canParse(from) && new URL(from).host === req.header('host');
}
