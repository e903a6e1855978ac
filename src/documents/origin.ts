/** Who made a change. Every Yjs transaction carries one. */
export interface Origin {
  /** An accepted suggestion is its author's change. */
  kind: 'writer' | 'agent' | 'disk' | 'peer';
  name?: string;
  /** Why, in words for the timeline. */
  reason?: string;
  /** The agent run that it belongs to. */
  run?: string;
  /** The person who accepted a suggestion. Absent when an agent applied it itself. */
  acceptedBy?: string;
  /** The agent follows fixed rules and uses no model. */
  isRuleBased?: true;
  /** It was made in an editor's buffer, and not by a command. */
  isTyping?: true;
  /** Its words are not new work, as with an import. They keep the credit that they had, or else have none. */
  isSecondHand?: boolean;
}
