import type { Range, Splice } from '../../markdown/splices';
import type { Place } from '../entry';

/** Ways to make one change, the plainest first. The first that reads back as meant is used. */
export type Spellings = Splice[][];

/** One field where it is written. Its range holds the key and the value. */
export interface Statement extends Place {
  key: string;
  /** As the lore reads it: on one line, less private notes, a list joined with commas. */
  value: string;
  /** Set when the file keeps the value as a list. */
  items?: string[];
  /** The private notes in and beside it, which `removal` takes out with it. */
  notes: string[];
  spellings(value: string | string[]): Spellings;
  removal(): Splice[];
}

/** One place that describes an entry. */
export interface WriteUp extends Place {
  kind: 'section' | 'note' | 'drawing' | 'bullet' | 'row' | 'sheet';
  /** The heading or the words that name the subject, or else the empty range where its text starts. */
  title: Range;
  statements: Statement[];
  additions(key: string, value: string | string[]): Spellings;
}

export const joined = (value: string | string[]): string => [value].flat().join(', ');

export const isSameKey = (a: string, b: string): boolean =>
  a.normalize().toLowerCase() === b.normalize().toLowerCase();
