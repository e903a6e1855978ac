import { setTimeout as sleep } from 'node:timers/promises';
import type * as Y from 'yjs';
import { LoreloomError } from '../errors';
import { diffText } from '../markdown/diff';
import { applySplices, type Splice } from '../markdown/splices';
import type { DiskCopy } from './disk-copy';
import type { EditorBuffer } from './editor-buffer';
import { likeliestBase, mergeChanges } from './merge-changes';
import { Replica } from './replica';
import { TYPING, type Origin } from './shared-text';

/** Refusals in a row that no typing explains, after which the editor is taken to be read-only. */
const MAX_REFUSALS = 20;

interface LinkedDocument {
  readonly file: string;
  readonly doc: Y.Doc;
  readonly text: string;
  readonly sharedAs: string | undefined;
  readonly differsFromDisk: boolean;
  merge(text: string, origin: Origin): void;
}

/** The buffer differs from the document, as when the disk has changed and the editor has yet to reload it. */
interface Behind {
  /** The buffer's text now, and before its latest change. */
  current: string;
  previous: string;
  /** The document holds an edit of ours or a co-writer's, which must outlive typing that starts before the reload. */
  hasEdit: boolean;
}

interface HeldChange {
  splices: Splice[];
  /** Otherwise it left the buffer clean, as a reload or a revert does. */
  isTyped: boolean;
}

/**
 * Binds a document to an editor's buffer. The link is either in step, with a replica that equals the buffer, or
 * behind. Then a clean buffer waits for the editor to reload it, and one that is typed in is handed what it lacks.
 */
export class BufferLink {
  private replica: Replica | undefined;
  private behind: Behind | undefined;
  /** Changes reported while an edit is in flight. Its outcome tells whether the first of them is our echo. */
  private held: HeldChange[] | undefined;
  /** The buffer's text before the edit in flight, and after it. */
  private inFlight = { before: '', expected: '' };
  private delivery: Promise<void> | undefined;
  private typed = false;
  private saveWanted = false;
  /** Whether the editor's save changes no byte that it was not asked to. */
  private isExact = false;
  private isClosed = false;

  constructor(
    private readonly document: LinkedDocument,
    private readonly buffer: EditorBuffer,
    private readonly needsReading: () => void,
  ) {}

  /** `earlier` are texts, other than the document's, in which the typing of an unsaved buffer may have begun. */
  start(earlier: string[]): void {
    this.fallBehind();
    const { behind } = this;
    if (behind?.hasEdit && this.buffer.isDirty())
      behind.previous = likeliestBase(behind.current, this.document.text, earlier);
    this.tryToJoin();
  }

  get isInStep(): boolean {
    return this.replica !== undefined;
  }

  /** Whether the buffer is certainly newer than the disk, which is then not worth reading. */
  get isAhead(): boolean {
    return (
      this.delivery !== undefined || (this.isInStep && (this.buffer.isDirty() || this.buffer.isSaving()))
    );
  }

  /** Whether the buffer may hold something that the disk does not. It then outranks the disk. */
  get isUnsaved(): boolean {
    return this.isAhead || (this.isInStep && this.typed);
  }

  /** Whether an edit should go to the buffer. Otherwise it goes to the disk, and the editor reloads. */
  takesEdits(copy: DiskCopy): boolean {
    if (this.isUnsaved) return true;
    // Co-writers' changes come so often that, by way of the disk, they would put the writer's next save in conflict.
    return this.expect(copy) || (this.isInStep && this.document.sharedAs !== undefined);
  }

  /** Call before a change for the buffer. Tells whether saving the buffer would keep every other byte. */
  expect(copy: DiskCopy): boolean {
    if (this.isInStep && !this.isUnsaved && copy.text === this.document.text)
      this.isExact = this.buffer.savesExactly(copy);
    return this.isInStep && this.isExact;
  }

  changed(splices: Splice[], isUndo = false): void {
    if (this.held) this.held.push({ splices, isTyped: isUndo || this.buffer.isDirty() });
    else if (this.replica && !isUndo && this.mayHaveReloaded()) this.suspectReload(this.replica.text);
    else if (this.replica) this.type(this.replica, splices);
    else if (this.behind) {
      this.behind.previous = this.behind.current;
      this.behind.current = this.buffer.text();
      this.tryToJoin();
    }
  }

  dirtyChanged(): void {
    const latest = this.held?.at(-1);
    if (!this.buffer.isDirty()) this.typed = false;
    else if (latest) latest.isTyped = true;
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
    this.behind.hasEdit ||= hasEdit || this.document.sharedAs !== undefined;
  }

  /** Resolves once the buffer shows the document's text. A buffer that only Loreloom changed is saved too. */
  deliver(): Promise<void> {
    if (!this.delivery) {
      const maySave = this.isExact || this.document.sharedAs === undefined;
      this.saveWanted = maySave && !this.typed && !this.buffer.isDirty();
      this.delivery = Promise.resolve().then(() => this.drain());
    }
    return this.delivery;
  }

