/** `rules` is a tool that uses no model, such as the Archivist. */
export interface Contributor {
  kind: 'human' | 'ai' | 'rules';
  name: string;
}

/** Counts of words. The last three add up to the first. */
export interface Shares {
  words: number;
  human: number;
  ai: number;
  unknown: number;
}

export interface AuthorshipReport {
  chapters: ({ file: string; title: string } & Shares)[];
  total: Shares;
  /** Most words first. */
  authors: (Contributor & { words: number })[];
}

/** Whole words on one line. With no author, their origin is unknown. */
export interface Stretch {
  from: number;
  to: number;
  author?: Contributor;
}

export interface AuthorshipCommands {
  /** Of the manuscript's prose. */
  authorship: { input: Record<string, never>; result: AuthorshipReport };
  /** Who wrote the lines that hold a range, or the whole file. `length` is the live text's, whose lines end in LF. */
  whoWrote: {
    input: { file: string; from?: number; to?: number };
    result: { length: number; stretches: Stretch[] };
  };
  /** The name that this person's words are credited to. `name` sets it until the story closes; empty unsets it. */
  writer: { input: { name?: string }; result: { name: string } };
}
