// Changes the words of a value and nothing between them: wrapping, spacing and private notes stay.
import { diffEachWord } from '../../markdown/diff';
import { textOf } from '../../markdown/lines';
import { privateRanges } from '../../markdown/private-notes';
import { applySplices, shiftSplices, type Range, type Splice } from '../../markdown/splices';
import { collapseSpaces } from '../names';
import { blankOut } from '../prose';

export function notesIn(source: string): string[] {
  return privateRanges(source).map((note) => textOf(source, note));
}

/** The splices that make `range` read `fresh`. */
export function reword(text: string, range: Range, fresh: string): Splice[] {
  const source = textOf(text, range);
  const notes = privateRanges(source);
  const visible = blankOut(source, notes, ' ').replace(/\n[ \t>]+/g, (gap) => gap.replaceAll('>', ' '));
  // Where each character of the one-line reading starts. A space stands for a whole gap.
  const starts: number[] = [];
  let end = 0;
  for (const { 0: word, index } of visible.matchAll(/\S+/g)) {
    if (starts.length > 0) starts.push(end);
    for (end = index; end < index + word.length; end++) starts.push(end);
  }
  const wanted = collapseSpaces(fresh);
  if (starts.length === 0) {
    const insert = wanted !== '' && /^\S/.test(source) ? `${wanted} ` : wanted;
    return [{ from: range.from, to: range.from, insert }];
  }
  const splices = diffEachWord(collapseSpaces(visible), wanted).map(({ from, to, insert }) =>
    keepingNotes(source, { from: starts[from] ?? end, to: starts[to] ?? end, insert }),
  );
  return shiftSplices(splices, range.from);
}

export function reworded(source: string, fresh: string): string {
  return applySplices(source, reword(source, { from: 0, to: source.length }, fresh));
}

/** The splice, with any private notes that it would remove put back after its own text. */
export function keepingNotes(text: string, splice: Splice): Splice {
  const removed = textOf(text, splice);
  const notes = notesIn(removed);
  if (notes.length === 0) return splice;
  const opensWord = splice.insert === '' && /^\s?$/.test(text.charAt(splice.from - 1));
  const before = opensWord ? '' : `${splice.insert.trimEnd()} `;
  return { ...splice, insert: before + notes.join(' ') + (/\s$/.test(removed) ? ' ' : '') };
}

/** One sorted list from splices in any order, of which removals may overlap. */
export function inOrder(splices: readonly Splice[]): Splice[] {
  const ordered: Splice[] = [];
  for (const splice of [...splices].sort((a, b) => a.from - b.from || a.to - b.to)) {
    const last = ordered.at(-1);
    if (last && splice.from <= last.to) {
      last.to = Math.max(last.to, splice.to);
      last.insert += splice.insert;
    } else if (splice.from < splice.to || splice.insert !== '') ordered.push({ ...splice });
  }
  return ordered;
}

export const cut = ({ from, to }: Range): Splice => ({ from, to, insert: '' });

export const put = (at: number, insert: string): Splice => ({ from: at, to: at, insert });
