// What a search takes and gives. Types only.

export type Scalar = string | number | boolean;

/** The names of fields are in lower case. */
export type Metadata = Record<string, Scalar | Scalar[]>;

/** A test of a passage's metadata. */
export type Filter =
  | { field: string; op: 'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte' | 'like'; value: Scalar }
  | { field: string; op: 'in' | 'not in' | 'between'; value: Scalar[] }
  | { and: Filter[] }
  | { or: Filter[] };

export interface SearchHit {
  file: string;
  kind: 'draft' | 'lore' | 'note' | 'research';
  /** Without private notes. */
  text: string;
  /** For a text file, counted from 1 in the file as the writer sees it. */
  line?: number;
  /** For a PDF. */
  page?: number;
  /** The chapter's label, the entry's name or the source's title. */
  title: string;
  /** The sentence that matches best, on one line. */
  match: { text: string; line?: number };
  metadata: Metadata;
  score: number;
}

/** Something that passages can be filtered by. */
export interface SearchField {
  name: string;
  /** At most 30, the commonest. */
  values: Scalar[];
  /** How many different values it has in all. */
  count: number;
  /** The least and the greatest, for numbers and dates. */
  range?: [Scalar, Scalar];
}
