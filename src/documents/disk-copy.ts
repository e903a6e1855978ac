import { createHash } from 'node:crypto';
import { statSync, type BigIntStats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { LoreloomError } from '../errors';
import { toLf } from '../markdown/line-ends';
import { diskError, isMissing } from './disk-error';
import { decode, UTF8, type Encoding } from './encoding';

export const MAX_FILE_BYTES = 50 * 1024 * 1024;

/** A file's times cannot reveal a second change within one tick of the coarsest file system's clock. */
const CLOCK_TICK_MS = 2000;

const BLOCK_BYTES = 4096;
const ATTEMPTS = 50;

/** A file as it stood on the disk when it was last read or written. A missing file is an empty one. */
export interface DiskCopy {
  exists: boolean;
  /** With the file's own line ends. */
  raw: string;
  /** With LF line ends. */
  text: string;
  encoding: Encoding;
  bytes: Buffer;
  stamp: string;
  /** Whether any later change is sure to alter the stamp. */
  stampIsFinal: boolean;
}

export const MISSING: DiskCopy = {
  exists: false,
  raw: '',
  text: '',
  encoding: UTF8,
  bytes: Buffer.alloc(0),
  stamp: 'missing',
  stampIsFinal: true,
};

/**
 * Reads `path`, known to the writer as `file`. Does no more work than it takes to see that `known` still holds, and
 * waits for a program that seems to be half way through saving.
 */
export async function readDiskCopy(path: string, file: string, known = MISSING): Promise<DiskCopy> {
  try {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const stats = await stat(path, { bigint: true });
      const stamp = stampFrom(stats);
      if (stamp === known.stamp && known.stampIsFinal) return known;
      if (!stats.isFile()) throw new LoreloomError('invalid', `${file} is not an ordinary file.`);
      checkSize(file, Number(stats.size));

      const age = Math.max(0, Date.now() - Number(stats.ctimeMs));
      const stampIsFinal = age > CLOCK_TICK_MS;
      const bytes = await readFile(path);
      if (known.exists && bytes.equals(known.bytes)) return { ...known, stamp, stampIsFinal };
      const quiet = quietTime(bytes.length, known.bytes.length);
      if (age < quiet) await sleep(quiet - age);
      if (currentStamp(path) !== stamp) continue;
      const { raw, encoding } = decode(file, bytes);
      return { exists: true, raw, text: toLf(raw), encoding, bytes, stamp, stampIsFinal };
    }
    throw new LoreloomError(
      'stale',
      `Another program keeps changing ${file}. Try again when it has finished.`,
    );
  } catch (error) {
    if (isMissing(error)) return MISSING;
    throw diskError('read', file, error);
  }
}

/** Many programs save by emptying the file and filling it in blocks. How long must it rest to be taken as whole? */
function quietTime(size: number, earlierSize: number): number {
  const looksCutShort = size % BLOCK_BYTES === 0 || (earlierSize > BLOCK_BYTES && size < earlierSize * 0.9);
  if (looksCutShort) return 1000;
  return size > 16 * BLOCK_BYTES ? 30 : 0;
}

export function checkSize(file: string, bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new LoreloomError(
    'too_large',
    `${file} is over the limit of 50 MB for one file. Split it into files in a chapters folder.`,
  );
}

export function currentStamp(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? stampFrom(stats) : MISSING.stamp;
}

function stampFrom({ ino, size, mtimeNs, ctimeNs }: BigIntStats): string {
  return [ino, size, mtimeNs, ctimeNs].join(':');
}

const fingerprints = new WeakMap<Buffer, string>();

/** Tells a file's content from any other. The store keeps it, so it must not change between releases. */
export function fingerprintOf({ bytes }: DiskCopy): string {
  const fingerprint = fingerprints.get(bytes) ?? createHash('sha256').update(bytes).digest('base64');
  fingerprints.set(bytes, fingerprint);
  return fingerprint;
}
