// The pieces of text that a search ranks.
import { createHash } from 'node:crypto';
import { blankOut, HIDDEN } from '../../lore/prose';
import { lineEnd } from '../../markdown/lines';
import { frontMatterEnd } from '../../markdown/parse';
import type { Range } from '../../markdown/splices';
import type { Metadata, SearchHit } from '../search-api';

/** What the excerpts of one chapter, entry, page or file share. */
export interface Origin extends Pick<SearchHit, 'file' | 'kind' | 'title' | 'page'> {
  metadata: Metadata;
  /** Searched along with the text. */
  heading: string;
  /** The whole file or page, with `HIDDEN` for each character that is withheld. */
  masked: string;
  /** Whether the lines of `masked` are lines that the writer can open. */
  hasLines: boolean;
  /** For the draft, a position in `Book.chapters`. */
  chapter?: number;
}

/** A few paragraphs. Its range is in `origin.masked`. */
export interface Excerpt extends Range {
  origin: Origin;
  text: string;
  /** The hash of the heading and the text. */
  key: string;
}

/** An excerpt ends with the first paragraph that takes it past this many characters. */
const ENOUGH = 600;
const LONGEST = 1600;

const BLANK = new RegExp(`^[\\s${HIDDEN}]*$`);
const HIDDEN_RUN = new RegExp(`( ?)${HIDDEN}[${HIDDEN}\\n]*(?<=${HIDDEN})( ?)`, 'g');
const HEADING = /^ {0,3}#{1,6}[ \t]/;
const SCENE_BREAK = /^[ \t]*(?:[-*_=][ \t]*){3,40}$/;

/** `text` with everything in any of the ranges hidden. They may overlap, and come in any order. */
export function mask(text: string, ranges: readonly Range[]): string {
  const apart: Range[] = [];
  for (const { from, to } of ranges.toSorted((a, b) => a.from - b.from)) {
    const last = apart.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else apart.push({ from, to });
  }
  return apart.length > 0 ? blankOut(text, apart, HIDDEN) : text;
}

/** Masked text with no trace of what is hidden. */
export function shown(masked: string): string {
  if (!masked.includes(HIDDEN)) return masked.trim();
  return masked
    .split('\n')
    .filter((line) => !line.includes(HIDDEN) || !BLANK.test(line))
    .join('\n')
    .replace(HIDDEN_RUN, (_, before: string, after: string) => (before && after ? ' ' : after || before))
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** Where to cut text that has no paragraph break: after a sentence, else a line or word, never inside a character. */
function cutBefore(masked: string, from: number): number {
  const start = from + ENOUGH;
  const window = masked.slice(start, from + LONGEST);
  const end = /[.!?]["”’»)]?\s|[。！？][」』”]?/.exec(window) ?? /\n/.exec(window) ?? /[\s，、]/.exec(window);
  if (end) return start + end.index + end[0].length;
  return from + LONGEST - (/[\ud800-\udbff]$/.test(window) ? 1 : 0);
}

function* piecesOf(masked: string, range: Range): Generator<Range> {
  let from: number | undefined;
  let to = range.from;
  let hasProse = false;
  const body = range.from === 0 ? (frontMatterEnd(masked) ?? 0) : 0;
  for (let at = range.from; at < range.to;) {
    const end = Math.min(lineEnd(masked, at), range.to);
    const line = masked.slice(at, end);
    const isBreak = SCENE_BREAK.test(line);
    const isEmpty = isBreak || BLANK.test(line);
    const isHeading = HEADING.test(line);
    if (from !== undefined && hasProse && (isHeading || isBreak || (isEmpty && to - from >= ENOUGH))) {
      yield { from, to };
      [from, hasProse] = [undefined, false];
    }
    if (!isEmpty) {
      from ??= at;
      to = end;
      hasProse ||= !isHeading && at >= body;
      while (to - from > LONGEST) yield { from, to: (from = cutBefore(masked, from)) };
    }
    at = end + 1;
  }
  if (from !== undefined) yield { from, to };
}

/** Headings and scene breaks start afresh, so that an edit changes only the excerpts near it. */
export function* excerptsOf(
  origin: Origin,
  range: Range = { from: 0, to: origin.masked.length },
): Generator<Excerpt> {
  for (const { from, to } of piecesOf(origin.masked, range)) {
    const text = shown(origin.masked.slice(from, to));
    if (!/[\p{L}\p{N}]/u.test(text)) continue;
    const key = createHash('sha256').update(`${origin.heading}\n${text}`).digest('base64url').slice(0, 24);
    yield { origin, from, to, text, key };
  }
}

/** Gathers excerpts, pausing after each. */
export function* gather(excerpts: Iterable<Excerpt>): Generator<void, Excerpt[], void> {
  const all: Excerpt[] = [];
  for (const excerpt of excerpts) {
    all.push(excerpt);
    yield;
  }
  return all;
}
