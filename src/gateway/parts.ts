import type { HttpBindings } from '@hono/node-server';
import type { OpenAPIHono } from '@hono/zod-openapi';
import type { Context } from 'hono';
import type { Configuration } from '../config/configuration';
import type { Peer } from '../sharing/protocol';
import type { Story } from '../story/api';
import type { Limits } from './limits';

/** What the routes work with. Each is a thin adapter over the story's commands. */
export interface GatewayParts {
  story: Story;
  /** The story's folder. No answer may show it. */
  root: string;
  config: Configuration;
  /** The names that the server was told to listen at, or gives out. */
  names: string[];
  /** The gateway's settings as they are now. */
  limits(): Limits;
  /** Who holds this token, if anyone. */
  identify(token: string): Promise<Peer | undefined>;
  /** Whether their token still holds. */
  isWelcome(peer: Peer): boolean;
  /** A door adds its own, to be tried when a request has no bearer token. */
  tokenSources: TokenSource[];
  /** Fires when the server begins to stop. A stream that would never end by itself ends then. */
  draining: AbortSignal;
  /** Fires when the time for draining is up. A request has a moment left to answer with what it has. */
  overdue: AbortSignal;
  warn: (message: string) => void;
}

export type ServerParts = Pick<GatewayParts, 'root' | 'names' | 'identify' | 'isWelcome' | 'warn'>;

/** Another way to present a token. A browser sends it unasked, so a change must also name its Origin. */
export interface TokenSource {
  tokenOf(context: Context<Env>): string | undefined;
  /** A page to send, with status 401, in the place of the error. */
  signInPage?(context: Context<Env>): Response | undefined;
}

export interface Env {
  Bindings: HttpBindings;
  Variables: {
    peer: Peer;
    /** Of a route that takes an upload: the bytes as they come, within the limits. */
    upload: AsyncIterable<Uint8Array>;
  };
}

export type App = OpenAPIHono<Env>;

/** Adds one door's routes. The function that it may return is awaited when the server stops. */
export type Routes = (app: App, parts: GatewayParts) => (() => Promise<void>) | undefined;
