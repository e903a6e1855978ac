// The sentence of the draft that goes with a name which the writer adds to the lore.
import { escapeLineStart, escapeMarks } from '../../markdown/escape';
import { findPassages } from '../../markdown/find';
import type { Range } from '../../markdown/splices';
import { isAbbreviation } from '../archivist/tokens';
import type { Book } from '../book';
import { MentionMatcher } from '../mentions';
import { collapseSpaces } from '../names';
import { HIDDEN } from '../prose';

export interface Quoted {
  quote: string;
  /** Missing in a draft with no headings. */
  chapter?: string;
}

const REACH = 180;
const sentences = new Intl.Segmenter('en', { granularity: 'sentence' });

function sentenceAround(passage: string, name: Range): string {
  const start = passage.lastIndexOf(HIDDEN, name.from) + 1;
  const stop = passage.indexOf(HIDDEN, name.to);
  const text = passage.slice(start, stop < 0 ? undefined : stop).replace(/\s/g, ' ');
  const [nameFrom, nameTo] = [name.from - start, name.to - start];
  const breaks = Array.from(sentences.segment(text), ({ index }) => index).filter(
    (at) =>
      !isAbbreviation(/(\p{L}+)\. *$/u.exec(text.slice(Math.max(0, at - 12), at))?.[1] ?? '') &&
      !/^\p{Ll}/u.test(text.charAt(at)),
  );
  let from = breaks.findLast((at) => at <= nameFrom) ?? 0;
  let to = breaks.find((at) => at >= nameTo) ?? text.length;
  if (to - from > 2 * REACH) {
    if (nameFrom - from > REACH)
      from = Math.min(nameFrom, text.indexOf(' ', nameFrom - REACH) + 1 || nameFrom);
    if (to - nameTo > REACH) to = Math.max(nameTo, text.lastIndexOf(' ', nameTo + REACH));
  }
  let quote = collapseSpaces(text.slice(from, to));
  // Written after "> ", it must not start a heading, list or fence.
  while (escapeLineStart(quote) !== quote) quote = quote.replace(/^(?:\d+|\W)\s*/u, '');
  return quote;
}

/** The sentence with `name` nearest to a point of the manuscript, else its first. It is checked against the draft. */
export function evidenceFor(
  book: Book,
  name: string,
  near?: { file: string; offset: number },
): Quoted | undefined {
  const matcher = new MentionMatcher([{ name, aliases: [] }]);
  const uses = book.chapters.flatMap((chapter) =>
    chapter.passages.flatMap((passage) =>
      matcher.inText(passage.text).map((mention) => ({
        chapter,
        passage,
        mention,
        distance:
          chapter.file === near?.file
            ? Math.abs(passage.from + mention.from - near.offset)
            : Number.MAX_VALUE,
      })),
    ),
  );
  for (const { chapter, passage, mention } of uses.sort((a, b) => a.distance - b.distance)) {
    const index = book.source(chapter.file)?.index;
    const quote = sentenceAround(passage.text, mention);
    const within = { from: passage.from, to: passage.from + passage.text.length };
    if (!index || quote === '' || findPassages(index.text, quote, within).length === 0) continue;
    const isOnlyChapter = book.chapters.length === 1 && !index.blocks.some(({ heading }) => heading);
    return isOnlyChapter ? { quote } : { quote, chapter: chapter.label };
  }
  return undefined;
}

/** A chapter's label may be a file's name, which can hold anything. */
export function asQuotation({ quote, chapter }: Quoted): string {
  const label =
    chapter &&
    escapeMarks(chapter)
      .replace(/%(?=%)/g, '%\\')
      .replaceAll('<!--', '<\\!--');
  return `> ${quote}${label ? ` — ${label}` : ''}`;
}
