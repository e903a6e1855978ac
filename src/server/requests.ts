// The server's HTTP side: who a token belongs to, and the owner's invitations.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { z } from 'zod';
import { LoreloomError, type ErrorCode } from '../errors';
import {
  INVITED_ROLES,
  PeerName,
  PROTOCOL_VERSION,
  readJson,
  refusalError,
  VERSION_HEADER,
} from '../sharing/protocol';
import type { ServedStory } from './served-story';

const MAX_BODY = 4096;

const NewInvitation = z.object({ name: PeerName, role: z.enum(INVITED_ROLES) });

const STATUS: Partial<Record<ErrorCode, number>> = { forbidden: 403, not_found: 404, invalid: 400 };

/** Loreloom has no client in a browser, so a request that names a page comes from somebody else's. */
export function isFromBrowser({ headers }: IncomingMessage): boolean {
  return headers.origin !== undefined || headers['sec-websocket-origin'] !== undefined;
}

export function isForSharing({ url = '' }: IncomingMessage): boolean {
  return /^\/(?:story|invitations)(?:[/?]|$)/.test(url);
}

export async function answerRequest(
  served: ServedStory,
  request: IncomingMessage,
  response: ServerResponse,
  isOwnersDoor: boolean,
): Promise<void> {
  const reply = (status: number, value: object) => {
    const headers = { 'content-type': 'application/json', 'cache-control': 'no-store', connection: 'close' };
    response.writeHead(status, headers).end(JSON.stringify(value));
  };
  try {
    reply(200, await resultOf(served, request, isOwnersDoor));
  } catch (error) {
    // What is wrong with the database is for the server's log, which its next round writes.
    const status = error instanceof LoreloomError ? STATUS[error.code] : undefined;
    const { code, message } = status && error instanceof LoreloomError ? error : refusalError('unavailable');
    reply(status ?? 503, { error: { code, message } });
  }
}

async function resultOf({ story, access }: ServedStory, request: IncomingMessage, isOwnersDoor: boolean) {
  if (isFromBrowser(request)) throw new LoreloomError('forbidden', 'Web pages may not use this server.');
  const { authorization = '', [VERSION_HEADER]: version } = request.headers;
  if (version !== undefined && version !== String(PROTOCOL_VERSION)) throw refusalError('version');
  const encoded = /^Bearer (\S+)$/.exec(authorization)?.[1];
  const peer = encoded && (await access.identify(Buffer.from(encoded, 'base64url').toString()));
  if (!peer || (isOwnersDoor && peer.role !== 'owner')) throw refusalError('unauthorized');

  const route = `${request.method ?? ''} ${request.url ?? ''}`;
  if (route === 'GET /story') return { story, peer };
  if (peer.role !== 'owner') {
    throw new LoreloomError('forbidden', 'Only the owner of the story can make, list or revoke invitations.');
  }
  if (route === 'GET /invitations') return { invitations: await access.invitations() };
  if (route === 'POST /invitations') {
    const wanted = readJson(NewInvitation, await bodyOf(request));
    if (wanted) return access.invite(wanted.name, wanted.role);
    throw new LoreloomError(
      'invalid',
      'An invitation needs a name of at most 60 characters on one line, and a role: write, suggest or read.',
    );
  }
  const id = /^DELETE \/invitations\/(.*)$/.exec(route)?.[1];
  if (id !== undefined) return access.revoke(id);
  throw new LoreloomError('not_found', 'The server has nothing at this address. Check the address.');
}

async function bodyOf(request: IncomingMessage): Promise<string> {
  let body = '';
  for await (const text of request.setEncoding('utf8')) {
    if (body.length <= MAX_BODY) body += text as string;
  }
  return body;
}
