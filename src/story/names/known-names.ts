import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Book } from '../../lore/book';
import { entryCalled } from '../../lore/changes/revision';
import type { Entry, Place, SourceFile } from '../../lore/entry';
import { Directory } from '../../lore/naming/directory';
import { openingOf } from '../../lore/naming/opening';
import { lineEnd } from '../../markdown/lines';
import type { StoryParts } from '../command-table';
import { layoutOf } from '../layout';
import { entriesOf, openSources, snapshot } from '../sources';
import type { KnownName, NameCommands } from './api';
import { filesBeside, isResearch, shelfOf } from './shelf';

type Result<Name extends keyof NameCommands> = Promise<NameCommands[Name]['result']>;

async function loreAlone({ documents }: StoryParts): Promise<Book> {
  const sources = await openSources(documents, { ...layoutOf(documents.root), manuscript: [] });
  const lore = [sources.bible, ...sources.notes, sources.sheets ?? []].flat().map(snapshot);
  return new Book({ manuscript: [], lore, entries: entriesOf(sources) });
}

function tally(book: Book): NonNullable<KnownName['mentions']>[] {
  const tallies = book.entries.map((): NonNullable<KnownName['mentions']> => ({ count: 0 }));
  for (const chapter of book.chapters) {
    for (const { entries } of book.mentionsIn(chapter.file, chapter)) {
      for (const own of entries.flatMap((entry) => tallies[entry] ?? [])) {
        own.count++;
        own.first ??= chapter.label;
        own.last = chapter.label;
      }
    }
  }
  return tallies;
}

/** The line of a place that gives the entry its name, or failing that its first. */
export function firstLineOf(
  source: SourceFile | undefined,
  { name }: Entry,
  { file, from, to }: Place,
): KnownName['places'][number] {
  const text = source?.index.text ?? '';
  const opening = text.slice(from, Math.min(to, from + 2000));
  const start = from + opening.lastIndexOf('\n', Math.max(0, opening.indexOf(name) - 1)) + 1;
  const end = Math.min(lineEnd(text, start), start + 200);
  return { file, from: start, to: end, text: text.slice(start, end) };
}

export async function knownNames(parts: StoryParts, counted: boolean): Result<'names'> {
  const { root } = parts.documents;
  const book = counted ? await parts.books.read() : await loreAlone(parts);
  const tallies = counted ? tally(book) : [];
  const { manuscript, bible, notes } = layoutOf(root);
  return {
    entries: book.entries.map((entry, at) => ({
      name: entry.name,
      type: entry.type,
      aliases: entry.aliases,
      fields: entry.fields,
      opening: openingOf(entry, book),
      places: entry.places.map((place) => firstLineOf(book.source(place.file), entry, place)),
      ...(counted && { mentions: tallies[at] }),
    })),
    files: [...manuscript, ...(existsSync(join(root, bible)) ? [bible] : []), ...notes, ...filesBeside(root)],
  };
}

export async function mentionsOf(parts: StoryParts, name: string): Result<'mentions'> {
  const { book, pages } = await shelfOf(parts);
  const entry = entryCalled(book, name);
  const directory = new Directory(
    book.entries,
    pages.map(({ file }) => file),
  );
  const mentions = pages
    .filter(({ file }) => !isResearch(file))
    .flatMap((page) =>
      directory
        .mentionsOn(page, entry)
        .map((range) => page.excerptOf(range, book.chapterAt(page.file, range.from)?.label)),
    );
  return { name: entry.name, mentions };
}
