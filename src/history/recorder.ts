import { isDeepStrictEqual } from 'node:util';
import type * as Y from 'yjs';
import type { Companion, DocumentEvent } from '../documents/document-events';
import type { LiveDocument } from '../documents/live-document';
import { DISK, type Origin } from '../documents/shared-text';
import { diffText } from '../markdown/diff';
import { causeOf, sharesOf, type Cause } from './causes';
import { marksOfText, unknownMarks } from './credit-marks';
import type { Delta } from './delta';
import { Line, type LineEnd } from './line';
import { savedAsOf, type SavedAs, type SavedAsRecords } from './saved-as';
import { lengthOf } from './summary';
import type { NewRow, Row, VersionStore } from './version-store';

const FIRST: Cause = { author: 'Unknown', kind: 'disk', reason: 'As first seen' };

interface Followed {
  line: Line;
  /** The Y.Doc whose text is the line's. There is none for a deleted file, or before the two have been compared. */
  doc?: Y.Doc;
  isDeleted: boolean;
  document?: LiveDocument;
  /** The file as it was last looked at, and as it was last seen to be saved. */
  bytes?: Buffer;
  savedAs?: SavedAs;
  /** Whether the last version has been seen on the disk, so that saving it in another way makes a new one. */
  isSaved: boolean;
}

export interface RecorderHost {
  /** The name of whoever uses this copy of the story. */
  writer(): string;
  stored(file: string): void;
  failed(error: unknown): void;
}

/** Turns what happens to the documents into versions, which are stored in the same transaction as the text. */
export class Recorder implements Companion {
  /** Who is bringing back a deleted file, which to the documents looks like another program's doing. */
  readonly returning = new Map<string, Origin>();

  private readonly followed = new Map<string, Followed>();
  private readonly unwritten = new Set<NewRow>();

  constructor(
    private readonly versions: VersionStore,
    private readonly savedAs: SavedAsRecords,
    private lastId: number,
    private readonly host: RecorderHost,
  ) {}

  /** Later versions have greater ids. */
  get latestId(): number {
    return this.lastId;
  }

  hear(event: DocumentEvent): void {
    // These are part of a store transaction, which must fail if they do.
    if (event.type === 'deleted') return this.deleted(event.file, event.text);
    if (event.type === 'moved' || event.type === 'returned') return this.moved(event);
    try {
      if (event.type === 'text') this.changed(event);
      else if (event.type === 'loaded') this.catchUp(event.document, originOfLoad(event.document));
    } catch (error) {
      this.host.failed(error);
    }
  }

  /** What is typed from now on is a new version. */
  endStretches(file: string): void {
    this.followed.get(file)?.line.seal();
  }

  /** Call when the file has been saved in another way: by `origin`, or else as part of the last version. */
  resaved(file: string, origin?: Origin): void {
    const followed = this.follow(file);
    followed.isSaved = origin !== undefined;
    this.noteSave(followed, origin);
  }

  /** No event tells of a save that leaves the text as it is, so this looks for them. */
  isBehind(): boolean {
    for (const followed of this.followed.values()) this.noteSave(followed);
    return this.unwritten.size > 0 || this.savedAs.isBehind;
  }

  write(): () => void {
    const rows = [...this.unwritten];
    const files = new Set(rows.map(({ file }) => file));
    for (const file of files) this.followed.get(file)?.line.summarise();
    for (const row of rows) {
      if (isBlank(row)) this.versions.remove(row.id);
      else this.versions.put(row);
    }
    const confirm = this.savedAs.write();
    return () => {
      confirm();
      for (const row of rows) this.unwritten.delete(row);
      for (const file of files) this.host.stored(file);
    };
  }

  private changed({ document, origin, changes }: Extract<DocumentEvent, { type: 'text' }>): void {
    const { file, doc } = document;
    const followed = this.followed.get(file);
    if (followed?.doc !== doc || (followed.line.isEmpty && origin.kind === 'disk')) {
      return this.catchUp(document, origin);
    }
    const { line } = followed;
    // Another program's change is on the disk already. Any other has yet to get there.
    if (origin.kind !== 'disk') this.noteSave(followed);
    const witness = { writer: this.host.writer(), isTyping: (cause: Cause) => line.isTyping(cause) };
    for (const { cause, isTyping, delta } of sharesOf(doc, origin, changes, witness)) {
      if (isTyping) line.type(cause, delta);
      else line.add(cause, 'edited', delta);
    }
    followed.isSaved = false;
    if (origin.kind === 'disk') this.noteSave(followed);
  }

