// A forgotten mark makes prose private, and the book would go out without it.
import type { BlockIndex } from '../../markdown/block-index';
import { lineNumber, lineStart } from '../../markdown/lines';
import { notesOf } from '../../markdown/private-notes';
import type { Range } from '../../markdown/splices';
import { wordsIn } from '../manuscript';
import { counted } from '../tally';

const MOST_NAMED = 5;

/** It has no closing mark, holds other notes, or starts inside one paragraph and runs into another. */
function isDoubtful(text: string, { from, to }: Range): boolean {
  const note = text.slice(from, to);
  const isClosed = note.startsWith('%%')
    ? note.indexOf('%%', 2) === note.length - 2
    : note.endsWith('-->') && note.lastIndexOf('<!--') === 0;
  return !isClosed || (/\n[ \t]*\n/.test(note) && text.slice(lineStart(text, from), from).trim() !== '');
}

/** A notice for each of the first few. It gives the place, and none of the words. */
export function doubtfulNotes(file: string, index: BlockIndex): string[] {
  const { text } = index;
  return notesOf(index)
    .filter((note) => isDoubtful(text, note))
    .map(({ from, to }) => ({ from, words: wordsIn(text.slice(from, to)) }))
    .filter(({ words }) => words > 0)
    .sort((a, b) => b.words - a.words)
    .slice(0, MOST_NAMED)
    .map(
      ({ from, words }) =>
        `${file}, line ${lineNumber(text, from)}: a private note may lack its closing mark. ` +
        counted(
          '# (word was|words were) left out with it. If that is too much, close it and export again.',
          words,
        ),
    );
}
