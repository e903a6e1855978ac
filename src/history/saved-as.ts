// How a version's text was saved. With the text, that gives the file's very bytes.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { z } from 'zod';
import type { DiskCopy } from '../documents/disk-copy';
import type { Store } from '../documents/store';

const PREFIX = 'saved-as/';

const ENDS = ['\n', '\r\n', '\r'];

const savedAsSchema = z.object({
  encoding: z.object({
    name: z.enum(['utf8', 'utf16le', 'utf16be', 'utf32le', 'utf32be', 'windows1252']),
    bom: z.boolean(),
  }),
  /** The end of every line. If they differ, each line's place in `ENDS`, packed. */
  ends: z.string(),
});

export type SavedAs = z.infer<typeof savedAsSchema>;

export function savedAsOf({ raw, encoding }: DiskCopy): SavedAs {
  if (!raw.includes('\r')) return { encoding, ends: '\n' };
  const all = raw.match(/\r\n?|\n/g) ?? [];
  const [first = '\n'] = all;
  if (all.every((end) => end === first)) return { encoding, ends: first };
  const places = Uint8Array.from(all, (end) => ENDS.indexOf(end));
  return { encoding, ends: deflateRawSync(places).toString('base64') };
}

/** The text with its line ends. Typing that was never saved may have more lines than are known, which end in LF. */
export function rawOf(text: string, { ends }: SavedAs): string {
  if (ENDS.includes(ends)) return text.replaceAll('\n', ends);
  const places = inflateRawSync(Buffer.from(ends, 'base64'));
  let line = 0;
  return text.replace(/\n/g, (_, at: number) => {
    const end = ENDS[places[line++] ?? 0] ?? '\n';
    // A lone CR that meets an LF would read as one line end.
    return end === '\r' && text[at + 1] === '\n' && !places[line] ? '\r\n' : end;
  });
}

/** Only changes are stored: a version is saved as the one before it in its line, unless it has a record. */
export class SavedAsRecords {
  private readonly unwritten = new Map<string, SavedAs>();

  constructor(private readonly store: Store) {}

  get isBehind(): boolean {
    return this.unwritten.size > 0;
  }

  of({ line, id }: { line: number; id: number }): SavedAs | undefined {
    const ids = this.store.keysAfter(`${PREFIX}${line}/`).map(Number);
    const latest = ids.reduce((best, each) => (each <= id ? Math.max(best, each) : best), 0);
    return savedAsSchema.safeParse(this.store.read(`${PREFIX}${line}/${latest}`)).data;
  }

  set({ line, id }: { line: number; id: number }, savedAs: SavedAs): void {
    this.unwritten.set(`${PREFIX}${line}/${id}`, savedAs);
  }

  /** Call the result once the transaction has committed. */
  write(): () => void {
    for (const [key, savedAs] of this.unwritten) this.store.write(key, savedAs);
    return () => this.unwritten.clear();
  }
}
