// Words that the lore copies from the draft must stay a true copy, whichever places the writer leaves out.
import { findPassages } from '../../markdown/find';
import { textOf } from '../../markdown/lines';
import { sectionsOf } from '../../markdown/sections';
import { lastStartingBy, type Range } from '../../markdown/splices';
import type { Book } from '../book';
import { isSheets } from '../lore-files';
import { quotationsIn } from '../quotations';
import type { RenamePlace } from './api';
import type { Page } from './page';

type ByFile = ReadonlyMap<string, RenamePlace[]>;

const within = (places: readonly RenamePlace[], { from, to }: Range): RenamePlace[] =>
  places.slice(lastStartingBy(places, from - 1) + 1, lastStartingBy(places, to - 1) + 1);

function follow(copies: readonly RenamePlace[], originals: readonly RenamePlace[]): void {
  if (copies.length !== originals.length) return;
  copies.forEach((copy, at) => {
    const original = originals[at];
    if (original?.form !== copy.form || copy.required) return;
    copy.follows = original.id;
    delete copy.doubt;
  });
}

/** Ties each place in a quotation of the draft, or in a chapter's title that is cited, to the place that it copies. */
export function tieCopies(book: Book, pages: readonly Page[], byFile: ByFile): void {
  const titles = book.manuscript.flatMap(({ file, index }) =>
    sectionsOf(index).flatMap(({ title, heading }) => {
      const places = within(byFile.get(file) ?? [], heading);
      // A title that is only the name cannot be told from any other use of it.
      return places.length > 0 && title.length > (places[0]?.text.length ?? 0) + 2 ? { title, places } : [];
    }),
  );
  const isDraft = new Set(book.manuscript.map(({ file }) => file));
  for (const { file, index } of pages) {
    const own = byFile.get(file) ?? [];
    if (own.length === 0 || isDraft.has(file)) continue;
    for (const { title, places } of titles) {
      for (const range of findPassages(index.text, title)) follow(within(own, range), places);
    }
    if (isSheets(file)) continue;
    for (const quotation of quotationsIn(index, { from: 0, to: index.text.length })) {
      if (within(own, quotation).length === 0) continue;
      const words = quotation.quote;
      for (const reading of new Set([words, words.replace(/^["“'‘«]\s*(.*?)\s*["”'’»]$/, '$1')])) {
        const [copy] = findPassages(index.text, reading, quotation);
        const originals =
          copy &&
          originalsOf(book, textOf(index.text, copy).replace(/\n[ \t>]*/g, ' '), quotation.citation, byFile);
        if (!copy || !originals) continue;
        follow(within(own, copy), originals);
        break;
      }
    }
  }
}

/** The places in the passage that is quoted. Of several such passages, the one in the cited chapter counts. */
function originalsOf(
  book: Book,
  words: string,
  citation: string | undefined,
  byFile: ByFile,
): RenamePlace[] | undefined {
  const passages = book.manuscript.flatMap(({ file, index }) =>
    findPassages(index.text, words).map((range) => ({ file, ...range })),
  );
  const cited = book.positionOf(citation ?? '');
  const passage =
    passages.find(({ file, from }) => book.chapterAt(file, from)?.position === cited) ?? passages[0];
  return passage && within(byFile.get(passage.file) ?? [], passage);
}
