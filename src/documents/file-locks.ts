import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, rmdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { LoreloomError, systemCode } from '../errors';
import { diskError, isMissing } from './disk-error';
import { isLink, namesIn } from './paths';
import { isRunning, processSpace } from './processes';

const PATIENCE_MS = 30_000;
const RENEW_MS = 1000;

/** When a claim that is not renewed lapses. A process that can be seen running may only be busy. */
const LAPSE_MS = { running: 60_000, unseen: 5000 };

const mutexes = new Map<string, Mutex>();

/** Holds this process's mutex of each real path. Taking them in path order rules out a deadlock. */
export async function withMutexes<T>(realPaths: string[], work: () => Promise<T>): Promise<T> {
  const [first, ...rest] = [...new Set(realPaths)].sort();
  if (first === undefined) return work();
  const mutex = mutexes.get(first) ?? new Mutex();
  mutexes.set(first, mutex);
  try {
    return await mutex.runExclusive(() => withMutexes(rest, work));
  } finally {
    if (!mutex.isLocked() && mutexes.get(first) === mutex) mutexes.delete(first);
  }
}

/**
 * Holds a lock that other processes respect. Each contender puts a claim in the folder `lockPath`, and has the lock if
 * it then finds no other. A claim names its process, so a killed holder keeps nobody waiting.
 */
export async function withProcessLock<T>(lockPath: string, file: string, work: () => Promise<T>): Promise<T> {
  const space = createHash('sha256').update(processSpace()).digest('hex').slice(0, 12);
  const claim = `${space}-${process.pid}-${randomBytes(6).toString('hex')}`;
  const deadline = Date.now() + PATIENCE_MS;
  const renewing = setInterval(() => renew(join(lockPath, claim)), RENEW_MS).unref();
  if (isLink(lockPath)) rmSync(lockPath);
  try {
    while (!tryToClaim(lockPath, file, claim, space)) {
      if (Date.now() > deadline)
        throw new LoreloomError(
          'unavailable',
          `Another program is keeping ${file} busy. Try again in a moment.`,
        );
      await sleep(10 + Math.random() * 20);
    }
    return await work();
  } finally {
    clearInterval(renewing);
    release(lockPath, claim);
  }
}

function tryToClaim(lockPath: string, file: string, claim: string, space: string): boolean {
  const isFree = () => {
    const others = namesIn(lockPath).filter((name) => name !== claim);
    const lapsed = others.filter((name) => hasLapsed(lockPath, name, space));
    for (const name of lapsed) rmSync(join(lockPath, name), { recursive: true, force: true });
    return lapsed.length === others.length;
  };
  try {
    if (!isFree()) return false;
    if (!existsSync(lockPath)) mkdirSync(lockPath);
    writeFileSync(join(lockPath, claim), '');
    if (isFree()) return true;
    rmSync(join(lockPath, claim));
    return false;
  } catch (error) {
    // Another contender has just made or removed the folder.
    if (['EEXIST', 'ENOENT'].includes(systemCode(error) ?? '') && existsSync(dirname(lockPath))) return false;
    throw diskError('save', file, error);
  }
}

function hasLapsed(lockPath: string, claim: string, ownSpace: string): boolean {
  const [space, pid] = claim.split('-');
  if (space === ownSpace && !isRunning(Number(pid))) return true;
  const renewed = lstatSync(join(lockPath, claim), { throwIfNoEntry: false })?.mtimeMs;
  // One that was just withdrawn may be made again at once, and must not be removed then.
  if (renewed === undefined) return false;
  return Math.abs(Date.now() - renewed) > LAPSE_MS[space === ownSpace ? 'running' : 'unseen'];
}

function renew(claim: string): void {
  try {
    utimesSync(claim, new Date(), new Date());
  } catch {
    // There is no claim while waiting. Holders check for other writers themselves before they publish.
  }
}

function release(lockPath: string, claim: string): void {
  try {
    rmSync(join(lockPath, claim), { force: true });
    rmdirSync(lockPath);
  } catch (error) {
    // Another contender's claim is in it, or no claim could be made, which has been reported.
    if (
      !isMissing(error) &&
      !['ENOTEMPTY', 'EEXIST', 'EPERM', 'EBUSY', 'EROFS', 'EACCES'].includes(systemCode(error) ?? '')
    )
      throw error;
  }
}
