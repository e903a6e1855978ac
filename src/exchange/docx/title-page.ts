import { divisionOf } from '../divisions';
import { isBlank, oneLine, plainText, wordsIn, type TitlePage } from '../manuscript';
import { authorIn } from '../markdown/title-page';
import type { Losses } from './losses';
import type { Paragraph } from './paragraphs';

const WORD_COUNT =
  /(?:(?:about|approx(?:imately|\.)?|~)\s*)?\d[\d,. ]{0,9}k? words\.?$|word count:? (?:about |approx\.? )?\d[\d,.]*$/i;

const SUBTITLE =
  /^(?:an? (?:.+ )?(?:novel|novella|memoir|mystery|thriller|romance)(?: (?:of|in) .+)?|(?:book|volume) \w+ (?:of|in) .+|stories|roman)$/i;

const isShort = ({ spans, rows }: Paragraph): boolean =>
  (rows?.flat() ?? [spans]).every((each) =>
    plainText(each)
      .split('\n')
      .every((line) => wordsIn(line) <= 20),
  );

const linesIn = ({ spans, rows }: Paragraph): string[] =>
  (rows?.flat() ?? [spans]).flatMap((each) => plainText(each).split('\n'));

const isPlain = ({ spans, rows }: Paragraph): boolean =>
  (rows?.flat(2) ?? spans).every(({ footnote }) => footnote === undefined);

/** Takes the title, the byline and the address block of a submission out of `paragraphs`. */
export function takeTitlePage(paragraphs: Paragraph[], losses: Losses): TitlePage {
  const written = paragraphs.filter(({ spans, rows }) => rows ?? !isBlank(spans));
  const end = written.findIndex(
    (each, at) => at > 20 || !isShort(each) || !isPlain(each) || opensChapter(each),
  );
  const opening = end < 0 ? written : written.slice(0, end);
  const styled = opening.find(({ styles }) => styles[0] === 'title');
  const bylineAt = opening.findIndex(
    (each, at) => at > 0 && bylineOf(opening.slice(at)) !== undefined && !each.rows,
  );
  const title =
    styled ?? topHeading(written, opening) ?? titleAbove(opening, bylineAt) ?? setApart(written, opening);
  if (!title || title.rows) return { contact: [] };

  const at = opening.indexOf(title);
  const below = at + (isSubtitle(opening[at + 1]) ? 2 : 1);
  const byline =
    bylineOf(opening.slice(below)) ?? bylineOf(opening.filter(({ styles }) => styles[0] === 'author'));
  const taken = new Set([title, ...(byline?.paragraphs ?? [])]);
  const above = opening.slice(0, at).flatMap(linesIn);
  const isAddress = above.some((line) => WORD_COUNT.test(line));
  if (isAddress) {
    losses.add('wordCount');
    for (const paragraph of opening.slice(0, at)) taken.add(paragraph);
  }
  for (const paragraph of taken) paragraphs.splice(paragraphs.indexOf(paragraph), 1);
  const contact = isAddress ? above.map((line) => line.replace(WORD_COUNT, '').trim()).filter(Boolean) : [];
  // An export puts the author's name back above the address.
  if (contact[0] === byline?.author) contact.shift();
  return { title: oneLine(title.spans), author: byline?.author, contact };
}

/** One that names the author is a byline, whatever its style. */
function isSubtitle(paragraph: Paragraph | undefined): boolean {
  if (!paragraph || bylineOf([paragraph])) return false;
  return paragraph.styles[0] === 'subtitle' || SUBTITLE.test(oneLine(paragraph.spans));
}

/** The line above the byline, or above a subtitle such as "A Novel". */
function titleAbove(opening: readonly Paragraph[], bylineAt: number): Paragraph | undefined {
  const [higher, last] = [opening[bylineAt - 2], opening[bylineAt - 1]];
  if (!higher || !last || higher.rows) return last;
  const isAlike = higher.isCentred === last.isCentred && !WORD_COUNT.test(oneLine(higher.spans));
  return isSubtitle(last) && isAlike ? higher : last;
}

function opensChapter({ spans, styles }: Paragraph): boolean {
  const kind = divisionOf(oneLine(spans))?.kind;
  return styles[0] !== 'title' && (kind === 'chapter' || (kind === 'part' && !SUBTITLE.test(oneLine(spans))));
}

function bylineOf([first, second]: readonly Paragraph[]):
  { author: string; paragraphs: Paragraph[] } | undefined {
  if (!first || first.rows) return undefined;
  const line = oneLine(first.spans);
  if (/^(?:author|byline)$/.test(first.styles[0] ?? ''))
    return { author: line.replace(/^by /i, ''), paragraphs: [first] };
  const paragraphs = second && /^(?:a novel )?by$/i.test(line) ? [first, second] : [first];
  const author = authorIn(paragraphs.map(({ spans }) => oneLine(spans)).join(' '));
  return author === undefined ? undefined : { author, paragraphs };
}

/** The first heading, if it is above all the others, or has no text before the next of its level. */
function topHeading(written: readonly Paragraph[], opening: readonly Paragraph[]): Paragraph | undefined {
  const [first, ...others] = written.filter(({ outline }) => outline !== undefined);
  const level = first?.outline;
  if (!first || level === undefined || first.numbered || !opening.includes(first)) return undefined;
  const isAbove = others.length > 0 && others.every(({ outline = 0 }) => outline > level);
  return isAbove || written[written.indexOf(first) + 1]?.outline === level ? first : undefined;
}

/** A centred first line that stands alone before the first chapter. */
function setApart(written: readonly Paragraph[], opening: readonly Paragraph[]): Paragraph | undefined {
  const [first, second] = written;
  const isAlone = first === opening[0] && second !== undefined && opensChapter(second);
  return isAlone && first?.isCentred && first.outline === undefined ? first : undefined;
}
