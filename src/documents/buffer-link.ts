import { setTimeout as sleep } from 'node:timers/promises';
import type * as Y from 'yjs';
import { LoreloomError } from '../errors';
import { diffText } from '../markdown/diff';
import { applySplices, mapOffset, type Splice } from '../markdown/splices';
import type { DiskCopy } from './disk-copy';
import type { EditorBuffer } from './editor-buffer';
import { Replica } from './replica';
import { WRITER, type Origin } from './shared-text';

/** Refusals in a row that no typing explains, after which the editor is taken to be read-only. */
const MAX_REFUSALS = 20;

interface LinkedDocument {
  readonly file: string;
  readonly doc: Y.Doc;
  readonly text: string;
  merge(text: string, origin: Origin): void;
}

/** The disk changed under a clean buffer, which the editor has yet to reload. */
interface Behind {
  /** The buffer's text now, and before its latest change. */
  current: string;
  previous: string;
  /** The disk holds an edit of ours, which must outlive typing that starts before the reload. */
  hasEdit: boolean;
}

/**
 * Binds a document to an editor's buffer. The link is either in step, with a replica that equals the buffer, or
 * behind, waiting for the editor to reload from the disk.
 */
export class BufferLink {
  private replica: Replica | undefined;
  private behind: Behind | undefined;
  /** Changes reported while an edit is in flight. Its outcome tells whether the first of them is our echo. */
  private held: Splice[][] | undefined;
  private delivery: Promise<void> | undefined;
  private typed = false;
  private saveWanted = false;
  private isClosed = false;

  constructor(
    private readonly document: LinkedDocument,
    private readonly buffer: EditorBuffer,
  ) {
    this.fallBehind();
    this.tryToJoin();
  }

  get isInStep(): boolean {
    return this.replica !== undefined;
  }

  /** Whether the buffer is certainly newer than the disk, which is then not worth reading. */
  get isAhead(): boolean {
    return this.isInStep && (this.buffer.isDirty() || this.buffer.isSaving() || this.delivery !== undefined);
  }

  /** Whether the buffer may hold something that the disk does not. It then outranks the disk. */
  get isUnsaved(): boolean {
    return this.isAhead || (this.isInStep && this.typed);
  }

  /** Whether an edit should go to the buffer. Otherwise it goes to the disk, and the editor reloads. */
  takesEdits(copy: DiskCopy): boolean {
    return this.replica !== undefined && (this.isUnsaved || this.buffer.savesExactly(copy));
  }

  changed(splices: Splice[]): void {
    if (this.held) this.held.push(splices);
    else if (this.replica) this.type(this.replica, splices);
    else if (this.behind) {
      this.behind.previous = this.behind.current;
      this.behind.current = this.buffer.text();
      this.tryToJoin();
    }
  }

  dirtyChanged(): void {
    if (!this.buffer.isDirty()) this.typed = false;
    this.tryToJoin();
  }

  /** The disk was found to hold the document's text, so what looked like typing was a reload or has been saved. */
  matchesDisk(): void {
    this.typed = false;
    this.tryToJoin();
  }

  /** Call before the document takes a change that reaches the buffer by way of the disk. */
  fallBehind(hasEdit = false): void {
    this.replica?.destroy();
    this.replica = undefined;
    const current = this.behind?.current ?? this.buffer.text();
    this.behind ??= { current, previous: current, hasEdit };
    this.behind.hasEdit ||= hasEdit;
  }

  /** Resolves once the buffer shows the document's text. A buffer that only Loreloom changed is saved too. */
  deliver(): Promise<void> {
    if (!this.delivery) {
      this.saveWanted = !this.typed && !this.buffer.isDirty();
      this.delivery = Promise.resolve().then(() => this.drain());
    }
    return this.delivery;
  }

  close(): void {
    this.isClosed = true;
    this.replica?.destroy();
    this.replica = this.behind = undefined;
  }

  private type(replica: Replica, splices: Splice[]): void {
    this.typed = true;
    this.saveWanted = false;
    replica.type(splices);
  }

  private tryToJoin(): void {
    if (!this.behind) return;
    const { current, previous, hasEdit } = this.behind;
    if (current !== this.document.text && !this.buffer.isDirty()) return;

    const isTyping = current !== this.document.text;
    const merged = isTyping && hasEdit ? mergeTyping(previous, current, this.document.text) : current;
    this.join(current);
    if (merged === current) return;
    this.document.merge(merged, WRITER);
    // Nobody waits for this: the edit is on the disk, where the editor will point it out if it cannot be delivered.
    this.deliver().catch(() => undefined);
  }

  private join(text: string): void {
    this.replica?.destroy();
    this.behind = undefined;
    this.document.merge(text, WRITER);
    this.replica = new Replica(this.document.doc);
  }

  private async drain(): Promise<void> {
    try {
      for (let refusals = 0; ;) {
        const replica = this.replica;
        if (!replica || refusals >= MAX_REFUSALS) throw this.giveUp();
        if (replica.backlog > 0) {
          refusals = (await this.push(replica)) ? 0 : refusals + 1;
          if (refusals > 0) await sleep(refusals * 10);
        } else if (this.saveWanted && this.buffer.isDirty()) {
          this.saveWanted = false;
          await this.buffer.save();
          this.saveWanted = !this.typed && !this.buffer.isDirty();
        } else return;
      }
    } finally {
      this.delivery = undefined;
    }
  }

  /** Offers the buffer all that it lacks. False means that it refused and nobody was typing. */
  private async push(replica: Replica): Promise<boolean> {
    const count = replica.backlog;
    const [before, expected] = [replica.text, this.document.text];
    const held: Splice[][] = [];
    let applied = before === expected;
    if (!applied) {
      this.held = held;
      // An editor that throws has changed nothing, which is a refusal like any other.
      applied = await this.buffer.apply(diffText(before, expected)).catch(() => false);
      this.held = undefined;
    }
    if (this.isClosed) return true;

    const wasTyping = held.length > 0;
    if (applied) {
      replica.advance(count);
      const echo = held.shift() ?? [];
      if (applySplices(before, echo) !== expected) {
        // The editor added changes of its own to ours. Whatever it holds now is the truth.
        held.splice(0, held.length, diffText(expected, this.buffer.text()));
      }
    }
    for (const splices of held) this.type(replica, splices);
    return applied || wasTyping;
  }

  private giveUp(): LoreloomError {
    if (!this.isClosed) this.join(this.buffer.text());
    return new LoreloomError(
      'unavailable',
      `The editor would not take the change to ${this.document.file}. Check that the file is open for editing, and try again.`,
    );
  }
}

/** `other` with what was typed between `base` and `typed`. Nothing typed is dropped. */
function mergeTyping(base: string, typed: string, other: string): string {
  const theirs = diffText(base, other);
  let floor = 0;
  const moved = diffText(base, typed).map(({ from, to, insert }) => {
    const start = Math.max(floor, mapOffset(from, theirs, 'right'));
    floor = Math.max(start, mapOffset(to, theirs, 'left'));
    return { from: start, to: floor, insert };
  });
  return applySplices(other, moved);
}
