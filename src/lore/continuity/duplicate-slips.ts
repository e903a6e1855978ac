// Two entries for one subject. A note or sheet that adds to an entry of the same name is not one.
import { textOf } from '../../markdown/lines';
import { noteAt } from '../../markdown/private-notes';
import { sectionsOf } from '../../markdown/sections';
import type { Work } from '../pace';
import { ENGLISH } from '../archivist/words/english';
import type { Book } from '../book';
import type { Entry, Place } from '../entry';
import { nameKey } from '../names';
import { bare, isDerived, likeness } from './spelling/likeness';
import { isOrdinary } from './reading/sentences';
import { titleOf } from './reading/written-up';
import type { Remedy, Slip } from './slip';

const NUMERAL = /^(?:\d+|[ivxl]+|jr|sr)$|\d/;

const wordsOf = (name: string): string[] => bare(nameKey(name)).match(/[\p{L}\p{N}]+/gu) ?? [];

function repeats(book: Book, entry: Entry): Slip[] {
  return entry.places.flatMap((place, at): Slip | never[] => {
    const first = entry.places.slice(0, at).find(({ file }) => file === place.file);
    if (!first) return [];
    return {
      kind: 'duplicate-entry',
      place: titleOf(book, entry, place),
      says: `${entry.name} has a second entry here. Where the two differ, only the first counts`,
      other: { ...titleOf(book, entry, first), note: `The first entry for ${entry.name}` },
      subject: `${nameKey(entry.name)} in ${place.file}`,
      remedies: joining(book, entry, first, place),
    };
  });
}

/** Moves what stands under a second heading to the end of the first, word for word. */
function joining(book: Book, entry: Entry, first: Place, second: Place): Remedy[] {
  const { file } = first;
  const index = book.source(file)?.index;
  const [kept, moved] = [first, second].map(
    ({ from }) => index && sectionsOf(index).find((section) => section.from === from),
  );
  if (
    !index ||
    !kept ||
    !moved ||
    kept.depth !== moved.depth ||
    kept.title !== moved.title ||
    kept.to > moved.from
  )
    return [];
  if (
    !index.text.slice(moved.heading.from, moved.heading.to).endsWith(moved.title) ||
    noteAt(index, kept.to) ||
    noteAt(index, moved.to)
  )
    return [];
  const body = index.text.slice(moved.heading.to, moved.to).replace(/^\n+/, '');
  const splices = [
    { from: kept.to, to: kept.to, insert: body && `\n\n${body}` },
    { from: index.text.slice(0, moved.from).trimEnd().length, to: moved.to, insert: '' },
  ].map((splice) => ({ ...splice, from: Math.max(splice.from, kept.to) }));
  return [
    {
      title: `Move this under the first entry for ${entry.name}`,
      change: { type: 'splices', file, splices },
    },
  ];
}

/** "Dr. Elena Voss" is Elena Voss. "Dr. Voss" need not be Voss, and "Mrs. John Voss" is not John. */
function untitled(name: string): string[] {
  const words = wordsOf(name);
  const title = ENGLISH.titles.get(words[0] ?? '');
  return title && !title.gender && words.length > 2 && !ENGLISH.stopWords.has(words[1] ?? '')
    ? words.slice(1)
    : words;
}

