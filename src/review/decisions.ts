import type { Change } from '../documents/commit';
import type { LiveDocument } from '../documents/live-document';
import { textOf, WRITER } from '../documents/shared-text';
import type { Store } from '../documents/store';
import { LoreloomError } from '../errors';
import { withoutNotes } from '../markdown/private-notes';
import { stepsFor, type Decider } from './accepting';
import { Claims } from './claims';
import { fingerprint } from './fingerprint';
import { annotate, type Annotations, type SuggestionRecord } from './records';
import type { Settlement } from './settlement';
import { inverseOf, planUndo, type Inverse } from './undoing';

const KEPT = 50;
const PREFIX = 'decision/';

interface TextMark {
  length: number;
  fingerprint: string;
}

/** What one accept or reject did to one file. Plain JSON. */
interface Part {
  /** Shared by the parts of one decision. Later decisions have higher numbers. */
  serial: number;
  label: string;
  /** The writer's reason for rejecting. */
  why?: string;
  file: string;
  inverse: Inverse[];
  before: Annotations;
  after: Annotations;
  /** Absent when the text did not change. */
  text?: { before: TextMark; after: TextMark; /** The file, if the buffer was unsaved. */ saved?: TextMark };
}

/** Changes that the writer turned down, as their author may see them: without private notes. */
export interface Rejection {
  /** The suggestion's. */
  id: string;
  file: string;
  reason: string;
  why?: string;
  changes: { before: string; after: string }[];
}

/** The writer's latest accepts and rejects, kept so that they can be taken back. */
export class Decisions {
  private parts: Part[];
  /** Accepts whose text the editor's own Undo took back. Its Redo may bring them in again. */
  private undone: Part[] = [];

  constructor(store: Store) {
    this.parts = store.keysAfter(PREFIX).map((key) => store.read(PREFIX + key) as Part);
  }

  get latest(): { serial: number; label: string; files: string[] } | undefined {
    const last = this.parts.at(-1);
    if (!last) return undefined;
    const files = this.parts.filter(({ serial }) => serial === last.serial).map(({ file }) => file);
    return { serial: last.serial, label: last.label, files };
  }

  /** The change that carries out a settlement and notes it here. */
  changeFor(
    document: LiveDocument,
    settlement: Settlement,
    decision: Pick<Part, 'serial' | 'label' | 'why'>,
    decider: Decider,
  ): Change {
    const { splices, index, originals } = settlement;
    const oldText = document.text;
    const saved = document.isUnsaved ? document.disk.text : undefined;
    const inverse = inverseOf(document, settlement);
    const note = () => {
      if (originals.length === 0) return;
      const after = settlement.annotations();
      const { verdicts } = annotate(document, after);
      this.undone = [];
      this.parts.push({
        ...decision,
        file: document.file,
        inverse: inverse(),
        before: { records: originals.map((record) => [record.id, record]), verdicts },
        after,
        ...(splices.length > 0 && {
          text: {
            before: markOf(oldText),
            after: markOf(index.text),
            saved: saved === undefined ? undefined : markOf(saved),
          },
        }),
      });
    };
    return { splices, index, annotate: note, steps: stepsFor(document, settlement.accepted, decider) };
  }

  /** The change that takes back a decision in one of its files, keeping whatever was written since. */
  undoFor(document: LiveDocument, serial: number, person: string): Change {
    const part = this.parts.find((each) => each.serial === serial && each.file === document.file);
    if (!part) throw new LoreloomError('not_found', 'That has already been undone.');
    const restore = () => {
      annotate(document, part.before);
      this.parts = this.parts.filter((each) => each !== part);
    };
    return { ...planUndo(document, part, person), annotate: restore };
  }

  /** Oldest first. One that was undone is not among them. */
  rejectionsOf(author: string): Rejection[] {
    return this.parts.flatMap(({ file, why, before, after }) => {
      const rejected = new Set(
        after.verdicts.flatMap(([key, verdict]) => (verdict === 'rejected' ? [key] : [])),
      );
      return before.records.flatMap(([, record]) => {
        if (record?.author !== author) return [];
        const changes = rejectedChanges(record, rejected);
        return changes.length > 0
          ? [{ id: record.id, file, reason: record.reason, why: why && withoutNotes(why), changes }]
          : [];
      });
    });
  }

