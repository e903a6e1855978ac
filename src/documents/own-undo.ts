import * as Y from 'yjs';
import { growth, mapOffset } from '../markdown/splices';
import { keepCredit } from './credits';
import type { DocumentEvent } from './document-events';
import type { Documents } from './documents';
import type { LiveDocument } from './live-document';
import { textOf, type Origin } from './shared-text';
import type { TextChange } from './text-changes';

/** Typing that goes on after this long is a step of its own. */
const PAUSE_MS = 2000;
/** More than this at once is a paste. An input method replaces a short run at each key. */
const KEYSTROKE_LENGTH = 12;

const IS_COMMAND = 'isCommand';

export type Direction = 'undo' | 'redo';
type Step = Y.UndoManager['undoStack'][number];

/** The latest keystroke, which the next may join. */
interface Stroke {
  isDeletion: boolean;
  endsInSpace: boolean;
  cursor: number;
  time: number;
}

/** One document's steps. Yjs makes it the origin of the changes that it makes. */
class Steps extends Y.UndoManager implements Origin {
  readonly kind = 'writer';
  reason = 'Undo';
  /** Where the cursor belongs after the latest undo or redo, until the writer types again. */
  cursor: number | undefined;
  private stroke: Stroke | undefined;
  /** A command, such as Accept All, can make several changes in one turn of the event loop. They are one step. */
  private isInCommand = false;

  constructor(doc: Y.Doc) {
    super(textOf(doc), {
      captureTimeout: Infinity,
      trackedOrigins: new Set([Object]),
      captureTransaction: ({ origin }) => origin !== null && isOwn(origin as Origin),
    });
    this.on('stack-item-added', ({ stackItem }) => stackItem.meta.set(IS_COMMAND, this.isInCommand));
  }

  /** Comes before Yjs captures the change, and so can make it begin a step. */
  hear(origin: Origin, changes: TextChange[]): void {
    if (!isOwn(origin)) {
      if (this.stroke) this.stroke.cursor = mapOffset(this.stroke.cursor, changes, 'left');
      if (this.cursor !== undefined) this.cursor = mapOffset(this.cursor, changes, 'left');
      return;
    }
    const stroke = origin.isTyping ? strokeOf(changes) : undefined;
    const isCommand = !origin.isTyping && origin !== this;
    if (!(isCommand ? this.isInCommand : continues(this.stroke, stroke, changes))) this.stopCapturing();
    this.stroke = stroke;
    this.cursor = origin === this ? endOf(changes) : undefined;
    this.isInCommand = isCommand;
    if (isCommand) queueMicrotask(() => (this.isInCommand = false));
  }

  take(direction: Direction): void {
    const { doc } = this;
    const stack = direction === 'undo' ? this.undoStack : this.redoStack;
    this.reason = direction === 'undo' ? 'Undo' : 'Redo';
    this.cursor = undefined;
    const take = (transaction: Y.Transaction) => {
      while (isOvertaken(transaction, stack.at(-1))) stack.pop();
      charactersOf(transaction, stack.at(-1)?.deletions).forEach(noteIfRestored);
      const copies = charactersOf(transaction, this[direction]()?.deletions).flatMap(
        ({ id, redone, length }) => (redone ? [{ from: id, to: redone, length }] : []),
      );
      keepCredit(doc, copies);
      // Yjs reads these as the transaction ends, to choose the stack for the opposite step.
      [this.undoing, this.redoing] = [direction === 'undo', direction === 'redo'];
    };
    try {
      doc.transact(take, this);
    } finally {
      this.undoing = this.redoing = false;
    }
  }
}

/**
 * Undo and Redo for shared files, where an editor's own history holds co-writers' changes too. They take back only
 * what this writer typed or accepted, and leave alone what others have written in and around it.
 */
export class OwnUndo {
  private readonly steps = new WeakMap<Y.Doc, Steps>();
  readonly stop: () => void;

