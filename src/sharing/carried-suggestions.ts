// Suggestions are anchored to the characters of one Yjs state. These move them to the state that replaces it.
import type * as Y from 'yjs';
import type { LiveDocument } from '../documents/live-document';
import { WRITER } from '../documents/shared-text';
import { diffText } from '../markdown/diff';
import { mapOffset, type Splice } from '../markdown/splices';
import { openRecords } from '../review/open-records';
import { recordsOf, storedRecords, verdictsOf, type SuggestionRecord, type Verdict } from '../review/records';
import { anchorPassages, placePassages, shiftHunks, type PlacedPassage } from '../review/rewrite';

export interface OwnSuggestions {
  text: string;
  open: { record: SuggestionRecord; passages: PlacedPassage[] | undefined }[];
  verdicts: [string, Verdict][];
}

/** Whether the map has the key or once had it, as when a suggestion has been settled. */
export function hasKnown<Value>(map: Y.Map<Value>, key: string): boolean {
  return map._map.has(key);
}

export function suggestionsOf(document: LiveDocument): OwnSuggestions {
  return {
    text: document.text,
    open: openRecords(document).map((record) => ({
      record,
      passages: record.body.kind === 'rewrite' ? placePassages(document, record.body) : undefined,
    })),
    verdicts: [...verdictsOf(document)],
  };
}

/** Adds those that the document has never had. Returns the ones whose passage it lacks. */
export function carryOver(own: OwnSuggestions, document: LiveDocument): SuggestionRecord[] {
  const [records, verdicts] = [recordsOf(document), verdictsOf(document)];
  const keys = new Set([...verdicts.keys(), ...storedRecords(document).flatMap((record) => record.keys)]);
  const fresh = own.open.filter(
    ({ record }) => !hasKnown(records, record.id) && !record.keys.some((key) => keys.has(key)),
  );
  const changes = fresh.length > 0 ? diffText(own.text, document.text) : [];
  const lost: SuggestionRecord[] = [];
  document.doc.transact(() => {
    for (const { record, passages } of fresh) {
      const { id, body } = record;
      const moved = passages && movedPast(changes, passages);
      if (body.kind === 'addition') records.set(id, record);
      else if (moved)
        records.set(id, { ...record, body: { ...body, passages: anchorPassages(document, moved) } });
      else lost.push(record);
    }
    // An accept speaks of a text that may have gone, but a rejection holds in any.
    for (const [key, verdict] of own.verdicts) {
      if (verdict === 'rejected' && !hasKnown(verdicts, key)) verdicts.set(key, verdict);
    }
  }, WRITER);
  return lost;
}

function movedPast(changes: Splice[], passages: PlacedPassage[]): PlacedPassage[] | undefined {
  const isTouched = ({ from, to }: PlacedPassage) =>
    changes.some((change) => change.from < to && change.to > from);
  if (passages.some(isTouched)) return undefined;
  return passages.map((passage) => {
    const by = mapOffset(passage.from, changes, 'right') - passage.from;
    return { ...passage, from: passage.from + by, to: passage.to + by, hunks: shiftHunks(passage.hunks, by) };
  });
}
