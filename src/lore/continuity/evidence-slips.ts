// Quotations in the lore that the draft no longer has.
import { escapeLineStart } from '../../markdown/escape';
import { findPassages } from '../../markdown/find';
import { textOf } from '../../markdown/lines';
import { noteAt, notesOf } from '../../markdown/private-notes';
import type { Work } from '../pace';
import type { Book, BookChapter } from '../book';
import { isBible, isSheets } from '../lore-files';
import { namesDivision } from '../chapters';
import type { Entry, Place } from '../entry';
import { collapseSpaces } from '../names';

import { quotationsIn, type Quotation } from '../quotations';
import { onceEach, placeIn, type Paragraph } from './reading/paragraphs';
import type { Survey } from './reading/survey';
import { rewriting, type Remedy, type Slip } from './slip';

const OMISSION = /\[[^[\]]*\](?!\])|…|\.\s?\.\s?\./;
const SENTENCE =
  /\S[^]*?(?:(?<!\b(?:Mrs?|Ms|Dr|St|\p{Lu}))[.!?…]+["”’'*_]*(?=\s+[^\p{Ll}\s]|\s*$)|[。！？]」?|$)/gu;
/** The share of their words that a sentence and a quotation must have in common to be one, reworded. */
const REWORDED = 0.6;

/** Letters and digits alone, so that punctuation, emphasis, wrapping and letter case do not count. */
const lettersOf = (text: string): string =>
  text
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');
const lettersIn = onceEach(({ text }) => lettersOf(text));
const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{sc=Han}|[\p{L}\p{N}]+/gu) ?? [];

/** The draft's letters, a chapter at a time. */
class Draft {
  private readonly paragraphs: Paragraph[][];
  private readonly letters: string[] = [];

  constructor(
    private readonly book: Book,
    paragraphs: readonly Paragraph[],
  ) {
    this.paragraphs = book.chapters.map(() => []);
    for (const paragraph of paragraphs) this.paragraphs[paragraph.chapter.position]?.push(paragraph);
  }

  *has(quote: string, cited: BookChapter | undefined): Work<boolean> {
    const parts = quote
      .replace(/\[\[(?:[^\]|]*\|)?([^\]]*)\]\]/g, '$1')
      .split(OMISSION)
      .map(lettersOf);
    for (const { position } of [...(cited ? [cited] : []), ...this.book.chapters]) {
      const letters = (this.letters[position] ??= (this.paragraphs[position] ?? [])
        .map(({ reading }) => lettersIn(reading))
        .join(''));
      if (parts.every((part) => letters.includes(part))) return true;
      yield;
    }
    // A heading, an address or code is no part of the letters.
    return this.book.manuscript.some(({ index }) =>
      findPassages(index.text, quote).some(({ from }) => !noteAt(index, from)),
    );
  }

  /** The sentence that a quotation has become. */
  *reworded(quote: string, cited: BookChapter | undefined): Work<Place | undefined> {
    const wanted = new Set(wordsOf(quote));
    // Its longest words rule most paragraphs out cheaply.
    const longest = [...wanted].sort((a, b) => b.length - a.length).slice(0, 4);
    let best;
    let most = REWORDED;
    for (const paragraph of cited ? (this.paragraphs[cited.position] ?? []) : this.paragraphs.flat()) {
      yield;
      const letters = lettersIn(paragraph.reading);
      if (2 * longest.filter((word) => letters.includes(word)).length < longest.length) continue;
      for (const { 0: sentence, index } of paragraph.reading.text.matchAll(SENTENCE)) {
        const words = new Set(wordsOf(sentence));
        const shared =
          (2 * [...words].filter((word) => wanted.has(word)).length) / (words.size + wanted.size);
        if (shared < most) continue;
        most = shared;
        best = placeIn(paragraph, { from: index, to: index + sentence.length });
      }
    }
    return best;
  }
}

