// Keeps other people's web pages away from the server.
import { isIPv6 } from 'node:net';
import { TLSSocket } from 'node:tls';
import type { Context, MiddlewareHandler } from 'hono';
import { Refusal } from './errors';
import type { Env, GatewayParts } from './parts';

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;
const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/i;

const urlOf = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

/** One spelling for each name or address. */
function nameOf(host: string): string | undefined {
  const plain = host.replace(/^::ffff:(?=\d+\.)/i, '');
  return urlOf(`http://${isIPv6(plain) ? `[${plain}]` : plain}`)?.hostname.replace(/\.$/, '');
}

/** A proxy in front may have taken the TLS off. */
export function isSameOrigin({ env: { incoming } }: Context<Env>): boolean {
  const { origin, host = '' } = incoming.headers;
  const schemes = incoming.socket instanceof TLSSocket ? ['https'] : ['http', 'https'];
  return origin !== undefined && schemes.some((scheme) => urlOf(`${scheme}://${host}`)?.origin === origin);
}

/** A page that points its own name at this computer still sends that name. The port may be a tunnel's. */
export function checkHost(parts: GatewayParts): MiddlewareHandler<Env> {
  return (context, next) => {
    const {
      headers: { host = '' },
      socket,
    } = context.env.incoming;
    const name = HOST.test(host) ? nameOf(host) : undefined;
    const known = [socket.localAddress ?? '', ...parts.names, ...parts.limits().hosts].map(nameOf);
    if (name !== undefined && (LOOPBACK.test(name) || known.includes(name))) return next();
    throw new Refusal(403, 'The server does not go by that name. Its owner can add it to gateway.hosts.');
  };
}

export function checkOrigin(parts: GatewayParts): MiddlewareHandler<Env> {
  return async (context, next) => {
    const origin = context.req.header('origin');
    if (origin === undefined || isSameOrigin(context)) return next();
    if (!parts.limits().origins.includes(origin))
      throw new Refusal(403, 'That page may not use this server. Its owner can add it to gateway.origins.');
    context.env.outgoing
      .setHeader('access-control-allow-origin', origin)
      .setHeader('access-control-expose-headers', '*')
      .setHeader('vary', 'origin');
    // A browser asks this first, and never sends a token with it.
    if (context.req.method !== 'OPTIONS' || !context.req.header('access-control-request-method'))
      return next();
    return context.body(null, 204, {
      'access-control-allow-methods': 'GET, POST, DELETE',
      'access-control-allow-headers': 'authorization, *',
      'access-control-max-age': '600',
    });
  };
}
