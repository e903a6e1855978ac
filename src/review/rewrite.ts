// Turns edits into anchored passages and hunks, and finds those again in the live text.
import type { LiveDocument } from '../documents/live-document';
import { LoreloomError } from '../errors';
import { planAroundNotes } from '../markdown/around-notes';
import type { BlockIndex } from '../markdown/block-index';
import type { Edit } from '../markdown/edit';
import { lineEnd, lineStart } from '../markdown/lines';
import { planEdits, type PlannedEdits } from '../markdown/plan-edits';
import type { Range, Splice } from '../markdown/splices';
import { anchorAt, locate, whereabouts } from './anchor';
import { fingerprint } from './fingerprint';
import type { Passage, Rewrite, StoredHunk } from './records';

/** Changes with none of these between them are in one sentence, and make one hunk. */
const HUNK_BREAK = /[.!?…]["'”’»)*_]*\s|[。！？]|\n\s*(?:\n|[-+*#|]|\d+[.)]|[^\n:]{1,30}:)/;

/** A passage at its place in the live text. Its hunks' offsets count from the start of the file. */
export interface PlacedPassage extends Range {
  hunks: StoredHunk[];
  snap?: Passage['snap'];
}

/** Locates the edits of an author from whom more than private notes is kept. */
export type Planner = (index: BlockIndex) => PlannedEdits;

/** A blind author cannot see private notes: its edits are found around them, and leave them in place. */
export function planRewrite(
  document: LiveDocument,
  edits: Edit[],
  isBlind = false,
  planner?: Planner,
): Rewrite {
  const { index } = document;
  const { splices, targets } = planner?.(index) ?? plan(index, edits, isBlind);
  const hunks = joinSentences(index, splices).map((hunk, position) => {
    const { start, text, lead, trail } = anchorAt(document, hunk);
    const keyOf = (place: unknown) => `hunk:${fingerprint(JSON.stringify([place, text, hunk.insert]))}`;
    return { ...hunk, id: position + 1, key: keyOf(start), wording: keyOf([lead, trail]) };
  });
  const setsFields = edits.every(({ op }) => op === 'setField' || op === 'setFrontMatter');
  const rewrite: Rewrite = {
    kind: 'rewrite',
    passages: anchorPassages(document, gather(index, hunks, targets)),
    indivisible: edits.some(({ op }) => op === 'moveSection'),
    ...(setsFields && { recheck: { edits, effect: effectOf(index, splices), isBlind } }),
    ...(edits.some(({ op }) => op === 'moveSection' || op === 'removeSection') && {
      recheck: { edits, isBlind },
    }),
  };
  // A recheck sees the whole file, where these edits may mean something else.
  if (planner && !stillHolds(document, rewrite, hunks)) delete rewrite.recheck;
  return rewrite;
}

export function anchorPassages(document: LiveDocument, passages: PlacedPassage[]): Passage[] {
  return passages.map(({ from, to, hunks, snap }) => ({
    anchor: anchorAt(document, { from, to }, snap === 'lineStart' ? 'right' : 'left'),
    hunks: shiftHunks(hunks, -from),
    ...(snap && { snap }),
  }));
}

/** The passages in text order, or undefined when the suggestion is stale. */
export function placePassages(document: LiveDocument, rewrite: Rewrite): PlacedPassage[] | undefined {
  const placed: PlacedPassage[] = [];
  for (const { anchor, hunks, snap } of rewrite.passages) {
    // An insertion of whole lines needs only its boundary; the suggestion's other passages say if it still applies.
    const found = locate(document, anchor) ?? (snap && whereabouts(document, anchor));
    if (!found) return undefined;
    const from = snap ? snapped(document.index, found.from, snap) : found.from;
    placed.push({ from, to: from + anchor.text.length, hunks: shiftHunks(hunks, from), snap });
  }
  placed.sort((a, b) => a.from - b.from || a.to - b.to);
  const changes = placed.flatMap((passage) => passage.hunks).sort((a, b) => a.from - b.from || a.to - b.to);
  const collide = changes.some((hunk, at) => hunk.from < (changes[at - 1]?.to ?? 0));
  const splitsCharacter = (at: number) => /[\udc00-\udfff]/.test(document.text.charAt(at));
  if (changes.some(({ from, to }) => splitsCharacter(from) || splitsCharacter(to))) return undefined;
  return collide || !stillHolds(document, rewrite, changes) ? undefined : placed;
}

/** A stale suggestion's hunks, each with its old text and the place where its passage was. */
export function strandedHunks(document: LiveDocument, rewrite: Rewrite) {
  return rewrite.passages.flatMap(({ anchor, hunks }) => {
    const { from } = whereabouts(document, anchor);
    return hunks.map((hunk) => ({ ...hunk, from, to: from, before: anchor.text.slice(hunk.from, hunk.to) }));
  });
}

export function hunksOf(rewrite: Rewrite): StoredHunk[] {
  return rewrite.passages.flatMap((passage) => passage.hunks);
}

/** Drops hunks, and the passages that were kept only for them. */
export function withoutHunks<P extends { hunks: StoredHunk[] }>(
  passages: P[],
  drop: (hunk: StoredHunk) => boolean,
) {
  return passages
    .filter(({ hunks }) => hunks.length === 0 || !hunks.every(drop))
    .map((passage) => ({ ...passage, hunks: passage.hunks.filter((hunk) => !drop(hunk)) }));
}

export function shiftHunks<S extends Range>(hunks: S[], by: number): S[] {
  return hunks.map((hunk) => ({ ...hunk, from: hunk.from + by, to: hunk.to + by }));
}

function plan(index: BlockIndex, edits: Edit[], isBlind = false) {
  return isBlind ? planAroundNotes(index, edits) : planEdits(index, edits);
}

function joinSentences(index: BlockIndex, splices: Splice[]): Splice[] {
  const hunks: Splice[] = [];
  for (const splice of splices) {
    const last = hunks.at(-1);
    const gap = last ? index.text.slice(last.to, splice.from) : '';
    if (last && !HUNK_BREAK.test(gap) && !snapOf(index, last) && !snapOf(index, splice)) {
      last.insert += gap + splice.insert;
      last.to = splice.to;
    } else hunks.push({ ...splice });
  }
  return hunks;
}

/** Merges hunks and targets that touch. An insertion of whole lines stands alone unless a passage encloses it. */
function gather(index: BlockIndex, hunks: StoredHunk[], targets: Range[]): PlacedPassage[] {
  const encloses = (target: Range, hunk: Range) => target.from < hunk.from && hunk.to < target.to;
  const parts: PlacedPassage[] = [
    ...targets.filter(({ from, to }) => to > from).map(({ from, to }) => ({ from, to, hunks: [] })),
    ...hunks.map((hunk) => ({
      from: hunk.from,
      to: hunk.to,
      hunks: [hunk],
      snap: targets.some((target) => encloses(target, hunk)) ? undefined : snapOf(index, hunk),
    })),
  ].sort((a, b) => a.from - b.from);

  const merged: PlacedPassage[] = [];
  for (const part of parts.filter(({ snap }) => !snap)) {
    const last = merged.at(-1);
    if (last && part.from <= last.to) {
      last.to = Math.max(last.to, part.to);
      last.hunks.push(...part.hunks);
    } else merged.push(part);
  }
  return [...merged, ...parts.filter(({ snap }) => snap)];
}

function snapOf(index: BlockIndex, { from, to, insert }: Splice): Passage['snap'] {
  if (to > from) return undefined;
  if (insert.startsWith('\n') && lineEnd(index.text, from) === from) {
    return insert.startsWith('\n\n') && blockEnd(index, from) === from ? 'blockEnd' : 'lineEnd';
  }
  return insert.endsWith('\n') && lineStart(index.text, from) === from ? 'lineStart' : undefined;
}

function snapped(index: BlockIndex, at: number, snap: NonNullable<Passage['snap']>): number {
  if (snap === 'blockEnd') return blockEnd(index, at);
  return snap === 'lineEnd' ? lineEnd(index.text, at) : lineStart(index.text, at);
}

function blockEnd(index: BlockIndex, at: number): number {
  return lineEnd(index.text, index.blocks.findLast((block) => block.from <= at)?.to ?? at);
}

function effectOf(index: BlockIndex, splices: Splice[]): string {
  return fingerprint(
    JSON.stringify(splices.map(({ from, to, insert }) => [index.text.slice(from, to), insert])),
  );
}

function stillHolds({ index }: LiveDocument, { recheck }: Rewrite, hunks: Splice[]): boolean {
  if (!recheck) return true;
  try {
    const { splices } = plan(index, recheck.edits, recheck.isBlind);
    if (recheck.effect !== undefined) return effectOf(index, splices) === recheck.effect;
    const now = joinSentences(index, splices);
    return hunks.every(({ from, to, insert }) =>
      now.some((s) => s.from === from && s.to === to && s.insert === insert),
    );
  } catch (error) {
    if (error instanceof LoreloomError) return false;
    throw error;
  }
}
