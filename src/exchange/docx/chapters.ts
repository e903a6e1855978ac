// Which paragraphs are headings, in a manuscript that may use no heading styles at all.
import { collapseSpaces } from '../../lore/names';
import { divisionOf, isEndMark, isUnnumbered } from '../divisions';
import { isBlank, plainText, wordsIn } from '../manuscript';
import type { Paragraph } from './paragraphs';

const ENDS_SENTENCE = /[.,;:!?…—。！？]["”’'»」)]*$|["”»」]$/;
const CHAPTER_STYLE = /^(?:chapter|part)(?:[ _-]?(?:title|head(?:ing|er)?|number|name))?$/;

const isBold = ({ spans }: Paragraph): boolean =>
  spans.length > 0 && spans.every(({ text, bold }) => bold === true || text.trim() === '');

export const isSetOff = (paragraph: Paragraph): boolean => paragraph.isCentred === true || isBold(paragraph);

/** The words of a heading, with the number that Word puts before it. */
export function labelled({ spans, numbered }: Paragraph): Paragraph['spans'] {
  if (numbered?.number === undefined) return spans;
  return [{ text: isBlank(spans) ? numbered.label : `${numbered.label} ` }, ...spans];
}

/** No heading is longer. Prose is sometimes left in a heading's style and made to look normal by hand. */
const MAX_HEADING = 300;

/** Of a paragraph that is too long for a heading, only enough to show that. */
function lineOf(paragraph: Paragraph): string {
  const text = plainText(labelled(paragraph));
  return text.length > 2 * MAX_HEADING ? text.slice(0, MAX_HEADING + 1) : collapseSpaces(text);
}

/** Short, and no sentence. */
export function readsAsTitle(paragraph: Paragraph): boolean {
  const line = lineOf(paragraph);
  if (line.length > 120) return false;
  const isFinished = ENDS_SENTENCE.test(line) && !(isSetOff(paragraph) && /[!?]$/.test(line));
  const isOneLine = !plainText(paragraph.spans).includes('\n');
  return isOneLine && wordsIn(line) > 0 && wordsIn(line) <= 12 && !isFinished && !isEndMark(line);
}

function kindOf(paragraph: Paragraph): 'part' | 'chapter' | 'number' | undefined {
  const line = lineOf(paragraph);
  if (line.length > 150 || paragraph.isQuoted) return undefined;
  const division = divisionOf(line);
  if (paragraph.styles.some((name) => CHAPTER_STYLE.test(name))) {
    return division?.kind === 'part' || paragraph.styles[0]?.startsWith('part') ? 'part' : 'chapter';
  }
  if (!division) return undefined;
  const { kind, rest } = division;
  if (kind === 'number') {
    const isBare = /^\.?$/.test(rest) && /^\d{1,3}\.?$|^[IVXLC]+\.?$|[^.\d]$/.test(line);
    const isTitled = rest.length > 1 && !paragraph.numbered && readsAsTitle(paragraph);
    return (isSetOff(paragraph) || paragraph.startsPage) && (isBare || isTitled) ? kind : undefined;
  }
  if (/^[.:]?$/.test(rest)) return kind;
  // "Chapter 3 was the hardest" is prose, however it is laid out.
  if (/^\s*\p{Ll}|^,/u.test(rest)) return undefined;
  return isSetOff(paragraph) || paragraph.startsPage || !ENDS_SENTENCE.test(line) ? kind : undefined;
}

/** The level of each heading. A smaller one is further out. */
export function findHeadings(paragraphs: readonly Paragraph[]): Map<Paragraph, number> {
  const written = paragraphs.filter((each) => each.rows ?? lineOf(each) !== '');
  const levels = new Map<Paragraph, number>();
  for (const paragraph of written) {
    const line = lineOf(paragraph);
    if (paragraph.outline !== undefined && wordsIn(line) > 0 && line.length <= MAX_HEADING)
      levels.set(paragraph, paragraph.outline);
  }
  const kinds = new Map(written.flatMap((each) => (each.rows ? [] : [[each, kindOf(each)] as const])));
  const listed = contentsIn(written, kinds);
  const ofKind = (kind: string) => written.filter((each) => kinds.get(each) === kind && !listed.has(each));
  const chapterLevel =
    ofKind('chapter').find((each) => levels.has(each))?.outline ??
    [...levels.values()].reduce((a, b) => Math.min(a, b), 9);
  const isStyled = levels.size > 1;
  const add = (found: readonly Paragraph[], level: number) => {
    for (const paragraph of found) if (!levels.has(paragraph)) levels.set(paragraph, level);
  };
  // Where styles mark the chapters, a line that only reads like one must also look like one.
  const stands = (each: Paragraph) => !isStyled || isSetOff(each) || each.startsPage === true;
  add(
    ofKind('part').filter(stands),
    ofKind('part').find((each) => levels.has(each))?.outline ?? chapterLevel - 0.5,
  );
  add(ofKind('chapter').filter(stands), chapterLevel);
  if (isStyled) return levels;

  const isNumbered = ofKind('chapter').filter((each) => !isUnnumbered(lineOf(each))).length > 1;
  add(ofKind('number'), isNumbered ? chapterLevel + 0.5 : chapterLevel);
  const titles = written.filter(
    (each) => !each.rows && !each.numbered && !listed.has(each) && readsAsTitle(each),
  );
  const hasChapters = levels.size > 1;
  const opening = titles.filter((each) => each.startsPage && (!hasChapters || isSetOff(each)));
  const [first] = written;
  if (first && first === titles[0] && opening.length > 0 && !hasChapters) opening.push(first);
  add(opening, chapterLevel);
  const bold = titles.filter(isBold);
  if (levels.size <= 1 && bold.length > 1 && bold.length * 2 <= written.length) add(bold, chapterLevel);
  return levels;
}

/** A table of contents typed by hand: chapter lines in a row that come again further on. */
function contentsIn(
  written: readonly Paragraph[],
  kinds: ReadonlyMap<Paragraph, string | undefined>,
): Set<Paragraph> {
  const keyOf = (each: Paragraph) => {
    const line = lineOf(each);
    return line.slice(0, line.length - (divisionOf(line)?.rest.length ?? 0)).toLowerCase();
  };
  const named = (each: Paragraph | undefined) => each !== undefined && kinds.get(each) === 'chapter';
  const lastOf = new Map(written.filter(named).map((each) => [keyOf(each), each]));
  const listed = new Set<Paragraph>();
  const seen = new Set<string>();
  written.forEach((each, at) => {
    if (!named(each)) return;
    const [before, key] = [written[at - 1], keyOf(each)];
    const isInRow = named(written[at + 1]) || (before !== undefined && listed.has(before));
    if (isInRow && !seen.has(key) && lastOf.get(key) !== each) listed.add(each);
    seen.add(key);
  });
  return listed;
}
