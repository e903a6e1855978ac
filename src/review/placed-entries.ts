// Where accepted entries, and the headings that came with them, stand in the text.
import { rangesOf, spansOfText, type IdSpan, type PlacedSpan } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { spliceText, textOf, type CreditedSplice } from '../documents/shared-text';
import { BlockIndex } from '../markdown/block-index';
import { trimBlankLines } from '../markdown/blocks';
import type { Range } from '../markdown/splices';
import type { Claim, Claims } from './claims';
import type { Addition } from './records';

/** A heading that an accept added, with the blank line above it. */
export interface AddedHeading extends Range {
  id: string;
  span: IdSpan;
  claim: Claim;
  /** The file's title, and not a group's. */
  isTitle: boolean;
}

/** Where each added heading ends in the insertion of an entry. */
function headingEnds(insert: string, markdown: string): number[] {
  const { blocks } = BlockIndex.of(insert);
  const added = blocks.length - BlockIndex.of(trimBlankLines(markdown)).blocks.length;
  return blocks.slice(0, Math.max(0, added)).map(({ to }) => to);
}

export function headingsLength(insert: string, markdown: string): number {
  return headingEnds(insert, markdown).at(-1) ?? 0;
}

/**
 * Inserts an entry and claims it. Each heading and the entry own the blank line above them and none below, so that
 * any of them can be removed alone.
 */
export function insertEntry(
  { doc }: LiveDocument,
  claims: Claims,
  splice: CreditedSplice,
  { group, markdown }: Pick<Addition, 'group' | 'markdown'>,
  claim: Pick<Claim, 'key' | 'kind' | 'by' | 'author' | 'own' | 'wording'>,
): string {
  const text = textOf(doc);
  const [[client, start] = [0, 0]] = spliceText(text, [splice]);
  const ends = [...headingEnds(splice.insert, markdown), splice.insert.trimEnd().length];
  const pieces = ends.map((end, at): IdSpan => [
    client,
    start + (ends[at - 1] ?? 0),
    end - (ends[at - 1] ?? 0),
  ]);
  const headings = pieces.slice(0, -1);
  const own = headings.at(-1);
  const below = own ? idOf(own) : headingAbove(addedHeadings(spansOfText(text), claims), splice.from)?.id;
  return claims.add({ ...claim, inserted: pieces.slice(-1), entry: { group, headings, below } });
}

/** Where the characters stand, if they are all there with nothing between them. */
export function intactRange(placed: PlacedSpan[], span: IdSpan | undefined): Range | undefined {
  const [range] = span ? rangesOf(placed, span) : [];
  return range && range.to - range.from === span?.[2] ? range : undefined;
}

/** Those that nobody has changed, in text order. */
export function addedHeadings(placed: PlacedSpan[], claims: Claims): AddedHeading[] {
  return claims.all
    .flatMap((claim) =>
      (claim.entry?.headings ?? []).flatMap((span, at, all) => {
        const range = intactRange(placed, span);
        return range ? [{ ...range, id: idOf(span), span, claim, isTitle: at < all.length - 1 }] : [];
      }),
    )
    .sort((a, b) => a.from - b.from);
}

export function headingAbove(headings: AddedHeading[], at: number): AddedHeading | undefined {
  return headings.findLast(({ to }) => to <= at);
}

/** The headings that these claims added and that other entries have since come to stand under. */
export function headingsInUse({ doc }: LiveDocument, claims: Claims, ids: string[]): Range[] {
  const placed = spansOfText(textOf(doc));
  const headings = addedHeadings(placed, claims);
  const used = claims.all
    .filter(({ id, entry }) => entry && !ids.includes(id))
    .flatMap((claim) => {
      const [range] = claim.inserted.flatMap((span) => rangesOf(placed, span));
      const heading = range && headingAbove(headings, range.from);
      return heading && heading.claim.entry?.group === claim.entry?.group ? [heading] : [];
    });
  return headings.filter((each) => used.includes(each) || (each.isTitle && used.length > 0));
}

function idOf([client, clock]: IdSpan): string {
  return `${client}:${clock}`;
}
