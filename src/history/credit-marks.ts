// Who wrote a text, as a string with one mark for each of its units, which can be cut and joined just as the text is.
import type * as Y from 'yjs';
import type { Change } from '../documents/commit';
import { creditsOfSpans, pushCredit, type Author, type Credit } from '../documents/credits';
import { spansOfText } from '../documents/id-spans';
import type { LiveDocument } from '../documents/live-document';
import { textOf } from '../documents/shared-text';
import type { Restoration } from './delta';

/** A mark is a place in this list, so it means something only in this process. The first is for unknown origin. */
const authors: (Author | undefined)[] = [undefined];
const places = new Map<string, number>();

const MOST_AUTHORS = 0x10000;

function markOf(author: Author | undefined): string {
  const key = `${author?.kind} ${author?.name}`;
  if (author && !places.has(key) && authors.length < MOST_AUTHORS) places.set(key, authors.push(author) - 1);
  return String.fromCharCode(places.get(key) ?? 0);
}

export function marksOf(credits: readonly Credit[]): string {
  return credits.map(({ length, author }) => markOf(author).repeat(length)).join('');
}

export function creditsIn(marks: string): Credit[] {
  const credits: Credit[] = [];
  for (let from = 0, to = 0; from < marks.length; from = to) {
    const mark = marks.charCodeAt(from);
    while (marks.charCodeAt(to) === mark) to++;
    pushCredit(credits, to - from, authors[mark]);
  }
  return credits;
}

export function unknownMarks(length: number): string {
  return marksOf([{ length }]);
}

export function marksOfText(doc: Y.Doc): string {
  const spans = spansOfText(textOf(doc)).map(({ span }) => span);
  return marksOf(creditsOfSpans(doc, spans));
}

/** The change that puts words back, credited to those who wrote them. */
export function restoring({ index }: LiveDocument, restorations: readonly Restoration[]): Change {
  const splices = restorations.map(({ marks, ...splice }) => ({ ...splice, credits: creditsIn(marks) }));
  return { splices, index: index.apply(splices) };
}
