// Quotations in the lore that the draft no longer has.
import { escapeLineStart } from '../../markdown/escape';
import { findPassages } from '../../markdown/find';
import { textOf } from '../../markdown/lines';
import { noteAt, notesOf } from '../../markdown/private-notes';
import type { Work } from '../archivist/pace';
import type { Book, BookChapter } from '../book';
import { isSheets } from '../changes/write-ups';
import { namesDivision } from '../chapters';
import type { Entry, Place } from '../entry';
import { collapseSpaces } from '../names';
import { HIDDEN } from '../prose';
import { quotationsIn, type Quotation } from '../quotations';
import { onceEach, placeIn, type Paragraph } from './reading/paragraphs';
import type { Survey } from './reading/survey';
import { rewriting, type Remedy, type Slip } from './slip';

const OMISSION = /\[[^[\]]*\](?!\])|…|\.\s?\.\s?\./;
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
  *reworded(
    quote: string,
    cited: BookChapter | undefined,
  ): Work<(Place & { chapter: BookChapter }) | undefined> {
    const wanted = new Set(wordsOf(quote));
    let best;
    let most = REWORDED;
    for (const paragraph of cited ? (this.paragraphs[cited.position] ?? []) : this.paragraphs.flat()) {
      const letters = lettersIn(paragraph.reading);
      if ([...wanted].filter((word) => letters.includes(word)).length < wanted.size * REWORDED) continue;
      for (const { 0: sentence, index } of paragraph.reading.text.matchAll(SENTENCE)) {
        const words = new Set(wordsOf(sentence));
        const shared =
          (2 * [...words].filter((word) => wanted.has(word)).length) / (words.size + wanted.size);
        if (shared < most) continue;
        most = shared;
        best = {
          ...placeIn(paragraph, { from: index, to: index + sentence.length }),
          chapter: paragraph.chapter,
        };
      }
      yield;
    }
    return best;
  }
}

const SENTENCE =
  /\S[^]*?(?:(?<!\b(?:Mrs?|Ms|Dr|St|\p{Lu}))[.!?…]+["”’'*_]*(?=\s+[^\p{Ll}\s]|\s*$)|[。！？]」?|$)/gu;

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
  const words = escapeLineStart(
    collapseSpaces(
      textOf(source.text, now)
        .replace(/^[ \t]*>/gm, '')
        .replaceAll(HIDDEN, ''),
    ),
  );
  const cited = citation === undefined ? '' : ` — ${citation}`;
  return [
    rewriting('Update the lore: quote the sentence as it now reads', place, `> ${words}${cited}`),
    removal,
  ];
}

function* slipOf(
  { book }: Survey,
  draft: Draft,
  entry: Entry,
  file: string,
  quotation: Quotation,
): Work<Slip | undefined> {
  const { quote, citation, from, to } = quotation;
  const isPerson = citation !== undefined && book.entriesNamed(citation).length > 0;
  const cited =
    citation === undefined || /^\d{4}$/.test(citation) ? undefined : book.chapters[book.positionOf(citation)];
  const citesDraft =
    citation !== undefined &&
    !isPerson &&
    (cited !== undefined ||
      citation
        .split(/[,:.] (?!\d)/, 1)
        .some((part) =>
          namesDivision(part.replace(/[[\]*_()]/g, '').replace(/^ch(?:\. ?| |(?=\d))/i, 'chapter ')),
        ));
  // A quotation credited to a person or another book is an epigraph.
  if ((citation !== undefined && !citesDraft && !cited) || (yield* draft.has(quote, cited))) return undefined;
  const now =
    (yield* draft.reworded(quote, cited)) ??
    (cited && citesDraft ? yield* draft.reworded(quote, undefined) : undefined);
  // The Archivist cites no chapter in a draft that has none. Otherwise only a reworded sentence shows an uncited quotation to be evidence.
  const isArchivists =
    book.chapters.length === 1 &&
    citation === undefined &&
    [entry.name, ...entry.aliases].some((name) => quote.includes(name));
  if (!citesDraft && !isArchivists && !(now && wordsOf(quote).length >= 6)) return undefined;
  const chapter = cited ?? book.chapters.at(-1);
  const opening = chapter && { file: chapter.file, from: chapter.from, to: chapter.from };
  const place = { file, from, to };
  return {
    kind: 'missing-evidence',
    place,
    says: `This quotation for ${entry.name} is no longer in the draft${now ? '. The sentence has been reworded' : cited ? `. It was in ${cited.label}` : ''}`,
    other: now
      ? { file: now.file, from: now.from, to: now.to, note: 'The sentence as it now reads' }
      : opening && {
          ...opening,
          note: cited ? `${cited.label} no longer has it` : 'The draft’s last chapter',
        },
    subject: lettersOf(quote),
    remedies: remediesFor(book, place, quotation, now),
  };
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
