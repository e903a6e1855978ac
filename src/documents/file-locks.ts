import { setTimeout as sleep } from 'node:timers/promises';
import { Mutex } from 'async-mutex';
import { lock } from 'proper-lockfile';
import { LoreloomError, systemCode } from '../errors';
import { diskError } from './disk-error';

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

/** Holds a lock that other processes respect, as the folder `lockPath`. A dead holder's lock lapses in 5 seconds. */
export async function withProcessLock<T>(lockPath: string, file: string, work: () => Promise<T>): Promise<T> {
  const holder = { lapsed: false };
  // The default throws from a timer. Callers check for other writers themselves before they publish.
  const release = await acquire(lockPath, file, () => (holder.lapsed = true));
  try {
    return await work();
  } finally {
    if (!holder.lapsed) await release();
  }
}

/** The library's own retries would also wait out a full or read-only disk. */
async function acquire(lockPath: string, file: string, onCompromised: () => void) {
  const deadline = Date.now() + 30_000;
  while (Date.now() < deadline) {
    try {
      return await lock(lockPath, { lockfilePath: lockPath, realpath: false, stale: 5000, onCompromised });
    } catch (error) {
      if (systemCode(error) !== 'ELOCKED') throw diskError('save', file, error);
      await sleep(10 + Math.random() * 20);
    }
  }
  throw new LoreloomError('unavailable', `Another program is keeping ${file} busy. Try again in a moment.`);
}
