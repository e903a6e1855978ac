import type { Checkpoint, Difference, Version } from '../../history/version';

export interface HistoryCommands {
  history: {
    input: {
      file?: string;
      run?: string;
      /** Only the last version of each file that is deleted now. */
      deleted?: boolean;
      /** Only versions older than this one. */
      before?: string;
      limit?: number;
    };
    /** Newest first. `problems` tells of files whose latest changes could not be read. */
    result: { versions: Version[]; more: boolean; problems: string[] };
  };
  /** The file's text as of a version, or just before it. */
  readVersion: { input: { version: string; before?: boolean }; result: { version: Version; text: string } };
  /** What a version changed. With `to`, what lies between it and that version, or `now`. */
  diff: { input: { version: string; to?: string }; result: { file: string; differences: Difference[] } };
  /** Names one version, the present text of one file, or else of the whole story. */
  checkpoint: { input: { name: string; file?: string; version?: string }; result: Checkpoint };
  /** Newest first. */
  checkpoints: { input: Record<string, never>; result: { checkpoints: Checkpoint[] } };
  /** `version` is an id or the name of a checkpoint. Gives the versions that this added. */
  rollback: {
    input: { version: string };
    /** After a rollback of several files, `undo` is the checkpoint that takes it back. */
    result: { versions: Version[]; undo?: string };
  };
  /** Fails as `stale` if later writing touched the same words. With `partly` those stay, and are listed in `kept`. */
  revert: {
    input: { version?: string; run?: string; partly?: boolean };
    result: { versions: Version[]; kept: KeptPassage[] };
  };
}

export interface KeptPassage {
  file: string;
  line: number;
  /** Its opening words. */
  text: string;
}
