import * as Y from 'yjs';
import type { Origin } from '../documents/shared-text';
import type { Channel } from './connection';
import type { OwnSide } from './own-side';

export const PEER: Origin = { kind: 'peer' };

/** Marks what this story put into a channel's document. */
const OWN = Symbol('own');

/** A file this large rests between writes, or steady typing elsewhere would keep the disk busy without pause. */
const LARGE_FILE = 256 * 1024;
const LONGEST_REST_MS = 1000;

/** What `from` has and `to` lacks. */
export function missingFrom(to: Y.Doc, from: Y.Doc): Uint8Array {
  return Y.encodeStateAsUpdate(from, Y.encodeStateVector(to));
}

export interface LinkHost {
  own: OwnSide;
  maySend(): boolean;
  /** Something here or there changed that the link does not carry across. */
  needsLook(): void;
  broke(error: unknown): void;
}

/** Carries one file's changes both ways while they happen. */
export class FileLink {
  private inbox: Uint8Array[] = [];
  private draining: Promise<void> | undefined;
  private resting: NodeJS.Timeout | undefined;
  private isClosed = false;
  private sent = 0;
  private isConfirming = false;

  /** All that `local` holds must be in the store. */
  constructor(
    private readonly id: string,
    private readonly channel: Channel,
    local: Y.Doc,
    private readonly host: LinkHost,
  ) {
    const missing = missingFrom(local, channel.doc);
    if (!Y.snapshotContainsUpdate(Y.snapshot(local), missing)) this.inbox.push(missing);
    channel.doc.on('update', this.hear);
    host.own.membership.unsent.delete(id);
    this.send(missingFrom(channel.doc, local));
  }

  /** Whether the file has everything that has come from the server. */
  get isIdle(): boolean {
    return this.inbox.length === 0 && this.draining === undefined;
  }

  /** Takes an update that is in the store. One that came from the server changes nothing there, and is not sent. */
  send(update: Uint8Array): void {
    if (this.host.maySend()) Y.applyUpdate(this.channel.doc, update, OWN);
    if (this.isWithheld || !this.host.maySend()) this.host.needsLook();
  }

  /** Resolves once what has arrived so far is in the file. What arrives meanwhile goes in as one batch. */
  async drain(): Promise<void> {
    if (this.draining) await this.draining;
    await (this.draining ?? this.startDelivery());
  }

  /** Resolves once nothing more is being put into the file. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.resting);
    this.channel.doc.off('update', this.hear);
    await this.draining;
  }

  private startDelivery(): Promise<void> | undefined {
    clearTimeout(this.resting);
    this.resting = undefined;
    if (this.inbox.length === 0 || this.isClosed || this.isWithheld) return undefined;
    const started = performance.now();
    return (this.draining = this.deliver()
      .catch((error: unknown) => {
        this.host.broke(error);
        return 0;
      })
      .then((size) => {
        this.draining = undefined;
        const rest = Math.min(LONGEST_REST_MS, 4 * (performance.now() - started));
        if (size < LARGE_FILE || this.isClosed) void this.startDelivery();
        else this.resting = setTimeout(() => void this.startDelivery(), rest);
      }));
  }

  /** A file that governs agents takes in nothing by itself. */
  private get isWithheld(): boolean {
    const { own } = this.host;
    const file = own.folder.held.get(this.id);
    return file === undefined || own.governs(file);
  }

  /** Resolves to the size of the file, if it had to be written. */
  private async deliver(): Promise<number> {
    const { folder, host } = this.host.own;
    const file = folder.held.get(this.id);
    if (file === undefined) return 0;
    // It may have become a link since it was shared.
    folder.checkNoLink(file);
    const updates = this.inbox.splice(0);
    if (!(await host.documents.shared.receive(file, this.id, updates, PEER))) {
      this.inbox = [...updates, ...this.inbox];
    }
    const document = folder.document(file);
    return document?.link?.isInStep ? 0 : (document?.disk.bytes.length ?? 0);
  }

  private readonly hear = (update: Uint8Array, origin: unknown): void => {
    if (origin === OWN) return this.noteSent();
    this.inbox.push(update);
    if (!this.draining && !this.resting) void this.startDelivery();
  };

  private noteSent(): void {
    const { membership, host } = this.host.own;
    this.sent++;
    if (this.isConfirming) return;
    this.isConfirming = true;
    membership.unsent.add(this.id);
    host.changed();
    const confirm = async () => {
      for (let confirmed = 0; confirmed !== this.sent;) {
        confirmed = this.sent;
        await this.channel.flush();
      }
      this.isConfirming = false;
      if (!this.isClosed) membership.unsent.delete(this.id);
      host.changed();
    };
    // It fails only with the connection, and the file then stays unsent.
    confirm().catch(() => undefined);
  }
}