  close(): void {
    if (!this.isClosed && this.document.sharedAs !== undefined) this.mergeHeld();
    this.isClosed = true;
    this.replica?.destroy();
    this.replica = this.behind = undefined;
  }

  private type(replica: Replica, splices: Splice[]): void {
    this.typed = true;
    this.saveWanted = false;
    replica.type(splices);
  }

  /** A reload or a revert leaves the buffer clean. So does the first keystroke, until the editor says otherwise. */
  private mayHaveReloaded(): boolean {
    return !this.buffer.isDirty() && this.document.differsFromDisk;
  }

  private suspectReload(previous: string): void {
    this.fallBehind();
    if (this.behind) this.behind.previous = previous;
    this.typed = this.saveWanted = false;
    this.needsReading();
  }

  private tryToJoin(): void {
    const { behind, document } = this;
    if (!behind || this.held) return;
    const { current, previous, hasEdit } = behind;
    if (current !== document.text && !this.buffer.isDirty()) return;
    if (current === document.text || !hasEdit) return this.join(current);

    this.mergeTyping(previous, current);
    behind.previous = current;
    if (current === document.text) return this.join(current);
    // Nobody waits for this: the edit is on the disk or in the store, whether or not the editor takes it.
    this.deliver().catch(() => undefined);
  }

  private join(text: string): void {
    this.replica?.destroy();
    this.behind = undefined;
    this.document.merge(text, TYPING);
    this.replica = new Replica(this.document.doc);
  }

  private async drain(): Promise<void> {
    try {
      for (let refusals = 0; ;) {
        const { replica, behind } = this;
        if ((behind ?? refusals > 0) && !this.buffer.isDirty() && this.document.sharedAs !== undefined) {
          this.leaveToDisk();
          return;
        }
        const isCatchingUp = behind?.hasEdit && this.buffer.isDirty();
        if (!(replica ?? isCatchingUp) || refusals >= MAX_REFUSALS) throw this.giveUp();
        if (!replica || replica.backlog > 0) {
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
  private async push(replica: Replica | undefined): Promise<boolean> {
    const count = replica?.backlog ?? 0;
    const [before, expected] = [replica?.text ?? this.buffer.text(), this.document.text];
    const held: HeldChange[] = [];
    let applied = before === expected;
    if (!applied) {
      this.held = held;
      this.inFlight = { before, expected };
      // An editor that throws has changed nothing, which is a refusal like any other.
      applied = await this.buffer.apply(diffText(before, expected)).catch(() => false);
      this.held = undefined;
    }
    if (this.isClosed) return true;

    const wasTyping = held.length > 0;
    if (applied && applySplices(before, held.shift()?.splices ?? []) !== expected) {
      // The editor added changes of its own to ours. Whatever it holds now is the truth.
      held.splice(0, held.length, { splices: diffText(expected, this.buffer.text()), isTyped: true });
    }
    if (applied && replica === this.replica) replica?.advance(count);
    this.replay(applied ? expected : before, held);
    return applied || wasTyping;
  }

  /** Takes in what happened to a buffer that held `text` while an edit was in flight. */
  private replay(text: string, held: HeldChange[]): void {
    for (const { splices, isTyped } of held) {
      const before = text;
      text = applySplices(text, splices);
      if (this.replica && !isTyped && this.document.differsFromDisk) this.suspectReload(text);
      else if (this.replica) this.type(this.replica, splices);
      else if (isTyped) this.mergeTyping(before, text);
    }
    if (this.behind) this.behind.previous = this.behind.current = text;
    this.tryToJoin();
  }

  /** The edit in flight will have no outcome. The typing may have been saved, and a save is not read as a change. */
  private mergeHeld(): void {
    let text = this.inFlight.before;
    for (const [position, { splices, isTyped }] of (this.held ?? []).entries()) {
      const before = text;
      text = applySplices(text, splices);
      if (isTyped && (position > 0 || text !== this.inFlight.expected)) this.mergeTyping(before, text);
    }
  }

  private mergeTyping(before: string, after: string): void {
    this.typed = true;
    this.saveWanted = false;
    this.document.merge(mergeChanges(before, after, this.document.text), TYPING);
  }

  private leaveToDisk(): void {
    this.fallBehind();
    queueMicrotask(this.needsReading);
  }

  /** An edit that the editor will not take is dropped, but never what co-writers already have. */
  private giveUp(): LoreloomError {
    if (!this.isClosed && this.document.sharedAs !== undefined) this.leaveToDisk();
    else if (!this.isClosed) this.join(this.buffer.text());
    return new LoreloomError(
      'unavailable',
      `The editor would not take the change to ${this.document.file}. Check that the file is open for editing, and try again.`,
    );
  }
}
