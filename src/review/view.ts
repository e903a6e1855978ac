import type { LiveDocument } from '../documents/live-document';
import { LoreloomError } from '../errors';
import type { Splice } from '../markdown/splices';
import { diffParts } from './diff-parts';
import { openRecords } from './open-records';
import type { Addition, Placer, SuggestionRecord } from './records';
import { placePassages, strandedHunks } from './rewrite';
import type { Hunk, Suggestion } from './suggestion';

const CONTEXT = 60;

/** How long a suggestion counts as coming from what was just written. */
const FRESH_MS = 60 * 60 * 1000;

interface PlacedHunk extends Splice {
  id: number;
  /** Given only for a stale hunk, whose text is no longer in the file. */
  before?: string;
  editable?: string;
}

/** The document's open suggestions as they stand against its live text, oldest first. */
export function suggestionsIn(document: LiveDocument, place: Placer): Suggestion[] {
  const records = openRecords(document);
  if (records.length === 0) return [];
  const lineAt = lineCounter(document.text);
  return records.map((record) => {
    const { id, author, reason, subject, evidence, body, created } = record;
    const { state, hunks } = placeHunks(document, record, place);
    return {
      id,
      file: document.file,
      author,
      reason,
      state,
      ...(subject && { subject: { ...subject, fresh: subject.fresh && Date.now() - created < FRESH_MS } }),
      evidence,
      hunks: hunks.map((hunk) => describe(document.text, hunk, lineAt(hunk.from))),
      indivisible: body.kind === 'rewrite' && body.indivisible,
    };
  });
}

function placeHunks(
  document: LiveDocument,
  { body }: SuggestionRecord,
  place: Placer,
): { state: Suggestion['state']; hunks: PlacedHunk[] } {
  if (body.kind === 'addition') {
    const splice = placeIfSound(document, body, place);
    const end = document.text.length;
    const hunk = splice ?? { from: end, to: end, insert: body.markdown, before: '' };
    return {
      state: splice ? 'pending' : 'stale',
      hunks: [{ ...hunk, id: 1, editable: body.markdown.trim() }],
    };
  }
  const placed = placePassages(document, body)?.flatMap((passage) => passage.hunks);
  const hunks: PlacedHunk[] = placed ?? strandedHunks(document, body);
  return { state: placed ? 'pending' : 'stale', hunks: hunks.sort((a, b) => a.from - b.from || a.to - b.to) };
}

function placeIfSound({ index }: LiveDocument, addition: Addition, place: Placer): Splice | undefined {
  try {
    return place(index, addition);
  } catch (error) {
    if (error instanceof LoreloomError) return undefined;
    throw error;
  }
}

function describe(text: string, hunk: PlacedHunk, line: number): Hunk {
  const { id, from, to, insert: after } = hunk;
  const before = hunk.before ?? text.slice(from, to);
  const isStale = hunk.before !== undefined;
  return {
    id,
    from,
    to,
    line,
    before,
    after,
    parts: diffParts(before, after).filter((part) => part.text !== ''),
    lead: isStale || after.startsWith('\n\n') ? '' : leadOf(text, from),
    trail: isStale || after.endsWith('\n\n') ? '' : trailOf(text, to),
    editable: hunk.editable ?? after.trim(),
  };
}

function leadOf(text: string, at: number): string {
  const near = text.slice(Math.max(0, at - CONTEXT), at);
  const paragraph = near.split('\n\n').at(-1) ?? '';
  return paragraph.length < CONTEXT ? paragraph : `…${paragraph.replace(/^\S{0,20}\s|^[\udc00-\udfff]/, '')}`;
}

function trailOf(text: string, at: number): string {
  const paragraph = text.slice(at, at + CONTEXT).split('\n\n')[0] ?? '';
  return paragraph.length < CONTEXT
    ? paragraph.trimEnd()
    : `${paragraph.replace(/\s\S{0,20}$|[\ud800-\udbff]$/, '')}…`;
}

function lineCounter(text: string): (offset: number) => number {
  const breaks: number[] = [];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) breaks.push(at);
  return (offset) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((breaks[middle] ?? Infinity) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
