// `.loreloom/owner.json` says where the story's owner listens. It is trusted only as far as it can be checked.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname, tmpdir, uptime } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { diskError, isMissing } from '../../documents/disk-error';
import { withProcessLock } from '../../documents/file-locks';
import { STORE_FOLDER } from '../../documents/store-folder';
import { LoreloomError, systemCode } from '../../errors';

const cardSchema = z.object({
  socket: z.string(),
  token: z.string(),
  pid: z.int().positive(),
  host: z.string(),
  /** The owner hands the story over to an editor that comes. */
  yields: z.boolean().optional(),
  /** It also hands it over to any program that fires schedules. */
  isCaretaker: z.boolean().optional(),
});

export type OwnerCard = z.infer<typeof cardSchema>;

const isWindows = process.platform === 'win32';

/** Unix allows about 104 bytes for a socket's path. */
const MAX_SOCKET_PATH = 100;

/** Only the holder may put a card up, or open the store. */
export function withElectionLock<T>(storeFolder: string, work: () => Promise<T>): Promise<T> {
  return withProcessLock(join(storeFolder, 'election.lock'), STORE_FOLDER, work);
}

export function newCard(root: string, yields: boolean): OwnerCard {
  const name = socketPrefix(root) + randomBytes(4).toString('hex');
  const socket = isWindows ? `\\\\.\\pipe\\${name}` : join(privateFolder(name), name);
  return { socket, token: randomBytes(24).toString('hex'), pid: process.pid, host: hostname(), yields };
}

export function writeCard(storeFolder: string, card: OwnerCard): void {
  try {
    rmSync(cardPath(storeFolder), { force: true });
    writeFileSync(cardPath(storeFolder), JSON.stringify(card), { mode: 0o600 });
  } catch (error) {
    throw diskError('save', 'the lock in .loreloom', error);
  }
}

/** Puts the card up again if it has been deleted, or a newcomer would open the store as well. */
export function restoreCard(storeFolder: string, card: OwnerCard): void {
  if (existsSync(storeFolder) && !existsSync(cardPath(storeFolder))) writeCard(storeFolder, card);
}

/** Leaves another owner's card alone. */
export function removeCard(storeFolder: string, { token }: OwnerCard): void {
  try {
    if (readFileSync(cardPath(storeFolder), 'utf8').includes(token)) rmSync(cardPath(storeFolder));
  } catch {
    // A card whose socket is closed keeps nobody out, so a disk that has gone or become read-only does no harm.
  }
}

/** Undefined when there is none, or it came along with a copied folder, or it was cut short by a crash. */
export function readCard(root: string, storeFolder: string): OwnerCard | undefined {
  let card: OwnerCard | undefined;
  try {
    card = cardSchema.safeParse(JSON.parse(readFileSync(cardPath(storeFolder), 'utf8'))).data;
  } catch (error) {
    if (isMissing(error) || error instanceof SyntaxError) return undefined;
    throw diskError('read', 'the lock in .loreloom, which another user may hold', error);
  }
  if (card?.host !== hostname() || !basename(card.socket).startsWith(socketPrefix(root))) return undefined;
  if (isWindows) return card.socket.startsWith('\\\\.\\pipe\\') ? card : undefined;
  return isPrivate(dirname(card.socket)) === false ? undefined : card;
}

/** Whether the card's process seems to be running although its socket is not there, as in another sandbox. */
export function livesOutOfReach(card: OwnerCard, storeFolder: string): boolean {
  const written = statSync(cardPath(storeFolder), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (isWindows || card.pid === process.pid || written < Date.now() - uptime() * 1000) return false;
  try {
    return process.kill(card.pid, 0);
  } catch (error) {
    if (['ESRCH', 'EPERM'].includes(systemCode(error) ?? '')) return false;
    throw error;
  }
}

function cardPath(storeFolder: string): string {
  return join(storeFolder, 'owner.json');
}

function socketPrefix(root: string): string {
  return `loreloom-${createHash('sha256').update(root).digest('hex').slice(0, 12)}-`;
}

function privateFolder(socketName: string): string {
  const under = (parent: string) => join(parent, `loreloom-${process.getuid?.() ?? 0}`);
  const fits = Buffer.byteLength(join(under(tmpdir()), socketName)) <= MAX_SOCKET_PATH;
  const folder = under(fits ? tmpdir() : '/tmp');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (!isPrivate(folder)) {
    throw new LoreloomError('forbidden', `Other users can open ${folder}. Remove that folder and try again.`);
  }
  return folder;
}

/** Undefined when the folder does not exist. */
function isPrivate(folder: string): boolean | undefined {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return stats && stats.isDirectory() && stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0;
}
