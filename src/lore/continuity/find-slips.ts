import type { Work } from '../pace';
import type { Book } from '../book';
import { deathSlips } from './deaths/death-slips';
import { duplicateSlips } from './duplicate-slips';
import { evidenceSlips } from './evidence-slips';
import { linkSlips, type Surroundings } from './link-slips';
import { Cast } from './reading/cast';
import type { Reader } from './reading/paragraphs';
import type { Slip } from './slip';
import { spellingSlips } from './spelling/spelling-slips';
import { traitSlips } from './traits/trait-slips';

/** Every slip, in the order of the manuscript, the lore and the notes. Pass the same `reader` for a book's next version. */
export function* findSlips(book: Book, around: Surroundings, reader: Reader): Work<Slip[]> {
  const paragraphs = yield* reader.paragraphsOf(book);
  const survey = { book, reader, paragraphs, cast: yield* Cast.of(book.entries, paragraphs) };
  const links = yield* linkSlips(book, around);
  // A misspelt name in a link is one mistake.
  const isInLink = ({ place }: Slip) =>
    links.some(
      (link) => link.place.file === place.file && link.place.from <= place.from && place.to <= link.place.to,
    );
  const slips = [
    ...(yield* traitSlips(survey)),
    ...(yield* deathSlips(survey)),
    ...(yield* spellingSlips(survey)).filter((slip) => !isInLink(slip)),
    ...links,
    ...(yield* duplicateSlips(book)),
    ...(yield* evidenceSlips(survey)),
  ];
  const order = new Map(
    [...book.manuscript, ...book.lore, ...around.notes].map(({ file }, at) => [file, at]),
  );
  const rank = ({ place }: Slip) => order.get(place.file) ?? 0;
  return slips.sort((a, b) => rank(a) - rank(b) || a.place.from - b.place.from);
}
