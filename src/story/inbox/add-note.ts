import { WRITER } from '../../documents/shared-text';
import { inFile, LoreloomError } from '../../errors';
import { checkWriteFromStore } from '../access';
import type { StoryParts } from '../command-table';
import { todaysNote } from '../knowledge/daily-note';
import type { InboxCommands, NoteInput } from './api';
import { entryOf, placeFor } from './note-entry';
import { forgetReceipt, keepWithNext, pruneReceipts, receiptOf } from './receipts';

/** The words and their receipt reach the store in one transaction, so no crash can leave one without the other. */
export async function addNote(
  { documents, store, review }: StoryParts,
  input: NoteInput,
): Promise<InboxCommands['addNote']['result']> {
  const { key, text, files = [], source } = input;
  if (text.trim() === '' && files.length === 0)
    throw new LoreloomError('invalid', 'A note needs some words or a file.');
  review.person.check('write', 'add to its notes');
  const now = new Date();
  const file = todaysNote(documents.root, now);
  checkWriteFromStore(documents.root, file);
  const entry = entryOf(input, now);
  const origin = { ...WRITER, reason: source === undefined ? 'Added a note' : `Sent from ${source}` };
  const outcome: { earlier?: string; textBefore?: string } = {};
  try {
    await documents.change([file], origin, ({ index }) => {
      outcome.earlier = key === undefined ? undefined : receiptOf(store, key)?.file;
      if (outcome.earlier !== undefined) return { splices: [], index };
      const annotate = () => {
        outcome.textBefore = index.text;
        if (key !== undefined) keepWithNext(store, key, { file, files });
      };
      return inFile(file, () => {
        const splices = [placeFor(index, entry)];
        return { splices, index: index.apply(splices), annotate };
      });
    });
  } catch (error) {
    const count = (within = '') => within.split(entry).length;
    const { textBefore } = outcome;
    const wasTakenBack = textBefore !== undefined && count(documents.known(file)?.text) <= count(textBefore);
    if (key !== undefined && wasTakenBack) forgetReceipt(store, key);
    throw error;
  } finally {
    store.flush();
  }
  pruneReceipts(store);
  return { file: outcome.earlier ?? file, isRepeat: outcome.earlier !== undefined };
}
