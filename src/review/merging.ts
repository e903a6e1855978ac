// Makes two accepts of one change into one, as soon as a merge brings them together and before anything shows it.
import * as Y from 'yjs';
import { creditsOf } from '../documents/credits';
import { pushRange, rangesOf, SpanMap, spanOf, spansOfText, type IdSpan } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { spliceText, textOf, type CreditedSplice, type Origin } from '../documents/shared-text';
import type { Range } from '../markdown/splices';
import { Claims, claimsMap, type Claim } from './claims';
import { removeBlocks, tidyEntries } from './merging-entries';
import { recordsOf, verdictsOf, type Placer } from './records';

export const REPAIR: Origin = {
  kind: 'writer',
  name: 'Loreloom',
  reason: 'Merged suggestions that two people accepted at once',
  isSecondHand: true,
};

interface MergeHost {
  place: Placer;
  mayRepair(): boolean;
  wasMadeHere(claim: string): boolean;
  /** A co-writer's update has changed which suggestions are open. */
  changed(): void;
}

export function watchMerges(document: LiveDocument, host: MergeHost): void {
  const { doc } = document;
  // Yjs makes a new object for a map when it is first asked for, which a transaction before that would not name.
  const [claims, records, verdicts] = [claimsMap(doc), recordsOf(document), verdictsOf(document)];
  doc.on('afterAllTransactions', (_, transactions) => {
    const merges = transactions.filter(({ origin }) => (origin as Origin | null)?.kind === 'peer');
    const brought = (map: unknown) =>
      merges.some(({ changed }) => [...changed.keys()].some((type) => type === map));
    const hasClaims = brought(claims);
    if (hasClaims && host.mayRepair()) repair(document, host);
    if (hasClaims || brought(records) || brought(verdicts)) host.changed();
  });
}

function repair(document: LiveDocument, host: MergeHost): void {
  const { doc } = document;
  const claims = new Claims(doc);
  const change = (work: () => void) => doc.transact(work, REPAIR);
  const losers = claims.all.flatMap((loser) => {
    const winner = claims.winnerOver(loser);
    return winner ? [{ loser, winner }] : [];
  });
  const remainsOf = (spans: IdSpan[], placed = spansOfText(textOf(doc))) =>
    spans.flatMap((span) => rangesOf(placed, span));
  const placed = losers.length > 0 ? spansOfText(textOf(doc)) : [];
  for (const { loser, winner } of losers) {
    const isThere = remainsOf(loser.inserted, placed).length > 0;
    if (!isTwin(loser, winner)) continue;
    // Once a repair has removed the copy, there is no telling what a person had deleted from it.
    if (isThere) change(() => carryDeletions(doc, loser, winner));
    // Moving text is not something that several peers can repeat harmlessly.
    if (host.wasMadeHere(loser.id)) change(() => carryTyping(doc, claims, loser, winner));
  }
  const spansOf = (areEntries: boolean) =>
    losers.flatMap(({ loser }) => (Boolean(loser.entry) === areEntries ? loser.inserted : []));
  if (losers.length > 0) {
    change(() => {
      spliceText(textOf(doc), deletionsOf(remainsOf(spansOf(false))));
      removeBlocks(doc, spansOf(true));
    });
  }
  tidyEntries(document, claims, host.place, change);
}

/** Whether they inserted the same characters, so that a place in one is a place in the other. */
function isTwin(a: Claim, b: Claim): boolean {
  const shape = ({ inserted }: Claim) => inserted.map(([, , length]) => length).join();
  return a.wording !== undefined && a.wording === b.wording && shape(a) === shape(b);
}

function deletionsOf(ranges: Range[]): CreditedSplice[] {
  const joined: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.from - b.from)) pushRange(joined, range);
  return joined.map((range) => ({ ...range, insert: '' }));
}

/** The span's items, each cut to the part that is in it, with its offset there. */
function itemsOf(doc: Y.Doc, [client, clock, length]: IdSpan) {
  const items = [];
  for (let item = textOf(doc)._start; item; item = item.right) {
    if (item.id.client !== client) continue;
    const [from, to] = [
      Math.max(0, item.id.clock - clock),
      Math.min(length, item.id.clock + item.length - clock),
    ];
    if (to > from) items.push({ item, from, to });
  }
  return items;
}

function carryDeletions(doc: Y.Doc, loser: Claim, winner: Claim): void {
  const placed = spansOfText(textOf(doc));
  const ranges = loser.inserted.flatMap((span, at) => {
    const [client, clock] = winner.inserted[at] ?? span;
    return itemsOf(doc, span)
      .filter(({ item }) => item.deleted)
      .flatMap(({ from, to }) => rangesOf(placed, [client, clock + from, to - from]));
  });
  spliceText(textOf(doc), deletionsOf(ranges));
}

/** Moves what was typed inside the losing copy to the same place in the winning one. */
function carryTyping(doc: Y.Doc, claims: Claims, loser: Claim, winner: Claim): void {
  const text = textOf(doc);
  const claimed = new SpanMap<true>();
  for (const { inserted, entry } of claims.all) {
    for (const span of [...inserted, ...(entry?.headings ?? [])]) claimed.set(span, true);
  }
  loser.inserted.forEach((span, at) => {
    const [client, clock] = winner.inserted[at] ?? span;
    for (const { items, offset } of typedInside(doc, span, claimed)) {
      const insert = items.map(({ content }) => content.getContent().join('')).join('');
      const credits = creditsOf(doc, items);
      const placed = spansOfText(text);
      spliceText(text, deletionsOf(items.flatMap((item) => rangesOf(placed, spanOf(item)))));
      const position = new Y.RelativePosition(null, 'text', Y.createID(client, clock + offset));
      const from = Y.createAbsolutePositionFromRelativePosition(position, doc, false)?.index ?? text.length;
      spliceText(text, [{ from, to: from, insert, credits }]);
    }
  });
}

function typedInside(
  doc: Y.Doc,
  span: IdSpan,
  claimed: SpanMap<true>,
): { items: Y.Item[]; offset: number }[] {
  return itemsOf(doc, span).flatMap(({ item, to }, at, all) => {
    const next = all[at + 1]?.item;
    const items = [];
    for (let each = item.right; next && each && each !== next; each = each.right) {
      if (!each.deleted && !claimed.get(spanOf(each))[0]?.value) items.push(each);
    }
    return items.length > 0 ? [{ items, offset: to }] : [];
  });
}
