import type { BlockIndex } from '../markdown/block-index';
import type { Range } from '../markdown/splices';

/** In the order of their groups in LORE.md. */
export const ENTRY_TYPES = ['character', 'place', 'faction', 'item', 'concept', 'event', 'other'] as const;

export type EntryType = (typeof ENTRY_TYPES)[number];

export interface SourceFile {
  file: string;
  index: BlockIndex;
}

/** A stretch of a file, in offsets of its text with LF line ends. */
export interface Place extends Range {
  file: string;
}

/** Where an entry is written down, in enough detail to add a fact to it. */
export type EntryHome =
  | {
      kind: 'section';
      /** Heading texts, outermost first; empty for a whole note. */
      section: string[];
      /** The field that lists the aliases, as typed. */
      aliasField?: { key: string; value: string };
      /** The aliases are written in a way that `setField` could not extend without changing it. */
      aliasesFixed?: boolean;
    }
  | {
      kind: 'frontMatter';
      /** The key that lists the aliases, and its value as typed. */
      aliasField?: { key: string; value: string | string[] };
      aliasesFixed?: boolean;
    }
  /** CHARACTERS.json, a bullet, a table row, or a heading that no path tells from its namesake. */
  | { kind: 'fixed' };

/** One subject of the story bible, merged from every place that describes it. */
export interface Entry {
  name: string;
  type: EntryType;
  aliases: string[];
  /** Keys are as the writer typed them, so test for one with `Object.hasOwn`. Aliases are not among them. */
  fields: Record<string, string>;
  /** The first file that describes it: LORE.md, then a note, then CHARACTERS.json. */
  file: string;
  /** Its place in `file`. */
  home: EntryHome;
  /** Each section, note, bullet, row or sheet that describes it, the one in `file` first. */
  places: Place[];
}
