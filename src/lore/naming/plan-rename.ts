import { LoreloomError } from '../../errors';
import { textOf } from '../../markdown/lines';
import { lastStartingBy, type Range, type Splice } from '../../markdown/splices';
import { quoted } from '../../markdown/wording';
import type { Book } from '../book';
import { entryCalled } from '../changes/revision';
import type { Entry } from '../entry';
import { MentionMatcher } from '../mentions';
import { nameKey } from '../names';
import type { RenamePlace, RenamePlan } from './api';
import { tieCopies } from './copies';
import { Declarations } from './declarations';
import { Directory } from './directory';
import { Doubts } from './doubts';
import { formsOf, plainly, wordsOf, type Form } from './forms';
import { linkChangesIn, type Subject } from './link-changes';
import { movesOf, type FormMove } from './moves';
import { checkedName } from './new-name';
import type { Page } from './page';
import { respell } from './respell';

export interface Shelf {
  book: Book;
  /** Every file that may hold the name, the book's own among them. */
  pages: readonly Page[];
  /** Why names in this file are not changed unless the writer chooses them. */
  doubtOf(file: string): string | undefined;
}

interface Search extends Subject {
  shelf: Shelf;
  doubts: Doubts;
  /** Knows the forms, then their successors, then every name that stays. */
  matcher: MentionMatcher;
  /** How often the manuscript holds each form's successor already. */
  taken: number[];
}

/** Every place that would change if `name`, an entry's name or alias, became `to`. It changes nothing. */
export function planRename(shelf: Shelf, name: string, to: string): RenamePlan {
  const { book, pages } = shelf;
  const entry = entryCalled(book, name);
  const listed = [entry.name, ...entry.aliases];
  const from =
    listed.find((each) => each === name) ??
    listed.find((each) => nameKey(each) === nameKey(name)) ??
    entry.name;
  const asked = { from, to: checkedName(to) };
  if (plainly(from) === plainly(asked.to)) {
    throw new LoreloomError('invalid', `${quoted(from)} is its name already. Give a different one.`);
  }
  const forms = formsOf(entry, asked);
  const others = book.entries.filter((other) => other !== entry);
  checkFree(forms, others);
  const staying = listed.filter((each) => !forms.some((form) => form.from === each));
  const alone = (each: string) => ({ name: each, aliases: [] });
  const search: Search = {
    shelf,
    entry,
    forms,
    moves: movesOf(entry, forms),
    directory: new Directory(
      book.entries,
      pages.map(({ file }) => file),
    ),
    doubts: new Doubts(book, entry),
    matcher: new MentionMatcher([
      ...forms.map((form) => alone(form.from)),
      ...forms.map((form) => alone(form.to)),
      ...staying.map(alone),
      ...others,
    ]),
    taken: forms.map(() => 0),
  };
  const byFile = new Map(pages.map((page) => [page.file, placesIn(page, search)]));
  tieCopies(book, pages, byFile);
  return {
    entry: entry.name,
    forms: forms.map((form) => ({ from: form.from, to: form.to })),
    places: [...[...byFile.values()].flat(), ...search.moves.map(placeOfFile)],
    warnings: warningsOf(search, others),
  };
}

function placeOfFile({ form, from, to }: FormMove): RenamePlace {
  const excerpt = { file: from, from: 0, to: 0, line: 1, lead: '', text: from, trail: '' };
  return { id: from, ...excerpt, form, with: to, required: true, isFile: true };
}

/** Two entries of one name would be read as one. */
function checkFree(forms: readonly Form[], others: readonly Entry[]): void {
  for (const { to } of forms.filter(({ kind }, at) => at === 0 || kind === 'name')) {
    const owner = others.find(({ name }) => nameKey(name) === nameKey(to));
    if (!owner) continue;
    throw new LoreloomError(
      'invalid',
      `${owner.file} already has an entry called ${quoted(owner.name)}. Choose another name, or merge the two entries if they are one.`,
    );
  }
}

function warningsOf({ entry, forms, taken }: Search, others: readonly Entry[]): string[] {
  const own = new Set(
    [entry.name, ...entry.aliases].flatMap((name) => [name, ...wordsOf(name)]).map(nameKey),
  );
  return forms.flatMap(({ to, kind }, at) => {
    if (kind === 'inflected' || own.has(nameKey(to))) return [];
    const owner = others.find(({ name, aliases }) =>
      [name, ...aliases].some((each) => nameKey(each) === nameKey(to)),
    );
    if (owner) return `${quoted(to)} is already a name of ${owner.name}, so the two would share it.`;
    const times = taken[at] ?? 0;
    return times > 0
      ? `The manuscript already has ${quoted(to)} ${times === 1 ? 'once' : `${times} times`}.`
      : [];
  });
}

function placesIn(page: Page, search: Search): RenamePlace[] {
  const { shelf, entry, forms, doubts, matcher, taken } = search;
  const place = (splice: Splice, form: number, doubt: string | undefined, required: boolean): RenamePlace => {
    const range = page.inFile(splice);
    const { line, column } = page.positionOf(range.from);
    return {
      id: `${page.file}:${line}:${column}`,
      ...page.excerptOf(range, shelf.book.chapterAt(page.file, range.from)?.label),
      form,
      with: page.escaped(splice.insert, range.from),
      ...(required ? { required } : doubt !== undefined && { doubt }),
    };
  };
  const links = linkChangesIn(page, search).sort((a, b) => a.from - b.from);
  const isLinked = ({ from, to }: Range): boolean => (links[lastStartingBy(links, to - 1)]?.to ?? 0) > from;
  const places = links.map((link) =>
    place(link, link.form, doubts.ofForm(forms[link.form] as Form), !link.isShared),
  );

  const declarations = new Declarations(page, entry);
  const isDraft = shelf.book.manuscript.some(({ file }) => file === page.file);
  const mentions = matcher.inText(page.text);
  mentions.forEach((mention, at) => {
    const first = Math.min(...mention.entries);
    const form = forms[first];
    if (!form && isDraft && first < 2 * forms.length)
      taken[first - forms.length] = (taken[first - forms.length] ?? 0) + 1;
    if (!form || isLinked(mention)) return;
    // A word that the entry does not list is not offered where it is another entry's very name.
    if (
      form.kind !== 'name' &&
      form.kind !== 'alias' &&
      mention.entries.some((each) => each >= 2 * forms.length)
    )
      return;
    const isDeclared = declarations.has(form, page.inFile(mention).from);
    const respelling = respell(page, mention, form, isDeclared);
    const doubt =
      shelf.doubtOf(page.file) ??
      (mention.declined ? 'has a case ending, which the new name would lack' : undefined) ??
      doubts.ofForm(form) ??
      doubts.ofPlace(page, mention, { previous: mentions[at - 1], next: mentions[at + 1] }) ??
      (respelling.movesEmphasis ? 'would move a mark of emphasis' : undefined);
    if (respelling.insert !== textOf(page.source, respelling))
      places.push(place(respelling, first, doubt, isDeclared));
  });
  return places.filter((each) => each.text !== each.with).sort((a, b) => a.from - b.from);
}
