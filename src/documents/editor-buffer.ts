import type { Splice } from '../markdown/splices';
import type { DiskCopy } from './disk-copy';

/** A file open in an editor. Text and offsets are as if its lines ended in LF. */
export interface EditorBuffer {
  text(): string;
  /** May turn true only a moment after the first keystroke is reported. */
  isDirty(): boolean;
  /** The editor is writing the file, which may meanwhile be empty or cut short. */
  isSaving(): boolean;
  /** Whether the editor's own save would give these very bytes back, with no tidying or conversion. */
  savesExactly(copy: DiskCopy): boolean;
  /**
   * Applies splices to the text as it is at this call. Resolves false, changing nothing, if the writer got in
   * first. The change is reported like any other before this resolves.
   */
  apply(splices: Splice[]): Promise<boolean>;
  save(): Promise<void>;
}

/** What an editor tells the document about its buffer. */
export interface BufferReports {
  /** `isUndo` marks the editor's own Undo and Redo, which can leave a buffer clean without reloading it. */
  changed(splices: Splice[], isUndo?: boolean): void;
  /** Comes before the `dirtyChanged` of a save. */
  saved(): void;
  /** The buffer was saved, reverted or marked dirty. */
  dirtyChanged(): void;
  closed(): void;
}