function remediesFor(book: Book, place: Place, { citation }: Quotation, now: Place | undefined): Remedy[] {
  const index = book.source(place.file)?.index;
  if (!index || notesOf(index).some(({ from, to }) => from < place.to && to > place.from)) return [];
  const removal = rewriting(
    'Remove the quotation from the lore',
    { ...place, from: index.text.slice(0, place.from).replace(/\n+$/, '').length },
    '',
  );
  const source = now && book.source(now.file)?.index;
  if (!source || notesOf(source).some(({ from, to }) => from < now.to && to > now.from)) return [removal];
  const words = escapeLineStart(collapseSpaces(textOf(source.text, now).replace(/^[ \t]*>/gm, '')));
  const cited = citation === undefined ? '' : ` — ${citation}`;
  return [
    rewriting('Update the lore: quote the sentence as it now reads', place, `> ${words}${cited}`),
    removal,
  ];
}

/** `draft`: it cites a chapter. `other`: a person or another book, as an epigraph does. `unsure`: it may be either. */
function sourceOf(
  book: Book,
  entry: Entry,
  file: string,
  { quote, citation }: Quotation,
): 'draft' | 'other' | 'unsure' {
  if (citation === undefined) {
    // The Archivist cites no chapter in a draft that has none.
    const namesEntry = [entry.name, ...entry.aliases].some((name) => quote.includes(name));
    return book.chapters.length === 1 && isBible(file) && namesEntry ? 'draft' : 'unsure';
  }
  // A chapter may have its narrator's name for a title.
  if (book.positionOf(citation) < Infinity)
    return book.entriesNamed(citation).length > 0 ? 'unsure' : 'draft';
  const [first = ''] = citation
    .replace(/[[\]*_()]/g, '')
    .replace(/^ch(?:\. ?| |(?=\d))/i, 'chapter ')
    .split(/[,:.] /);
  return namesDivision(first) ? 'draft' : 'other';
}

function* slipOf(
  { book }: Survey,
  draft: Draft,
  entry: Entry,
  file: string,
  quotation: Quotation,
): Work<Slip | undefined> {
  const { quote, citation, from, to } = quotation;
  const source = sourceOf(book, entry, file, quotation);
  const cited = citation === undefined ? undefined : book.chapters[book.positionOf(citation)];
  if (source === 'other' || (yield* draft.has(quote, cited))) return undefined;
  const now = (cited && (yield* draft.reworded(quote, cited))) ?? (yield* draft.reworded(quote, undefined));
  // Only its likeness to a sentence of the draft shows such a quotation to be evidence.
  if (source === 'unsure' && (!now || wordsOf(quote).length < 6)) return undefined;
  const place = { file, from, to };
  const says = `This quotation for ${entry.name} is no longer in the draft`;
  const slip = {
    kind: 'missing-evidence',
    place,
    subject: lettersOf(quote),
    remedies: remediesFor(book, place, quotation, now),
  } as const;
  if (now)
    return {
      ...slip,
      says: `${says}. The sentence has been reworded`,
      other: { ...now, note: 'The sentence as it now reads' },
    };
  const chapter = cited ?? book.chapters.at(-1);
  const note = cited ? `${cited.label} no longer has it` : 'The draft’s last chapter';
  const other = chapter && { file: chapter.file, from: chapter.from, to: chapter.from, note };
  return { ...slip, says: cited ? `${says}. It was in ${cited.label}` : says, other };
}

export function* evidenceSlips(survey: Survey): Work<Slip[]> {
  const { book, paragraphs } = survey;
  const draft = new Draft(book, paragraphs);
  const slips = new Map<string, Slip>();
  for (const entry of book.entries) {
    for (const place of entry.places) {
      const index = isSheets(place.file) ? undefined : book.source(place.file)?.index;
      for (const quotation of index ? quotationsIn(index, place) : []) {
        const slip = yield* slipOf(survey, draft, entry, place.file, quotation);
        // An entry inside another shares its quotations, and comes later.
        if (slip) slips.set(`${place.file}:${quotation.from}`, slip);
      }
      yield;
    }
  }
  return [...slips.values()];
}
