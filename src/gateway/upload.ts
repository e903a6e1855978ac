// Bytes from elsewhere become a new file in research/. The sender's name for them is a wish, and never a path.
import { mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { diskError } from '../documents/disk-error';
import { LoreloomError } from '../errors';
import { checkSourceSize, formatOf } from '../knowledge/sources/extract';
import type { Story } from '../story/api';
import { copyIntoResearch } from '../story/knowledge/source-files';

const PICTURE = /^\.(?:png|jpe?g|gif|webp|heic|avif)$/i;
const MOST_PICTURE_BYTES = 20 * 1024 * 1024;
/** At four bytes each, this leaves room for a number and an ending in the 255 that disks allow. */
const LONGEST_STEM = 56;

export interface Upload {
  name: string;
  body: AsyncIterable<Uint8Array>;
  /** What the sender says its size is, so that too large a file is refused unread. */
  bytes?: number;
}

export interface StoredUpload {
  /** Its name in the story. For a document that the story already has, that one's. */
  file: string;
  bytes: number;
  /** A picture is kept, but not searched. */
  kind: 'document' | 'picture';
}

const checkSize = (name: string, bytes: number) =>
  checkSourceSize(name, bytes, PICTURE.test(extname(name)) ? MOST_PICTURE_BYTES : undefined);

/** Throws for a file that its name or size already rules out. */
export function checkUpload(wish: string, bytes: number): { name: string; isPicture: boolean } {
  const name = plainName(wish);
  const isPicture = PICTURE.test(extname(name));
  if (!isPicture) formatOf(name);
  checkSize(name, bytes);
  return { name, isPicture };
}

/** Leaves nothing behind if `body` throws, or the file is refused. */
export async function storeUpload(
  { story, root }: { story: Story; root: string },
  { name: wish, body, bytes: stated = 0 }: Upload,
): Promise<StoredUpload> {
  const { name, isPicture } = checkUpload(wish, stated);
  const failed = (error: unknown): never => {
    throw diskError('save', name, error);
  };
  const folder = await mkdtemp(join(tmpdir(), 'loreloom-upload-')).catch(failed);
  try {
    const path = join(folder, name);
    const handle = await open(path, 'wx', 0o600).catch(failed);
    let bytes = 0;
    try {
      for await (const chunk of body) {
        checkSize(name, (bytes += chunk.length));
        await handle.appendFile(chunk).catch(failed);
      }
    } finally {
      await handle.close().catch(failed);
    }
    if (bytes === 0) throw new LoreloomError('invalid', `${name} is empty. Send it again.`);
    if (!isPicture)
      return { file: (await story.call('addSource', { path })).source.file, bytes, kind: 'document' };
    return {
      file: await copyIntoResearch(root, path, await readFile(path), new Map()),
      bytes,
      kind: 'picture',
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The last part of a path, with nothing that hides a file, disguises its ending or troubles a disk. */
function plainName(wish: string): string {
  const last = (wish.toWellFormed().normalize('NFC').split(/[\\/]/).at(-1) ?? '')
    .replace(/[\u202a-\u202e\u2066-\u2069\u200b\u200e\u200f\ufeff]/g, '')
    .replace(/[:*?"<>|\p{Cc}\s]+/gu, ' ')
    .replace(/[ .]+$/, '');
  const ending = /\.[a-z\d]{1,10}$/i.exec(last)?.[0] ?? '';
  const whole = last.slice(0, last.length - ending.length).replace(/^[ .~$]+/, '');
  const stem = Array.from(whole).slice(0, LONGEST_STEM).join('').trim();
  const isReserved = stem === '' || /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i.test(stem);
  return (isReserved ? `Upload ${stem}`.trim() : stem) + ending;
}
