// What a client asks of a story's server outside the socket.
import { readFileSync } from 'node:fs';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { request as secureRequest } from 'node:https';
import { z } from 'zod';
import { LoreloomError, messageOf, systemCode } from '../errors';
import {
  Invitation,
  invitationLink,
  PROTOCOL_VERSION,
  readJson,
  readLink,
  VERSION_HEADER,
  Welcome,
  type InvitedRole,
} from './protocol';

const PATIENCE_MS = 15_000;
const MAX_ANSWER = 1024 * 1024;

/** PEM text: the authority to trust, and a client certificate with its key. They are also options for `ws`. */
export interface ClientTls {
  ca?: string;
  cert?: string;
  key?: string;
}

export interface ServerAccess {
  url: string;
  token: string;
  tls?: ClientTls;
}

const Failure = z.object({
  error: z.object({
    code: z.enum(['forbidden', 'not_found', 'invalid', 'unavailable']),
    message: z.string(),
  }),
});

export function readPem(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new LoreloomError('not_found', `Could not read ${path} (${messageOf(error)}). Check the path.`);
  }
}

export function tlsFromEnvironment(): ClientTls {
  const read = (path: string | undefined) => (path ? readPem(path) : undefined);
  const { LORELOOM_TLS_CA, LORELOOM_TLS_CERT, LORELOOM_TLS_KEY } = process.env;
  return { ca: read(LORELOOM_TLS_CA), cert: read(LORELOOM_TLS_CERT), key: read(LORELOOM_TLS_KEY) };
}

/** Which story the server holds, and who the token belongs to. */
export function greet(server: ServerAccess): Promise<Welcome> {
  return ask(server, 'GET', '/story', Welcome);
}

/** The token is told this once. */
export async function invite(
  server: ServerAccess,
  wanted: { name: string; role: InvitedRole },
): Promise<Invitation & { token: string; link: string }> {
  const made = await ask(server, 'POST', '/invitations', Invitation.extend({ token: z.string() }), wanted);
  return { ...made, link: invitationLink(readLink(server.url).url, made.token) };
}

export async function listInvitations(server: ServerAccess): Promise<Invitation[]> {
  const answer = await ask(server, 'GET', '/invitations', z.object({ invitations: z.array(Invitation) }));
  return answer.invitations;
}

export function revoke(server: ServerAccess, id: string): Promise<Invitation> {
  return ask(server, 'DELETE', `/invitations/${encodeURIComponent(id)}`, Invitation);
}

async function ask<T>(
  server: ServerAccess,
  method: string,
  path: string,
  shape: z.ZodType<T>,
  body?: object,
) {
  const { url } = readLink(server.url);
  let text = '';
  try {
    const response = await send({ ...server, url: url.replace(/^ws/, 'http') + path }, method, body);
    for await (const part of response.setEncoding('utf8')) {
      text += part as string;
      if (text.length > MAX_ANSWER) break;
    }
  } catch (error) {
    throw unreachable(url, error);
  }
  const failure = readJson(Failure, text)?.error;
  if (failure) throw new LoreloomError(failure.code, failure.message.slice(0, 300));
  const answer = readJson(shape, text);
  if (answer !== undefined) return answer;
  throw new LoreloomError('unavailable', `${url} does not answer as a Loreloom server. Check the address.`);
}

function send({ url, token, tls }: ServerAccess, method: string, body?: object): Promise<IncomingMessage> {
  const headers = {
    // Encoded, because the owner may choose a token with characters that a header cannot hold.
    authorization: `Bearer ${Buffer.from(token).toString('base64url')}`,
    [VERSION_HEADER]: PROTOCOL_VERSION,
  };
  const options = { ...tls, method, headers, agent: false, signal: AbortSignal.timeout(PATIENCE_MS) };
  return new Promise((resolve, reject) => {
    (url.startsWith('https:') ? secureRequest : plainRequest)(url, options, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
}

function unreachable(url: string, error: unknown): LoreloomError {
  const code = systemCode(error) ?? '';
  let advice = 'Check the address, and that the story is still being shared.';
  if (/CERTIFICATE_REQUIRED|ALERT/.test(code) || (code === 'ECONNRESET' && url.startsWith('wss:'))) {
    advice = 'If it asks for a client certificate, name yours in LORELOOM_TLS_CERT and LORELOOM_TLS_KEY.';
  } else if (/CERT|SIGNATURE/.test(code)) {
    advice = 'If you trust its certificate, name the file of its authority in LORELOOM_TLS_CA.';
  }
  const cause = code === 'ABORT_ERR' ? 'no answer' : code || messageOf(error);
  return new LoreloomError('unavailable', `Could not reach ${url} (${cause}). ${advice}`, { cause: error });
}
