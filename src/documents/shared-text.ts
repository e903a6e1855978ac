import * as Y from 'yjs';
import type { Splice } from '../markdown/splices';
import { giveCredit, type Credit } from './credits';
import type { IdSpan } from './id-spans';
import type { Origin } from './origin';

export type { Origin };

export const WRITER: Origin = { kind: 'writer' };
export const TYPING: Origin = { kind: 'writer', isTyping: true };
export const DISK: Origin = { kind: 'disk' };

/** With `credits`, which cover `insert` in order, the words are credited so and not to whoever makes the change. */
export interface CreditedSplice extends Splice {
  credits?: Credit[];
}

/** A part of a change that has an origin, and so a transaction, of its own. */
export interface ChangeStep {
  origin: Origin;
  apply(): void;
}

export function textOf(doc: Y.Doc): Y.Text {
  return doc.getText('text');
}

/** Call inside a transaction. Gives, for each splice, the ids of the characters that it inserted. */
export function spliceText(text: Y.Text, splices: readonly CreditedSplice[]): IdSpan[] {
  const { doc } = text;
  if (!doc) throw new Error('The text is not part of a document.');
  let shift = 0;
  const credited: Parameters<typeof giveCredit>[1] = [];
  const spans = splices.map(({ from, to, insert, credits = [] }): IdSpan => {
    if (to > from) text.delete(from + shift, to - from);
    const start = Y.getState(doc.store, doc.clientID);
    if (insert) text.insert(from + shift, insert);
    shift += insert.length - (to - from);
    let done = 0;
    for (const { length, author } of credits) {
      credited.push([[doc.clientID, start + done, Math.min(length, insert.length - done)], author]);
      done += length;
    }
    return [doc.clientID, start, insert.length];
  });
  giveCredit(doc, credited);
  return spans;
}
