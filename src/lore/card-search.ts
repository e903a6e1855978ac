import { lineEnd, lineStart, textOf } from '../markdown/lines';
import { notesOf } from '../markdown/private-notes';
import type { BlockIndex } from '../markdown/block-index';
import type { Book } from './book';
import { isSheets } from './lore-files';
import { ENTRY_TYPES, type Entry, type SourceFile } from './entry';
import { linksInText } from './links';
import { nameKey } from './names';
import { blankOut } from './prose';

interface Searchable {
  entry: Entry;
  name: string;
  aliases: string[];
  /** Its fields and all that is written under it. */
  text: string;
}

const byName = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
const orders = new WeakMap<Book, Entry[]>();
const searchables = new WeakMap<Book, Searchable[]>();
const visibleTexts = new WeakMap<BlockIndex, string>();

/** Letter case, accents and the style of an apostrophe make no difference. */
const folded = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[’‘ʼ]/g, "'")
    .toLowerCase();

function inOrder(book: Book): Entry[] {
  const order =
    orders.get(book) ??
    book.entries
      .map((entry) => ({ entry, group: ENTRY_TYPES.indexOf(entry.type), key: nameKey(entry.name) }))
      .sort((a, b) => a.group - b.group || byName.compare(a.key, b.key))
      .map(({ entry }) => entry);
  orders.set(book, order);
  return order;
}

function visibleText(index: BlockIndex): string {
  const text = visibleTexts.get(index) ?? blankOut(index.text, notesOf(index), ' ');
  visibleTexts.set(index, text);
  return text;
}

function searchable(book: Book, entry: Entry): Searchable {
  const written = entry.places.flatMap((place) => {
    const index = book.source(place.file)?.index;
    return index && !isSheets(place.file) ? textOf(visibleText(index), place) : [];
  });
  const names = [entry.name, ...entry.aliases].map(folded);
  const text = [...names, folded([...Object.entries(entry.fields).flat(), ...written].join('\n'))].join('\n');
  return { entry, name: folded(entry.name), aliases: names.slice(1), text };
}

/** The entries that have every word of `query`: those called so first, then by type and name. */
export function searchEntries(book: Book, query: string): Entry[] {
  const words = folded(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return inOrder(book);
  const all = searchables.get(book) ?? inOrder(book).map((entry) => searchable(book, entry));
  searchables.set(book, all);
  const called = book.entriesNamed(query);
  const holds = (text: string): boolean => words.every((word) => text.includes(word));
  const rankOf = ({ entry, name, aliases, text }: Searchable): number =>
    [called.includes(entry), holds(name), aliases.some(holds), holds(text)].indexOf(true);
  return all
    .map((each) => ({ entry: each.entry, rank: rankOf(each) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}

/** The entries that the link or name at an offset stands for, or else the one that is described there. */
export function entriesAt(
  book: Book,
  { file, index: { text } }: SourceFile,
  offset: number,
): readonly Entry[] {
  const holdsIt = ({ from, to }: { from: number; to: number }): boolean => from <= offset && offset <= to;
  // A name may be wrapped, so the lines on either side count.
  const from = lineStart(text, Math.max(0, lineStart(text, offset) - 1));
  const near = text.slice(from, lineEnd(text, lineEnd(text, offset) + 1));
  const link = linksInText(near, from).find(holdsIt);
  const linked = link ? book.entriesNamed(link.target) : [];
  if (linked.length > 0) return linked;
  const mention = book.matcher.inText(near, from).find(holdsIt);
  if (mention) return mention.entries.flatMap((position) => book.entries[position] ?? []);
  return book.entries
    .filter(({ places }) => places.some((place) => place.file === file && holdsIt(place)))
    .slice(-1);
}
