// Reads a store's files without SQLite, which changes them merely by opening and closing, and which drops a damaged
// write-ahead log without a word. The layout is that of https://www.sqlite.org/fileformat2.html.
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';

const MAGIC = 'SQLite format 3\0';
const HEADER_BYTES = 100;
const FORMAT_AT = 60;
const PAGE_BYTES = 4096;

const LOG_HEADER_BYTES = 32;
const FRAME_HEADER_BYTES = 24;
const LOG_MAGIC = { littleEndian: 0x377f0682, bigEndian: 0x377f0683 };

export interface Inspection {
  /** Undefined if there is no store, or nothing in it says. */
  format?: number;
  isMissing: boolean;
  /** The main file is not a whole database. */
  isBroken: boolean;
  /** The log holds commits that cannot be reached. */
  hasLostCommits: boolean;
}

type Checksum = [number, number];

export function inspect(path: string): Inspection {
  const log = existsSync(`${path}-wal`) ? readFileSync(`${path}-wal`) : Buffer.alloc(0);
  const { format: logged, hasLostCommits } = readLog(log);
  if (!existsSync(path)) return { format: logged, isMissing: true, isBroken: false, hasLostCommits };

  const header = Buffer.alloc(HEADER_BYTES);
  const handle = openSync(path, 'r');
  try {
    readSync(handle, header, 0, HEADER_BYTES, 0);
    const isDatabase = header.toString('latin1', 0, MAGIC.length) === MAGIC;
    // A checkpoint that met a full disk leaves part of a page, which the log still holds.
    const isCutShort = log.length === 0 && fstatSync(handle).size % PAGE_BYTES !== 0;
    // A header that is overwritten in part must not pass for a newer release's.
    const isSound = isDatabase && header.subarray(72, 92).every((byte) => byte === 0);
    const format = logged ?? (isSound ? header.readInt32BE(FORMAT_AT) : undefined);
    return {
      format,
      isMissing: false,
      isBroken: (format ?? 0) < 1 || !isDatabase || isCutShort,
      hasLostCommits,
    };
  } finally {
    closeSync(handle);
  }
}

/** The format as of the log's last commit, if any commit touched it. */
function readLog(log: Buffer): Pick<Inspection, 'format' | 'hasLostCommits'> {
  if (log.length <= LOG_HEADER_BYTES) return { hasLostCommits: false };
  const view = new DataView(log.buffer, log.byteOffset, log.length);
  const isLittleEndian = view.getUint32(0) === LOG_MAGIC.littleEndian;
  const sumAt = (at: number): Checksum => [view.getUint32(at), view.getUint32(at + 4)];
  const add = ([first, second]: Checksum, from: number, to: number): Checksum => {
    for (let at = from; at < to; at += 8) {
      first = (first + view.getUint32(at, isLittleEndian) + second) >>> 0;
      second = (second + view.getUint32(at + 4, isLittleEndian) + first) >>> 0;
    }
    return [first, second];
  };
  const isLog = isLittleEndian || view.getUint32(0) === LOG_MAGIC.bigEndian;
  if (!isLog || add([0, 0], 0, 24).join() !== sumAt(24).join()) return { hasLostCommits: true };

  const frameBytes = FRAME_HEADER_BYTES + view.getUint32(8);
  const formats: { written?: number; committed?: number } = {};
  let [sum, isWhole, commitsBeyond] = [sumAt(24), true, 0];
  for (let at = LOG_HEADER_BYTES; at + frameBytes <= log.length; at += frameBytes) {
    const page = at + FRAME_HEADER_BYTES;
    // Frames with other salts are left over from before the last checkpoint.
    const isCurrent = view.getBigUint64(at + 8) === view.getBigUint64(16);
    const isCommit = isCurrent && view.getUint32(at + 4) > 0;
    if (isWhole) sum = add(add(sum, at, at + 8), page, at + frameBytes);
    isWhole &&= isCurrent && sum.join() === sumAt(at + 16).join();
    if (isWhole && view.getUint32(at) === 1) formats.written = view.getInt32(page + FORMAT_AT);
    if (isWhole && isCommit) formats.committed = formats.written;
    if (!isWhole && isCommit) commitsBeyond++;
  }
  // One commit beyond a break is a write that was interrupted, and so never acknowledged.
  return { format: formats.committed, hasLostCommits: commitsBeyond > 1 };
}