function areNearlyOne(a: Entry, b: Entry): boolean {
  const [ours, theirs] = [wordsOf(a.name), wordsOf(b.name)];
  if (ours.length !== theirs.length && untitled(a.name).join() === untitled(b.name).join()) return true;
  if (ours.join('') === theirs.join('') || ours.toSorted().join() === theirs.toSorted().join()) return true;
  const differing = ours.flatMap((word, at) =>
    word === theirs[at] ? [] : [[word, theirs[at] ?? ''] as const],
  );
  const [one = '', other = ''] = differing[0] ?? [];
  if (ours.length !== theirs.length || differing.length !== 1) return false;
  if ([one, other].some((word) => NUMERAL.test(word) || ENGLISH.titles.has(word) || word.length < 3))
    return false;
  if (isDerived(one, other) || isDerived(other, one) || (isOrdinary(one) && isOrdinary(other))) return false;
  const kind = likeness(one, other);
  // Many families have a Mara and a Mira, or a Mario and a Maria. Few have two spellings of their surname.
  const isSurname = ours.length > 1 && ours.at(-1) === one && !ENGLISH.titles.has(ours[0] ?? '');
  const isLong =
    Math.max(one.length, other.length) >= (ours.length > 1 ? 5 : 6) &&
    one.slice(0, -1) !== other.slice(0, -1);
  return kind === 'slip' || (kind === 'letter' && (isSurname || isLong));
}

/** Whether an entry speaks of the other, which shows that the writer tells them apart. */
function speaksOf(book: Book, entry: Entry, { name }: Entry): boolean {
  const pattern = new RegExp(`(?<!\\p{L})${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?!\\p{L})`, 'u');
  // Its own name may hold the other's.
  const own = (text: string) => (entry.name.includes(name) ? text.replaceAll(entry.name, '') : text);
  return entry.places.some((place) =>
    pattern.test(own(textOf(book.source(place.file)?.index.text ?? '', place))),
  );
}

function pairSlip(book: Book, entry: Entry, kept: Entry, says: string): Slip {
  const merging = (merge: Entry, keep: Entry): Remedy => ({
    title: `Merge ${merge.name} into ${keep.name}`,
    change: { type: 'merge', entries: { keep: keep.name, merge: merge.name } },
  });
  return {
    kind: 'duplicate-entry',
    place: titleOf(book, entry),
    says,
    other: { ...titleOf(book, kept), note: `The entry for ${kept.name}` },
    subject: [entry, kept]
      .map(({ name }) => nameKey(name))
      .sort()
      .join(' and '),
    remedies: [merging(entry, kept), merging(kept, entry)],
  };
}

/** Keys that two nearly identical names share: their letters in order of the alphabet, less any one. */
function neighbourhoodOf(name: string): Set<string> {
  const letters = Array.from(
    untitled(name).join('').slice(0, 60).replace(/ph/g, 'f').replace(/[ckq]/g, 's'),
  ).sort();
  return new Set([letters, ...letters.map((_, at) => letters.toSpliced(at, 1))].map((each) => each.join('')));
}

export function* duplicateSlips(book: Book): Work<Slip[]> {
  const slips = new Map<string, Slip>();
  const add = (slip: Slip) => slips.has(slip.subject) || slips.set(slip.subject, slip);
  const areAlike = (a: Entry, b: Entry) =>
    a !== b && (a.type === b.type || a.type === 'other' || b.type === 'other');
  const byName = new Map(book.entries.map((entry) => [nameKey(entry.name), entry]));
  for (const entry of book.entries) {
    for (const alias of entry.aliases) {
      const named = byName.get(nameKey(alias));
      if (named && areAlike(named, entry))
        add(
          pairSlip(
            book,
            named,
            entry,
            `${named.name} has an entry here, and is also an alias of ${entry.name}`,
          ),
        );
    }
  }
  const neighbours = new Map<string, Entry[]>();
  for (const entry of book.entries) {
    const keys = [...neighbourhoodOf(entry.name)];
    for (const earlier of new Set(keys.flatMap((key) => neighbours.get(key) ?? []))) {
      if (
        areAlike(earlier, entry) &&
        areNearlyOne(earlier, entry) &&
        !speaksOf(book, entry, earlier) &&
        !speaksOf(book, earlier, entry)
      )
        add(pairSlip(book, entry, earlier, `${entry.name} may be a second entry for ${earlier.name}`));
    }
    for (const key of keys) neighbours.set(key, [...(neighbours.get(key) ?? []), entry]);
    yield;
  }
  return [...book.entries.flatMap((entry) => repeats(book, entry)), ...slips.values()];
}
