// The public shape of a story: its commands and its events. Types only.
import type { Edit } from '../markdown/edit';
import type { Suggestion } from '../review/suggestion';

export interface LoreEntry {
  name: string;
  type: string;
  aliases: string[];
  fields: Record<string, string>;
  /** Occurrences of the name and its aliases in the manuscript. */
  mentions: number;
}

export interface ArchivistStatus {
  state: 'idle' | 'scanning' | 'paused';
  /** From 0 to 1, while scanning. */
  progress?: number;
  /** Why the last scan failed. */
  problem?: string;
}

/** Give `ids`, or `all`. `hunk` goes with a single id. */
interface Selection {
  ids?: string[];
  all?: boolean;
  hunk?: number;
}

interface AcceptInput extends Selection {
  /** The writer's own version of a single hunk's `editable`. */
  text?: string;
  /** Another type for a single new lore entry. */
  group?: string;
  /** Leave stale suggestions open instead of failing. `all` implies it. */
  skipStale?: boolean;
}

type Nothing = Record<string, never>;

export interface Commands {
  /** Applies edits at once, as the writer. */
  edit: { input: { edits: Edit[] }; result: { files: string[] } };
  /** Opens a suggestion in each file that the edits change. */
  propose: {
    input: { edits: Edit[]; reason: string; author?: string };
    result: { suggestions: Suggestion[] };
  };
  read: { input: { file: string }; result: { file: string; text: string } };
  scan: {
    /** An `automatic` scan does nothing while the Archivist is paused. */
    input: { minMentions?: number; automatic?: boolean };
    /** `withheld` counts the names left out as minor. */
    result: { suggestions: Suggestion[]; withheld: number };
  };
  suggestions: { input: Nothing; result: { suggestions: Suggestion[] } };
  accept: { input: AcceptInput; result: { accepted: string[]; skipped: string[] } };
  reject: { input: Selection; result: { rejected: string[] } };
  undo: { input: Nothing; result: { undone: string } };
  lore: { input: Nothing; result: { entries: LoreEntry[] } };
  pauseArchivist: { input: Nothing; result: Nothing };
  resumeArchivist: { input: Nothing; result: Nothing };
  status: { input: Nothing; result: { archivist: ArchivistStatus; undo?: string } };
}

export type CommandName = keyof Commands;

export type StoryEvent =
  | { type: 'text'; file: string; by: 'writer' | 'agent' | 'disk' | 'peer' }
  /** Suggestions were opened, settled or moved. */
  | { type: 'suggestions' }
  | { type: 'archivist'; status: ArchivistStatus }
  /** Work in the background failed. */
  | { type: 'problem'; message: string };

export interface Story {
  /** Rejects with an error that has a `code`. */
  call<Name extends CommandName>(
    command: Name,
    input?: Commands[Name]['input'],
  ): Promise<Commands[Name]['result']>;
  /** Returns the function that removes the listener. */
  on(listener: (event: StoryEvent) => void): () => void;
  /** Waits for the commands under way. */
  close(): Promise<void>;
}
