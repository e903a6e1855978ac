// The public shape of a file's history. Types only.

export interface Version {
  id: string;
  /** The file's present name, or its last one. */
  file: string;
  author: string;
  kind: 'writer' | 'agent' | 'disk' | 'peer';
  /** When it was last added to, in milliseconds since 1970. */
  time: number;
  reason: string;
  /** Such as "+2 paragraphs". */
  summary: string;
  /**
   * Only a version that is `edited` can be reverted. One that is `deleted` holds the file's last text, and one
   * that is `resaved` changed only the encoding or the line ends.
   */
  event: 'first' | 'edited' | 'resaved' | 'renamed' | 'deleted' | 'returned';
  /** The agent run that it belongs to. */
  run?: string;
  /** Who accepted an agent's suggestion. Absent when the agent applied it itself. */
  acceptedBy?: string;
  checkpoints: string[];
}

export interface Checkpoint {
  name: string;
  time: number;
  /** One version of each file that it covers. */
  versions: string[];
}

/** Whole lines that differ between two texts. `line` counts from 1 in the second. */
export interface Difference {
  line: number;
  before: string;
  after: string;
}
