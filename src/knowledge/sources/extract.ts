// From a source's bytes to its words.
import { extname } from 'node:path';
import { LoreloomError } from '../../errors';
import { HIDDEN } from '../../lore/prose';
import { toLf } from '../../markdown/line-ends';
import { privateRanges, withoutNotes } from '../../markdown/private-notes';
import { mask, shown } from '../search/excerpt';
import { decodeAny } from './any-encoding';
import { readDocx } from './docx';
import { charsetOf, readHtml } from './html';
import { readPdf } from './pdf';
import type { Reading } from './reading';

export type Format = 'markdown' | 'text' | 'html' | 'pdf' | 'docx';

/** A source as it is kept: each character of a private note is `HIDDEN`. */
export type Extract = Reading & { hasPrivateNotes: boolean };

const EXTENSIONS: [Format, RegExp][] = [
  ['markdown', /^\.(?:md|markdown)$/i],
  ['text', /^\.(?:txt|text|csv|tsv|org|rst|tex|fountain)$/i],
  ['html', /^\.(?:html?|xhtml)$/i],
  ['pdf', /^\.pdf$/i],
  ['docx', /^\.docx$/i],
];

const MB = 1024 * 1024;
const MOST_TEXT = 20 * MB;
const MOST_BYTES = { markdown: MOST_TEXT, text: MOST_TEXT, html: 50 * MB, pdf: 250 * MB, docx: 250 * MB };
const LONGEST_TITLE = 200;

/** Whether a writer would expect the file to be searched, so that they must be told if it cannot be. */
export function isDocument(file: string): boolean {
  return (
    EXTENSIONS.some(([, pattern]) => pattern.test(extname(file))) ||
    /\.(?:doc|rtf|odt|pages|epub)$/i.test(file)
  );
}

export function formatOf(file: string): Format {
  const format = EXTENSIONS.find(([, pattern]) => pattern.test(extname(file)))?.[0];
  if (format) return format;
  const what = /\.doc$/i.test(file) ? 'is in the old Word format (.doc), which' : 'is a kind of file that';
  throw new LoreloomError(
    'invalid',
    `${file} ${what} Loreloom cannot read. Save it as a Word document (.docx), PDF, web page, Markdown or plain text.`,
  );
}

export function checkSourceSize(file: string, bytes: number, most = MOST_BYTES[formatOf(file)]): void {
  if (bytes <= most) return;
  throw new LoreloomError(
    'too_large',
    `${file} is over the limit of ${most / MB} MB. Split it into smaller files.`,
  );
}

async function read(file: string, bytes: Buffer, signal: AbortSignal, encoding?: string): Promise<Reading> {
  const format = formatOf(file);
  if (format === 'pdf') return readPdf(file, bytes, signal);
  if (format === 'docx') return readDocx(file, bytes, signal);
  const { text, guess } = decodeAny(file, bytes, encoding, format === 'html' ? charsetOf(bytes) : undefined);
  const reading = format === 'html' ? await readHtml(toLf(text), signal) : { text: toLf(text) };
  if (guess === undefined) return reading;
  const notice = `It does not say how it is encoded, and was read as ${guess}. If it looks garbled, save it as UTF-8.`;
  return { ...reading, notice };
}

export function extractOfText(text: string): Extract {
  const notes = privateRanges(text);
  return { text: mask(text.replaceAll(HIDDEN, ' '), notes), hasPrivateNotes: notes.length > 0 };
}

/** Rejects with a `LoreloomError` that names the cause, or the signal's reason. */
export async function extractOf(
  file: string,
  bytes: Buffer,
  signal: AbortSignal,
  encoding?: string,
): Promise<Extract> {
  const { text, title, author, ...rest } = await read(file, bytes, signal, encoding);
  checkSourceSize(`The text of ${file}`, text.length, MOST_TEXT);
  const line = (words = '') =>
    withoutNotes(words)
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      .slice(0, LONGEST_TITLE)
      .toWellFormed() || undefined;
  const extract = extractOfText(text);
  // In someone else's document the marks may be no note at all, and a stray one can hide all that follows.
  if (
    extract.hasPrivateNotes &&
    formatOf(file) !== 'markdown' &&
    shown(extract.text).length < text.length / 2
  ) {
    rest.notice ??=
      'Most of it follows a %% or <!-- mark, so it counts as a private note and is not searched.';
  }
  return { ...rest, ...extract, title: line(title), author: line(author) };
}
