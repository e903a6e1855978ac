// Entries accepted on two computers each bring their group's heading, and land side by side whatever their groups.
import type * as Y from 'yjs';
import { creditsOfSpans } from '../documents/credits';
import { rangesOf, spansIn, spansOfText, type IdSpan } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { textOf } from '../documents/shared-text';
import { LoreloomError } from '../errors';
import type { Range, Splice } from '../markdown/splices';
import type { Claim, Claims } from './claims';
import { addedHeadings, headingAbove, insertEntry, intactRange, type AddedHeading } from './placed-entries';
import type { Placer } from './records';

/** An entry that no story has, to ask where a group ends. */
const PROBE = '# Xq0 probe';

type Transact = (work: () => void) => void;

/** Call inside a transaction. A block that was first in its file has no blank line of its own above it. */
export function removeBlocks(doc: Y.Doc, spans: IdSpan[]): void {
  const text = textOf(doc);
  for (const span of spans) {
    const placed = spansOfText(text);
    const ranges = rangesOf(placed, span);
    const [first] = ranges;
    if (!first) continue;
    const before = text.toJSON();
    const hasStart = rangesOf(placed, [span[0], span[1], 1]).length > 0;
    if (hasStart && before[first.from] !== '\n') while (before[first.from - 1] === '\n') first.from--;
    if (first.from === 0) while (before[first.to] === '\n' && first.to !== ranges[1]?.from) first.to++;
    for (const { from, to } of ranges.toReversed()) text.delete(from, to - from);
  }
}

export function tidyEntries(document: LiveDocument, claims: Claims, place: Placer, change: Transact): void {
  if (!claims.all.some(({ entry }) => entry?.headings.length)) return;
  const repeated = repeatedHeadings(document, claims).map(({ span }) => span);
  change(() => removeBlocks(document.doc, repeated));
  try {
    for (const claim of misplacedEntries(document, claims, place))
      moveToGroup(document, claims, claim, place, change);
  } catch (error) {
    // An entry that cannot be placed stays where it is.
    if (!(error instanceof LoreloomError)) throw error;
  }
}

/** The accepted entries that nobody has changed, in text order. */
function intactEntries({ doc }: LiveDocument, claims: Claims): (Range & { claim: Claim })[] {
  const placed = spansOfText(textOf(doc));
  return claims.all
    .flatMap((claim) => {
      const range = claim.entry && claims.stands(claim) && intactRange(placed, claim.inserted[0]);
      return range ? [{ ...range, claim }] : [];
    })
    .sort((a, b) => a.from - b.from);
}

/** All but the first of each, as the text's order is the same for every peer. One stays if prose would lose its group. */
function repeatedHeadings(document: LiveDocument, claims: Claims): AddedHeading[] {
  const { text } = document;
  const entries = intactEntries(document, claims);
  const lineOf = ({ from, to }: Range) => text.slice(from, to).trim();
  const holdsOnlyEntries = (heading: AddedHeading) => {
    let at = heading.to;
    for (const { from, to } of entries) if (from >= at && text.slice(at, from).trim() === '') at = to;
    const next = /^\s*(?:(#+) |$)/.exec(text.slice(at));
    return next !== null && (next[1]?.length ?? 0) <= lineOf(heading).indexOf(' ');
  };
  const kept: AddedHeading[] = [];
  return addedHeadings(spansOfText(textOf(document.doc)), claims).filter((heading) => {
    const first = kept.find((each) => lineOf(each) === lineOf(heading));
    const isRepeat = first && (heading.isTitle || first === kept.at(-1) || holdsOnlyEntries(heading));
    if (!isRepeat) kept.push(heading);
    return isRepeat;
  });
}

/** Those that the merge has put under another heading than their group's. */
function misplacedEntries(document: LiveDocument, claims: Claims, place: Placer): Claim[] {
  const headings = addedHeadings(spansOfText(textOf(document.doc)), claims);
  const ends = new Map<string, number | undefined>();
  return intactEntries(document, claims).flatMap(({ from, claim }) => {
    if (!claim.entry || headingAbove(headings, from)?.id === claim.entry.below) return [];
    const { group } = claim.entry;
    if (!ends.has(group)) {
      const probe = place(document.index, { group, markdown: PROBE });
      ends.set(group, probe && isAlone(probe, PROBE) ? probe.from : undefined);
    }
    const end = ends.get(group);
    return end !== undefined && headingAbove(headings, from) !== headingAbove(headings, end) ? [claim] : [];
  });
}

/** Whether the entry goes in with no new heading. */
function isAlone({ insert }: Splice, markdown: string): boolean {
  return insert.trim().split('\n').length === markdown.split('\n').length;
}

/** The move is itself a claim, so when several peers make it, one copy stays. */
function moveToGroup(
  document: LiveDocument,
  claims: Claims,
  claim: Claim,
  place: Placer,
  change: Transact,
): void {
  const { doc } = document;
  const placed = spansOfText(textOf(doc));
  const range = intactRange(placed, claim.inserted[0]);
  if (!range || !claim.entry) return;
  const { key, kind, by, author, own, wording, entry } = claim;
  const markdown = document.text.slice(range.from, range.to).trim();
  const addition = { group: entry.group, markdown };
  const end = place(document.index, { ...addition, markdown: PROBE })?.from;
  if (end === undefined) return;
  const credits = creditsOfSpans(doc, spansIn(placed, { from: range.to - markdown.length, to: range.to }));
  change(() => {
    const splice = { from: end, to: end, insert: `\n\n${markdown}`, credits: [{ length: 2 }, ...credits] };
    insertEntry(document, claims, splice, addition, { key, kind, by, author, own, wording });
    removeBlocks(doc, claim.inserted);
  });
}