  forget(serial: number): void {
    this.parts = this.parts.filter((part) => part.serial !== serial);
  }

  concerns(file: string): boolean {
    return [...this.parts, ...this.undone].some((part) => part.file === file && part.text);
  }

  /**
   * When the text is back to what it was before some accepts (Undo in the editor, Don't Save, a checkout), their
   * suggestions open again; when it returns to what they made it, they close. True if anything changed.
   * When it is a co-writer who brought the text back, the accepts are merely no longer there to be undone.
   */
  follow(document: LiveDocument, person: string, isPeersDoing: boolean): boolean {
    const holds = (mark: TextMark | undefined) =>
      mark?.length === textOf(document.doc).length && mark.fingerprint === fingerprint(document.text);
    const ofFile = (parts: Part[]) => parts.filter((part) => part.file === document.file && part.text);
    const [done, undone] = [ofFile(this.parts), ofFile(this.undone)];
    if (holds(done.at(-1)?.text?.after)) return false;

    const discarded = done.findIndex((part) => holds(part.text?.saved));
    const back = discarded >= 0 ? discarded : done.findLastIndex((part) => holds(part.text?.before));
    const forward = undone.findIndex((part) => holds(part.text?.after));
    const reopened = back < 0 ? [] : done.slice(back);
    const closed = back < 0 ? undone.slice(0, forward + 1) : [];
    if (isPeersDoing) {
      this.parts = this.parts.filter((part) => !reopened.includes(part));
      return reopened.length > 0;
    }
    document.doc.transact(() => {
      for (const part of reopened.toReversed()) annotate(document, part.before);
      const claims = reopened.length > 0 ? new Claims(document.doc) : undefined;
      for (const { key } of reopened.flatMap(changesOf))
        claims?.add({ key, kind: 'reopen', by: person, inserted: [] });
      for (const part of closed) annotate(document, part.after);
    }, WRITER);
    this.parts = [...this.parts.filter((part) => !reopened.includes(part)), ...closed];
    this.parts.sort((a, b) => a.serial - b.serial);
    this.undone = [...reopened, ...this.undone.filter((part) => !closed.includes(part))];
    return reopened.length + closed.length > 0;
  }

  followMove(from: string, to: string): void {
    for (const part of [...this.parts, ...this.undone]) if (part.file === from) part.file = to;
  }

  /** Whether the claim is of an accept made here. */
  made(claim: string): boolean {
    return this.parts.some((part) => changesOf(part).some((change) => change.claim === claim));
  }

  /** The store's records, by key. */
  get records(): Map<string, unknown> {
    const oldest = [...new Set(this.parts.map(({ serial }) => serial))].at(-KEPT) ?? 0;
    this.parts = this.parts.filter(({ serial }) => serial >= oldest);
    return new Map(
      this.parts.map((part) => [`${PREFIX}${String(part.serial).padStart(16, '0')}/${part.file}`, part]),
    );
  }
}

function changesOf({ inverse }: Part): Inverse['changes'] {
  return inverse.flatMap(({ changes }) => changes);
}

function rejectedChanges({ body, keys }: SuggestionRecord, rejected: Set<string>): Rejection['changes'] {
  if (body.kind === 'addition') {
    return keys.some((key) => rejected.has(key)) ? [{ before: '', after: withoutNotes(body.markdown) }] : [];
  }
  return body.passages.flatMap(({ anchor, hunks }) =>
    hunks
      .filter(({ key }) => rejected.has(key))
      .map(({ from, to, insert }) => ({
        before: withoutNotes(anchor.text.slice(from, to)),
        after: withoutNotes(insert),
      })),
  );
}

function markOf(text: string): TextMark {
  return { length: text.length, fingerprint: fingerprint(text) };
}
