// A story's server. It knows documents, not folders: a folder takes part by joining like any other client.
import { X509Certificate } from 'node:crypto';
import { isIPv6, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { LoreloomError } from '../errors';
import type { Gateway } from '../gateway/gateway';
import type { ServerParts } from '../gateway/parts';
import { LIMITS, type Limits } from '../sharing/protocol';
import type { Backend } from './database';
import { openDoor, type Door, type ServerTls } from './door';
import type { Relay } from './redis';
import { ServedStory } from './served-story';
import { sqliteIn } from './sqlite';
import { hashOf } from './tokens';

const LOOPBACK = '127.0.0.1';
const SHORT_TOKEN = 16;

export interface ServerOptions {
  /** The story folder, which holds the database unless `database` is given. */
  folder: string;
  ownerToken: string;
  /** 0 is any free one. By default a story keeps to a port of its own, so that its invitations last. */
  port?: number;
  host?: string;
  tls?: ServerTls;
  database?: Backend;
  relay?: Relay;
  limits?: Partial<Limits>;
  /** With it, the same address also answers programs and browsers. It is passed in so that the editor bundles none. */
  gateway?: (parts: ServerParts) => Gateway;
  warn?: (message: string) => void;
}

export interface StoryServer {
  /** The address to give to others. */
  url: string;
  /** The address at which the owner joins from this computer, with no certificate. */
  localUrl: string;
  port: number;
  story: string;
  /** It listed no files when it started, so a folder that joins it can lose nothing. */
  wasEmpty: boolean;
  /** Ends the gateway's work, which needs the story open. Co-writers, the folder among them, stay until `close`. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<StoryServer> {
  const { folder, ownerToken, port, host = LOOPBACK, tls, relay, warn = () => undefined } = options;
  checkOptions(options);
  const backend = options.database ?? (await sqliteIn(folder));
  const limits = { ...LIMITS, ...options.limits };
  const served = await ServedStory.open({ backend, relay, ownerToken, limits, warn });
  const wasEmpty = served.isEmpty;
  const doors: Door[] = [];
  let closing: Promise<unknown> | undefined;
  let gateway: Gateway | undefined;
  const drain = async () => gateway?.close();
  const closeAll = async () => {
    await drain();
    await Promise.all([...doors.map((door) => door.close()), served.close()]);
  };
  const close = async () => {
    await (closing ??= closeAll());
  };
  const open = async (...request: Parameters<typeof openDoor>) => {
    const door = await openDoor(...request);
    doors.push(door);
    return door.address;
  };

  try {
    gateway = options.gateway?.({
      root: folder,
      names: isEverywhere({ address: host }) ? [host, hostname()] : [host],
      identify: (token) => served.access.identify(token),
      isWelcome: (peer) => served.access.isWelcome(peer),
      warn,
    });
    const usual = usualPortOf(served.story);
    const address = await open(served, { host, port: port ?? usual, tls, isOwners: false, gateway }).catch(
      async (error: unknown) => {
        if (port !== undefined) throw error;
        const other = await open(served, { host, port: 0, tls, isOwners: false, gateway });
        warn(`This story's usual port, ${usual}, is taken. Links to that port will not work this time.`);
        return other;
      },
    );
    // The certificate names the computer as others know it, and the owner may have no client certificate here.
    const local = tls ? await open(served, { host: LOOPBACK, port: 0, isOwners: true }) : address;
    for (const warning of warningsFor(address.address, options)) warn(warning);
    return {
      url: urlOf(tls ? 'wss' : 'ws', isEverywhere(address) ? hostname() : host, address.port),
      localUrl: urlOf('ws', isEverywhere(local) ? LOOPBACK : local.address, local.port),
      port: address.port,
      story: served.story,
      wasEmpty,
      drain,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Node takes each of these, when empty or unreadable, to mean something far more open. */
function checkOptions({ ownerToken, host, tls }: ServerOptions): void {
  if (ownerToken.trim() === '') throw new LoreloomError('invalid', "The owner's token cannot be empty.");
  if (host?.trim() === '') throw new LoreloomError('invalid', 'The host cannot be empty.');
  if (!tls) return;
  if (!tls.key.includes('PRIVATE KEY'))
    throw new LoreloomError('invalid', 'The key is not a PEM private key.');
  for (const [name, text] of Object.entries({ server: tls.cert, authority: tls.ca })) {
    try {
      if (text !== undefined) new X509Certificate(text);
    } catch {
      throw new LoreloomError('invalid', `The ${name}'s certificate is not a PEM certificate.`);
    }
  }
}

export function* warningsFor(
  address: string,
  { tls, ownerToken }: Pick<ServerOptions, 'tls' | 'ownerToken'>,
) {
  if (/^(?:(?:::ffff:)?127\.|::1$)/.test(address)) return;
  if (!tls) {
    yield (
      'Other computers can reach this server, and it does not use TLS. Anyone on the network between you can ' +
      'read the story and copy the tokens.'
    );
  }
  if (ownerToken.length < SHORT_TOKEN) {
    yield `The owner's token is short enough to guess. Use ${SHORT_TOKEN} characters or more.`;
  }
}

/** Below the ranges that systems hand out by themselves. */
const usualPortOf = (story: string) => 20_000 + (parseInt(hashOf(story).slice(0, 8), 16) % 10_000);

const isEverywhere = ({ address }: Pick<AddressInfo, 'address'>) => address === '0.0.0.0' || address === '::';

const urlOf = (scheme: string, host: string, port: number) =>
  `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
