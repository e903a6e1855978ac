// Merges work that was done apart, where a plain Yjs merge would double or garble words.
import * as Y from 'yjs';
import { creditsOfSpans } from '../documents/credits';
import { rangesOf } from '../documents/id-spans';
import { spliceText, textOf, type CreditedSplice } from '../documents/shared-text';
import { applySplices, type Range } from '../markdown/splices';
import { missingFrom } from './file-link';
import { bothWordings, byWords, garbles } from './rival-words';
import { join, Side, stretchesApart, type Character, type Stretch } from './sides';
import { withoutTwin } from './twin-changes';

/**
 * The update that merges `theirs` into `ours` and mends the result, or undefined if it needs no mending. The mending
 * removes only characters that nobody else has yet.
 */
export function mendedMerge(ours: Y.Doc, theirs: Y.Doc): Uint8Array | undefined {
  const doc = new Y.Doc();
  Y.applyUpdate(doc, Y.encodeStateAsUpdate(theirs));
  Y.applyUpdate(doc, missingFrom(theirs, ours));
  const [our, their, merged] = [new Side(ours), new Side(theirs), new Side(doc)];
  if (merged.text === our.text || merged.text === their.text) return undefined;

  const sides = { our, their, merged };
  const place = ([range]: Stretch) => rangeInMerged(our, range, merged);
  const mend = (stretch: Stretch, wanted: Character[] | undefined) =>
    wanted ? splicesFor(merged, place(stretch), wanted, their) : [];
  const splices = byWords(stretchesApart(our, their), our).flatMap((group) => {
    const twins = group.parts.flatMap((part) => mend(part, withoutTwin(part, sides)));
    const textWith = (mending: CreditedSplice[]) => {
      const { from: start, to: end } = place(group.whole);
      const shifted = mending.map(({ from, to, insert }) => ({ from: from - start, to: to - start, insert }));
      return applySplices(merged.text.slice(start, end), shifted);
    };
    if (twins.length > 0 && !garbles(textWith(twins), group.whole, sides)) return twins;
    return mend(
      group.whole,
      bothWordings(group, sides, () => textWith([])),
    );
  });
  if (splices.length === 0) return undefined;
  doc.transact(() => spliceText(textOf(doc), splices));
  return missingFrom(ours, doc);
}

function rangeInMerged(our: Side, { from, to }: Range, merged: Side): Range {
  const find = (at: number) => {
    const [client, clock] = our.spanAt(at);
    return rangesOf(merged.placed, [client, clock, 1])[0];
  };
  return {
    from: (from > 0 ? find(from - 1)?.to : undefined) ?? 0,
    to: (to < our.text.length ? find(to)?.from : undefined) ?? merged.text.length,
  };
}

/** The co-writers' characters stay as they are, so that their suggestions hold. Ours are put in again around them. */
function splicesFor(merged: Side, range: Range, wanted: Character[], their: Side): CreditedSplice[] {
  const splices: CreditedSplice[] = [];
  let [from, next] = [range.from, 0];
  const fill = (to: number, upTo: number) => {
    const added = wanted.slice(next, upTo);
    const spans = added.map(({ span }) => span);
    if (to > from || added.length > 0)
      splices.push({ from, to, insert: join(added), credits: creditsOfSpans(merged.doc, spans) });
    [from, next] = [to + 1, upTo + 1];
  };
  merged.charactersIn(range).forEach((character, at) => {
    if (!their.shows(character)) return;
    const [client, clock] = character.span;
    let upTo = next;
    const isIt = ({ span }: Character) => span[0] === client && span[1] === clock;
    for (let each; (each = wanted[upTo]) && !isIt(each);) upTo++;
    fill(range.from + at, upTo);
  });
  fill(range.to, wanted.length);
  return splices;
}