  /** Notes how the last version is saved, if the disk holds it. */
  private noteSave(followed: Followed, origin = DISK): void {
    const { line, document } = followed;
    if (!document?.disk.exists || document.disk.bytes === followed.bytes) return;
    const { disk } = document;
    followed.bytes = disk.bytes;
    if (disk.text !== line.text) return;
    const savedAs = savedAsOf(disk);
    if (line.last && !isDeepStrictEqual(savedAs, followed.savedAs)) {
      if (followed.isSaved) line.add(this.causeOf(origin), 'resaved', [], 'encoding or line ends');
      this.savedAs.set(line.last, (followed.savedAs = savedAs));
    }
    followed.isSaved = true;
  }

  /** Makes a version of whatever lies between the last one and the document's text. */
  private catchUp(document: LiveDocument, origin: Origin): void {
    const { file, doc, text } = document;
    const followed = this.follow(file);
    if (followed.isDeleted && text === '') return;
    const { line, isDeleted, doc: earlier } = followed;
    const last = line.seal();
    const cause = this.causeOf(this.returning.get(file) ?? origin);
    if (line.isEmpty && text !== '') {
      const delta = [{ from: 0, to: 0, insert: text, removed: '', marks: '' }];
      line.add(origin.kind === 'disk' ? FIRST : cause, 'first', delta, lengthOf(text));
    } else if (last !== text) {
      const marks = earlier && earlier !== doc ? marksOfText(earlier) : undefined;
      line.add(cause, isDeleted ? 'returned' : 'edited', deltaBetween(last, text, marks));
    } else if (isDeleted) line.add(cause, 'returned', [], 'brought back');
    Object.assign(followed, { doc, document, isDeleted: false, isSaved: followed.isSaved && last === text });
    this.noteSave(followed);
  }

  private deleted(file: string, text: string): void {
    const { line } = this.follow(file);
    if (line.isEmpty && text === '') return;
    const delta = deltaBetween(line.seal(), text);
    line.add(this.causeOf({ ...DISK, reason: 'The file was deleted' }), 'deleted', delta, 'deleted');
    this.write()();
    this.followed.delete(file);
  }

  private moved({ type, from, to }: Extract<DocumentEvent, { type: 'moved' | 'returned' }>): void {
    this.write()();
    const last = this.versions.latest(from);
    for (const file of [from, to]) this.followed.delete(file);
    // A new file may have taken the deleted one's name, and carries its history on.
    if (!last || (type === 'returned' && last.about.event !== 'deleted')) return;
    const reason = from === to ? 'The file came back' : `Renamed from ${from}`;
    const [event, summary] =
      type === 'moved' ? (['renamed', 'renamed'] as const) : ([type, 'brought back'] as const);
    const about = {
      ...this.causeOf(this.returning.get(to) ?? { ...DISK, reason }),
      event,
      summary,
      time: Date.now(),
    };
    this.versions.rename(last.line, to);
    this.versions.put({ id: ++this.lastId, line: last.line, file: to, about, delta: [] });
    for (const file of new Set([from, to])) this.host.stored(file);
  }

  private causeOf(origin: Origin): Cause {
    return causeOf(origin, this.host.writer());
  }

  private follow(file: string): Followed {
    let followed = this.followed.get(file);
    if (followed) return followed;
    const last = this.versions.latest(file);
    const host = { nextId: () => ++this.lastId, changed: (row: NewRow) => void this.unwritten.add(row) };
    const line = new Line(file, this.endOf(last), host);
    const savedAs = line.last && this.savedAs.of(line.last);
    followed = { line, isDeleted: last?.about.event === 'deleted', savedAs, isSaved: savedAs !== undefined };
    this.followed.set(file, followed);
    return followed;
  }

  /** After a version that cannot be read, the file starts a new line. */
  private endOf(last: Row | undefined): LineEnd {
    try {
      if (last) return { line: last.line, id: last.id, ...this.versions.textAt(last.line, last.id) };
    } catch (error) {
      this.host.failed(error);
    }
    return { text: '', steps: 0 };
  }
}

/** `marks` go with `before`. */
function deltaBetween(before: string, after: string, marks?: string): Delta {
  return diffText(before, after).map(({ from, to, insert }) => ({
    from,
    to,
    insert,
    removed: before.slice(from, to),
    marks: marks?.slice(from, to) ?? unknownMarks(to - from),
  }));
}

function originOfLoad({ sharedAs }: LiveDocument): Origin {
  return sharedAs === undefined ? DISK : { kind: 'peer', name: 'Co-writers', reason: 'Took the shared text' };
}

/** Typing that was all taken back again. */
function isBlank({ about, delta }: NewRow): boolean {
  return about.event === 'edited' && delta.every(({ insert, removed }) => insert === removed);
}
