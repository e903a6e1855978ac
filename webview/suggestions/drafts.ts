// What the writer has typed into a suggestion. It leaves only when it is accepted or they dismiss it.
import type { PanelStory } from '../../src/extension/panel/messages';
import type { Hunk, Suggestion } from '../../src/review/suggestion';

export interface Wording {
  text: string;
  /** The entry type; only a new entry has one. */
  type?: string;
}

export interface Draft extends Wording {
  id: string;
  hunk: number;
  /** The entry's name, or else the suggestion's reason. */
  name: string;
  proposed: Wording;
}

export function nameOf({ subject, reason }: Suggestion): string {
  return subject?.name ?? reason;
}

export function keyOf({ id, hunk }: Pick<Draft, 'id' | 'hunk'>): string {
  return `${id}/${hunk}`;
}

/** The hunks of an indivisible suggestion cannot be accepted one at a time, so neither can they be reworded. */
export function isEditable({ state, indivisible, hunks }: Suggestion): boolean {
  return state === 'pending' && (!indivisible || hunks.length === 1);
}

export function draftOf(suggestion: Suggestion, hunk: Hunk): Draft {
  const { id, subject } = suggestion;
  const proposed = { text: hunk.editable, type: subject?.change === 'new' ? subject.type : undefined };
  return { ...proposed, id, hunk: hunk.id, name: nameOf(suggestion), proposed };
}

export function hunkOf(draft: Draft, suggestions: Suggestion[]): Hunk | undefined {
  return suggestions.find(({ id }) => id === draft.id)?.hunks.find(({ id }) => id === draft.hunk);
}

/** A draft outlives its hunk unless nothing was typed. */
export function isWorthKeeping(draft: Draft, story: PanelStory): boolean {
  return hunkOf(draft, story.suggestions) !== undefined || draft.text !== draft.proposed.text;
}
