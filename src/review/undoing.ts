// Takes accepted changes out of the text again, and gives the words that return their credit.
import type { Change } from '../documents/commit';
import { creditsOfSpans, type Credit } from '../documents/credits';
import { spansIn, spansOfText } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { spliceText, textOf, type CreditedSplice } from '../documents/shared-text';
import { LoreloomError } from '../errors';
import { diffText } from '../markdown/diff';
import { invertSplices, shiftSplices, type Range } from '../markdown/splices';
import { anchorAt, locate, type Anchor } from './anchor';
import { Claims } from './claims';
import { headingsInUse } from './placed-entries';
import type { Annotations } from './records';
import type { Settlement } from './settlement';

/** Puts back the text of a hunk, or of several that touched. Plain JSON. */
export interface Inverse {
  anchor: Anchor;
  insert: string;
  credits: Credit[];
  /** Each with its part of `insert`. */
  changes: (Range & { key: string; claim: string })[];
}

/** Call before the settlement is in the text, and call the result once it is. */
export function inverseOf(document: LiveDocument, { wholeSplices, accepted }: Settlement): () => Inverse[] {
  if (accepted.length === 0) return () => [];
  const { doc } = document;
  const placed = spansOfText(textOf(doc));
  const all = accepted.flatMap(({ changes }) => changes);
  const inverted = invertSplices(document.text, wholeSplices);
  const pieces = wholeSplices.map((old) => ({
    old,
    credits: creditsOfSpans(doc, spansIn(placed, old)),
    within: all.filter(({ original }) => old.from <= original.from && original.to <= old.to),
  }));
  return () =>
    pieces.map(({ old, credits, within }, at) => {
      const splice = inverted[at] ?? old;
      const changes = within.map(({ key, claim = '', original: { from, to } }) => ({
        key,
        claim,
        from: from - old.from,
        to: to - old.from,
      }));
      return { anchor: anchorAt(document, splice), insert: splice.insert, credits, changes };
    });
}

interface Undoable {
  label: string;
  inverse: Inverse[];
  before: Annotations;
}

/** A change that a co-writer also accepted is their decision too, and stays. */
export function planUndo(
  document: LiveDocument,
  { label, inverse, before }: Undoable,
  person: string,
): Change {
  const claims = new Claims(document.doc);
  const seconder = ({ changes }: Inverse) =>
    changes.map(({ claim, key }) => claims.seconding(claim, key)).find(Boolean);
  const mine = inverse.filter((piece) => !seconder(piece));
  const refuse = (why: string) => new LoreloomError('stale', `“${label}” cannot be undone, because ${why}.`);
  if (inverse[0] && mine.length === 0)
    throw refuse(`${seconder(inverse[0])?.by ?? 'a co-writer'} accepted it too`);

  const kept = headingsInUse(
    document,
    claims,
    mine.flatMap(({ changes }) => changes.map(({ claim }) => claim)),
  );
  let end = 0;
  const pieces = mine.map(({ anchor, insert, credits, changes }) => {
    const range = locate(document, anchor);
    if (!range || range.from < end) {
      throw refuse(
        `that part of ${document.file} has been changed since. Edit it yourself, or go back to an earlier version in the timeline`,
      );
    }
    end = range.to;
    return { changes, splices: around({ ...range, insert, credits }, kept) };
  });
  const splices = pieces
    .flatMap((piece) => piece.splices)
    .flatMap(({ from, to, insert }) => shiftSplices(diffText(document.text.slice(from, to), insert), from));

  const apply = () => {
    for (const piece of pieces.toReversed()) {
      const [[client, clock] = [0, 0]] = spliceText(textOf(document.doc), piece.splices);
      for (const { key, from, to } of piece.changes) {
        claims.add({ key, kind: 'undo', by: person, inserted: [[client, clock + from, to - from]] });
      }
    }
  };
  const authors = new Set(before.records.flatMap(([, record]) => record?.author ?? []));
  const reason = `Undid “${label}” (suggested by ${[...authors].join(', ')})`;
  const steps = [{ origin: { kind: 'writer' as const, reason, isSecondHand: true }, apply }];
  return { splices, index: document.index.apply(splices), steps };
}

/** The splice cut so that it leaves the `kept` ranges. The first part has its insertion. */
function around(splice: CreditedSplice, kept: Range[]): CreditedSplice[] {
  const parts = [splice];
  for (const { from, to } of kept) {
    const last = parts.at(-1);
    if (!last || from < last.from || to > last.to) continue;
    parts.splice(-1, 1, { ...last, to: from }, { from: to, to: last.to, insert: '' });
  }
  return parts;
}
