import { lineEnd } from '../../markdown/lines';
import { noteAt } from '../../markdown/private-notes';
import { isActivationField } from '../activation-fields';
import type { Book } from '../book';
import type { Entry, Place } from '../entry';
import { datedValues, type DatedValue } from '../facts';
import { linksIn, linksInText, type WikiLink } from '../links';
import { collapseSpaces } from '../names';
import { quotationsIn } from '../quotations';

/** What the lore of one entry says of another. */
export interface Relation {
  from: Entry;
  to: Entry;
  /** A `link` is the weaker: the entry's prose links to the other and does not say why. */
  kind: 'field' | 'link';
  label: string;
  /** The chapter from which it holds, in the writer's words. */
  since?: string;
  /** The chapter at which a later value of its field replaces it. */
  until?: string;
}

export const LINK_LABEL = 'links to';

/** Anything up to a separator that is outside brackets. */
const LIST_ITEM = /(?:\[\[[^\]]*\]\]|\([^)]*\)|[^,;，、；])+/g;
/** A name in a longer item is part of a sentence, and no statement of a relation. */
const MOST_WORDS_BESIDE_A_NAME = 6;
/** Keys that leave it to the value to say what the relation is. */
const GENERAL_KEY = /^(?:relations?(?:hips?)?|family|connections?|ties|kin|relatives|role|notes?)$/i;
/** Keys that hold one thing at a time. Under any other, a later name is one more. */
const EXCLUSIVE_KEY =
  /\b(?:home|lives|residence|location|located|based|owner|owned|held|holder|bearer|carried|leader|led|ruler|ruled|allegiance|serves|employer|spouse|husband|wife|married|engaged|betrothed)\b/i;
/** Keys whose values describe the entry, so that "Eyes: Hazel" does not name Hazel. */
const TRAIT_KEY =
  /^(?:eyes?|hair|skin|colou?r|(?:eye|hair) colou?r|age|(?:full |first |last |sur|family )?name|first (?:seen|appears|appearance)|pronunciation)$/i;

/** The entry that a link means, if it means exactly one. */
export function entryLinkedBy(
  book: Book,
  { target, heading }: Pick<WikiLink, 'target' | 'heading'>,
): Entry | undefined {
  const name = target.replace(/\.(?:md|markdown)$/i, '');
  const isInBible = heading !== undefined && /^(?:lore)?$/i.test(name);
  const names = isInBible ? [heading.split('#').at(-1) ?? ''] : [name, name.split('/').at(-1) ?? ''];
  const [only, another] = names.map((each) => book.entriesNamed(each)).find(({ length }) => length > 0) ?? [];
  return another ? undefined : only;
}

