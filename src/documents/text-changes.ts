import * as Y from 'yjs';
import type { Splice } from '../markdown/splices';

/** One place where a transaction changed the text, in the coordinates of the old text. */
export interface TextChange extends Splice {
  removed: string;
  /** The Yjs items of the new and of the removed characters. They hold their text only during the event. */
  insertedItems: Y.Item[];
  removedItems: Y.Item[];
}

/** Call inside the observer: afterwards Yjs discards the removed text. */
export function changesOf(event: Y.YTextEvent): TextChange[] {
  const changes: TextChange[] = [];
  let offset = 0;
  for (let item = event.target._start; item; item = item.right) {
    if (!(item.content instanceof Y.ContentString)) continue;
    const isNew = event.adds(item);
    if (item.deleted ? isNew || !event.deletes(item) : !isNew) {
      if (!item.deleted) offset += item.length;
      continue;
    }
    let change = changes.at(-1);
    if (change?.to !== offset) {
      change = { from: offset, to: offset, insert: '', removed: '', insertedItems: [], removedItems: [] };
      changes.push(change);
    }
    if (isNew) {
      change.insert += item.content.str;
      change.insertedItems.push(item);
    } else {
      change.removed += item.content.str;
      change.removedItems.push(item);
      change.to = offset += item.length;
    }
  }
  return changes;
}
