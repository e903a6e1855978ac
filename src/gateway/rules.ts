// What a route states about itself, for the guards to enforce before it runs.
import type { Context, MiddlewareHandler } from 'hono';
import { matchedRoutes } from 'hono/route';
import type { Role } from '../sharing/protocol';
import type { Env } from './parts';

export interface Rule {
  /** The lowest role that may use it. */
  role: Role;
  /** What it does, to follow "may not". */
  to: string;
  /** Its body comes as `context.var.upload`, under the limit for uploads. Any other is read whole before it runs. */
  isUpload?: boolean;
}

const UNSTATED: Rule = { role: 'owner', to: 'do this' };
const NO_ROUTE: Rule = { role: 'read', to: 'do this' };

/** Where the guards themselves are. */
const EVERY_PATH = '/*';

const rules = new WeakMap<object, Rule>();

/** The first handler of a route. A route without one is the owner's alone. */
export function allow(rule: Rule): MiddlewareHandler<Env> {
  const middleware: MiddlewareHandler<Env> = (_, next) => next();
  rules.set(middleware, rule);
  return middleware;
}

export function ruleOf(context: Context<Env>): Rule {
  const ahead = matchedRoutes(context).filter(({ path }) => path !== EVERY_PATH);
  if (ahead.length === 0) return NO_ROUTE;
  return ahead.map(({ handler }) => rules.get(handler)).find(Boolean) ?? UNSTATED;
}
