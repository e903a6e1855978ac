// What the lore says of an entry, in fields and in prose.
import { lineEnd, lineStart } from '../../../markdown/lines';
import { lastStartingBy } from '../../../markdown/splices';
import type { Book } from '../../book';
import { inForce } from '../../changes/set-lore-field';
import type { Statement } from '../../changes/statement';
import { statementsOf } from '../../changes/write-ups';
import { isSheets } from '../../lore-files';
import type { Entry, Place } from '../../entry';
import { blankOut, passagesOf, QUOTE_MARK } from '../../prose';

export interface WrittenUp {
  /** Less those that another file overrules. */
  fields: Statement[];
  /** With the fields blanked out. Quotations are left out. */
  prose: (Place & { text: string })[];
}

/** "eye_color" and "Eye Colour" give "eyecolor". */
export const keyOf = ({ key }: Statement): string =>
  key.toLowerCase().replace(/\P{L}/gu, '').replace('colour', 'color');

export function writtenUp(book: Book, entry: Entry): WrittenUp {
  const all = statementsOf(book, entry);
  const fields = [...new Set(all.map(keyOf))].flatMap((key) =>
    inForce(all.filter((each) => keyOf(each) === key)),
  );
  const prose = entry.places.flatMap(({ file, from, to }) => {
    const index = isSheets(file) ? undefined : book.source(file)?.index;
    const passages = (index ? passagesOf(index) : []).map((each) => ({
      ...each,
      to: each.from + each.text.length,
    }));
    return passages
      .slice(Math.max(0, lastStartingBy(passages, from)), lastStartingBy(passages, to - 1) + 1)
      .filter(({ text, depth }) => depth === undefined && !text.startsWith(QUOTE_MARK))
      .map((passage) => {
        const start = Math.max(from, passage.from);
        const text = passage.text.slice(start - passage.from, to - passage.from);
        const taken = all
          .filter((each) => each.file === file && each.from >= start && each.from < start + text.length)
          .map((each) => ({ from: each.from - start, to: each.to - start }));
        return { file, from: start, to: start + text.length, text: blankOut(text, taken, ' ') };
      });
  });
  return { fields, prose };
}

/** The line that names an entry at one of its places: a heading, a bullet, a row, or the start of a note or sheet. */
export function titleOf(book: Book, entry: Entry, place = entry.places[0]): Place {
  const { file = entry.file, from = 0, to = 0 } = place ?? {};
  const text = book.source(file)?.index.text ?? '';
  const start = from + Math.max(0, text.slice(from, Math.min(to, from + 400)).indexOf(entry.name));
  return { file, from: Math.max(from, lineStart(text, start)), to: Math.min(to, lineEnd(text, start)) };
}
