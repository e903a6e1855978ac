import type { HttpBindings } from '@hono/node-server';
import type { OpenAPIHono } from '@hono/zod-openapi';
import type { Configuration } from '../config/configuration';
import type { Peer } from '../sharing/protocol';
import type { Story } from '../story/api';

/** What the routes work with. Each is a thin adapter over the story's commands. */
export interface GatewayParts {
  story: Story;
  config: Configuration;
  /** Who holds this token, if anyone. */
  identify(token: string): Promise<Peer | undefined>;
  /** Fires when the server begins to stop. */
  draining: AbortSignal;
  warn: (message: string) => void;
}

export interface Env {
  Bindings: HttpBindings;
  Variables: { peer: Peer };
}

export type App = OpenAPIHono<Env>;

/** Adds one door's routes. The function that it may return is awaited when the server stops. */
export type Routes = (app: App, parts: GatewayParts) => (() => Promise<void>) | undefined;
