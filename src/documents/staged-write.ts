import { randomBytes } from 'node:crypto';
import { accessSync, constants, renameSync, rmSync, statSync, writeFileSync, type Stats } from 'node:fs';
import { mkdir, open, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LoreloomError, systemCode } from '../errors';
import { checkSize, currentStamp, type DiskCopy } from './disk-copy';
import { diskError } from './disk-error';
import { encode } from './encoding';
import { realPathOf } from './paths';

/** The name of a version that has yet to be published. It holds the id of the process that wrote it. */
export const STAGED_NAME = /^\.loreloom-(\d+)-[\da-f]{12}\.tmp$/;

/**
 * A new version of a file, whole and flushed beside the old one. All that is slow or likely to fail happens in
 * `prepare`, so a caller can check for other writers and publish in one turn of the event loop.
 */
export class StagedWrite {
  private constructor(
    private readonly file: string,
    private readonly target: string,
    readonly temporary: string,
    private readonly before: DiskCopy,
    private readonly after: Pick<DiskCopy, 'raw' | 'text' | 'bytes'>,
  ) {}

  static async prepare(
    path: string,
    file: string,
    before: DiskCopy,
    content: { raw: string; text: string },
  ): Promise<StagedWrite> {
    const bytes = encode(file, content.raw, before.encoding);
    checkSize(file, bytes.length);
    // Renaming over the link's target leaves the link in place.
    const target = realPathOf(path);
    const temporary = join(dirname(target), `.loreloom-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
    const staged = new StagedWrite(file, target, temporary, before, { ...content, bytes });
    try {
      if (!before.exists) await mkdir(dirname(target), { recursive: true });
      checkWritable(target, file);
      const stats = statSync(target, { throwIfNoEntry: false });
      const handle = await open(temporary, 'wx', stats?.mode);
      try {
        await handle.writeFile(bytes);
        if (stats) await copyOwnership(handle, stats);
        await handle.sync();
      } finally {
        await handle.close();
      }
      return staged;
    } catch (error) {
      staged.discard();
      throw diskError('save', file, error);
    }
  }

  /** Whether the file is still the one that this version was made from. */
  get isCurrent(): boolean {
    return currentStamp(this.target) === this.before.stamp;
  }

  publish(): DiskCopy {
    try {
      renameSync(this.temporary, this.target);
    } catch (error) {
      throw diskError('save', this.file, error);
    }
    const stamp = currentStamp(this.target);
    return { ...this.after, exists: true, encoding: this.before.encoding, stamp, stampIsFinal: false };
  }

  /** Takes back `publish`, when another file of the same edit could not be saved. */
  retract(): void {
    if (!this.before.exists) return rmSync(this.target);
    writeFileSync(this.temporary, this.before.bytes, { mode: statSync(this.target).mode, flush: true });
    renameSync(this.temporary, this.target);
  }

  discard(): void {
    rmSync(this.temporary, { force: true });
  }

  /** Makes the rename itself survive a power cut. */
  async syncFolder(): Promise<void> {
    if (process.platform === 'win32') return;
    const folder = await open(dirname(this.target), 'r');
    try {
      await folder.sync();
    } catch (error) {
      // Network and FUSE file systems may not offer it.
      if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '')) throw error;
    } finally {
      await folder.close();
    }
  }
}

/** A rename would replace a read-only file without complaint, so ask first. */
export function checkWritable(path: string, file: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return;
  if ((stats.mode & 0o222) === 0) {
    throw new LoreloomError('forbidden', `${file} is read-only. Make it writable and try again.`);
  }
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    throw diskError('save', file, error);
  }
}

async function copyOwnership(handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  for (const step of [() => handle.chown(-1, gid), () => handle.chown(uid, -1), () => handle.chmod(mode)]) {
    try {
      await step();
    } catch (error) {
      // Only an administrator may give a file away, and memory sticks have no owners or modes.
      if (!['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'].includes(systemCode(error) ?? '')) throw error;
    }
  }
}
