import { isAbsolute, normalize } from 'node:path';
import type { Configuration } from '../../config/configuration';
import { CONVERSATIONS } from '../../config/parts/agents';
import { STORE_FOLDER } from '../../documents/store-folder';
import { LoreloomError } from '../../errors';

export const OWN_STORE = 'the story’s own store';

const SERVERS: Record<string, 'redis' | 'postgres' | 'mysql' | undefined> = {
  'redis:': 'redis',
  'rediss:': 'redis',
  'postgres:': 'postgres',
  'postgresql:': 'postgres',
  'mysql:': 'mysql',
};

export interface DatabaseAddress {
  kind: 'sqlite' | 'redis' | 'postgres' | 'mysql';
  /** Fit to show: no user, password or options. */
  name: string;
  /** The whole URL, or the path of an SQLite file. */
  target: string;
  prefix: string;
  /** What no message may repeat. */
  secrets: string[];
}

export type StoreAddress = DatabaseAddress | { kind: 'own'; name: string } | { kind: 'memory'; name: string };

/** The store that the user's settings choose. */
export function addressIn(config: Configuration): StoreAddress {
  const { url = '', prefix } = config.of(CONVERSATIONS);
  const refuse = (advice: string) =>
    new LoreloomError(
      'invalid',
      `${config.given(CONVERSATIONS, 'url')?.where() ?? 'conversations.url'} cannot be used. ${advice}`,
    );
  if (/^(?:sqlite:)?$/i.test(url)) return { kind: 'own', name: OWN_STORE };
  if (/^memory:(?:\/\/)?$/i.test(url)) return { kind: 'memory', name: 'memory:' };
  if (!/^sqlite:/i.test(url)) return serverAt(url, prefix, refuse);

  const path = normalize(url.replace(/^sqlite:(?:\/\/\/(?=[a-z]:)|\/\/(?=\/))?/i, ''));
  // A relative path would lead wherever the command was started, which may be a stranger's folder.
  if (!isAbsolute(path))
    throw refuse('Give the whole path of the file, as in sqlite:/home/me/conversations.db.');
  if (path.toLowerCase().split(/[\\/]/).includes(STORE_FOLDER))
    throw refuse(`Choose a file outside ${STORE_FOLDER}, or leave it empty for ${OWN_STORE}.`);
  return { kind: 'sqlite', name: `sqlite:${path}`, target: path, prefix, secrets: [] };
}

function serverAt(text: string, prefix: string, refuse: (advice: string) => Error): DatabaseAddress {
  const malformed = refuse(
    'It should be memory:, sqlite:PATH, or redis://, rediss://, postgres:// or mysql:// followed by ' +
      'user:password@host:port/database, with any special characters of the password percent-encoded.',
  );
  let url: URL;
  let secrets: string[];
  try {
    url = new URL(text);
    secrets = [url.password, decodeURIComponent(url.password), url.searchParams.get('password') ?? ''];
  } catch {
    throw malformed;
  }
  const kind = SERVERS[url.protocol];
  // An "@" further on means that part of a password was taken for the host or the path.
  const isCut = `${url.pathname}${url.search}${url.hash}`.includes('@');
  if (!kind || isCut || url.host === '') throw malformed;
  if (kind === 'redis' && !/^\/?\d*$/.test(url.pathname))
    throw refuse('A Redis database is a number, as in redis://host:6379/0.');
  if (kind === 'mysql' && url.pathname.length < 2)
    throw refuse('Name the database, as in mysql://user:password@host/stories.');
  const name = `${url.protocol}//${url.host}${url.pathname}`;
  return { kind, name, target: url.href, prefix, secrets: secrets.filter(Boolean) };
}

export function describeStore(address: StoreAddress): string {
  return 'prefix' in address ? `${address.name} (prefix ${address.prefix})` : address.name;
}

/** The story's owner keeps the conversations, so a guest that wants them elsewhere must not be led to think they are. */
export function checkSameStore(guest: Configuration, owner: Configuration): void {
  if (guest === owner) return;
  const [wanted, used] = [describeStore(addressIn(guest)), describeStore(addressIn(owner))];
  if (wanted === used) return;
  throw new LoreloomError(
    'invalid',
    `This story is open in another program, which keeps its conversations in ${used}, and this command asks for ` +
      `${wanted}. Close the other program, or give both the same conversations.url and conversations.prefix.`,
  );
}
