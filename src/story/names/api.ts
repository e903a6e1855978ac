import type { EntryType, Place } from '../../lore/entry';
import type { Excerpt, NoteMove, RenamePlan } from '../../lore/naming/api';

/** An entry, as far as a hover card shows it. */
export interface KnownName {
  name: string;
  type: EntryType;
  aliases: string[];
  fields: Record<string, string>;
  /** The start of its description, as plain words. */
  opening: string;
  /** The first line of each section, note, bullet, row or sheet that describes it. */
  places: (Place & { text: string })[];
  /** Its mentions in the manuscript, with the chapters of the first and the last. */
  mentions?: { count: number; first?: string; last?: string };
}

interface RenameInput {
  /** An entry's name, or one of its aliases. */
  name: string;
  to: string;
}

export interface RenamePreview extends RenamePlan {
  /** Stands for the text that this preview was made from. */
  preview: string;
}

export interface NameCommands {
  /** Reads the manuscript only if `counted`. `files` are the Markdown files that a link can name. */
  names: { input: { counted?: boolean }; result: { entries: KnownName[]; files: string[] } };
  /** Every name of the entry and link to it, in the manuscript, the lore and the notes. */
  mentions: { input: { name: string }; result: { name: string; mentions: Excerpt[] } };
  /** Give `type` for a new entry, which quotes the sentence nearest to `near`, or `aliasOf`. */
  addToLore: {
    input: { name: string; type?: EntryType; aliasOf?: string; near?: { file: string; offset: number } };
    result: { name: string; place: Place; quote?: string };
  };
  previewRename: { input: RenameInput; result: RenamePreview };
  /** `places` are ids from the preview. Without them, every place that has no `doubt` changes. */
  rename: {
    input: RenameInput & { preview: string; places?: string[] };
    result: { name: string; changed: number; files: string[]; moves: NoteMove[] };
  };
  /** Takes back the latest rename. `kept` counts the places that have been rewritten since, which stay. */
  undoRename: {
    input: Record<string, never>;
    result: { from: string; to: string; restored: number; kept: number; moves: NoteMove[] };
  };
}