  constructor(private readonly documents: Documents) {
    this.stop = documents.on((event) => this.hear(event));
  }

  /** True from when the file is shared. It stays so afterwards, as co-writers' changes stay in the editor's history. */
  covers(document: LiveDocument): boolean {
    return document.sharedAs !== undefined || this.steps.has(document.doc);
  }

  /** Resolves once the editor shows the result, with the offset where the cursor belongs if anything changed. */
  async take(document: LiveDocument, direction: Direction): Promise<number | undefined> {
    // Keystrokes made while a change is on its way to the buffer reach the document only once it has arrived.
    if (document.link?.isInStep) await document.link.deliver();
    const steps = this.steps.get(document.doc);
    if (!steps) return undefined;
    document.link?.expect(document.disk);
    steps.take(direction);
    if (document.link?.isInStep || document.isUnsaved) await document.link?.deliver();
    else await this.documents.open(document.file);
    return steps.cursor;
  }

  private hear(event: DocumentEvent): void {
    if (event.type !== 'text' || !this.covers(event.document)) return;
    const { doc } = event.document;
    const steps = this.steps.get(doc) ?? new Steps(doc);
    this.steps.set(doc, steps);
    steps.hear(event.origin, event.changes);
  }
}

/** A writer's origin has a name when Loreloom acts unasked, as in removing the double of an accept. */
function isOwn({ kind, name, acceptedBy }: Origin): boolean {
  return kind !== 'peer' && (acceptedBy !== undefined || (kind === 'writer' && name === undefined));
}

function strokeOf(changes: TextChange[]): Stroke | undefined {
  const [first] = changes;
  if (!first || changes.some(({ insert }) => insert.length > KEYSTROKE_LENGTH)) return undefined;
  const { from, insert, removed } = first;
  if (insert === '' && removed.length > KEYSTROKE_LENGTH) return undefined;
  const [isDeletion, endsInSpace] = [insert === '', /\s$/.test(insert)];
  return { isDeletion, endsInSpace, cursor: from + insert.length, time: Date.now() };
}

/** As in VS Code, a step is a word with the spaces before it, or a run of deletions. */
function continues(last: Stroke | undefined, next: Stroke | undefined, [change]: TextChange[]): boolean {
  if (!last || !next || !change || last.isDeletion !== next.isDeletion) return false;
  if (next.time - last.time > PAUSE_MS || last.cursor < change.from || last.cursor > change.to) return false;
  return last.endsInSpace || !/^\s/.test(change.insert);
}

function endOf(changes: TextChange[]): number | undefined {
  const last = changes.at(-1);
  return last && last.to + changes.reduce((sum, change) => sum + growth(change), 0);
}

function charactersOf(transaction: Y.Transaction, ids: Step['deletions'] | undefined): Y.Item[] {
  const items: Y.Item[] = [];
  if (!ids) return items;
  Y.iterateDeletedStructs(transaction, ids, (struct) => {
    if (struct instanceof Y.Item && struct.parent === textOf(transaction.doc)) items.push(struct);
  });
  return items;
}

/** Undoing a command whose words others have removed, as when two accept at once, would put old words beside new. */
function isOvertaken(transaction: Y.Transaction, step: Step | undefined): boolean {
  if (!step?.meta.get(IS_COMMAND)) return false;
  const inserted = charactersOf(transaction, step.insertions);
  return inserted.length > 0 && inserted.every(({ deleted, redone }) => deleted && !redone);
}

/**
 * Two people can delete the same words, and both take that back. The first copy stands just before the deleted words,
 * and is recorded as their restoration so that they do not come back twice.
 */
function noteIfRestored(item: Y.Item): void {
  const { left, id, content } = item;
  if (item.redone || !left || left.deleted || !Y.compareIDs(left.rightOrigin, id)) return;
  if (left.content.getContent().join('') === content.getContent().join('')) item.redone = left.id;
}
