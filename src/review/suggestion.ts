// A suggestion as every door shows it. The webview reads these types, so this file imports nothing.

/** A quotation that was checked against the manuscript. */
export interface Evidence {
  file: string;
  quote: string;
  chapter?: string;
}

/** The lore entry that a suggestion is about. */
export interface Subject {
  change: 'new' | 'update';
  name: string;
  /** `character`, `place`, `faction`, `item`, `concept`, `event` or `other`. */
  type: string;
  chapter?: string;
  mentions: number;
  /** It came from newly written text, not from reading the whole book. */
  fresh: boolean;
}

/** A run of words in a diff. */
export interface DiffPart {
  kind: 'same' | 'removed' | 'added';
  text: string;
}

/** The smallest part of a suggestion that can be accepted or rejected alone. */
export interface Hunk {
  /** Counts from 1, and stays the same when other hunks are settled. */
  id: number;
  /** Where it applies in the live text, whose lines end in LF. */
  from: number;
  to: number;
  line: number;
  before: string;
  after: string;
  /** `before` against `after`, word by word. */
  parts: DiffPart[];
  /** A few unchanged words on either side, from the same paragraph. */
  lead: string;
  trail: string;
  /** What the writer is given to edit before accepting: `after` without its padding or group heading. */
  editable: string;
}

export interface Suggestion {
  id: string;
  file: string;
  author: string;
  reason: string;
  /** A stale suggestion's passage has changed. It can be rejected but not accepted. */
  state: 'pending' | 'stale';
  subject?: Subject;
  evidence: Evidence[];
  /** The hunks still open, in text order. */
  hunks: Hunk[];
  /** Its hunks stand or fall together, as the two halves of a move do. */
  indivisible: boolean;
}
