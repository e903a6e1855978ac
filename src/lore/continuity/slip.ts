import type { Splice } from '../../markdown/splices';
import type { Book, BookChapter } from '../book';
import type { Statement } from '../changes/statement';
import type { Entry, Place } from '../entry';
import type { FindingKind } from './kinds';

export type Change =
  | { type: 'splices'; file: string; splices: Splice[] }
  | { type: 'field'; field: { name: string; key: string; value: string; was?: string; file?: string } }
  | { type: 'entry'; name: string }
  | { type: 'merge'; entries: { keep: string; merge: string } };

export interface Remedy {
  title: string;
  change: Change;
}

/** Something that a rule found, before it is given line numbers or compared with what the writer intends. */
export interface Slip {
  kind: FindingKind;
  place: Place;
  /** A sentence without its full stop. Where `other` is will follow it in brackets. */
  says: string;
  other?: Place & { note: string };
  /** What the slip is, in words that no edit elsewhere changes. Slips that share it are one decision. */
  subject: string;
  /** Set where each occurrence is a decision of its own: what tells this one from a twin. */
  setting?: { paragraph: string; chapter: string };
  /** A subject that it shares with its neighbours, and the words for where they are. */
  wider?: { subject: string; where: string };
  remedies: Remedy[];
}

export function rewriting(title: string, { file, from, to }: Place, insert: string): Remedy {
  return { title, change: { type: 'splices', file, splices: [{ from, to, insert }] } };
}

/** The remedy that gives a field another value where it is written. */
export function restating(
  title: string,
  { name }: Entry,
  { key, value: was, file }: Statement,
  value: string,
): Remedy {
  return { title, change: { type: 'field', field: { name, key, value, was, file } } };
}

/** The date for a fact that holds from a chapter on, unless its label would be read as another chapter's. */
export function dateOf(book: Book, { label, position }: BookChapter): string | undefined {
  return book.positionOf(label) === position && !/[();]|%%|<!--/.test(label) ? `(from: ${label})` : undefined;
}
