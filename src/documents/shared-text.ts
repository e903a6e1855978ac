import type * as Y from 'yjs';
import type { Splice } from '../markdown/splices';

/** Who made a change. Every Yjs transaction carries one. */
export interface Origin {
  kind: 'writer' | 'agent' | 'disk' | 'peer';
  name?: string;
  /** Why, in words for the timeline. */
  reason?: string;
  /** The agent run that it belongs to. */
  run?: string;
}

export const WRITER: Origin = { kind: 'writer' };
export const DISK: Origin = { kind: 'disk' };

export function textOf(doc: Y.Doc): Y.Text {
  return doc.getText('text');
}

/** Call inside a transaction. */
export function spliceText(text: Y.Text, splices: readonly Splice[]): void {
  let shift = 0;
  for (const { from, to, insert } of splices) {
    if (to > from) text.delete(from + shift, to - from);
    if (insert) text.insert(from + shift, insert);
    shift += insert.length - (to - from);
  }
}
