// A book as every format here can hold it. Readers make one and writers take one.

export interface Look {
  italic?: boolean;
  bold?: boolean;
  struck?: boolean;
  /** A web or mail address. */
  link?: string;
}

/** Plain text, in which a newline is a line break. A footnote's mark has no text. */
export interface Span extends Look {
  text: string;
  /** A position in `Manuscript.footnotes`. */
  footnote?: number;
}

export interface Heading {
  kind: 'heading';
  /** From 1, for the outermost below the book's title. */
  level: number;
  spans: Span[];
}

export interface Item {
  kind: 'item';
  /** From 0. */
  level: number;
  /** Undefined for a bullet. */
  number?: number;
  spans: Span[];
}

export type Block =
  | Heading
  | Item
  | { kind: 'paragraph' | 'quotation'; spans: Span[] }
  | { kind: 'sceneBreak' }
  | { kind: 'table'; rows: Span[][][] };

export interface TitlePage {
  title?: string;
  author?: string;
  /** The lines of the address block. */
  contact: string[];
  /** A BCP 47 tag. */
  language?: string;
}

export interface Manuscript extends TitlePage {
  blocks: Block[];
  /** Each is a list of paragraphs. */
  footnotes: Span[][][];
}

export type TitledManuscript = Manuscript & { title: string };

export const plainText = (spans: readonly Span[]): string => spans.map(({ text }) => text).join('');

export const oneLine = (spans: readonly Span[]): string => plainText(spans).replace(/\s+/g, ' ').trim();

export const isBlank = (spans: readonly Span[]): boolean =>
  spans.every(({ text, footnote }) => footnote === undefined && text.trim() === '');

export function linesOf(block: Block): Span[][] {
  if (block.kind === 'table') return block.rows.flat();
  return block.kind === 'sceneBreak' ? [] : [block.spans];
}

export const isWebLink = (address: string): boolean =>
  /^(?:https?:\/\/|mailto:)\S/i.test(address) && URL.canParse(address);

/** Neighbours that look alike become one span, and empty ones go. */
export function joinSpans(spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (span.footnote !== undefined) joined.push({ text: '', footnote: span.footnote });
    else if (last && last.footnote === undefined && looksAlike(last, span)) last.text += span.text;
    else if (span.text !== '') joined.push({ ...span });
  }
  return joined;
}

export function looksAlike(a: Look, b: Look): boolean {
  return !a.italic === !b.italic && !a.bold === !b.bold && !a.struck === !b.struck && a.link === b.link;
}

/** The paragraphs as one, with `separator` between them. */
export function runTogether(paragraphs: readonly Span[][], separator: string): Span[] {
  return paragraphs.flatMap((spans, at) => (at === 0 ? spans : [{ text: separator }, ...spans]));
}

const IDEOGRAPH = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
const WORD = new RegExp(String.raw`[${IDEOGRAPH}]|[\p{L}\p{N}][^\s—，。、${IDEOGRAPH}]*`, 'gu');

/** A Chinese or Japanese character counts as a word, as it does in Word. */
export const wordsIn = (text: string): number => text.match(WORD)?.length ?? 0;

export function* countWords({ blocks, footnotes }: Manuscript): Generator<void, number, void> {
  let words = 0;
  for (const spans of [...blocks.flatMap(linesOf), ...footnotes.flat()]) {
    words += wordsIn(plainText(spans));
    yield;
  }
  return words;
}

// eslint-disable-next-line no-control-regex
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\ufeff\ufffe\uffff]/g;

/** Without the characters that XML forbids or that would make a text file look binary. */
export const printable = (text: string): string => text.toWellFormed().replace(UNPRINTABLE, '');
