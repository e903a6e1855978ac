import type { LoreCard } from '../../lore/card-api';
import type { EntryType } from '../../lore/entry';

/** Whole lines of one file, as they change, with one unchanged line on each side. */
export interface ChangedLines {
  file: string;
  /** Of the first of `lines`, before the change. */
  line: number;
  lines: { kind: 'same' | 'added' | 'removed'; text: string }[];
}

/** A merge or a split, made or only planned. */
export interface EntryChange {
  /** Such as "Merge Lizzy into Elizabeth Bennet". */
  label: string;
  /** The entry that was kept, or the new one. */
  name: string;
  /** What it amounts to, in sentences. */
  effects: string[];
  files: string[];
  diff: ChangedLines[];
  /** Stands for exactly these changes. */
  plan: string;
}

export interface Previewed {
  /** Change nothing, and tell what would happen. */
  preview?: boolean;
  /** From a preview. If the changes would now be different, the command fails as `stale`. */
  plan?: string;
}

export interface CardSearch {
  /** Words to find in names, aliases, fields and descriptions. Without any, cards go by type and name. */
  query?: string;
  type?: EntryType;
  skip?: number;
  limit?: number;
}

export interface FoundCards {
  cards: LoreCard[];
  /** How many entries of each type match the query. */
  counts: Record<EntryType, number>;
}

export interface EntryCommands {
  /** With `at`, gives only the entry that is named or described at that offset, if there is one. */
  loreCards: { input: CardSearch & { at?: { file: string; offset: number } }; result: FoundCards };
  /** Corrects or adds one field. The key "Aliases" takes all of the entry's aliases, with commas between them. */
  setLoreField: {
    /** If the value is no longer `was`, the command fails as `stale`. `file` picks among files that give one. */
    input: { name: string; key: string; value: string; was?: string; file?: string };
    result: { files: string[] };
  };
  mergeEntries: { input: { keep: string; merge: string } & Previewed; result: EntryChange };
  splitEntry: {
    /** The first of `aliases` names the new entry, which has the old one's type unless `type` is given. */
    input: { name: string; aliases: string[]; fields?: string[]; type?: EntryType } & Previewed;
    result: EntryChange;
  };
  /** Takes back the latest merge or split that has not been taken back. */
  undoEntryChange: { input: Record<string, never>; result: { undone: string; files: string[] } };
}