/** The entries that one item of a list links to or names, and its other words with "§" in their place. */
function namedIn(book: Book, item: string, linksOnly: boolean): { named: Entry[]; words: string } {
  const named: Entry[] = [];
  let words = item;
  for (const link of linksInText(item).reverse()) {
    const entry = entryLinkedBy(book, link);
    if (entry) named.unshift(entry);
    words = `${words.slice(0, link.from)}§${words.slice(link.to)}`;
  }
  if (linksOnly) return { named, words };
  const plain: Entry[] = [];
  let rest = words.replace(/\]\([^)]*\)/g, ']');
  for (const { from, to, entries } of book.matcher.inText(rest).reverse()) {
    const entry = entries.length === 1 ? book.entries[entries[0] ?? -1] : undefined;
    if (entry) plain.unshift(entry);
    rest = `${rest.slice(0, from)}§${rest.slice(to)}`;
  }
  const isSentence = (rest.match(/\p{sc=Han}|[\p{L}\p{M}'’]+/gu)?.length ?? 0) > MOST_WORDS_BESIDE_A_NAME;
  return isSentence ? { named, words } : { named: [...named, ...plain], words: rest };
}

/** "Family: daughter of §", "Family: § (sister)" and "Role: §'s steward" name the relation in the value. */
function labelOf(key: string, words: string): string {
  if (!GENERAL_KEY.test(key)) return key;
  const plain = collapseSpaces(words.replace(/[*_[\]]/g, '')).replace(/\.$/, '');
  const owned = /^§['’]s? ([^§()]{1,30})$/.exec(plain)?.[1];
  if (owned) return `${owned} of`;
  const [, before, after] =
    /^(?:([^§()]{1,40}?):? §(?: and §)?|§ ?[(:–—-] ?([^§()]{1,40})\)?)$/.exec(plain) ?? [];
  return before ?? after ?? key;
}

function relationsInField(book: Book, from: Entry, key: string, field: string): Relation[] {
  const values = datedValues(field).map((dated) => ({
    ...dated,
    items: (dated.value.match(LIST_ITEM) ?? []).map((item) => namedIn(book, item, TRAIT_KEY.test(key))),
  }));
  const startOf = ({ since }: DatedValue) => (since === undefined ? -1 : book.positionOf(since));
  return values.flatMap((value) => {
    const [until] = values
      .filter((later) => startOf(later) > startOf(value))
      .filter(({ items }) => EXCLUSIVE_KEY.test(key) || items.every(({ named }) => named.length === 0))
      .sort((a, b) => startOf(a) - startOf(b));
    return value.items.flatMap(({ named, words }) =>
      named.map((to): Relation => ({
        from,
        to,
        kind: 'field',
        label: labelOf(key, words),
        ...(value.since !== undefined && { since: value.since }),
        ...(until && { until: until.since }),
      })),
    );
  });
}

/** A link is dated by a `(from: …)` later on its line, or by the citation of the quotation that it is in. */
function linksAt(book: Book, from: Entry, place: Place): Relation[] {
  const index = book.source(place.file)?.index;
  if (!index?.text.slice(place.from, place.to).includes('[[')) return [];
  const quotations = quotationsIn(index, place);
  return linksIn(index, place).flatMap((link): Relation[] => {
    const to = entryLinkedBy(book, link);
    if (!to) return [];
    const rest = index.text.slice(link.from, lineEnd(index.text, link.from));
    const isDatePrivate = noteAt(index, link.from + rest.search(/\(from:/i)) !== undefined;
    const cited = quotations.find((each) => each.from <= link.from && link.to <= each.to)?.citation;
    const since =
      (isDatePrivate ? undefined : datedValues(rest)[0]?.since) ??
      (cited !== undefined && book.positionOf(cited) < Infinity ? cited : undefined);
    return [{ from, to, kind: 'link', label: LINK_LABEL, ...(since !== undefined && { since }) }];
  });
}

/** What one entry's lore says of the others. It links to none that a field of its own relates it to. */
export function relationsFrom(book: Book, from: Entry): Relation[] {
  const stated = Object.entries(from.fields).flatMap(([key, value]) =>
    isActivationField(key) ? [] : relationsInField(book, from, key, value),
  );
  const linked = from.places
    .flatMap((place) => linksAt(book, from, place))
    .filter(({ to }) => !stated.some((relation) => relation.to === to));
  const unique = new Map<string, Relation>();
  for (const relation of [...stated, ...linked]) {
    const key = JSON.stringify([relation.to.name, relation.label, relation.since]);
    if (relation.to !== from && !unique.has(key)) unique.set(key, relation);
  }
  return [...unique.values()];
}

const known = new WeakMap<Book, Relation[]>();

/** Every stated relation, in the order of the entries that state them. */
export function relationsOf(book: Book): readonly Relation[] {
  const relations = known.get(book) ?? book.entries.flatMap((entry) => relationsFrom(book, entry));
  known.set(book, relations);
  return relations;
}

/** Whether a relation holds in the chapter at `position`. */
export function holdsAt(book: Book, { since, until }: Relation, position: number): boolean {
  return (
    (since === undefined || book.positionOf(since) <= position) &&
    (until === undefined || book.positionOf(until) > position)
  );
}
