import type { LiveDocument } from '../documents/live-document';
import type { BlockIndex } from '../markdown/block-index';
import type { Edit } from '../markdown/edit';
import type { Splice } from '../markdown/splices';
import type { Anchor } from './anchor';
import { readRecord } from './record-schema';
import type { Evidence, Subject } from './suggestion';

/** Offsets count from the start of the hunk's passage. */
export interface StoredHunk extends Splice {
  id: number;
  /** The same change to the same characters always has the same key. */
  key: string;
  /** The same change among the same words, for when undo or a checkout has replaced the characters. */
  wording: string;
}

/** Text that a suggestion changes or relies on. */
export interface Passage {
  anchor: Anchor;
  hunks: StoredHunk[];
  /** An insertion of whole lines or blocks keeps to this boundary while the writer types next to it. */
  snap?: 'lineStart' | 'lineEnd' | 'blockEnd';
}

export interface Rewrite {
  kind: 'rewrite';
  passages: Passage[];
  indivisible: boolean;
  /**
   * Edits that are planned again to see that they still mean the same: that they have this `effect`, so that a field
   * the writer has since added is not added twice, or else these very hunks, so that a section has not grown.
   */
  recheck?: { edits: Edit[]; effect?: string; isBlind?: boolean };
}

/** A new section whose place is worked out when it is shown or accepted, so many can be accepted in any order. */
export interface Addition {
  kind: 'addition';
  group: string;
  markdown: string;
}

/** The insertion that puts an addition in its group, or undefined when the file already has it. */
export type Placer = (
  index: BlockIndex,
  addition: Pick<Addition, 'group' | 'markdown'>,
) => Splice | undefined;

/** An open suggestion as it is kept in its file's Y.Doc. Plain JSON. */
export interface SuggestionRecord {
  id: string;
  author: string;
  reason: string;
  /** The agent run that made it. */
  run?: string;
  /** Its author uses no model. */
  isRuleBased?: true;
  /** Its author is a co-writer, and no agent. */
  isByPerson?: boolean;
  created: number;
  subject?: Subject;
  evidence: Evidence[];
  /** What its author calls the things it proposes. The writer's verdict is remembered under these. */
  keys: string[];
  /** Claims on its changes that were made before it, and so do not settle it. */
  seen?: string[];
  body: Rewrite | Addition;
}

/** `rewritten` was accepted in the writer's own words. */
export type Verdict = 'accepted' | 'rewritten' | 'rejected';

export function recordsOf({ doc }: LiveDocument) {
  return doc.getMap('suggestions');
}

/** The well-formed records, oldest first, in the same order for every peer. */
export function storedRecords(document: LiveDocument): SuggestionRecord[] {
  return [...recordsOf(document)]
    .flatMap(([id, value]) => readRecord(id, value) ?? [])
    .sort((a, b) => a.created - b.created || (a.id < b.id ? -1 : 1));
}

export function verdictsOf({ doc }: LiveDocument) {
  return doc.getMap<Verdict>('verdicts');
}

/** The id of the suggestion that each tool call made, so that repeating the call makes no other. */
export function receiptsOf({ doc }: LiveDocument) {
  return doc.getMap('receipts');
}

/** New values for some of a document's records and verdicts, by key. Null removes one. */
export interface Annotations {
  records: [string, SuggestionRecord | null][];
  verdicts: [string, Verdict | null][];
}

/** Writes `annotations` and returns those that would take them back. Call inside a transaction. */
export function annotate(document: LiveDocument, annotations: Annotations): Annotations {
  const [records, verdicts] = [recordsOf(document), verdictsOf(document)];
  const previous: Annotations = {
    records: annotations.records.map(([id]) => [id, readRecord(id, records.get(id)) ?? null]),
    verdicts: annotations.verdicts.map(([key]) => [key, verdicts.get(key) ?? null]),
  };
  for (const [id, record] of annotations.records) {
    if (record) records.set(id, record);
    else records.delete(id);
  }
  for (const [key, verdict] of annotations.verdicts) {
    if (verdict) verdicts.set(key, verdict);
    else verdicts.delete(key);
  }
  return previous;
}
