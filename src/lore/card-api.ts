// What a lore card shows. Types only.
import type { EntryType, Place } from './entry';

/** One value, and where it is written. A key that several files give has one for each. */
export interface CardField extends Place {
  key: string;
  /** Markdown on one line, less private notes. */
  value: string;
  /** An earlier value of the same key outranks it, so agents are given that one. */
  isOutranked: boolean;
}

export interface CardQuotation {
  quote: string;
  citation?: string;
  /** In the manuscript. Missing if the words are not there. */
  place?: Place;
}

export interface LoreCard {
  name: string;
  type: EntryType;
  /** On one line, in the form that `setLoreField` takes. */
  aliases: string;
  fields: CardField[];
  /** The paragraphs and sub-headings that are neither fields nor quotations, as plain text. */
  description: { text: string; isHeading: boolean }[];
  evidence: CardQuotation[];
  /** The names of the entries that it links to. */
  links: string[];
  mentions: number;
  firstMention?: Place;
  /** The title of each section, note, bullet, row or sheet that describes it. */
  places: Place[];
}
