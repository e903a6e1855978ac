// Every message between the extension host and the Lore view. No Node or vscode import belongs here.
import type { EntryType, Place } from '../../lore/entry';
import type { EntryChange, EntryCommands, FoundCards } from '../../story/entry/api';

export const CARDS_PER_PAGE = 40;

export interface Search {
  query: string;
  type?: EntryType;
  /** Counts from 0. */
  page: number;
}

/** A merge or split that waits for the writer's word. */
export interface Review {
  kind: 'merge' | 'split';
  change: EntryChange;
  /** The entry that would stay if the merge went the other way. */
  other?: string;
  /** Why the writer is being asked again. */
  problem?: string;
}

export interface CardsState {
  /** The search that `found` answers. */
  search: Search;
  found?: FoundCards;
  /** Why the lore cannot be read just now. */
  problem?: string;
  review?: Review;
  /** The merge or split that was just made. */
  done?: string;
}

export type ToCards =
  | { type: 'state'; state: CardsState }
  /** Put these words in the search box, and the keyboard on the first card or, without any, in the box. */
  | { type: 'show'; query: string }
  /** Follows the state that has the new value. */
  | { type: 'saved'; box: string }
  | { type: 'refused'; box: string; message: string };

export type FromCards =
  | { type: 'ready' }
  | { type: 'search'; search: Search }
  | { type: 'save'; box: string; field: EntryCommands['setLoreField']['input'] }
  | { type: 'reveal'; place: Place }
  | { type: 'show' | 'merge' | 'split'; name: string }
  | { type: 'confirm' | 'swap' | 'cancel' | 'undo' | 'dismiss' | 'scan' };
