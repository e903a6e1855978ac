// Co-writing as the doors see it. Types only.

export type SharingRole = 'write' | 'suggest' | 'read';

export interface JoinInput {
  /** The address that `loreloom serve` printed. */
  url: string;
  token: string;
  /** What co-writers see beside the owner's cursor. Everyone else has the name on their invitation. */
  name?: string;
  /** PEM text: the authority that signed the server's certificate, and this writer's own certificate and key. */
  tls?: { ca?: string; cert?: string; key?: string };
}

/** Something that co-writing set aside, and that the writer should look at. */
export interface Waiting {
  id: string;
  /**
   * - `copy`: the file now holds the shared text, and the writer's own differing text is in `copy`.
   * - `held`: a co-writer changed a file that governs agents, and nothing has changed here yet.
   * - `deleted`: a co-writer deleted the file, and its last text is in `copy`.
   */
  kind: 'copy' | 'held' | 'deleted';
  file: string;
  /** What happened, in words for the writer. It holds names that came from co-writers. */
  message: string;
  /** The kept text's path, relative to the story's folder. */
  copy?: string;
}

export interface SharingStatus {
  /** `offline` keeps trying. `refused` is final, until the next `join`. */
  state: 'alone' | 'connecting' | 'connected' | 'offline' | 'refused';
  url?: string;
  role?: SharingRole;
  /** Why it is offline or was refused. */
  problem?: string;
  /** How many files are shared. With `alone`, more than 0 means that the story is waiting to be joined again. */
  files: number;
  /** Files with changes that the server has yet to acknowledge. */
  unsent: string[];
  /** The names of the co-writers who are connected. */
  peers: string[];
  waiting: Waiting[];
}

/** UTF-16 offsets into the file's text with LF line ends, as `read` gives it. `head` is the cursor. */
export interface TextSelection {
  anchor: number;
  head: number;
}

/** A co-writer or one of their agents. */
export interface Presence {
  /** The same for as long as they stay. */
  id: string;
  kind: 'writer' | 'agent';
  /** "Ada", or "editor, for Ada". One line of at most 100 characters, chosen by the co-writer. */
  name: string;
  file?: string;
  selections: TextSelection[];
}

type Nothing = Record<string, never>;

export interface SharingCommands {
  /**
   * Resolves after the first exchange, or as `offline` once the first try has failed. Rejects with `forbidden` if the
   * server refuses. Joining again with the same input changes nothing.
   */
  join: { input: JoinInput; result: SharingStatus };
  /** Disconnects, and the files are the writer's alone again. */
  leave: { input: Nothing; result: SharingStatus };
  sharing: { input: Nothing; result: SharingStatus };
  /**
   * Resolves once the server has everything from here, and the story everything from the server. Rejects with
   * `unavailable` after `seconds`, 30 by default.
   */
  sync: { input: { seconds?: number }; result: SharingStatus };
  /** The two texts between which a `Waiting` asks the writer to choose. A file that is not there is empty. */
  compareShared: { input: { id: string }; result: { file: string; mine: string; theirs: string } };
  /**
   * `theirs` approves a held change, or lets a kept copy or a deletion rest. `mine` declines a held change, or makes
   * the kept text the shared text again. Kept copies stay on the disk either way.
   */
  decideShared: { input: { id: string; use: 'mine' | 'theirs' }; result: SharingStatus };
  /** Where this writer is. No `file` means nowhere. */
  select: { input: { file?: string; selections?: TextSelection[] }; result: Nothing };
  /** Where everyone else is, this writer's own agents included. */
  presence: { input: Nothing; result: { peers: Presence[] } };
}
