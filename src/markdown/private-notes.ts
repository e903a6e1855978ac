import type { BlockIndex } from './block-index';
import { lineEnd, lineStart, matchFrom } from './lines';
import { applySplices, lastStartingBy, type Range } from './splices';

const OPENER = /%%|<!--/g;
const PARAGRAPH_END = /\n[ \t]*(?:\n|$)/g;

/**
 * The writer's private notes, `%% %%` and `<!-- -->`, with their marks, in order. They count in code too.
 *
 * A note runs to its closing mark, however far. One that never closes hides the rest of the file if it opens a
 * line, and else the rest of its paragraph. `%%` straight after a digit, as in "100%%", opens a note only if
 * text follows it at once or it closes in the same paragraph.
 *
 * One forgotten `%%` shifts the pairing of every later mark. In a file that shows signs of that, whatever could be a
 * note under either pairing is one.
 */
export function privateRanges(text: string): Range[] {
  const ranges: Range[] = [];
  const marks: number[] = [];
  let isInDoubt = false;
  let commentsClose = true;
  for (let at = 0, opener; (opener = matchFrom(OPENER, text, at));) {
    const from = opener.index;
    const mark = opener[0] === '%%' ? '%%' : '-->';
    const closer: number = mark === '%%' || commentsClose ? text.indexOf(mark, from + 2) : -1;
    if (mark === '-->' && closer < 0) commentsClose = false;
    at = from + 2;
    if (mark === '%%' && isPercentage(text, from, closer)) continue;
    if (closer < 0) at = unclosedEnd(text, from);
    else if (mark === '%%' && opensAnother(text, from, closer))
      at = Math.min(unclosedEnd(text, from), closer);
    else at = closer + mark.length;
    ranges.push({ from, to: at });
    if (mark !== '%%') continue;
    const isClosed = at === closer + mark.length;
    marks.push(from, ...(isClosed ? [closer] : []));
    isInDoubt ||= !isClosed || isOddPair(text, from, closer);
  }
  return isInDoubt ? merged([...ranges, ...possibleNotes(text, marks)]) : ranges;
}

/** The closer looks like an opener, or the two stand in the middle of different paragraphs. */
function isOddPair(text: string, from: number, closer: number): boolean {
  const isInline = !startsLine(text, from) && !endsLine(text, closer);
  return looksLikeOpener(text, closer) || (isInline && closer > paragraphEnd(text, from));
}

function possibleNotes(text: string, marks: number[]): Range[] {
  return marks.flatMap((from, at) => {
    const closer = marks[at + 1];
    if (closer === undefined) return [];
    const isPossible =
      closer < paragraphEnd(text, from) ||
      (startsLine(text, from) && endsLine(text, closer)) ||
      (looksLikeOpener(text, from) && /\S/.test(text.charAt(closer - 1)));
    return isPossible ? [{ from, to: closer + 2 }] : [];
  });
}

function merged(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges.sort((a, b) => a.from - b.from)) {
    const last = result.at(-1);
    if (last && range.from < last.to) last.to = Math.max(last.to, range.to);
    else result.push(range);
  }
  return result;
}

function looksLikeOpener(text: string, mark: number): boolean {
  return /^\s?$/.test(text.charAt(mark - 1)) && /[\p{L}\p{N}]/u.test(text.charAt(mark + 2));
}

function startsLine(text: string, mark: number): boolean {
  return text.slice(lineStart(text, mark), mark).trim() === '';
}

function endsLine(text: string, mark: number): boolean {
  return text.slice(mark + 2, lineEnd(text, mark)).trim() === '';
}

function paragraphEnd(text: string, from: number): number {
  return matchFrom(PARAGRAPH_END, text, from)?.index ?? text.length;
}

const notesByIndex = new WeakMap<BlockIndex, readonly Range[]>();

/** The `privateRanges` of an indexed text, found once. */
export function notesOf(index: BlockIndex): readonly Range[] {
  const notes = notesByIndex.get(index) ?? privateRanges(index.text);
  notesByIndex.set(index, notes);
  return notes;
}

/** The note that holds the character at `offset`. */
export function noteAt(index: BlockIndex, offset: number): Range | undefined {
  const notes = notesOf(index);
  const note = notes[lastStartingBy(notes, offset)];
  return note && offset < note.to ? note : undefined;
}

export function withoutNotes(text: string): string {
  return applySplices(
    text,
    privateRanges(text).map((note) => ({ ...note, insert: '' })),
  );
}

function isPercentage(text: string, from: number, closer: number): boolean {
  if (!/\d/.test(text.charAt(from - 1)) || /\p{L}/u.test(text.charAt(from + 2))) return false;
  const end = paragraphEnd(text, from);
  if (closer < 0 || closer > end) return true;
  // With an odd number of marks in the paragraph, it is the later ones that pair up.
  return hasOddMarks(text.slice(from, end));
}

/** A stray `%%` must not pair with the opening of a later one-line note, which would turn that note inside out. */
function opensAnother(text: string, from: number, closer: number): boolean {
  if (!text.slice(from, closer).includes('\n')) return false;
  return !hasOddMarks(text.slice(closer, lineEnd(text, closer))) && hasOddMarks(text.slice(from));
}

function hasOddMarks(text: string): boolean {
  return text.split('%%').length % 2 === 0;
}

function unclosedEnd(text: string, from: number): number {
  return startsLine(text, from) ? text.length : paragraphEnd(text, from);
}
