import type * as Y from 'yjs';
import { z } from 'zod';
import { textOf } from '../documents/shared-text';
import type { Connection } from './connection';
import { FileEntry, filesOf, isFileId, LIMITS } from './protocol';

/** When the file took its present path, and whether it came as part of someone's own copy of the story. */
const Claim = z.object({ since: z.number(), isOwnCopy: z.boolean() });
type Claim = z.infer<typeof Claim>;

/** In place of a fingerprint: the file gave way to another at its path, and is not to come back. */
export const WITHDRAWN = 'withdrawn';

/** The server's list of files, and what clients note in each file's document about its entry. Nothing is trusted. */
export class SharedList {
  constructor(private readonly connection: Connection) {}

  entries(): [string, FileEntry][] {
    return [...this.map.keys()]
      .slice(0, LIMITS.files)
      .sort()
      .flatMap((id) => {
        const entry = this.get(id);
        return entry ? [[id, entry]] : [];
      });
  }

  live(): [string, FileEntry][] {
    return this.entries().filter(([, { deleted }]) => !deleted);
  }

  get(id: string): FileEntry | undefined {
    return isFileId(id) ? FileEntry.safeParse(this.map.get(id)).data : undefined;
  }

  doc(id: string): Y.Doc {
    return this.connection.channel(id).doc;
  }

  text(id: string): string {
    return textOf(this.doc(id)).toJSON();
  }

  claim(id: string): Claim {
    return Claim.safeParse(this.notes(id).get('claim')).data ?? { since: 0, isOwnCopy: false };
  }

  /** The fingerprint of the text that whoever deleted the file had seen. */
  seen(id: string): unknown {
    return this.notes(id).get('seen');
  }

  /** Lists the file at `path`. Its content is durable first, so that nobody takes it for an empty file. */
  async put(id: string, path: string, isOwnCopy = false): Promise<void> {
    this.notes(id).set('claim', { since: Date.now(), isOwnCopy });
    await this.write(id, { path });
  }

  async markDeleted(id: string, path: string, seen: string): Promise<void> {
    this.notes(id).set('seen', seen);
    await this.write(id, { path, deleted: true });
  }

  private async write(id: string, entry: FileEntry): Promise<void> {
    await this.connection.channel(id).flush();
    this.map.set(id, entry);
    await this.connection.list.flush();
  }

  private get map(): Y.Map<FileEntry> {
    return filesOf(this.connection.list.doc);
  }

  private notes(id: string): Y.Map<unknown> {
    return this.doc(id).getMap('sharing');
  }
}
