// What a story's server and its clients agree on, on top of Hocuspocus. One server holds one story: a list of files,
// and a document for each file, named by its id.
import type * as Y from 'yjs';
import { z } from 'zod';
import { LoreloomError } from '../errors';

export const PROTOCOL_VERSION = 1;
/** Carries the version in HTTP requests. */
export const VERSION_HEADER = 'loreloom-protocol';

const MB = 1024 * 1024;

export const LIMITS = {
  /** A file's whole state travels as one message. */
  messageBytes: 32 * MB,
  /** For each connection, which may save up `burstSeconds` of both. A faster one is made to wait. */
  messagesPerSecond: 2000,
  bytesPerSecond: 8 * MB,
  burstSeconds: 5,
  connections: 500,
  unauthenticatedMs: 10_000,
  unauthenticatedBytes: MB,
  /** Entries in the list, deleted ones included. */
  files: 5000,
  pathLength: 240,
  presenceBytes: 16 * 1024,
  presenceStates: 32,
};
export type Limits = typeof LIMITS;

/** The document that lists the files. It alone carries presence. */
export const FILE_LIST = 'files';

/** An entry is replaced whole and never removed. Clients may keep further fields in it. */
export const FileEntry = z.looseObject({ path: z.string(), deleted: z.boolean().optional() });
export type FileEntry = z.infer<typeof FileEntry>;

export function filesOf(list: Y.Doc): Y.Map<FileEntry> {
  return list.getMap('files');
}

export function isFileId(name: string): boolean {
  return name !== FILE_LIST && /^[\w-]{1,64}$/.test(name);
}

export const INVITED_ROLES = ['write', 'suggest', 'read'] as const;
export type InvitedRole = (typeof INVITED_ROLES)[number];
export type Role = 'owner' | InvitedRole;

export const PeerName = z
  .string()
  .trim()
  .min(1)
  .max(60)
  .regex(/^[^\p{Cc}\u202a-\u202e\u2066-\u2069]*$/u);

/** Who is connected. The server writes it into each of their awareness states, as `peer`. */
export const Peer = z.object({ id: z.string(), name: PeerName, role: z.enum(['owner', ...INVITED_ROLES]) });
export type Peer = z.infer<typeof Peer>;

export interface Credentials {
  token: string;
  /** The story that this client has joined before. A server that holds another refuses, and merges nothing. */
  story?: string;
  /** The owner's name. Everyone else has the name on their invitation. */
  name?: string;
}

/** The `token` for Hocuspocus's provider. Every document on one socket gives the same token. */
export function credentials({ token, story, name }: Credentials): string {
  return JSON.stringify({ version: PROTOCOL_VERSION, token, story, name });
}

/** Why a server turns a client away: the reason of `authenticationFailed`, and of the socket's closing. */
export const REFUSALS = {
  unauthorized: 'The server does not know this token. Ask the owner of the story for a new invitation.',
  revoked: 'The owner of the story has withdrawn this invitation. Your own copy is untouched.',
  other_story:
    'This address now holds a different story, or has been emptied. Your own copy is untouched. ' +
    'To join what is there now, leave the shared story first, and ask its owner for a new invitation.',
  version: 'The server runs a different version of Loreloom. Update both to the same version.',
  limit: 'The server was sent more than it allows.',
  unavailable: 'The server cannot save just now. Your changes are kept here until it can.',
} as const;
export type Refusal = keyof typeof REFUSALS;

export function isRefusal(reason: string): reason is Refusal {
  return Object.hasOwn(REFUSALS, reason);
}

export function refusalError(refusal: Refusal): LoreloomError {
  const isPassing = refusal === 'unavailable' || refusal === 'limit';
  return new LoreloomError(isPassing ? 'unavailable' : 'forbidden', REFUSALS[refusal]);
}

export const Welcome = z.object({ story: z.string(), peer: Peer });
export type Welcome = z.infer<typeof Welcome>;

/** The server's stateless messages. */
const ServerMessage = z.discriminatedUnion('type', [
  /** Sent on the list of files each time it is opened, before its content. */
  Welcome.extend({ type: z.literal('welcome') }),
  /** Everything that this document's connection sent before that `flush` is in the database. */
  z.object({ type: z.literal('flushed'), id: z.string() }),
  /** An update was dropped whole. The connection still receives, but cannot write until it is opened again. */
  z.object({ type: z.literal('refused'), code: z.enum(['forbidden', 'invalid']), message: z.string() }),
]);
export type ServerMessage = z.infer<typeof ServerMessage>;

const ClientMessage = z.object({ type: z.literal('flush'), id: z.string().max(64) });
export type ClientMessage = z.infer<typeof ClientMessage>;

export const readServerMessage = (payload: string) => readJson(ServerMessage, payload);
export const readClientMessage = (payload: string) => readJson(ClientMessage, payload);

/** Undefined unless `text` is JSON of that shape. */
export function readJson<T>(shape: z.ZodType<T>, text: string): T | undefined {
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Paths that some computer takes for the same file fold to the same string. */
export function foldPath(path: string): string {
  return path
    .normalize('NFKC')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .toUpperCase()
    .toLowerCase();
}

const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|com\d|lpt\d) *(?:\.|$)/;
/** Windows also knows `.loreloom` as `LORELO~1`. */
const SHORT_NAME = /^[^.~]{1,6}~\d+(?:\.[^.]{1,3})?$/;
const SHARED_KIND = /\.(?:md|markdown)$|^(?:characters|tools|workflows\/[^/]+)\.json$/i;

/** Why a file of this name cannot be shared, as a clause to follow "because"; undefined if it can. */
export function pathProblem(path: string): string | undefined {
  if (path.length > LIMITS.pathLength || path.split('/').some((part) => Buffer.byteLength(part) > 255)) {
    return 'its name is too long';
  }
  const parts = path.split('/').map(foldPath);
  if (parts.some((part) => part === '' || part === '..')) return 'it is not inside the story folder';
  if (parts.some((part) => part.startsWith('.') || part.startsWith('~$'))) return 'it is hidden';
  if (/[\\:*?"<>|\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u.test(path)) {
    return 'its name has a character that some computers forbid, such as \\ : * ? " < > or |';
  }
  if (parts.some((part) => DEVICE.test(part) || SHORT_NAME.test(part) || /[. ]$/.test(part))) {
    return 'Windows cannot have a file or folder of that name';
  }
  return SHARED_KIND.test(path) ? undefined : "it is neither Markdown nor one of the story's JSON files";
}

/** One line to paste. The token is its fragment, which is never sent to a server or a proxy. */
export function invitationLink(url: string, token: string): string {
  return `${url}#${encodeURIComponent(token)}`;
}

/** Reads a server's address or an invitation link. The `url` holds no secret, and no error repeats the text. */
export function readLink(text: string): { url: string; token: string | undefined } {
  const invalid = new LoreloomError(
    'invalid',
    'That is not the address of a shared story. Paste the whole invitation, which begins with ws:// or wss://.',
  );
  try {
    const { protocol, host, pathname, hash, search, username, password } = new URL(
      text.trim().replace(/^<(.*)>$/, '$1'),
    );
    if (!/^wss?:$/.test(protocol) || search || username || password) throw invalid;
    return {
      url: `${protocol}//${host}${pathname.replace(/\/+$/, '')}`,
      token: decodeURIComponent(hash.slice(1)) || undefined,
    };
  } catch {
    throw invalid;
  }
}

export const Invitation = z.object({
  id: z.string(),
  name: PeerName,
  role: z.enum(INVITED_ROLES),
  created: z.number(),
});
export type Invitation = z.infer<typeof Invitation>;
