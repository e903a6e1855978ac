// What an agent is told of the story. Types only.

export interface ContextItem {
  /**
   * `cursor` is the selection or the text around the cursor, `lore` an entry for someone in the scene or the request,
   * `relation` an entry for someone close to them, and `passage` what a search found.
   */
  kind: 'cursor' | 'memory' | 'themes' | 'lore' | 'relation' | 'outline' | 'summary' | 'passage';
  /** An entry's name, a chapter's label or a file. */
  name: string;
  file?: string;
  line?: number;
  /** Why it was chosen or left out, in a writer's words. */
  why: string;
}

export interface IncludedItem extends ContextItem {
  tokens: number;
}

export interface DroppedItem extends ContextItem {
  /** The tools can still reach what is dropped for the `budget`, and nothing else. */
  reason: 'budget' | 'later' | 'filter' | 'unreadable';
}

export interface AssembledContext {
  /** Word for word what the agent is told of the story, and then of the cursor. Its own instructions are not here. */
  text: string;
  included: IncludedItem[];
  dropped: DroppedItem[];
  /** Of `text`, by a count that errs high. */
  tokens: number;
  budget: number;
  /** The last chapter that the agent may know. Absent if it may know the whole book. */
  horizon?: string;
}
