// Who is asking, whether their role allows it, and whether they ask too often.
import type { Context, MiddlewareHandler } from 'hono';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import type { Peer } from '../sharing/protocol';
import { Refusal, tooMany } from './errors';
import { isSameOrigin } from './origins';
import type { Env, GatewayParts } from './parts';
import { requireRole } from './roles';
import { ruleOf } from './rules';
import type { Traffic } from './traffic';

/** A shorter token could be guessed. */
const SAFE_TOKEN_LENGTH = 16;

const CHALLENGE = { 'www-authenticate': 'Bearer' };

/** It only counts, since the limit is read afresh for each request. */
const minuteCounter = () => new RateLimiterMemory({ points: 1, duration: 60 });

export function admission(parts: GatewayParts, traffic: Traffic): MiddlewareHandler<Env> {
  const requests = minuteCounter();
  const holderOf = wrongTokensLimited(parts);
  return async (context, next) => {
    const tokens = tokensOf(context, parts);
    const peer = tokens.length > 0 ? await holderOf(tokens, context) : undefined;
    if (!peer) {
      const page = parts.tokenSources.map((source) => source.signInPage?.(context)).find(Boolean);
      if (page) return page;
      const message =
        tokens.length > 0
          ? "That token is wrong or was revoked. Ask the story's owner for an invitation."
          : 'This needs a token. Send it as "Authorization: Bearer TOKEN".';
      throw new Refusal(401, message, CHALLENGE);
    }
    const { requestsPerMinute } = parts.limits();
    const { consumedPoints, msBeforeNext } = await requests.penalty(peer.id);
    if (consumedPoints > requestsPerMinute)
      throw tooMany(`A token may make ${requestsPerMinute} requests a minute.`, msBeforeNext);
    const { role, to } = ruleOf(context);
    requireRole(peer, role, to);
    traffic.admit(context.env.outgoing, peer);
    context.set('peer', peer);
    return next();
  };
}

/** The ways to read what was presented: the owner's token is any text, which a header may carry in two forms. */
function tokensOf(context: Context<Env>, { tokenSources }: GatewayParts): string[] {
  const bearer = /^Bearer +(.+)$/is.exec(context.req.header('authorization') ?? '')?.[1];
  if (bearer !== undefined) return [...new Set([Buffer.from(bearer, 'latin1').toString(), decoded(bearer)])];
  const token = tokenSources.map((source) => source.tokenOf(context)).find(Boolean);
  if (token === undefined) return [];
  const isLooking = ['GET', 'HEAD'].includes(context.req.method) && !context.req.header('origin');
  if (isLooking || isSameOrigin(context)) return [token];
  throw new Refusal(403, "A browser's sign-in holds only for the server's own pages.");
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * An address that has failed too often may try no token that is short enough to guess. A long one is still tried,
 * so that one bad client cannot shut out all who share its computer or its proxy.
 */
function wrongTokensLimited(parts: GatewayParts) {
  const failures = minuteCounter();
  return async (tokens: string[], { env }: Context<Env>): Promise<Peer | undefined> => {
    const address = env.incoming.socket.remoteAddress ?? '';
    const isGuessable = tokens.some(({ length }) => length < SAFE_TOKEN_LENGTH);
    // A guess counts before it is tried, or a thousand at once would all be tried.
    const charged = isGuessable ? await failures.penalty(address) : undefined;
    const { failuresPerMinute } = parts.limits();
    const peer =
      (charged?.consumedPoints ?? 0) > failuresPerMinute ? undefined : await identify(parts, tokens);
    if (peer) {
      if (charged) await failures.reward(address);
      return peer;
    }
    const { consumedPoints, msBeforeNext } = charged ?? (await failures.penalty(address));
    if (consumedPoints <= failuresPerMinute) return undefined;
    throw tooMany('Too many wrong tokens have come from this address.', msBeforeNext);
  };
}

async function identify(parts: GatewayParts, tokens: string[]): Promise<Peer | undefined> {
  const peers = await Promise.allSettled(tokens.map((token) => parts.identify(token)));
  const peer = peers.map((each) => (each.status === 'fulfilled' ? each.value : undefined)).find(Boolean);
  if (peer !== undefined || peers.every(({ status }) => status === 'fulfilled')) return peer;
  // What is wrong with the database is in the server's log already.
  throw new Refusal(503, "The server's database is down, so tokens cannot be checked. Try again shortly.");
}
